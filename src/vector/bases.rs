//! Planes of plain DNA. Two bits tell its four bases apart, and any class is a function of those.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{i8x64, u8x16, u8x64, u16x32, u64x8};

use super::planes::{Line, STRETCH, Table};

/// The bases, in the order of their [codes](base_code).
const BASES: [u8; 4] = *b"ACTG";
const LOWER_CASE: u8 = 0x20;

/// A number below 4 that tells A, C, G and T apart, in either case and with U as T.
#[inline(always)]
pub fn base_code(letter: u8) -> usize {
    usize::from(letter >> 1 & 3)
}

/// Whether `table` gives each base the same classes in both cases.
pub fn suits(table: &Table) -> bool {
    let entry = |letter: u8| table.entries[usize::from(letter)];
    BASES.iter().all(|&base| entry(base) == entry(base | LOWER_CASE))
}

/// Classifies the lines of `letters` that hold bases alone, and returns the lines that are left.
/// Those may have been overwritten.
#[inline(always)]
pub fn classify<S: Simd>(
    simd: S,
    letters: &[u8],
    table: &Table,
    planes: &mut [Line],
    stride: usize,
) -> Vec<Range<usize>> {
    let (lines, rest) = letters.as_chunks::<{ Line::BITS }>();
    let (mut low, mut high) = ([Line::default(); STRETCH], [Line::default(); STRETCH]);
    let mut left = Vec::new();
    for (first, stretch) in (0..).step_by(STRETCH).zip(lines.chunks(STRETCH)) {
        // In a protein or a run of N, the whole stretch would be split in vain.
        if has_other_letters(differences(simd, &stretch[0].as_chunks().0[0])) {
            leave(&mut left, first..first + stretch.len());
            continue;
        }
        for (index, line) in stretch.iter().enumerate() {
            if !split(simd, line, &mut low[index], &mut high[index]) {
                leave(&mut left, first + index..first + index + 1);
            }
        }
        for (class, plane) in planes.chunks_mut(stride).take(table.classes).enumerate() {
            let members = Members::new(table, class);
            let targets = &mut plane[first..][..stretch.len()];
            for (target, (low, high)) in targets.iter_mut().zip(low.iter().zip(&high)) {
                let (low, high) =
                    (u64x8::from_slice(simd, &low.0), u64x8::from_slice(simd, &high.0));
                members.among(low, high).store_slice(&mut target.0);
            }
        }
    }
    if !rest.is_empty() {
        leave(&mut left, lines.len()..lines.len() + 1);
    }
    left
}

fn leave(left: &mut Vec<Range<usize>>, lines: Range<usize>) {
    match left.last_mut() {
        Some(last) if last.end == lines.start => last.end = lines.end,
        _ => left.push(lines),
    }
}

/// Writes the two bits of each letter's code. Returns whether all the letters are bases.
#[inline(always)]
fn split<S: Simd>(simd: S, letters: &[u8; Line::BITS], low: &mut Line, high: &mut Line) -> bool {
    let mut all_differences = u8x64::splat(simd, 0);
    for (word, chunk) in letters.as_chunks().0.iter().enumerate() {
        all_differences |= differences(simd, chunk);
        let pairs: u16x32<S> = u8x64::from_slice(simd, chunk).bitcast();
        let (low_on_top, high_on_top): (i8x64<S>, i8x64<S>) =
            ((pairs << 6).bitcast(), (pairs << 5).bitcast());
        low.0[word] = low_on_top.simd_lt(0).to_bitmask();
        high.0[word] = high_on_top.simd_lt(0).to_bitmask();
    }
    !has_other_letters(all_differences)
}

/// The bits in which each letter differs from the base that shares its lowest four.
#[inline(always)]
fn differences<S: Simd>(simd: S, letters: &[u8; 64]) -> u8x64<S> {
    // Where there is no such base, any will differ.
    let bases = u8x64::block_splat(u8x16::from_slice(simd, b"AAACTAAGAAAAAAAA"));
    let letters = u8x64::from_slice(simd, letters);
    bases.swizzle_dyn_within_blocks(letters & 15) ^ letters
}

#[inline(always)]
fn has_other_letters<S: Simd>(differences: u8x64<S>) -> bool {
    (differences & !LOWER_CASE).simd_ne(0).any_true()
}

/// For each code, a word of ones if its base is in a class.
struct Members([u64; 4]);

impl Members {
    #[inline(always)]
    fn new(table: &Table, class: usize) -> Self {
        let is_member = |code: usize| table.entries[usize::from(BASES[code])] >> class & 1;
        Self(std::array::from_fn(|code| u64::from(is_member(code)).wrapping_neg()))
    }

    /// A bit for each base that is in the class, given the bits of their codes.
    #[inline(always)]
    fn among<S: Simd>(&self, low: u64x8<S>, high: u64x8<S>) -> u64x8<S> {
        let [a, c, t, g] = self.0;
        let (if_not_high, if_high) = (low & (a ^ c) ^ a, low & (t ^ g) ^ t);
        high & (if_not_high ^ if_high) ^ if_not_high
    }
}
