//! The kernels in plain Rust. They assume no byte order and no alignment.

use std::ops::Range;

use super::letters::{self, Copied};
use super::planes::{self, Line, PlaneTerm, Table, Vector};

/// The low bit of each byte.
const LOW_BITS: u64 = u64::MAX / 255;

/// Two words, which compilers keep in one SSE2 or NEON register.
#[derive(Clone, Copy)]
struct Pair([u64; 2]);

impl Vector for Pair {
    const WORDS: usize = 2;

    #[inline(always)]
    unsafe fn splat(word: u64) -> Self {
        Self([word; 2])
    }

    #[inline(always)]
    unsafe fn load(words: *const u64) -> Self {
        // SAFETY: the caller vouches for two words.
        Self(unsafe { words.cast::<[u64; 2]>().read() })
    }

    #[inline(always)]
    unsafe fn load_shifted(words: *const u64, shift: u32) -> Self {
        // SAFETY: the caller vouches for three words.
        let (low, high) = unsafe { (Self::load(words).0, Self::load(words.add(1)).0) };
        let low = low.map(|word| word >> shift);
        let high = high.map(|word| word << (64 - shift));
        Self([low[0] | high[0], low[1] | high[1]])
    }

    #[inline(always)]
    unsafe fn store(self, words: *mut u64) {
        // SAFETY: the caller vouches for two words.
        unsafe { words.cast::<[u64; 2]>().write(self.0) }
    }

    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        Self([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }

    #[inline(always)]
    unsafe fn or(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    #[inline(always)]
    unsafe fn occupied(self) -> u64 {
        u64::from(self.0[0] != 0) | u64::from(self.0[1] != 0) << 1
    }
}

/// Bit `bit` of each of 64 bytes. The product moves eight low bits into the top byte.
#[inline(always)]
fn gather(bytes: &[u8; 64], bit: usize) -> u64 {
    bytes.as_chunks().0.iter().enumerate().fold(0, |word, (index, &eight)| {
        let low_bits = u64::from_le_bytes(eight) >> bit & LOW_BITS;
        word | low_bits.wrapping_mul(0x0102_0408_1020_4080) >> 56 << (8 * index)
    })
}

pub fn copy_letters(source: &[u8], target: &mut [u8], newline: u8) -> Copied {
    letters::copy_by_runs(source, target, newline, |chunk| {
        gather(&chunk.map(|byte| u8::from(!(b'A'..=b'~').contains(&byte))), 0)
    })
}

pub fn list_blanks(source: &[u8], indices: &mut Vec<u32>) {
    letters::list_blanks(source, indices, |chunk| {
        gather(&chunk.map(|byte| u8::from(byte <= b' ')), 0)
    });
}

pub fn classify(letters: &[u8], table: &Table, planes: &mut [Line], stride: usize) {
    planes::classify(
        letters,
        table,
        planes,
        stride,
        #[inline(always)]
        |chunk| {
            let entries = chunk.map(|byte| table.entries[usize::from(byte)]);
            std::array::from_fn(|class| gather(&entries, class))
        },
    );
}

pub fn combine(arena: &mut [Line], target: Range<usize>, all: &[PlaneTerm], any: &[usize]) -> bool {
    // SAFETY: `Pair` needs no special instructions.
    unsafe { planes::combine::<Pair>(arena, target, all, any) }
}

#[inline(always)]
pub fn list_ones(plane: &[Line], ones: &mut Vec<u32>) {
    // SAFETY: `Pair` needs no special instructions.
    unsafe { planes::list_ones::<Pair>(plane, ones) }
}

#[inline(never)]
pub fn accelerate<T>(work: impl FnOnce() -> T) -> T {
    work()
}
