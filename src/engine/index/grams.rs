//! Grams: the few letters under which a string is filed.
//!
//! Let pieces that do not overlap be allowed e₁, e₂, … mismatches. If the sum of all eᵢ + 1 is more
//! than the string's mismatches, each occurrence keeps some piece within its allowance. So a piece
//! is filed under every gram that is so near to it.

use super::codes::{CodeSet, Codes};

/// The most letters in a gram, and from one probe to the next: together they fit in [`Codes`].
pub const LONGEST: usize = 16;

/// The most grams of one string.
const MOST_GRAMS: f64 = 8192.0;

/// Grams are taken from so many of a string's first letters.
const MOST_LETTERS: usize = 256;

/// How a table reads the text: a gram of `length` letters, every `stride` letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sampling {
    pub length: usize,
    pub stride: usize,
}

impl Sampling {
    pub fn all() -> impl Iterator<Item = Self> {
        let with_each_stride = |length| [1, 2, 4, 8, 16].map(|stride| Self { length, stride });
        (1..=LONGEST).flat_map(with_each_stride)
    }

    /// The letters of a piece, wherever it lies, hold one of the grams that are read.
    fn piece_length(self) -> usize {
        self.length + self.stride - 1
    }
}

/// All that the cost of filing a string depends on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StringForm {
    /// How many codes each letter has.
    choices: Vec<u8>,
    mismatches: usize,
}

/// Some letters of a string, and the mismatches that they are allowed.
#[derive(Clone, Copy, Debug)]
pub struct GramWindow {
    pub start: usize,
    pub allowance: usize,
}

/// The windows of a string that are filed, and the number of their grams.
#[derive(Clone, Debug)]
pub struct Cut {
    pub windows: Vec<GramWindow>,
    pub grams: f64,
}

impl StringForm {
    pub fn new(sets: impl Iterator<Item = CodeSet>, mismatches: u8) -> Self {
        let choices = sets.take(MOST_LETTERS).map(CodeSet::len).collect();
        Self { choices, mismatches: mismatches.into() }
    }

    /// The cut with the fewest grams, unless each has too many.
    pub fn cut(&self, sampling: Sampling) -> Option<Cut> {
        let most_pieces = (self.choices.len() / sampling.piece_length()).min(self.mismatches + 1);
        let counts = (1..=most_pieces).rev().take(3);
        let cuts = counts.map(|pieces| self.cut_into(pieces, sampling));
        cuts.filter(|cut| cut.grams <= MOST_GRAMS).min_by(|a, b| a.grams.total_cmp(&b.grams))
    }

    fn cut_into(&self, pieces: usize, sampling: Sampling) -> Cut {
        let bound = |piece: usize| piece * self.choices.len() / pieces;
        let letters = sampling.piece_length();
        let spellings = |start: usize| -> u64 {
            self.choices[start..start + letters].iter().map(|&count| u64::from(count)).product()
        };
        let spare = self.mismatches + 1 - pieces;
        let mut windows = Vec::new();
        for piece in 0..pieces {
            let starts = bound(piece)..=bound(piece + 1) - letters;
            let first = starts.min_by_key(|&start| spellings(start)).unwrap_or(0);
            let allowance = spare / pieces + usize::from(piece < spare % pieces);
            windows.extend(
                (first..first + sampling.stride).map(|start| GramWindow { start, allowance }),
            );
        }
        let grams = windows.iter().map(|&window| self.count_grams(window, sampling.length)).sum();
        Cut { windows, grams }
    }

    fn count_grams(&self, GramWindow { start, allowance }: GramWindow, length: usize) -> f64 {
        let mut by_mismatches = [0.0; LONGEST + 1];
        let by_mismatches = &mut by_mismatches[..=allowance.min(length)];
        by_mismatches[0] = 1.0;
        for &choices in &self.choices[start..start + length] {
            let mut with_one_fewer = 0.0;
            for count in by_mismatches.iter_mut() {
                let before = *count;
                *count = before * f64::from(choices) + with_one_fewer * f64::from(4 - choices);
                with_one_fewer = before;
            }
        }
        by_mismatches.iter().sum()
    }
}

/// Visits each gram that has the codes `known`, and before them misses at most `allowance` of `sets`.
pub fn list(sets: &[CodeSet], allowance: usize, mut known: Codes, visit: &mut impl FnMut(Codes)) {
    let mut sets = sets;
    while let Some((&set, earlier)) = sets.split_last() {
        if let Some(code) = set.only().filter(|_| allowance == 0) {
            (known, sets) = (known.with(earlier.len(), code), earlier);
            continue;
        }
        for code in 0..4 {
            if let Some(left) = allowance.checked_sub(usize::from(!set.contains(code))) {
                list(earlier, left, known.with(earlier.len(), code), visit);
            }
        }
        return;
    }
    visit(known);
}
