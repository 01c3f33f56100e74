//! The index of a library of matrices. A table lists, for each word of eight bases, the matrices that
//! can have it in their most telling columns; a few more columns then turn most of those away.

use std::ops::Range;

use super::finding::Finding;
use super::sites::SlottedMatrix;
use super::sorter::sort_by_counting;
use crate::alphabet::{ClassId, Classes};
use crate::chain::bits;
use crate::input::Block;
use crate::limits::WIDEST_MATRIX;
use crate::matcher::{Matcher, Sieve};
use crate::matrix::{WORD_LENGTH, Words};
use crate::vector::{Kernels, Line, PairCodes, base_code, prefetch};

/// A matrix with more words is left to the other engines.
const MOST_WORDS: usize = 1 << 13;
/// The entries that are copied at once, whether a word has so many or not. That spares a branch.
const GULP: usize = 16;
/// The letters whose entries are gathered before they are weighed.
const BATCH: usize = 256;

/// The words of `string`, if it is a matrix that the lexicon can take.
pub fn words(string: &dyn Matcher) -> Option<Words> {
    let Sieve::Scores { profile, .. } = string.sieve()? else { return None };
    Words::new(profile, WORD_LENGTH, MOST_WORDS)
}

/// The number of a matrix above its lowest byte, and in that the rounded deficit of a word.
type WordEntry = u32;

/// Three pairs of columns outside a matrix's words, on one cache line.
#[derive(Clone, Debug, Default)]
#[repr(align(64))]
struct Screen {
    deficits: [[u8; 16]; 3],
    /// From the index of a word's last letter to that of each pair's code, which counts the margin.
    offsets: [u8; 3],
    /// How many columns follow the word.
    tail: u8,
}

impl Screen {
    /// Whether a word with this `deficit` may be part of a site. `codes` start at its last letter's index.
    #[inline(always)]
    fn allows(&self, deficit: u8, codes: &[u8]) -> bool {
        let codes = &codes[..256];
        let of_pair = |pair: usize| {
            let code = codes[usize::from(self.offsets[pair])] & 15;
            u32::from(self.deficits[pair][usize::from(code)])
        };
        u32::from(deficit) + of_pair(0) + of_pair(1) + of_pair(2) < 255
    }
}

#[derive(Debug)]
pub struct Lexicon {
    /// Where the entries of each word start, and where the last end.
    bounds: Box<[u32]>,
    entries: Vec<WordEntry>,
    screens: Vec<Screen>,
    matrices: Vec<SlottedMatrix>,
    bases: ClassId,
    kernels: Kernels,
}

#[derive(Default)]
pub struct LexiconBuffers {
    codes: PairCodes,
    entries: Vec<WordEntry>,
    /// For each entry, the index of its word's last letter.
    lasts: Vec<u32>,
    prospects: Vec<Prospect>,
    sorted: Vec<Prospect>,
    counts: Vec<u32>,
}

/// An entry that has passed its screen.
#[derive(Clone, Copy, Default)]
struct Prospect {
    matrix: u32,
    /// The index of its word's last letter.
    last: u32,
}

impl LexiconBuffers {
    /// In this order, the weights of each of so many `matrices` are fetched once.
    fn prospects_by_matrix(&mut self, matrices: usize) -> &[Prospect] {
        self.sorted.resize(self.prospects.len(), Prospect::default());
        let matrix = |prospect: &Prospect| prospect.matrix as usize;
        sort_by_counting(&self.prospects, &mut self.sorted, matrices, matrix, &mut self.counts);
        &self.sorted
    }
}

impl Lexicon {
    /// Each of `matrices` has [`words`].
    pub fn new(matrices: Vec<SlottedMatrix>, kernels: Kernels) -> Self {
        let (mut listed, mut screens, mut class) = (Vec::new(), Vec::new(), ClassId::ANY);
        for (number, matrix) in (0..).zip(&matrices) {
            let (Some(Sieve::Scores { profile, bases }), Some(words)) =
                (matrix.matcher.sieve(), words(&*matrix.matcher))
            else {
                unreachable!("only matrices with words are chosen for the lexicon")
            };
            listed.extend(words.all.iter().map(|word| {
                (word.codes, number << 8 | WordEntry::from(profile.rounded(word.deficit)))
            }));
            let mut screen = Screen { tail: words.tail as u8, ..Screen::default() };
            for (index, pair) in profile
                .rounded_pairs(words.tail..words.tail + WORD_LENGTH)
                .iter()
                .take(3)
                .enumerate()
            {
                screen.deficits[index] = pair.deficits;
                screen.offsets[index] = (PairCodes::MARGIN + words.tail - pair.distance) as u8;
            }
            screens.push(screen);
            class = bases;
        }
        listed.sort_unstable();
        let bound =
            |word: u32| listed.partition_point(|&(codes, _)| u32::from(codes) < word) as u32;
        let entries = listed.iter().map(|&(_, entry)| entry).chain([0; GULP]).collect();
        Self {
            bounds: (0..=1 << (2 * WORD_LENGTH)).map(bound).collect(),
            entries,
            screens,
            matrices,
            bases: class,
            kernels,
        }
    }

