//! The lengths of a pattern's strings and gaps: all that chaining needs to know of it.

use crate::lengths::{Gap, Lengths};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Shape {
    /// |P_i|, counting strings from 0.
    pub lengths: Vec<Lengths>,
    /// `gaps[i]` lies between strings `i` and `i + 1`.
    pub gaps: Vec<Gap>,
    /// The greatest cost of a match.
    pub budget: u8,
}

impl Shape {
    /// The index of the last string.
    #[inline]
    pub fn last(&self) -> usize {
        self.gaps.len()
    }

    /// How many total costs a match can have.
    #[inline]
    pub fn levels(&self) -> usize {
        usize::from(self.budget) + 1
    }

    /// Whether each string has one length, so that occurrences start in the order of their ends.
    pub fn has_fixed_lengths(&self) -> bool {
        self.lengths.iter().all(|lengths| lengths.is_fixed())
    }

    /// The earliest start of an occurrence of `string` that ends at `end` or later.
    #[inline]
    pub fn earliest_start(&self, string: usize, end: u64) -> u64 {
        (end + 1).saturating_sub(self.lengths[string].max)
    }

    /// The most letters in a match: the paper's m + B.
    pub fn reach(&self) -> u64 {
        self.reaches_after()[0] + self.lengths[0].max
    }

    /// For each string, the most letters of a match that follow it.
    pub fn reaches_after(&self) -> Vec<u64> {
        let mut reaches = vec![0; self.lengths.len()];
        for (index, gap) in self.gaps.iter().enumerate().rev() {
            let step = gap.max + self.lengths[index + 1].max;
            reaches[index] = (reaches[index + 1] + step).min(Gap::UNBOUNDED);
        }
        reaches
    }

    /// The shape without the gap lengths that no match of at most `longest` letters has, unless
    /// there is no such match.
    pub fn within(&self, longest: u64) -> Option<Self> {
        let strings = self.lengths.iter().map(|lengths| lengths.min);
        let slack =
            longest.checked_sub(strings.chain(self.gaps.iter().map(|gap| gap.min)).sum())?;
        let narrow = |gap: &Gap| Gap { max: gap.max.min(gap.min + slack), ..*gap };
        Some(Self { gaps: self.gaps.iter().map(narrow).collect(), ..self.clone() })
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
