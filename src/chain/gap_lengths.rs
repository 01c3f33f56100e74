//! How many combinations give each gap each length.

use super::graph::Graph;

impl Graph {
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
                let row = &mut row[node.cost.into()..];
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
                let own = usize::from(node.cost);
                for before in node.before.clone() {
                    let head = heads[before * levels..][..levels - own].iter().rev();
                    let products = tail.iter().zip(head).map(|(tail, head)| product(*tail, *head));
                    let length = node.start() - 1 - self.node(gap, before).end;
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
