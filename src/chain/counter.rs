//! Counting the paths of the gap graph without walking them.
//!
//! The paths to a node are the sum of those to the nodes from its first edge to its last: the
//! difference of two running sums, which ride in Algorithm 2's lists as the owners.

use super::{Links, Occurrence, start};
use crate::pattern::Shape;

/// Stands for every count from itself up; sums and products that reach it stay there.
pub const TOO_MANY: u128 = u128::MAX;

/// A running sum. It can pass [`TOO_MANY`] while every difference that matters is below it.
#[derive(Clone, Copy, Debug, Default)]
struct Sum {
    carries: u64,
    low: u128,
}

impl Sum {
    fn plus(self, count: u128) -> Self {
        let (low, carry) = self.low.overflowing_add(count);
        Self { carries: self.carries + u64::from(carry), low }
    }

    fn minus(self, earlier: Self) -> u128 {
        let (low, borrow) = self.low.overflowing_sub(earlier.low);
        if self.carries - earlier.carries == u64::from(borrow) { low } else { TOO_MANY }
    }
}

#[derive(Debug)]
pub struct Counter {
    shape: Shape,
    /// For each gap and each total of mismatches, the paths that reach the gap with that total.
    paths: Vec<(Links<Sum>, Sum)>,
}

impl Counter {
    pub fn new(shape: &Shape) -> Self {
        let paths = vec![Default::default(); shape.gaps.len() * shape.levels()];
        Self { shape: shape.clone(), paths }
    }

    /// Returns the number of combinations that `x` completes.
    pub fn visit(&mut self, x: Occurrence) -> u128 {
        if let Some(&length) = self.shape.lengths.get(x.string + 1) {
            let levels = self.shape.levels();
            for (links, _) in &mut self.paths[x.string * levels..][..levels] {
                links.remove_dead(start(x.end, length));
            }
        }
        self.admit(x)
    }

    pub fn admit(&mut self, x: Occurrence) -> u128 {
        let (levels, own) = (self.shape.levels(), usize::from(x.mismatches));
        let start = start(x.end, self.shape.lengths[x.string]);
        let mut completed = 0_u128;
        for before in 0..levels - own {
            let count = match x.string {
                0 => u128::from(before == 0),
                _ => match self.paths[(x.string - 1) * levels + before].0.owners(start) {
                    Some((without_first, with_last)) => with_last.minus(without_first),
                    None => 0,
                },
            };
            match self.shape.gaps.get(x.string) {
                None => completed = completed.saturating_add(count),
                Some(&gap) if count > 0 => {
                    let (links, sum) = &mut self.paths[x.string * levels + before + own];
                    let without = std::mem::replace(sum, sum.plus(count));
                    links.append(x.end, gap, (without, *sum));
                }
                Some(_) => {}
            }
        }
        completed
    }

    pub fn clear(&mut self) {
        for (links, sum) in &mut self.paths {
            links.clear();
            *sum = Sum::default();
        }
    }
}
