//! The strings that must lie near one another, by which candidates are thinned before any is
//! verified.

use std::ops::{Range, RangeInclusive};

use crate::pattern::Motif;

/// Another string of the same query.
#[derive(Debug)]
pub struct Companion {
    /// Its number in the index.
    pub string: u32,
    /// How far after this string's end it may end.
    distances: RangeInclusive<i32>,
}

impl Companion {
    /// The string `other` of `motif`, as seen from `own`. Its first string has the number `first`.
    pub fn new(motif: &Motif, first: u32, own: usize, other: usize) -> Self {
        let apart = motif.between(own.min(other), own.max(other));
        let (near, far) = (apart.min as i32, apart.max as i32);
        let distances = if own < other { near..=far } else { -far..=-near };
        Self { string: first + other as u32, distances }
    }

    pub fn width(&self) -> usize {
        self.distances.end().abs_diff(*self.distances.start()) as usize + 1
    }

    /// The letters `within` at which it may end, where this string ends at `last`.
    #[inline]
    pub fn lasts(&self, last: u32, within: &Range<usize>) -> Range<usize> {
        let at = |distance: i32| {
            let index = (last as usize).saturating_add_signed(distance as isize);
            index.clamp(within.start, within.end)
        };
        at(*self.distances.start())..at(*self.distances.end() + 1)
    }
}

/// For each string, a plane of one word: a bit for each 64th of the text in which it has a candidate.
#[derive(Default)]
pub struct Sketches {
    words: Vec<u64>,
    marked: Vec<u32>,
    /// The logarithm of the letters for each bit.
    scale: u32,
}

impl Sketches {
    pub fn reset(&mut self, strings: usize, letters: usize) {
        self.words.resize(strings, 0);
        self.marked.drain(..).for_each(|string| self.words[string as usize] = 0);
        self.scale = letters.div_ceil(64).next_power_of_two().ilog2();
    }

    #[inline]
    pub fn mark(&mut self, string: u32, last: u32) {
        self.words[string as usize] |= 1 << (last >> self.scale);
        self.marked.push(string);
    }

    /// Whether `string` may have a candidate that ends at one of `lasts`.
    #[inline]
    pub fn may_hold(&self, string: u32, lasts: Range<usize>) -> bool {
        !lasts.is_empty() && {
            let (low, high) = (lasts.start >> self.scale, (lasts.end - 1) >> self.scale);
            self.words[string as usize] & u64::MAX << low & u64::MAX >> (63 - high) != 0
        }
    }
}
