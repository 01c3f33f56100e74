//! The ends of a string's occurrences with edits, for a vector of positions at a time.
//!
//! It is Wu and Manber's recurrence, with a bit for each position of the text. Words are shifted on
//! their own, so only the upper half of each has seen enough letters, and each takes two turns.

use std::ops::Range;

use fearless_simd::prelude::*;

/// The most letters and edits of a string together.
pub const LONGEST_SIFTED: usize = 32;
pub const MOST_SIFTED_EDITS: usize = 7;

/// See [`super::Kernels::sift_edits`]. Here, `target` and `letters` count in words.
#[inline(always)]
pub fn sift<S: Simd>(
    simd: S,
    arena: &mut [u64],
    target: Range<usize>,
    letters: &[usize],
    edits: usize,
) -> bool {
    assert!(letters.len() + edits <= LONGEST_SIFTED && edits <= MOST_SIFTED_EDITS);
    // A constant number of rungs keeps them in registers.
    match edits {
        0 => sift_with::<S, 1>(simd, arena, target, letters),
        1 => sift_with::<S, 2>(simd, arena, target, letters),
        2 => sift_with::<S, 3>(simd, arena, target, letters),
        3 => sift_with::<S, 4>(simd, arena, target, letters),
        4 => sift_with::<S, 5>(simd, arena, target, letters),
        5 => sift_with::<S, 6>(simd, arena, target, letters),
        6 => sift_with::<S, 7>(simd, arena, target, letters),
        _ => sift_with::<S, 8>(simd, arena, target, letters),
    }
}

#[inline(always)]
fn sift_with<S: Simd, const RUNGS: usize>(
    simd: S,
    arena: &mut [u64],
    target: Range<usize>,
    letters: &[usize],
) -> bool {
    let (lanes, mut seen) = (S::u64s::LEN, S::u64s::splat(simd, 0));
    // In random DNA, next to nothing is left after so many letters.
    let (early, late) = letters.split_at(letters.len().min(6 + 5 * RUNGS / 2));
    for word in (0..target.len()).step_by(lanes) {
        let mut halves = [seen; 2];
        for (half, is_lower) in halves.iter_mut().zip([true, false]) {
            let mut ladder = EditLadder::<S, RUNGS>::new(simd);
            ladder.take(simd, arena, early, word, is_lower);
            if ladder.ends[RUNGS - 1].simd_ne(0).any_true() {
                ladder.take(simd, arena, late, word, is_lower);
            }
            *half = ladder.ends[RUNGS - 1] >> 32;
        }
        let ends = halves[0] | halves[1] << 32;
        ends.store_slice(&mut arena[target.start + word..][..lanes]);
        seen |= ends;
    }
    seen.simd_ne(0).any_true()
}

struct EditLadder<S: Simd, const RUNGS: usize> {
    /// For each number of edits, where the letters so far end with at most as many.
    ends: [S::u64s; RUNGS],
    /// The same, one position later.
    nexts: [S::u64s; RUNGS],
}

impl<S: Simd, const RUNGS: usize> EditLadder<S, RUNGS> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        let everywhere = [S::u64s::splat(simd, u64::MAX); RUNGS];
        Self { ends: everywhere, nexts: everywhere }
    }

    /// Takes `letters` from `word` on, or from half a word before if the lower half is wanted.
    #[inline(always)]
    fn take(&mut self, simd: S, arena: &[u64], letters: &[usize], word: usize, is_lower: bool) {
        let lanes = S::u64s::LEN;
        for letter in letters {
            let words = &arena[letter + word - 1..][..lanes + 1];
            let mut matches = S::u64s::from_slice(simd, &words[1..]);
            if is_lower {
                matches = matches << 32 | S::u64s::from_slice(simd, &words[..lanes]) >> 32;
            }
            let mut with_edit = S::u64s::splat(simd, 0);
            for (end, next) in self.ends.iter_mut().zip(&mut self.nexts) {
                let deleted_or_replaced = *end | *next;
                *end = *next & matches | with_edit;
                *next = *end + *end;
                with_edit = deleted_or_replaced | *next;
            }
        }
    }
}
