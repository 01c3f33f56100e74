//! Occurrences, the ranges that they open, and the spans that they chain into.

use std::cmp::Reverse;

use crate::lengths::Gap;
use crate::score::Score;

/// Positions are mirrored around this, which is past the end of any record.
const MIRROR: u64 = 1 << 59;

/// The position that `position` has when the text is read from right to left, and back.
#[inline]
pub fn mirror(position: u64) -> u64 {
    MIRROR - position
}

/// How good an occurrence or a match is. The least is the best.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Quality {
    pub cost: u8,
    pub indels: u8,
    pub score: Reverse<Score>,
}

impl Quality {
    #[inline]
    pub fn plus(self, other: Self) -> Self {
        Self {
            cost: self.cost + other.cost,
            indels: self.indels + other.indels,
            score: Reverse(self.score.0.plus(other.score.0)),
        }
    }
}

/// A stretch of the text that one of a pattern's strings matches. Where a string has several starts
/// for one end, each is an occurrence, with its own cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    /// The paper's i, less one.
    pub string: usize,
    /// The position of the first letter, counting from 1. An empty string starts just past its end.
    pub start: u64,
    /// The paper's τ: the position of the last letter.
    pub end: u64,
    pub cost: u8,
    /// How much of the cost is insertions and deletions, at the least.
    pub indels: u8,
    pub score: Score,
}

impl Occurrence {
    #[inline]
    pub fn quality(self) -> Quality {
        Quality { cost: self.cost, indels: self.indels, score: Reverse(self.score) }
    }

    #[inline]
    pub fn with_quality(self, Quality { cost, indels, score: Reverse(score) }: Quality) -> Self {
        Self { cost, indels, score, ..self }
    }

    /// The paper has the start τ − |P_i|, which is one short with its own positions.
    #[inline]
    pub fn ending_at(end: u64, length: u64, string: usize, cost: u8) -> Self {
        debug_assert!(length <= end, "it starts before its record");
        Self { string, start: end + 1 - length, end, cost, indels: 0, score: Score::default() }
    }

    pub fn length(self) -> u64 {
        self.end + 1 - self.start
    }

    /// The same, read from right to left in a pattern whose last string is `last`.
    #[inline]
    pub fn mirrored(self, last: usize) -> Self {
        Self {
            string: last - self.string,
            start: mirror(self.end),
            end: mirror(self.start),
            ..self
        }
    }
}

/// The first and the last position of some matches, and the least cost among them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub start: u64,
    pub end: u64,
    pub cost: u8,
}

impl Span {
    /// A span of one letter.
    #[inline]
    pub fn at(position: u64, cost: u8) -> Self {
        Self { start: position, end: position, cost }
    }

    #[inline]
    pub fn mirrored(self) -> Self {
        Self { start: mirror(self.end), end: mirror(self.start), ..self }
    }
}

/// The positions from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: u64,
    pub high: u64,
}

impl Range {
    /// The paper's R(x): where the next string may start, for an occurrence x that ends at `end`.
    #[inline]
    pub fn after(end: u64, gap: Gap) -> Self {
        Self { low: end + gap.min + 1, high: (end + gap.max + 1).min(Gap::UNBOUNDED) }
    }
}
