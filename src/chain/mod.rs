//! The paper's algorithms, which chain occurrences of strings into matches.
//!
//! They see only a [`Shape`](crate::pattern::Shape) and a stream of [`Occurrence`]s, and nothing of
//! letters, records or strands. Strings count from 0 here and from 1 in the paper.
//!
//! Each has a `visit`, which takes occurrences in order of their ends as the paper does, and an
//! `admit`, which frees nothing early and so can also take them one whole string after another.

mod counter;
mod graph;
mod linker;
mod paths;
mod range_lists;
#[cfg(test)]
mod tests;

pub use counter::{Counter, TOO_MANY};
pub use graph::Graph;
pub use linker::{Linked, Linker, Links};
pub use paths::Reached;
pub use range_lists::RangeLists;

use crate::pattern::Gap;

/// A place where one of a pattern's strings matches the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    /// The paper's i, less one.
    pub string: usize,
    /// The paper's τ: the position of the last letter, counting from 1.
    pub end: u64,
    pub mismatches: u8,
}

/// The first position of a string of `length` letters that ends at `end`.
///
/// The paper has τ − |P_i|, which is one short with its own positions.
pub fn start(end: u64, length: u64) -> u64 {
    (end + 1).saturating_sub(length)
}

/// The positions from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Range {
    low: u64,
    high: u64,
}

impl Range {
    /// The paper's R(x): where the next string may start, for an occurrence x that ends at `end`.
    fn after(end: u64, gap: Gap) -> Self {
        Self { low: end + gap.min + 1, high: (end + gap.max + 1).min(Gap::UNBOUNDED) }
    }
}
