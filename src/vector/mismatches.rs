//! The ends of a string's occurrences with mismatches, for a line of positions at a time.
//!
//! Rung `c` of a *ladder* holds the positions with at most `c` mismatches so far. The rungs stay in
//! registers while several letters are taken.

use fearless_simd::prelude::*;
use fearless_simd::u64x8;

use super::planes::{Line, PlaneTerm};

/// See [`super::Kernels::climb`].
#[inline(always)]
pub fn climb<S: Simd>(
    simd: S,
    arena: &mut [u64],
    rungs: &[Rung],
    lines: usize,
    letters: &[PlaneTerm],
) -> bool {
    let zero = u64x8::splat(simd, 0);
    // Only a constant number of rungs can stay in registers.
    match rungs.len() {
        2 => climb_with(simd, &mut [zero; 2], arena, rungs, lines, letters),
        3 => climb_with(simd, &mut [zero; 3], arena, rungs, lines, letters),
        4 => climb_with(simd, &mut [zero; 4], arena, rungs, lines, letters),
        5 => climb_with(simd, &mut [zero; 5], arena, rungs, lines, letters),
        count => climb_with(simd, &mut vec![zero; count], arena, rungs, lines, letters),
    }
}

/// The first lines of the planes that a rung is read from and written to. They may be the same.
#[derive(Clone, Copy, Debug)]
pub struct Rung {
    pub source: usize,
    pub target: usize,
}

#[inline(always)]
fn climb_with<S: Simd>(
    simd: S,
    ladder: &mut [u64x8<S>],
    arena: &mut [u64],
    rungs: &[Rung],
    lines: usize,
    letters: &[PlaneTerm],
) -> bool {
    let (rungs, mut seen) = (&rungs[..ladder.len()], u64x8::splat(simd, 0));
    for line in 0..lines {
        for (ends, rung) in ladder.iter_mut().zip(rungs) {
            *ends = u64x8::from_slice(simd, &arena[8 * (rung.source + line)..][..8]);
        }
        for &PlaneTerm(bit) in letters {
            take_letter(simd, ladder, arena, PlaneTerm(bit + Line::BITS * line));
        }
        for (ends, rung) in ladder.iter().zip(rungs) {
            ends.store_slice(&mut arena[8 * (rung.target + line)..][..8]);
        }
        seen |= ladder[ladder.len() - 1];
    }
    seen.simd_ne(0).any_true()
}

/// The positions of one line at which fewer than `RUNGS` of the `letters` are missed, if there are any.
#[inline(always)]
pub fn climb_line<S: Simd, const RUNGS: usize>(
    simd: S,
    planes: &[u64],
    letters: impl Iterator<Item = PlaneTerm>,
) -> Option<Line> {
    let mut ladder = [u64x8::splat(simd, u64::MAX); RUNGS];
    for letter in letters {
        take_letter(simd, &mut ladder, planes, letter);
    }
    let top = ladder[RUNGS - 1];
    if top.simd_ne(0).any_true() { Some(Line(top.into())) } else { None }
}

#[inline(always)]
fn take_letter<S: Simd>(
    simd: S,
    ladder: &mut [u64x8<S>],
    planes: &[u64],
    PlaneTerm(bit): PlaneTerm,
) {
    let (words, shift) = (&planes[bit / 64..][..9], (bit % 64) as u32);
    let mut matches = u64x8::from_slice(simd, &words[..8]);
    if shift > 0 {
        matches = matches >> shift | u64x8::from_slice(simd, &words[1..]) << (64 - shift);
    }
    // At most c mismatches: at most c so far and this letter matches, or fewer so far.
    let mut with_fewer = u64x8::splat(simd, 0);
    for ends in ladder.iter_mut() {
        (*ends, with_fewer) = (*ends & matches | with_fewer, *ends);
    }
}
