//! Algorithm 1 for strings that occur every few letters. Each range list is written out as a bit
//! for each position, so that one step takes 64 of them.

use super::bits::{self, Bits};
use super::shape::Shape;

/// Some positions, as a row of words for each cost: those that have at most that cost.
pub type Ladder = [Vec<u64>];

/// The positions that follow a relevant occurrence by less than the width of its gap.
#[derive(Clone, Debug, Default)]
struct BitList {
    bits: Bits,
    /// The index before which the latest range ends.
    covered: u64,
}

impl BitList {
    /// Opens a range at each of `ends`, which are the next `count` positions. It overwrites them,
    /// and `carries`.
    #[inline(always)]
    fn append(&mut self, ends: &mut [u64], count: usize, width: u64, carries: &mut Vec<u64>) {
        carries.resize(ends.len(), 0);
        let (mut base, mut covered) = (self.bits.len(), self.covered);
        for (carry, &word) in carries.iter_mut().zip(&*ends) {
            *carry = !u64::MAX.unbounded_shl(covered.saturating_sub(base).min(64) as u32);
            let latest = (base + width + 63).wrapping_sub(word.leading_zeros().into());
            covered = std::hint::select_unpredictable(word != 0, latest, covered);
            base += 64;
        }
        self.covered = covered;
        spread(ends, width);
        self.bits.extend(ends.iter().zip(&*carries).map(|(own, carry)| own | carry), count);
    }
}

/// Widens each set bit upwards to `width` bits, within its word.
#[inline(always)]
fn spread(words: &mut [u64], width: u64) {
    if width >= 64 {
        return words.iter_mut().for_each(|word| *word |= word.wrapping_neg());
    }
    let mut done = 1;
    while done < width {
        let shift = done.min(width - done);
        words.iter_mut().for_each(|word| *word |= *word << shift);
        done *= 2;
    }
}

/// The lists of one pattern, whose strings each have one length.
#[derive(Debug)]
pub struct BitLists {
    shape: Shape,
    /// The greatest cost of each string.
    most_costs: Vec<usize>,
    /// For each gap, a list for each total cost before it.
    lists: Vec<BitList>,
    /// How many positions have been visited.
    visited: u64,
    found: Vec<u64>,
    reached: Vec<Vec<u64>>,
    relevant: Vec<Vec<u64>>,
}

impl BitLists {
    pub fn new(shape: &Shape, most_costs: Vec<usize>) -> Self {
        debug_assert!(shape.has_fixed_lengths());
        Self {
            shape: shape.clone(),
            most_costs,
            lists: vec![BitList::default(); shape.gaps.len() * shape.levels()],
            visited: 0,
            found: Vec::new(),
            reached: vec![Vec::new(); shape.levels()],
            relevant: vec![Vec::new(); shape.levels()],
        }
    }

    /// Takes the next `count` positions, and returns those at which a match ends. `read` is given a
    /// string and a cost, and fills in where that string ends with at most that cost.
    #[inline(always)]
    pub fn visit(
        &mut self,
        count: usize,
        mut read: impl FnMut(usize, usize, &mut Vec<u64>),
    ) -> &Ladder {
        for (total, relevant) in self.relevant.iter_mut().enumerate() {
            read(0, total.min(self.most_costs[0]), relevant);
            // An occurrence may reach back into the record before.
            let too_early = (self.shape.lengths[0].min - 1).saturating_sub(self.visited);
            for (word, base) in relevant.iter_mut().zip((0..too_early).step_by(64)) {
                *word &= !bits::lowest(too_early - base);
            }
        }
        for string in 1..=self.shape.last() {
            self.cross_gap_before(string, count);
            for own in 0..=self.most_costs[string].min(self.shape.budget.into()) {
                read(string, own, &mut self.found);
                for (relevant, reached) in self.relevant[own..].iter_mut().zip(&self.reached) {
                    for (word, (found, reached)) in
                        relevant.iter_mut().zip(self.found.iter().zip(reached))
                    {
                        *word |= found & reached;
                    }
                }
            }
        }
        self.visited += count as u64;
        &self.relevant
    }

    /// Moves the relevant occurrences into their lists, and reads where `string` may now end.
    #[inline(always)]
    fn cross_gap_before(&mut self, string: usize, count: usize) {
        let (gap, levels) = (self.shape.gaps[string - 1], self.shape.levels());
        let delay = gap.min + self.shape.lengths[string].min;
        let lists = &mut self.lists[(string - 1) * levels..][..levels];
        for ((list, relevant), reached) in
            lists.iter_mut().zip(&mut self.relevant).zip(&mut self.reached)
        {
            list.append(relevant, count, gap.width(), &mut self.found);
            list.bits.read(self.visited as i64 - delay as i64, count, reached);
            list.bits.forget_before(list.bits.len().saturating_sub(delay));
            relevant.fill(0);
        }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.visited = 0;
        for list in &mut self.lists {
            list.bits.clear();
            list.covered = 0;
        }
    }
}
