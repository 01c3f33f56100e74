//! A motif turned to one strand.

use std::ops::Range;

use super::motif::Motif;
use crate::boundary::Side;
use crate::chain::{Network, Shape};
use crate::lengths::{Gap, Lengths};

/// A strand of DNA. Protein and text have only a forward one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strand {
    /// The letters as they are in the input.
    Forward,
    /// Their reverse complement.
    Reverse,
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
    /// With groups it has no gaps, and only the [network](Self::network) joins its strings.
    pub shape: Shape,
}

impl Query {
    pub fn new(pattern: usize, strand: Strand, motif: Motif) -> Self {
        debug_assert!(motif.groups.is_some() || motif.gaps.len() + 1 == motif.strings.len());
        let mut shape = Shape {
            lengths: motif.strings.iter().map(|string| string.lengths()).collect(),
            gaps: motif.gaps.clone(),
            budget: motif.budget,
        };
        if let Some(gap) = motif.before.gap() {
            shape.lengths.insert(0, Lengths::exactly(0));
            shape.gaps.insert(0, gap);
        }
        if let Some(gap) = motif.after.gap() {
            shape.lengths.push(Lengths::exactly(0));
            shape.gaps.push(gap);
        }
        Self { pattern, strand, motif, shape }
    }

    pub fn has_groups(&self) -> bool {
        self.motif.groups.is_some()
    }

    pub fn network(&self) -> Network {
        self.motif
            .groups
            .as_ref()
            .map_or_else(|| Network::chain(&self.shape), |groups| groups.network.clone())
    }

    /// The most letters in a match.
    pub fn reach(&self) -> u64 {
        if self.has_groups() { self.motif.extent().max } else { self.shape.reach() }
    }

    /// The last string of the shape that can be the first with letters in a match.
    pub fn last_opening_string(&self) -> usize {
        match &self.motif.groups {
            Some(groups) => {
                groups.network.strings.iter().rposition(|string| string.is_first).unwrap_or(0)
            }
            None => self.strings().start,
        }
    }

    /// The same query, where each whole match is an occurrence of one string. It has no margins.
    pub fn joined(&self) -> Self {
        let Gap { min, max } = self.motif.extent();
        let shape = Shape { lengths: vec![Lengths { min, max }], gaps: Vec::new(), ..self.shape };
        Self { shape, ..self.clone() }
    }

    /// Where the motif's own strings stand in the shape.
    pub fn strings(&self) -> Range<usize> {
        let first = usize::from(self.motif.before.gap().is_some());
        first..first + self.motif.strings.len()
    }

    /// Where they stand in the mirrored shape.
    pub fn mirrored_strings(&self) -> Range<usize> {
        let count = self.shape.lengths.len();
        count - self.strings().end..count - self.strings().start
    }

    /// How many letters may be read, from where a row starts, before any occurrence of it is seen.
    pub fn lead(&self) -> u64 {
        let longest = self.shape.lengths.iter().map(|lengths| lengths.max).max();
        self.motif.before.gap().map_or(0, |gap| gap.max) + longest.unwrap_or(0)
    }

    /// Whether matches are tied to the record's boundary, and so never cross a circle's origin.
    pub fn is_anchored(&self) -> bool {
        self.motif.before.is_anchored() || self.motif.after.is_anchored()
    }

    /// Whether a match can depend on the record ending where it does.
    pub fn awaits_end(&self) -> bool {
        self.motif.after.is_anchored()
            || self.motif.strings.iter().any(|string| string.side() == Some(Side::End))
    }
}
