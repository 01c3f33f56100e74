//! The index of a library of matrices. A table lists, for each word of eight bases, the matrices that
//! can have it in their most telling columns; a few more columns then turn most of those away.

use std::ops::Range;
use std::sync::Arc;

use super::finding::{Finding, Slot};
use super::product::Product;
use crate::alphabet::{ClassId, Classes};
use crate::input::Block;
use crate::limits::WIDEST_MATRIX;
use crate::matcher::{Fit, Matcher, Sieve};
use crate::matrix::{WORD_LENGTH, Words};
use crate::vector::{Kernels, Line, PairCodes, base_code};

/// A matrix with more words is left to the other engines.
const MOST_WORDS: usize = 1 << 13;
/// The entries that are copied at once, whether a word has so many or not. That spares a branch.
const GULP: usize = 8;
/// The letters whose entries are gathered before they are weighed.
const BATCH: usize = 256;

/// The words of `string`, if it is a matrix that the lexicon can take.
pub fn words(string: &dyn Matcher) -> Option<Words> {
    let Sieve::Scores { profile, .. } = string.sieve()? else { return None };
    Words::new(profile, WORD_LENGTH, MOST_WORDS)
}

/// A matrix, and what is made of its sites.
#[derive(Debug)]
pub struct SlottedMatrix {
    pub matcher: Arc<dyn Matcher>,
    pub product: Product,
    pub slot: Slot,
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
        for start in (0..text.len()).step_by(BATCH) {
            let letters = &text[start..text.len().min(start + BATCH)];
            let count = self.kernels.accelerate(
                #[inline(always)]
                || {
                    let count = self.gather(classes, letters, start as u32, &mut word, buffers);
                    self.screen(count, buffers)
                },
            );
            for (&entry, &last) in buffers.entries.iter().zip(&buffers.lasts).take(count) {
                let number = (entry >> 8) as usize;
                let last = from + last as usize + usize::from(self.screens[number].tail);
                let Some(letters) = block.letters().get(..=last) else { continue };
                let matrix = &self.matrices[number];
                matrix.matcher.verify(classes, letters, &mut |fit| {
                    findings.extend(
                        matrix
                            .finding(block, last, fit)
                            .filter(|finding| tile.contains(&finding.index())),
                    );
                });
            }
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
        let (bases, mut count) = (&classes[self.bases], 0);
        for (last, &letter) in (start..).zip(letters) {
            *word = *word << 2 | base_code(letter) as u16;
            let first = self.bounds[usize::from(*word)] as usize;
            let length = (self.bounds[usize::from(*word) + 1] as usize - first)
                * usize::from(bases.contains(letter));
            if entries.len() < count + length + GULP {
                entries.resize(2 * (count + length + GULP), 0);
                lasts.resize(entries.len(), 0);
            }
            let mut copied = 0;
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

    /// Moves those of the first `count` entries that pass their screens to the front, and counts them.
    #[inline(always)]
    fn screen(
        &self,
        count: usize,
        LexiconBuffers { codes, entries, lasts }: &mut LexiconBuffers,
    ) -> usize {
        let (codes, entries, lasts, mut passed) =
            (codes.with_margin(), &mut entries[..count], &mut lasts[..count], 0);
        for index in 0..count {
            let (entry, last) = (entries[index], lasts[index]);
            let (screen, around) =
                (&self.screens[(entry >> 8) as usize], &codes[last as usize..][..256]);
            let deficit = |pair: usize| {
                u32::from(
                    screen.deficits[pair]
                        [usize::from(around[usize::from(screen.offsets[pair])] & 15)],
                )
            };
            (entries[passed], lasts[passed]) = (entry, last);
            passed += usize::from((entry & 255) + deficit(0) + deficit(1) + deficit(2) < 255);
        }
        passed
    }
}

impl SlottedMatrix {
    /// What a site that ends at the index `last` is handed on as.
    #[inline]
    fn finding(&self, block: &Block, last: usize, fit: Fit) -> Option<Finding> {
        let first = last + 1 - fit.length;
        let (index, fit) = match self.product {
            Product::Ends => (last, Fit::plain(1, 0)),
            Product::Starts => (first, Fit::plain(1, 0)),
            Product::Spans => (first, fit),
            _ => return Some(Finding::new(last, self.slot, fit)),
        };
        block
            .boundaries(first + 1..last + 1)
            .next()
            .is_none()
            .then(|| Finding::new(index, self.slot, fit))
    }
}
