//! A motif turned to one strand, and the shape that the paper's algorithms see of it.

use std::ops::Range;

use super::{Gap, Margin, Motif};

/// A strand of DNA. Protein and text have only a forward one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strand {
    /// The letters as they are in the input.
    Forward,
    /// Their reverse complement.
    Reverse,
}

/// The lengths of a pattern's strings and gaps: all that chaining needs to know.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    /// |P_i|, counting strings from 0.
    pub lengths: Vec<u64>,
    /// `gaps[i]` lies between strings `i` and `i + 1`.
    pub gaps: Vec<Gap>,
    /// The most mismatches in a match.
    pub budget: u8,
}

impl Shape {
    pub fn last(&self) -> usize {
        self.gaps.len()
    }

    /// How many totals of mismatches a match can have.
    pub fn levels(&self) -> usize {
        usize::from(self.budget) + 1
    }

    /// The most letters in a match: the paper's m + B.
    pub fn reach(&self) -> u64 {
        self.reaches_after()[0] + self.lengths[0]
    }

    /// For each string, the most letters of a match that follow it.
    pub fn reaches_after(&self) -> Vec<u64> {
        let mut reaches = vec![0; self.lengths.len()];
        for (index, gap) in self.gaps.iter().enumerate().rev() {
            let step = gap.max + self.lengths[index + 1];
            reaches[index] = (reaches[index + 1] + step).min(Gap::UNBOUNDED);
        }
        reaches
    }

    /// The shape read from right to left.
    pub fn mirrored(&self) -> Self {
        Self {
            lengths: self.lengths.iter().rev().copied().collect(),
            gaps: self.gaps.iter().rev().copied().collect(),
            budget: self.budget,
        }
    }
}

/// One pattern on one strand, spelled as it appears in the forward text.
#[derive(Clone, Debug)]
pub struct Query {
    /// The index of the pattern.
    pub pattern: usize,
    pub strand: Strand,
    pub motif: Motif,
    /// The motif's shape, with an empty string added beyond each margin that has a gap. Margins
    /// and anchors then need no cases of their own: they say where those strings occur.
    pub shape: Shape,
}

impl Query {
    pub fn new(pattern: usize, strand: Strand, motif: Motif) -> Self {
        let (before, after) = (motif.before.gap(), motif.after.gap());
        let lengths = motif.strings.iter().map(|string| string.len() as u64);
        let shape = Shape {
            lengths: before.map(|_| 0).into_iter().chain(lengths).chain(after.map(|_| 0)).collect(),
            gaps: before.into_iter().chain(motif.gaps.iter().copied()).chain(after).collect(),
            budget: motif.budget,
        };
        Self { pattern, strand, motif, shape }
    }

    /// Where the motif's own strings stand in the shape.
    pub fn strings(&self) -> Range<usize> {
        let first = usize::from(self.motif.before.gap().is_some());
        first..first + self.motif.strings.len()
    }

    /// How many letters may be read, from where a row starts, before any occurrence of it is seen.
    pub fn lead(&self) -> u64 {
        self.motif.before.gap().map_or(0, |gap| gap.max) + self.motif.longest_string() as u64
    }

    /// Whether matches are tied to an edge of the record, and so never cross a circle's origin.
    pub fn is_anchored(&self) -> bool {
        matches!(self.motif.before, Margin::Anchored(_))
            || matches!(self.motif.after, Margin::Anchored(_))
    }

    /// Whether a match can depend on the record ending where it does.
    pub fn awaits_end(&self) -> bool {
        matches!(self.motif.after, Margin::Anchored(_) | Margin::Overhanging)
    }
}
