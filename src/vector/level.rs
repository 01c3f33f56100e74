//! The levels of vector instructions, and which of them the processor has.

use std::cmp::Ordering;
use std::fmt;

use fearless_simd::Level;

/// A set of vector instructions. Every level gives the same results. Wider vectors compare greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CpuLevel {
    /// Plain Rust, for any processor.
    Portable,
    /// AVX2, on x86-64.
    Avx2,
    /// AVX-512 with VBMI2, on x86-64.
    Avx512,
    /// NEON on ARM, and SSE4.2 on x86-64.
    Simd128,
}

impl CpuLevel {
    /// The highest level that this processor has. It has all the lower ones too.
    pub fn detect() -> Self {
        #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
        if super::simd128::token().is_some() {
            #[cfg(target_arch = "x86_64")]
            if super::avx2::is_available() {
                return if super::avx512::is_available() { Self::Avx512 } else { Self::Avx2 };
            }
            return Self::Simd128;
        }
        Self::Portable
    }

    /// The widest level of `fearless_simd` that is no wider than this, and that the processor has.
    pub(super) fn token(self) -> Level {
        let best = Level::new();
        #[cfg(target_arch = "x86_64")]
        let best = {
            use fearless_simd::Simd;
            let narrow = best.as_sse4_2().map_or(Level::baseline(), Simd::level);
            match self {
                Self::Avx512 => best,
                Self::Avx2 => best.as_avx2().map_or(narrow, Simd::level),
                Self::Simd128 | Self::Portable => narrow,
            }
        };
        if self == Self::Portable { Level::baseline() } else { best }
    }

    fn vector_bits(self) -> u32 {
        match self {
            Self::Portable => 64,
            Self::Simd128 => 128,
            Self::Avx2 => 256,
            Self::Avx512 => 512,
        }
    }
}

impl Ord for CpuLevel {
    fn cmp(&self, other: &Self) -> Ordering {
        self.vector_bits().cmp(&other.vector_bits())
    }
}

impl PartialOrd for CpuLevel {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for CpuLevel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Portable => "portable",
            Self::Simd128 => "simd128",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        })
    }
}
