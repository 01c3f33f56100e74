//! A pattern once it is read: strings, the gaps between them, and what lies at its two ends.

use std::fmt;

use crate::alphabet::{ClassId, Classes};

/// A run of any letters, with bounds on its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gap {
    pub(crate) min: u64,
    /// [`Self::UNBOUNDED`] where there is no bound.
    pub(crate) max: u64,
}

impl Gap {
    /// Longer than any record, yet small enough to add to a position without overflow.
    pub(crate) const UNBOUNDED: u64 = 1 << 60;
    pub(crate) const EMPTY: Self = Self::exactly(0);

    pub(crate) const fn exactly(length: u64) -> Self {
        Self { min: length, max: length }
    }

    /// The least length.
    pub fn min(self) -> u64 {
        self.min
    }

    /// The greatest length, if there is one.
    pub fn max(self) -> Option<u64> {
        (self.max < Self::UNBOUNDED).then_some(self.max)
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        Self { min: self.min + other.min, max: (self.max + other.max).min(Self::UNBOUNDED) }
    }
}

impl fmt::Display for Gap {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.max() {
            Some(max) if max == self.min => write!(formatter, "<{max}>"),
            Some(max) => write!(formatter, "<{},{max}>", self.min),
            None => write!(formatter, "<{},>", self.min),
        }
    }
}

/// One of the paper's strings P_i, with a class in place of each letter.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PatternString {
    pub classes: Vec<ClassId>,
    /// The most mismatches in an occurrence; never more than the classes that can mismatch.
    pub mismatches: u8,
}

impl PatternString {
    pub fn len(&self) -> usize {
        self.classes.len()
    }

    /// The chance of an occurrence at one position of random text, by its number of mismatches.
    pub fn chances(&self, classes: &Classes) -> Vec<f64> {
        let mut chances = vec![0.0; usize::from(self.mismatches) + 1];
        chances[0] = 1.0;
        for &class in &self.classes {
            let (chance, mut fewer) = (classes.chance(class), 0.0);
            for entry in &mut chances {
                (*entry, fewer) = (*entry * chance + fewer * (1.0 - chance), *entry);
            }
        }
        chances
    }
}

/// What lies between the outermost string and that end of the match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Margin {
    None,
    /// A gap.
    Free(Gap),
    /// A gap, perhaps empty, that reaches the edge of the record.
    Anchored(Gap),
    /// Nothing, and the outermost letter may lie just past the edge of the record: `[G>]`.
    Overhanging,
}

impl Margin {
    pub fn gap(self) -> Option<Gap> {
        match self {
            Self::Free(gap) | Self::Anchored(gap) => Some(gap),
            Self::None | Self::Overhanging => None,
        }
    }

    /// The same margin with only its least length, for reports that ask just whether it fits.
    pub fn tightened(self) -> Self {
        match self {
            Self::Free(Gap { min: 0, .. }) => Self::None,
            Self::Free(gap) => Self::Free(Gap::exactly(gap.min)),
            other => other,
        }
    }
}

/// A pattern read in one alphabet. Invariant: there is one gap fewer than there are strings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Motif {
    pub before: Margin,
    pub strings: Vec<PatternString>,
    pub gaps: Vec<Gap>,
    pub after: Margin,
    /// The most mismatches in a whole match; never more than the strings allow together.
    pub budget: u8,
}

impl Motif {
    /// The motif that matches the forward strand wherever this one matches the reverse strand.
    pub fn reverse_complement(&self, classes: &mut Classes) -> Self {
        let reverse = |string: &PatternString| PatternString {
            classes: string.classes.iter().rev().map(|&id| classes.complement(id)).collect(),
            mismatches: string.mismatches,
        };
        Self {
            before: self.after,
            strings: self.strings.iter().rev().map(reverse).collect(),
            gaps: self.gaps.iter().rev().copied().collect(),
            after: self.before,
            budget: self.budget,
        }
    }

    pub fn longest_string(&self) -> usize {
        self.strings.iter().map(PatternString::len).max().unwrap_or(0)
    }

    /// The letters from the start of the first string to the end of the last: m + A to m + B.
    pub fn extent(&self) -> Gap {
        let letters = self.strings.iter().map(|string| string.len() as u64).sum();
        self.gaps.iter().fold(Gap::exactly(letters), |extent, &gap| extent.plus(gap))
    }

    pub fn has_margins(&self) -> bool {
        self.before != Margin::None || self.after != Margin::None
    }

    pub fn overhangs(&self) -> bool {
        [self.before, self.after].contains(&Margin::Overhanging)
    }
}
