//! The kernels that touch every letter, at each level of vector instructions.
//!
//! A *plane* is a row of bits, one for each letter, packed into words from the low bit up.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod bases;
mod edits;
mod letters;
mod level;
mod mismatches;
mod planes;
mod portable;
mod prefetch;
mod scores;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod simd128;
mod spread;

pub(crate) use bases::base_code;
pub(crate) use edits::{LONGEST_SIFTED, MOST_SIFTED_EDITS};
pub(crate) use letters::{ByteKind, Copied, SLACK, copy_plain_letters};
pub use level::CpuLevel;
pub(crate) use mismatches::{Rung, climb_line};
pub(crate) use planes::{Line, Ones, PlaneTerm, STRETCH, Table, words};
pub(crate) use prefetch::prefetch;
pub(crate) use scores::{ColumnPair, PairCodes};
pub(crate) use spread::doublings;

/// The kernels of one level. Invariant: this processor has that level.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kernels(CpuLevel);

/// Runs a kernel that each level has its own of.
macro_rules! dispatch {
    ($kernels:expr, $name:ident($($argument:expr),*)) => {
        match $kernels.0 {
            // SAFETY: a `Kernels` holds only a level that the processor has.
            #[cfg(target_arch = "x86_64")]
            CpuLevel::Avx512 => unsafe { avx512::$name($($argument),*) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            CpuLevel::Avx2 => unsafe { avx2::$name($($argument),*) },
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            CpuLevel::Simd128 => {
                // SAFETY: as above.
                let token = unsafe { simd128::Token::assume_supported() };
                simd128::$name(token, $($argument),*)
            }
            _ => portable::$name($($argument),*),
        }
    };
}

/// Runs a kernel that is written once for all levels.
macro_rules! generic {
    ($kernels:expr, $module:ident::$name:ident($($argument:expr),*)) => {
        fearless_simd::dispatch!($kernels.0.token(), simd => $module::$name(simd, $($argument),*))
    };
}

impl Kernels {
    /// The best kernels that this processor has, up to `limit`.
    pub fn new(limit: CpuLevel) -> Self {
        Self(CpuLevel::detect().min(limit))
    }

    pub fn level(self) -> CpuLevel {
        self.0
    }

    /// The token for work that calls a kernel too often to choose its level each time.
    pub fn token(self) -> fearless_simd::Level {
        self.0.token()
    }

    /// Runs `work`, compiled with the instructions of this level as far as it is inlined.
    #[inline(always)]
    pub fn accelerate<T>(self, work: impl FnOnce() -> T) -> T {
        dispatch!(self, accelerate(work))
    }

    /// Copies the letters of `source` to `target`, up to a byte that is neither letter nor blank,
    /// and counts the `newline` bytes passed. `target` must be [`SLACK`] longer than `source`.
    #[inline]
    pub fn copy_letters(self, source: &[u8], target: &mut [u8], newline: u8) -> Copied {
        dispatch!(self, copy_letters(source, target, newline))
    }

    /// Appends the index of each byte of `source` that is no higher than a space, in order.
    pub fn list_blanks(self, source: &[u8], indices: &mut Vec<u32>) {
        dispatch!(self, list_blanks(source, indices));
    }

    /// Writes one plane of `letters` for each class of `table`. `planes` holds them in turn, each
    /// `stride` lines long.
    pub fn classify(self, letters: &[u8], table: &Table, planes: &mut [Line], stride: usize) {
        let lines = letters.len().div_ceil(Line::BITS);
        for plane in planes.chunks_mut(stride).take(table.classes()) {
            plane[lines..].fill(Line::default());
        }
        // AVX-512 takes the bits of a class in one instruction.
        if !matches!(self.0, CpuLevel::Simd128 | CpuLevel::Avx2) || !bases::suits(table) {
            return dispatch!(self, classify(letters, table, planes, stride));
        }
        let left = generic!(self, bases::classify(letters, table, planes, stride));
        for lines in left {
            let letters =
                &letters[lines.start * Line::BITS..letters.len().min(lines.end * Line::BITS)];
            dispatch!(self, classify(letters, table, &mut planes[lines.start..], stride));
        }
    }

    /// Sets the lines `target` of `arena` to the AND of the `all` terms, ORed with the planes that
    /// start at the lines `any`. Returns whether a bit is set.
    ///
    /// `target` is a whole number of stretches. It may be one of the inputs, if that is unshifted.
    pub fn combine(
        self,
        arena: &mut [Line],
        target: std::ops::Range<usize>,
        all: &[PlaneTerm],
        any: &[usize],
    ) -> bool {
        dispatch!(self, combine(arena, target, all, any))
    }

    /// Sets each bit of the lines `target` of `arena` to the OR of `width` bits of `source` from its own
    /// on, ANDed with the plane that starts at the line `allowed`. Returns whether a bit is set.
    ///
    /// `width` is at least 2, and the first `width` bits of `source` lie in one word.
    pub fn spread(
        self,
        arena: &mut [Line],
        target: std::ops::Range<usize>,
        source: PlaneTerm,
        width: usize,
        allowed: usize,
    ) -> bool {
        let (arena, target) = (words(arena), 8 * target.start..8 * target.end);
        generic!(self, spread::spread(arena, target, source, width, 8 * allowed))
    }

    /// Takes a ladder of planes, each so many `lines` long, through some `letters` of a string: rung
    /// `c` keeps the positions with at most `c` mismatches. Returns whether the top has a bit.
    pub fn climb(
        self,
        arena: &mut [Line],
        rungs: &[Rung],
        lines: usize,
        letters: &[PlaneTerm],
    ) -> bool {
        let arena = words(arena);
        generic!(self, mismatches::climb(arena, rungs, lines, letters))
    }

    /// Sets the lines `target` of `arena` to where a string ends with at most so many `edits`. The
    /// plane of each of its `letters` starts at that line, after a line of zeros. Returns whether a bit is set.
    pub fn sift_edits(
        self,
        arena: &mut [Line],
        target: std::ops::Range<usize>,
        letters: &[usize],
        edits: usize,
    ) -> bool {
        let (arena, target) = (words(arena), 8 * target.start..8 * target.end);
        let letters: Vec<_> = letters.iter().map(|line| 8 * line).collect();
        generic!(self, edits::sift(arena, target, &letters, edits))
    }

    /// Makes `codes` those of `letters`, for planes of so many `lines`.
    pub fn code_pairs(self, letters: &[u8], lines: usize, codes: &mut PairCodes) {
        self.accelerate(
            #[inline(always)]
            || codes.fill(letters, lines * Line::BITS),
        );
    }

    /// Sets `target` to the `allowed` letters at which the deficits of `pairs` sum to less than 255.
    /// Returns whether a bit is set.
    pub fn sift_scores(
        self,
        codes: &PairCodes,
        pairs: &[ColumnPair],
        allowed: &[u64],
        target: &mut [u64],
    ) -> bool {
        generic!(self, scores::sift(codes, pairs, allowed, target))
    }

    /// Appends the index of each set bit of `plane` to `ones`, in order.
    pub fn list_ones(self, plane: &[Line], ones: &mut Vec<u32>) {
        dispatch!(self, list_ones(plane, ones));
    }
}

#[cfg(test)]
mod tests;
