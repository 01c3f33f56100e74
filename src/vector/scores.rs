//! Rough scores of a weight matrix: one byte shuffle weighs two letters at each position of a vector.

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x64};

use super::bases::base_code;

/// The words of a plane that are scored in one step.
const STEP: usize = 4;

/// Two neighbouring columns of a matrix.
#[derive(Clone, Copy, Debug)]
pub struct ColumnPair {
    /// How many columns follow them.
    pub distance: usize,
    /// What each pair of letters falls short of the best. A site's sum stays below 255.
    pub deficits: [u8; 16],
}

/// For each letter, four times the [code](base_code) of the one before, and its own.
#[derive(Default)]
pub struct PairCodes(Vec<u8>);

impl PairCodes {
    /// The zeros before the first letter's code, and so the greatest distance of a pair.
    pub const MARGIN: usize = 128;

    /// The code of each letter, after the margin.
    pub fn with_margin(&self) -> &[u8] {
        &self.0
    }

    /// Takes the codes of `letters`, and as many more as give `length`.
    #[inline(always)]
    pub(super) fn fill(&mut self, letters: &[u8], length: usize) {
        self.0.resize(Self::MARGIN + length, 0);
        let Some(&first) = letters.first() else { return };
        self.0[Self::MARGIN] = base_code(first) as u8;
        let pairs = letters.iter().zip(&letters[1..]);
        for (code, (before, letter)) in self.0[Self::MARGIN + 1..].iter_mut().zip(pairs) {
            *code = before << 1 & 0b1100 | letter >> 1 & 0b11;
        }
    }
}

/// See [`super::Kernels::sift_scores`].
#[inline(always)]
pub fn sift<S: Simd>(
    simd: S,
    codes: &PairCodes,
    pairs: &[ColumnPair],
    allowed: &[u64],
    target: &mut [u64],
) -> bool {
    let (steps, mut seen) =
        (target.as_chunks_mut::<STEP>().0.iter_mut().zip(allowed.as_chunks::<STEP>().0), 0);
    for (step, (target, allowed)) in steps.enumerate() {
        let mut sums = [u8x64::splat(simd, 0); STEP];
        for pair in pairs {
            let deficits = u8x64::block_splat(u8x16::from_slice(simd, &pair.deficits));
            let codes =
                &codes.0[PairCodes::MARGIN + 64 * STEP * step - pair.distance..][..64 * STEP];
            for (sum, codes) in sums.iter_mut().zip(codes.as_chunks::<64>().0) {
                *sum = sum.saturating_add(
                    deficits.swizzle_dyn_within_blocks(u8x64::from_slice(simd, codes)),
                );
            }
        }
        for ((target, allowed), sum) in target.iter_mut().zip(allowed).zip(sums) {
            *target = allowed & !sum.simd_eq(u8::MAX).to_bitmask();
            seen |= *target;
        }
    }
    seen != 0
}
