//! The score of a weight matrix.

/// Bits, in fixed point, so that sums are the same in any order and on any processor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Score(pub i32);

impl Score {
    pub const BIT: Self = Self(1 << 16);

    pub fn of_bits(bits: f64) -> Self {
        Self((bits * f64::from(Self::BIT.0)).round() as i32)
    }

    pub fn bits(self) -> f64 {
        f64::from(self.0) / f64::from(Self::BIT.0)
    }

    #[inline]
    pub fn plus(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}
