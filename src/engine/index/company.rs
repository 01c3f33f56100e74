//! Seeking the other strings of a query near a candidate for one.

use std::ops::Range;

use super::codes::{CodedText, Coding};
use crate::chain::bits;
use crate::pattern::Motif;

/// The words of places that are sieved at a time.
const WORDS: usize = 8;
/// Fewer places than this are not worth a sieve.
const FEW_PLACES: usize = 4;

/// The most mismatches of a string that is sieved.
pub const MOST_SIEVED: u8 = 5;

const MOST_LETTERS: usize = 18;

/// A letter of a string that has one code.
#[derive(Clone, Copy, Debug, Default)]
struct KnownLetter {
    /// How far it lies before the string's last letter.
    distance: u8,
    code: u8,
}

/// Another string of the same query.
#[derive(Debug)]
pub struct Companion {
    /// Its number in the index.
    pub string: u32,
    /// How far after this string's end it may end.
    distances: Range<i32>,
    /// The first `known` are as many as leave few places in random text.
    letters: [KnownLetter; MOST_LETTERS],
    known: u8,
    mismatches: u8,
}

impl Companion {
    /// The string `other` of `motif`, as seen from `own`. Its first string has the number `first`.
    pub fn new(motif: &Motif, first: u32, own: usize, other: usize, coding: &Coding) -> Self {
        let apart = motif.between(own.min(other), own.max(other));
        let (near, far) = (apart.min as i32, apart.max as i32);
        let distances = if own < other { near..far + 1 } else { -far..1 - near };
        let mismatches = motif.strings[other].most_cost();
        let classes = motif.strings[other].template().map_or(&[][..], |template| &template.classes);
        let usable = (0..64).zip(classes.iter().rev()).filter_map(|(distance, &id)| {
            Some(KnownLetter { distance, code: coding.set(id).only()? })
        });
        let (mut letters, wanted) =
            ([KnownLetter::default(); MOST_LETTERS], 8 + 2 * usize::from(mismatches));
        let known = letters
            .iter_mut()
            .zip(usable)
            .take(wanted)
            .map(|(letter, usable)| *letter = usable)
            .count() as u8;
        Self { string: first + other as u32, distances, letters, known, mismatches }
    }

    /// The letters before `limit` at which it may end, where this string ends at `last`.
    #[inline(always)]
    pub fn lasts(&self, last: u32, limit: usize) -> Range<usize> {
        let at =
            |distance: i32| (last as usize).saturating_add_signed(distance as isize).min(limit);
        at(self.distances.start)..at(self.distances.end)
    }

    /// Appends those of `lasts` that the codes do not rule out.
    #[inline(always)]
    pub fn sieve(&self, text: &CodedText, lasts: Range<usize>, left: &mut Vec<usize>) {
        match self.mismatches {
            _ if lasts.len() < FEW_PLACES => left.extend(lasts),
            0 => self.climb::<1>(text, lasts, left),
            1 => self.climb::<2>(text, lasts, left),
            2 => self.climb::<3>(text, lasts, left),
            3 => self.climb::<4>(text, lasts, left),
            4 => self.climb::<5>(text, lasts, left),
            MOST_SIEVED => self.climb::<6>(text, lasts, left),
            _ => left.extend(lasts),
        }
    }

    /// The ladder of the bitset engine, on a few words.
    #[inline(always)]
    fn climb<const RUNGS: usize>(
        &self,
        text: &CodedText,
        lasts: Range<usize>,
        left: &mut Vec<usize>,
    ) {
        for first in lasts.clone().step_by(64 * WORDS) {
            let mut ladder = [[u64::MAX; WORDS]; RUNGS];
            for letter in &self.letters[..self.known.into()] {
                let plane: [u64; WORDS] = text.plane(letter.code, first, letter.distance.into());
                for rung in (0..RUNGS).rev() {
                    let below = rung.checked_sub(1).map_or([0; WORDS], |below| ladder[below]);
                    for word in 0..WORDS {
                        ladder[rung][word] = ladder[rung][word] & plane[word] | below[word];
                    }
                }
            }
            if ladder[RUNGS - 1] != [0; WORDS] {
                for (word, base) in ladder[RUNGS - 1].into_iter().zip((first..).step_by(64)) {
                    let ones = bits::ones(word).map(|bit| base + bit as usize);
                    left.extend(ones.take_while(|&last| last < lasts.end));
                }
            }
        }
    }
}

/// The letters at which a companion was last sought. Candidates crowd in a repeat, where this keeps
/// the work linear.
#[derive(Clone, Default)]
pub struct Sought {
    lasts: Range<u32>,
    /// Whether it occurs at one of them.
    pub is_found: bool,
}

impl Sought {
    /// Takes in `lasts`, and returns the parts of them that are new.
    #[inline(always)]
    pub fn widen(&mut self, lasts: Range<usize>) -> [Range<usize>; 2] {
        let lasts = lasts.start as u32..lasts.end as u32;
        if lasts.start >= self.lasts.end || lasts.end <= self.lasts.start {
            *self = Self { lasts: lasts.start..lasts.start, is_found: false };
        }
        let new = [lasts.start..self.lasts.start, self.lasts.end..lasts.end];
        self.lasts = self.lasts.start.min(lasts.start)..self.lasts.end.max(lasts.end);
        new.map(|part| part.start as usize..part.end as usize)
    }
}
