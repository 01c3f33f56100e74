//! Spreading a plane over a narrow gap in one pass, with each doubling made in registers.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::u64x8;

use super::planes::PlaneTerm;

/// The shifts that spread a bit over `width` places. Each doubles the spread, but for the last, which
/// completes it.
#[inline(always)]
pub fn doublings(width: usize) -> impl Iterator<Item = usize> {
    let covered = std::iter::successors(Some(1), |covered| Some(2 * covered));
    let covered = covered.take_while(move |&covered| covered < width);
    covered.map(move |covered| covered.min(width - covered))
}

/// See [`super::Kernels::spread`]. `target` and `allowed` count words.
#[inline(always)]
pub fn spread<S: Simd>(
    simd: S,
    arena: &mut [u64],
    target: Range<usize>,
    source: PlaneTerm,
    width: usize,
    allowed: usize,
) -> bool {
    assert!(width > 1 && source.0 % 64 + width <= 64);
    // Only a constant number of shifts can stay in registers.
    match doublings(width).count() {
        1 => spread_with::<S, 1>(simd, arena, target, source, width, allowed),
        2 => spread_with::<S, 2>(simd, arena, target, source, width, allowed),
        3 => spread_with::<S, 3>(simd, arena, target, source, width, allowed),
        4 => spread_with::<S, 4>(simd, arena, target, source, width, allowed),
        _ => spread_with::<S, 6>(simd, arena, target, source, width, allowed),
    }
}

#[inline(always)]
fn spread_with<S: Simd, const SHIFTS: usize>(
    simd: S,
    arena: &mut [u64],
    target: Range<usize>,
    PlaneTerm(source): PlaneTerm,
    width: usize,
    allowed: usize,
) -> bool {
    let mut shifts = [0; SHIFTS];
    for (shift, doubling) in shifts.iter_mut().zip(doublings(width)) {
        *shift = doubling as u32;
    }
    let (first, last) = (source as u32 % 64, (source + width - 1) as u32 % 64);
    let mut seen = u64x8::splat(simd, 0);
    for word in (0..target.len() / 8).map(|line| 8 * line) {
        // A word of the target draws on two of the source, and each of those is spread on its own.
        let words = &arena[source / 64 + word..][..9];
        let mut low = u64x8::from_slice(simd, &words[..8]) >> first;
        let mut high = u64x8::from_slice(simd, &words[1..]) << (64 - last);
        for shift in shifts {
            low |= low >> shift;
            high |= high << shift;
        }
        let result = (low | high) & u64x8::from_slice(simd, &arena[allowed + word..][..8]);
        result.store_slice(&mut arena[target.start + word..][..8]);
        seen |= result;
    }
    seen.simd_ne(0).any_true()
}
