//! The kernels for vectors of 128 bits: one source, which is SSE4.2 on x86-64 and NEON on ARM.

use std::ops::Range;

#[cfg(target_arch = "aarch64")]
pub use fearless_simd::Neon as Token;
#[cfg(target_arch = "x86_64")]
pub use fearless_simd::Sse4_2 as Token;
use fearless_simd::prelude::*;
use fearless_simd::{Level, i8x64, u8x16, u8x64, u16x32};

use super::letters::{self, Copied};
use super::planes::{self, Line, PlaneTerm, Table};
use super::portable;

/// The proof that the processor has this level, if it does.
pub fn token() -> Option<Token> {
    #[cfg(target_arch = "aarch64")]
    return Level::new().as_neon();
    #[cfg(target_arch = "x86_64")]
    return Level::new().as_sse4_2();
}

pub fn copy_letters(simd: Token, source: &[u8], target: &mut [u8], newline: u8) -> Copied {
    simd.vectorize(
        #[inline(always)]
        || {
            letters::copy_by_runs(
                source,
                target,
                newline,
                #[inline(always)]
                |chunk| {
                    // One more than a byte from `A` to `~` is, as a signed byte, above `A`.
                    let next: i8x64<_> = (u8x64::from_slice(simd, chunk) + 1).bitcast();
                    !next.simd_gt(b'A' as i8).to_bitmask()
                },
            )
        },
    )
}

pub fn list_blanks(simd: Token, source: &[u8], indices: &mut Vec<u32>) {
    simd.vectorize(
        #[inline(always)]
        || {
            letters::list_blanks(
                source,
                indices,
                #[inline(always)]
                |chunk| u8x64::from_slice(simd, chunk).simd_le(b' ').to_bitmask(),
            )
        },
    );
}

pub fn classify(simd: Token, letters: &[u8], table: &Table, planes: &mut [Line], stride: usize) {
    let row = |nibble| NibbleRow::new(simd, table, nibble);
    let usual = u8x16::splat(simd, table.entries[0]);
    let rows: Vec<_> = table.rows.iter().map(|&nibble| row(nibble)).collect();
    let upper_rows = [row(4), row(5)];
    simd.vectorize(
        #[inline(always)]
        || {
            if table.is_caseless_letters() {
                planes::classify(
                    letters,
                    table,
                    planes,
                    stride,
                    #[inline(always)]
                    |chunk| look_up(&upper_rows, usual, u8x64::from_slice(simd, chunk) & !0x20),
                );
            } else {
                planes::classify(
                    letters,
                    table,
                    planes,
                    stride,
                    #[inline(always)]
                    |chunk| look_up(&rows, usual, u8x64::from_slice(simd, chunk)),
                );
            }
        },
    );
}

/// The 16 entries of a table that one shuffle looks up, as differences from entry 0.
struct NibbleRow {
    first_byte: u8,
    differences: u8x16<Token>,
}

impl NibbleRow {
    fn new(simd: Token, table: &Table, nibble: u8) -> Self {
        let entries = u8x16::from_slice(simd, &table.entries[usize::from(nibble) * 16..][..16]);
        Self { first_byte: nibble << 4, differences: entries ^ table.entries[0] }
    }
}

/// For each class, a bit for each of `bytes`. `usual` is the entry of the bytes in no row.
#[inline(always)]
fn look_up(rows: &[NibbleRow], usual: u8x16<Token>, bytes: u8x64<Token>) -> [u64; 8] {
    let (low, high) = bytes.split();
    let ((first, second), (third, fourth)) = (low.split(), high.split());
    let mut entries = [usual; 4];
    for row in rows {
        for (entries, bytes) in entries.iter_mut().zip([first, second, third, fourth]) {
            // A byte of another row gives an index past 15, for which the shuffle gives zero.
            *entries ^= row.differences.swizzle_dyn_precise(bytes ^ row.first_byte);
        }
    }
    let entries: u16x32<_> =
        entries[0].combine(entries[1]).combine(entries[2].combine(entries[3])).bitcast();
    let mut words = [0; 8];
    for (class, word) in (0..8_u32).zip(&mut words) {
        let on_top: i8x64<_> = (entries << (7 - class)).bitcast();
        *word = on_top.simd_lt(0).to_bitmask();
    }
    words
}

pub fn combine(
    _: Token,
    arena: &mut [Line],
    target: Range<usize>,
    all: &[PlaneTerm],
    any: &[usize],
) -> bool {
    // Pairs of words already compile to vectors of this width.
    portable::combine(arena, target, all, any)
}

pub fn list_ones(simd: Token, plane: &[Line], ones: &mut Vec<u32>) {
    simd.vectorize(
        #[inline(always)]
        || portable::list_ones(plane, ones),
    );
}

pub fn accelerate<T>(simd: Token, work: impl FnOnce() -> T) -> T {
    simd.vectorize(work)
}
