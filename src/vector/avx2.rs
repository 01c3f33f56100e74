//! The kernels for AVX2.

use std::arch::x86_64::*;
use std::ops::Range;

use super::letters::{self, Copied};
use super::planes::{self, Line, PlaneTerm, Table, Vector};

pub fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
        && is_x86_feature_detected!("popcnt")
}

impl Vector for __m256i {
    const WORDS: usize = 4;

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn splat(word: u64) -> Self {
        _mm256_set1_epi64x(word as i64)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn load(words: *const u64) -> Self {
        // SAFETY: the caller vouches for four words.
        unsafe { _mm256_loadu_si256(words.cast()) }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn load_shifted(words: *const u64, shift: u32) -> Self {
        // SAFETY: the caller vouches for five words.
        let (low, high) = unsafe { (Self::load(words), Self::load(words.add(1))) };
        let low = _mm256_srlv_epi64(low, _mm256_set1_epi64x(shift.into()));
        let high = _mm256_sllv_epi64(high, _mm256_set1_epi64x((64 - shift).into()));
        _mm256_or_si256(low, high)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn store(self, words: *mut u64) {
        // SAFETY: the caller vouches for four words.
        unsafe { _mm256_storeu_si256(words.cast(), self) }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn and(self, other: Self) -> Self {
        _mm256_and_si256(self, other)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn or(self, other: Self) -> Self {
        _mm256_or_si256(self, other)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    unsafe fn occupied(self) -> u64 {
        let empty = _mm256_cmpeq_epi64(self, _mm256_setzero_si256());
        (_mm256_movemask_pd(_mm256_castsi256_pd(empty)) ^ 15) as u64
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn halves(chunk: &[u8; 64]) -> [__m256i; 2] {
    // SAFETY: both types are 64 bytes, and any bits are valid in either.
    unsafe { std::mem::transmute(*chunk) }
}

/// The top bit of each of 64 bytes.
#[inline]
#[target_feature(enable = "avx2")]
fn top_bits(low: __m256i, high: __m256i) -> u64 {
    u64::from(_mm256_movemask_epi8(low) as u32) | u64::from(_mm256_movemask_epi8(high) as u32) << 32
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub fn copy_letters(source: &[u8], target: &mut [u8], newline: u8) -> Copied {
    // One more than a byte from `A` to `~` is, as a signed byte, above `A`.
    let one = _mm256_set1_epi8(1);
    let plain = |half| _mm256_cmpgt_epi8(_mm256_add_epi8(half, one), _mm256_set1_epi8(b'A' as i8));
    letters::copy_by_runs(source, target, newline, |chunk| {
        let [low, high] = halves(chunk);
        !top_bits(plain(low), plain(high))
    })
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub fn list_blanks(source: &[u8], indices: &mut Vec<u32>) {
    let blank = |half| _mm256_cmpeq_epi8(_mm256_min_epu8(half, _mm256_set1_epi8(b' ' as i8)), half);
    letters::list_blanks(source, indices, |chunk| {
        let [low, high] = halves(chunk);
        top_bits(blank(low), blank(high))
    });
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub fn classify(letters: &[u8], table: &Table, planes: &mut [Line], stride: usize) {
    // A shuffle looks up 16 entries, so the table is taken as rows of differences from entry 0.
    let usual = _mm256_set1_epi8(table.entries[0] as i8);
    let row = |nibble: u8| {
        let entries = &table.entries[usize::from(nibble) * 16..][..16];
        // SAFETY: `entries` is 16 bytes long.
        let entries = unsafe { _mm_loadu_si128(entries.as_ptr().cast()) };
        (
            _mm256_set1_epi8((nibble << 4) as i8),
            _mm256_xor_si256(_mm256_broadcastsi128_si256(entries), usual),
        )
    };
    let look_up = |rows: &[(__m256i, __m256i)], bytes| {
        rows.iter().fold(usual, |entries, &(nibble, differences)| {
            // A byte of another row gets its top bit set, for which a shuffle gives zero.
            let index = _mm256_adds_epu8(_mm256_xor_si256(bytes, nibble), _mm256_set1_epi8(0x70));
            _mm256_xor_si256(entries, _mm256_shuffle_epi8(differences, index))
        })
    };
    let split = |[low, high]: [__m256i; 2]| {
        let mut words = [0; 8];
        for (class, word) in (0..8).zip(&mut words) {
            let shift = _mm_cvtsi32_si128(7 - class);
            *word = top_bits(_mm256_sll_epi16(low, shift), _mm256_sll_epi16(high, shift));
        }
        words
    };
    if table.is_caseless_letters() {
        let (rows, upper) = ([row(4), row(5)], _mm256_set1_epi8(!0x20));
        planes::classify(letters, table, planes, stride, |chunk| {
            let [low, high] = halves(chunk);
            split([
                look_up(&rows, _mm256_and_si256(low, upper)),
                look_up(&rows, _mm256_and_si256(high, upper)),
            ])
        });
    } else {
        let rows: Vec<_> = table.rows.iter().map(|&nibble| row(nibble)).collect();
        planes::classify(letters, table, planes, stride, |chunk| {
            let [low, high] = halves(chunk);
            split([look_up(&rows, low), look_up(&rows, high)])
        });
    }
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub fn combine(arena: &mut [Line], target: Range<usize>, all: &[PlaneTerm], any: &[usize]) -> bool {
    // SAFETY: this function has AVX2.
    unsafe { planes::combine::<__m256i>(arena, target, all, any) }
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub fn list_ones(plane: &[Line], ones: &mut Vec<u32>) {
    // SAFETY: this function has AVX2.
    unsafe { planes::list_ones::<__m256i>(plane, ones) }
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub fn accelerate<T>(work: impl FnOnce() -> T) -> T {
    work()
}
