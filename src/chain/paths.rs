//! Questions about the paths of a gap graph that are answered without walking each one.

use std::collections::VecDeque;
use std::ops::Range;

use super::Graph;

/// Marks a node that no path within the budget reaches.
const UNREACHED: u8 = u8::MAX;

/// The nodes of the first string that some nodes of the last string lead back to.
pub struct Reached {
    pub numbers: Range<usize>,
    /// The fewest mismatches for each number; empty if the pattern allows none.
    totals: Vec<u8>,
}

impl Reached {
    /// The fewest mismatches on the way to the node `number`, if it is reached.
    #[inline]
    pub fn mismatches(&self, number: usize) -> Option<u8> {
        Some(self.totals.get(number - self.numbers.start).copied().unwrap_or(0))
            .filter(|&total| total != UNREACHED)
    }

    pub fn count(&self) -> usize {
        self.numbers.len() - self.totals.iter().filter(|&&total| total == UNREACHED).count()
    }
}

impl Graph {
    /// Where the nodes `numbers` of the last string lead back to.
    ///
    /// Every node must be compatible with some occurrence of the next string *and* of the one
    /// before. Without mismatches, neighbours then lead back to an unbroken run of nodes.
    #[inline]
    pub fn reach_back(&self, mut numbers: Range<usize>) -> Reached {
        let (last, budget) = (self.shape().last(), self.shape().budget);
        let mut totals = Vec::new();
        if budget > 0 {
            totals.extend(numbers.clone().map(|number| self.node(last, number).mismatches));
        }
        for string in (1..=last).rev() {
            let before = self.node(string, numbers.start).before.start
                ..self.node(string, numbers.end - 1).before.end;
            if budget > 0 {
                totals = self.totals_before(string, numbers.zip(totals), before.clone());
            }
            numbers = before;
        }
        Reached { numbers, totals }
    }

    fn totals_before(
        &self,
        string: usize,
        from: impl Iterator<Item = (usize, u8)>,
        before: Range<usize>,
    ) -> Vec<u8> {
        let budget = self.shape().budget;
        let mut totals = vec![UNREACHED; before.len()];
        // Edges move only rightwards, so each node is taken once for each total.
        let mut taken = vec![0; self.shape().levels()];
        for (number, spent) in from.filter(|&(_, spent)| spent != UNREACHED) {
            let edges = &self.node(string, number).before;
            let first =
                std::mem::replace(&mut taken[usize::from(spent)], edges.end).max(edges.start);
            for number in first..edges.end {
                let (node, total) =
                    (self.node(string - 1, number), &mut totals[number - before.start]);
                if spent + node.least <= budget {
                    *total = (*total).min(spent + node.mismatches);
                }
            }
        }
        totals
    }

    /// For each node of the last string and each limit on mismatches, the earliest end of the first
    /// string that it leads back to (at least `floor`), or `u64::MAX`. No node may be removed.
    pub fn earliest(&self, floor: u64) -> Vec<u64> {
        let levels = self.shape().levels();
        let mut earliest = vec![u64::MAX; self.numbers(0).len() * levels];
        for (number, row) in earliest.chunks_mut(levels).enumerate() {
            let node = self.node(0, number);
            row[node.mismatches.into()..].fill(node.end.max(floor));
        }
        for string in 1..=self.shape().last() {
            let mut next = vec![u64::MAX; self.numbers(string).len() * levels];
            for level in 0..levels {
                // The minimum of a sliding window: candidates that ascend in number and in value.
                let (mut candidates, mut entered) = (VecDeque::new(), 0);
                for (number, row) in next.chunks_mut(levels).enumerate() {
                    let node = self.node(string, number);
                    for entering in
                        std::mem::replace(&mut entered, node.before.end)..node.before.end
                    {
                        let value = earliest[entering * levels + level];
                        while candidates.pop_back_if(|&mut (_, other)| other >= value).is_some() {}
                        candidates.push_back((entering, value));
                    }
                    while candidates
                        .pop_front_if(|&mut (number, _)| number < node.before.start)
                        .is_some()
                    {}
                    if let Some(entry) = row.get_mut(level + usize::from(node.mismatches)) {
                        *entry = candidates[0].1;
                    }
                }
            }
            earliest = next;
        }
        earliest
    }

    /// Calls `add` with a gap, a length and a number of combinations, which for each gap and length
    /// sum to all that have it. Numbers stop at [`TOO_MANY`](super::TOO_MANY). No node may be
    /// removed.
    pub fn gap_lengths(&self, mut add: impl FnMut(usize, u64, u128)) {
        let (shape, levels) = (self.shape(), self.shape().levels());
        let table = |string| vec![0_u128; self.numbers(string).len() * levels];
        let add_row = |to: &mut [u128], from: &[u128]| {
            to.iter_mut().zip(from).for_each(|(to, from)| *to = to.saturating_add(*from));
        };
        // The paths from the first string to each node, with at most so many mismatches.
        let mut heads: Vec<Vec<u128>> = Vec::new();
        for string in 0..shape.last() {
            let mut paths = table(string);
            for (number, row) in paths.chunks_mut(levels).enumerate() {
                let node = self.node(string, number);
                let row = &mut row[node.mismatches.into()..];
                row.fill(u128::from(string == 0));
                node.before
                    .clone()
                    .for_each(|before| add_row(row, &heads[string - 1][before * levels..]));
            }
            heads.push(paths);
        }
        // The paths from each node to the last string, with just so many mismatches after it.
        let mut tails = table(shape.last());
        tails.iter_mut().step_by(levels).for_each(|paths| *paths = 1);
        for (gap, heads) in heads.iter().enumerate().rev() {
            let mut earlier = table(gap);
            for (number, tail) in tails.chunks(levels).enumerate() {
                let node = self.node(gap + 1, number);
                let own = usize::from(node.mismatches);
                for before in node.before.clone() {
                    let head = heads[before * levels..][..levels - own].iter().rev();
                    let products = tail.iter().zip(head).map(|(tail, head)| product(*tail, *head));
                    let length = node.end - shape.lengths[gap + 1] - self.node(gap, before).end;
                    add(gap, length, products.fold(0, u128::saturating_add));
                    if gap > 0 {
                        add_row(&mut earlier[before * levels..][own..levels], tail);
                    }
                }
            }
            tails = earlier;
        }
    }
}

/// Most counts fit in 64 bits, where a product needs no check.
#[inline]
fn product(one: u128, other: u128) -> u128 {
    match (u64::try_from(one), u64::try_from(other)) {
        (Ok(one), Ok(other)) => u128::from(one) * u128::from(other),
        _ => one.saturating_mul(other),
    }
}
