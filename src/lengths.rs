//! Bounds on the length of a gap, and of a string.

use std::fmt;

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

    /// How many lengths it allows.
    pub(crate) fn width(self) -> u64 {
        self.max - self.min + 1
    }

    /// The least gap that allows the lengths of both.
    pub(crate) fn hull(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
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

/// The least and the greatest number of letters in an occurrence of a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Lengths {
    pub min: u64,
    pub max: u64,
}

impl Lengths {
    pub const fn exactly(length: u64) -> Self {
        Self { min: length, max: length }
    }

    pub fn is_fixed(self) -> bool {
        self.min == self.max
    }
}

impl From<Lengths> for Gap {
    fn from(Lengths { min, max }: Lengths) -> Self {
        Self { min, max }
    }
}
