//! The kernels for AVX-512.

use std::arch::x86_64::*;
use std::ops::Range;

pub use super::avx2::list_blanks;
use super::letters::{self, ByteKind, Copied};
use super::planes::{self, Line, PlaneTerm, Table, Vector};

pub fn is_available() -> bool {
    super::avx2::is_available()
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("avx512vbmi2")
}

impl Vector for __m512i {
    const WORDS: usize = 8;

    #[inline]
    #[target_feature(enable = "avx512f")]
    unsafe fn splat(word: u64) -> Self {
        _mm512_set1_epi64(word as i64)
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    unsafe fn load(words: *const u64) -> Self {
        // SAFETY: the caller vouches for eight words.
        unsafe { _mm512_loadu_si512(words.cast()) }
    }

    #[inline]
    #[target_feature(enable = "avx512vbmi2")]
    unsafe fn load_shifted(words: *const u64, shift: u32) -> Self {
        // SAFETY: the caller vouches for nine words.
        let (low, high) = unsafe { (Self::load(words), Self::load(words.add(1))) };
        _mm512_shrdv_epi64(low, high, _mm512_set1_epi64(shift.into()))
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    unsafe fn store(self, words: *mut u64) {
        // SAFETY: the caller vouches for eight words.
        unsafe { _mm512_storeu_si512(words.cast(), self) }
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    unsafe fn and(self, other: Self) -> Self {
        _mm512_and_si512(self, other)
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    unsafe fn or(self, other: Self) -> Self {
        _mm512_or_si512(self, other)
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    unsafe fn occupied(self) -> u64 {
        _mm512_test_epi64_mask(self, self).into()
    }
}

/// The kind of each ASCII byte, or zero if a copy stops there.
const KINDS: [u8; 128] = {
    let mut kinds = [0; 128];
    let mut byte = 0;
    while byte < 128 {
        kinds[byte] = ByteKind::of(byte as u8) as u8 & !(ByteKind::AlignmentGap as u8);
        byte += 1;
    }
    kinds
};

#[inline]
#[target_feature(enable = "avx512f")]
fn load(chunk: &[u8; 64]) -> __m512i {
    // SAFETY: `chunk` is 64 bytes long.
    unsafe { _mm512_loadu_si512(chunk.as_ptr().cast()) }
}

/// The entry of `table` for the low seven bits of each byte.
#[inline]
#[target_feature(enable = "avx512vbmi")]
fn look_up(table: &[[u8; 64]], bytes: __m512i) -> __m512i {
    _mm512_permutex2var_epi8(load(&table[0]), bytes, load(&table[1]))
}

#[target_feature(enable = "avx512bw,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt")]
pub fn copy_letters(source: &[u8], target: &mut [u8], newline: u8) -> Copied {
    let mut done = Copied::default();
    for chunk in source.as_chunks().0 {
        letters::read_ahead(chunk);
        let bytes = load(chunk);
        let kinds = look_up(KINDS.as_chunks().0, bytes);
        let letters = _mm512_test_epi8_mask(kinds, _mm512_set1_epi8(ByteKind::Letter as i8));
        let others = _mm512_testn_epi8_mask(kinds, kinds) | _mm512_movepi8_mask(bytes);
        let newlines = _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(newline as i8));
        let room = &mut target[done.written..][..64];
        let packed = _mm512_maskz_compress_epi8(letters, bytes);
        // SAFETY: `room` is 64 bytes long.
        unsafe { _mm512_storeu_si512(room.as_mut_ptr().cast(), packed) };
        if others != 0 {
            let passed = !others & (others - 1);
            return Copied {
                read: done.read + others.trailing_zeros() as usize,
                written: done.written + (letters & passed).count_ones() as usize,
                newlines: done.newlines + (newlines & passed).count_ones() as usize,
            };
        }
        done.read += 64;
        done.written += letters.count_ones() as usize;
        done.newlines += newlines.count_ones() as usize;
    }
    letters::copy_by_bytes(source, target, newline, done)
}

#[target_feature(enable = "avx512bw,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt")]
pub fn classify(letters: &[u8], table: &Table, planes: &mut [Line], stride: usize) {
    let entries = table.entries;
    let (ascii, rest) = entries.as_chunks().0.split_at(2);
    planes::classify(letters, table, planes, stride, |chunk| {
        let bytes = load(chunk);
        let is_high = _mm512_movepi8_mask(bytes);
        let entries = _mm512_mask_blend_epi8(is_high, look_up(ascii, bytes), look_up(rest, bytes));
        let mut words = [0; 8];
        for (class, word) in words.iter_mut().enumerate() {
            *word = _mm512_test_epi8_mask(entries, _mm512_set1_epi8(1 << class));
        }
        words
    });
}

#[target_feature(enable = "avx512bw,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt")]
pub fn combine(arena: &mut [Line], target: Range<usize>, all: &[PlaneTerm], any: &[usize]) -> bool {
    // SAFETY: this function has AVX-512 with VBMI2.
    unsafe { planes::combine::<__m512i>(arena, target, all, any) }
}

#[target_feature(enable = "avx512bw,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt")]
pub fn list_ones(plane: &[Line], ones: &mut Vec<u32>) {
    // SAFETY: this function has AVX-512 with VBMI2.
    unsafe { planes::list_ones::<__m512i>(plane, ones) }
}

#[target_feature(enable = "avx512bw,avx512vbmi,avx512vbmi2,bmi1,bmi2,lzcnt,popcnt")]
pub fn accelerate<T>(work: impl FnOnce() -> T) -> T {
    work()
}
