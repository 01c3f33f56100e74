//! Counting the paths of the gap graph without walking them.
//!
//! The paths to a node are the sum of those to the nodes from its first edge to its last: the
//! difference of two running sums, which ride in Algorithm 2's lists as the owners.

use super::linker::{Edges, Links};
use super::occurrence::{Occurrence, Range};
use super::shape::Shape;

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

/// The paths that reach one gap with one total cost.
#[derive(Clone, Debug, Default)]
struct Tally {
    /// An occurrence owns the sum without its paths as a first, and with them as a last.
    links: Links<Sum>,
    sum: Sum,
}

#[derive(Debug)]
pub struct Counter {
    shape: Shape,
    /// For each gap, a tally for each total cost before it.
    tallies: Vec<Tally>,
}

impl Counter {
    pub fn new(shape: &Shape) -> Self {
        let tallies = vec![Tally::default(); shape.gaps.len() * shape.levels()];
        Self { shape: shape.clone(), tallies }
    }

    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// Returns the number of combinations that `x` completes.
    pub fn visit(&mut self, x: Occurrence) -> u128 {
        if x.string < self.shape.last() {
            let levels = self.shape.levels();
            for tally in &mut self.tallies[x.string * levels..][..levels] {
                tally.links.remove_dead(self.shape.earliest_start(x.string + 1, x.end));
            }
        }
        self.admit(x)
    }

    pub fn admit(&mut self, x: Occurrence) -> u128 {
        let mut paths = 0_u128;
        self.admit_by_cost(x, |_, count| paths = paths.saturating_add(count));
        if x.string == self.shape.last() { paths } else { 0 }
    }

    /// Calls `report` with each total cost up to and including `x`, and the paths that have it.
    #[inline]
    pub fn admit_by_cost(&mut self, x: Occurrence, mut report: impl FnMut(usize, u128)) {
        let (levels, own) = (self.shape.levels(), usize::from(x.cost));
        let earliest = self.shape.earliest_start(x.string, x.end);
        for total in own..levels {
            let count = match x.string.checked_sub(1) {
                None => u128::from(total == own),
                Some(gap) => {
                    let links = &mut self.tallies[gap * levels + total - own].links;
                    links.owners(x.start, earliest).map_or(0, |sums| sums.last.minus(sums.first))
                }
            };
            if count == 0 {
                continue;
            }
            report(total, count);
            if let Some(&gap) = self.shape.gaps.get(x.string) {
                let tally = &mut self.tallies[x.string * levels + total];
                let sums = Edges { first: tally.sum, last: tally.sum.plus(count) };
                tally.sum = sums.last;
                tally.links.append(Range::after(x.end, gap), sums);
            }
        }
    }

    pub fn clear(&mut self) {
        for tally in &mut self.tallies {
            tally.links.clear();
            tally.sum = Sum::default();
        }
    }
}