    /// Appends what is found at the letters `tile` of `block`.
    pub fn find(
        &self,
        classes: &Classes,
        block: &Block,
        tile: Range<usize>,
        buffers: &mut LexiconBuffers,
        findings: &mut Vec<Finding>,
    ) {
        let from = tile.start.saturating_sub(WIDEST_MATRIX);
        let text = &block.letters()[from..block.letters().len().min(tile.end + WIDEST_MATRIX)];
        self.kernels.code_pairs(
            text,
            (text.len() + PairCodes::MARGIN).div_ceil(Line::BITS),
            &mut buffers.codes,
        );
        let mut word = 0;
        buffers.prospects.clear();
        for start in (0..text.len()).step_by(BATCH) {
            let letters = &text[start..text.len().min(start + BATCH)];
            self.kernels.accelerate(
                #[inline(always)]
                || {
                    let count = self.gather(classes, letters, start as u32, &mut word, buffers);
                    self.screen(count, buffers)
                },
            );
        }
        for &Prospect { matrix, last } in buffers.prospects_by_matrix(self.matrices.len()) {
            let last = from + last as usize + usize::from(self.screens[matrix as usize].tail);
            self.matrices[matrix as usize].verify(classes, block, &tile, last, findings);
        }
    }

    /// Lists the entries of the words that end at `letters`, the first of which has the index `start`.
    /// `word` holds the letters before. Returns how many there are.
    #[inline(always)]
    fn gather(
        &self,
        classes: &Classes,
        letters: &[u8],
        start: u32,
        word: &mut u16,
        LexiconBuffers { entries, lasts, .. }: &mut LexiconBuffers,
    ) -> usize {
        let (bases, mut lists, mut total) = (&classes[self.bases], [const { 0..0 }; BATCH], 0);
        for (list, &letter) in lists.iter_mut().zip(letters) {
            *word = *word << 2 | base_code(letter) as u16;
            let first = self.bounds[usize::from(*word)];
            let length =
                (self.bounds[usize::from(*word) + 1] - first) * u32::from(bases.contains(letter));
            *list = first..first + length;
            prefetch(&self.entries, list.start as usize);
            prefetch(&self.entries, list.start as usize + GULP - 1);
            total += length as usize;
        }
        if entries.len() < total + GULP {
            entries.resize(total + GULP, 0);
            lasts.resize(total + GULP, 0);
        }
        let (entries, lasts, mut count) = (&mut entries[..], &mut lasts[..], 0);
        for (last, list) in (start..).zip(&lists[..letters.len()]) {
            let (first, length, mut copied) =
                (list.start as usize, (list.end - list.start) as usize, 0);
            loop {
                entries[count + copied..][..GULP]
                    .copy_from_slice(&self.entries[first + copied..][..GULP]);
                lasts[count + copied..][..GULP].fill(last);
                copied += GULP;
                if copied >= length {
                    break;
                }
            }
            count += length;
        }
        count
    }

    /// Adds those of the first `count` entries that pass their screens to the prospects.
    #[inline(always)]
    fn screen(&self, count: usize, buffers: &mut LexiconBuffers) {
        let LexiconBuffers { codes, entries, lasts, prospects, .. } = buffers;
        let (codes, screens) = (codes.with_margin(), &self.screens[..]);
        for (entries, lasts) in entries[..count].chunks(64).zip(lasts.chunks(64)) {
            let tests = entries.iter().zip(lasts).map(|(&entry, &last)| {
                screens[(entry >> 8) as usize].allows(entry as u8, &codes[last as usize..])
            });
            for index in bits::ones(bits::mask(tests)).map(|bit| bit as usize) {
                prospects.push(Prospect { matrix: entries[index] >> 8, last: lasts[index] });
            }
        }
    }
}
