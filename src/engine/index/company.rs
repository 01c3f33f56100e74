//! Seeking the other strings of a query near a candidate for one.

use std::ops::Range;

use fearless_simd::Simd;

use super::codes::{CodeSet, CodedText, Coding, Symbol};
use crate::chain::bits;
use crate::pattern::Motif;
use crate::vector::{self, Line};

/// Fewer places than this are not worth a sieve.
const FEW_PLACES: usize = 4;

/// The most mismatches of a string that is sieved.
pub const MOST_SIEVED: u8 = 5;

const MOST_CLUES: usize = 8 + 2 * MOST_SIEVED as usize;

/// A symbol that a string holds. Clues do not overlap, so a mismatch spoils only one.
#[derive(Clone, Copy, Debug, Default)]
struct Clue {
    /// How far before the string's last letter it ends.
    distance: u8,
    symbol: Symbol,
}

/// Another string of the same query.
#[derive(Debug)]
pub struct Companion {
    /// Its number in the index.
    pub string: u32,
    /// How far after this string's end it may end.
    distances: Range<i32>,
    /// The first `known` are as many as leave few places in random text.
    clues: [Clue; MOST_CLUES],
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
        let sets =
            motif.strings[other].template().into_iter().flat_map(|string| coding.sets(string));
        let codes: Vec<_> = sets.rev().take(64).map(CodeSet::only).collect();
        let (chosen, mut clues) = (choose_clues(&codes, mismatches), [Clue::default(); MOST_CLUES]);
        clues[..chosen.len()].copy_from_slice(&chosen);
        Self {
            string: first + other as u32,
            distances,
            clues,
            known: chosen.len() as u8,
            mismatches,
        }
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
    pub fn sieve<S: Simd>(
        &self,
        simd: S,
        text: &CodedText,
        lasts: Range<usize>,
        left: &mut Vec<usize>,
    ) {
        match self.mismatches {
            _ if lasts.len() < FEW_PLACES => left.extend(lasts),
            0 => self.climb::<S, 1>(simd, text, lasts, left),
            1 => self.climb::<S, 2>(simd, text, lasts, left),
            2 => self.climb::<S, 3>(simd, text, lasts, left),
            3 => self.climb::<S, 4>(simd, text, lasts, left),
            4 => self.climb::<S, 5>(simd, text, lasts, left),
            MOST_SIEVED => self.climb::<S, 6>(simd, text, lasts, left),
            _ => left.extend(lasts),
        }
    }

    #[inline(always)]
    fn climb<S: Simd, const RUNGS: usize>(
        &self,
        simd: S,
        text: &CodedText,
        lasts: Range<usize>,
        left: &mut Vec<usize>,
    ) {
        for first in lasts.clone().step_by(Line::BITS) {
            let clues = self.clues[..self.known.into()].iter();
            let terms = clues.map(|clue| text.term(clue.symbol, first, clue.distance.into()));
            if let Some(line) = vector::climb_line::<S, RUNGS>(simd, text.symbol_planes(), terms) {
                for (word, base) in line.0.into_iter().zip((first..).step_by(64)) {
                    let ones = bits::ones(word).map(|bit| base + bit as usize);
                    left.extend(ones.take_while(|&last| last < lasts.end));
                }
            }
        }
    }
}

/// Pairs of letters if there are enough, since fewer of those rule out as much; or else single letters.
/// `codes` has that of each letter that has only one, from the string's last.
fn choose_clues(codes: &[Option<u8>], mismatches: u8) -> Vec<Clue> {
    let mismatches = usize::from(mismatches.min(MOST_SIEVED));
    let (enough_pairs, enough_letters) = (4 + mismatches + mismatches / 2, 8 + 2 * mismatches);
    let (mut clues, mut distance) = (Vec::with_capacity(MOST_CLUES), 0);
    while distance + 1 < codes.len() {
        if let [Some(later), Some(earlier), ..] = codes[distance..] {
            clues.push(Clue { distance: distance as u8, symbol: Symbol::pair(earlier, later) });
            if clues.len() == enough_pairs {
                return clues;
            }
            distance += 1;
        }
        distance += 1;
    }
    let letter = |(distance, &code): (u8, &Option<u8>)| {
        Some(Clue { distance, symbol: Symbol::letter(code?) })
    };
    (0..).zip(codes).filter_map(letter).take(enough_letters).collect()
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
