//! A hash table from grams to the windows that are filed under them.

use std::ops::Range;

use super::buckets::{BucketEntry, Buckets, Sighting, Visit};
use super::codes::{CodeSet, CodedText, Codes};
use super::grams::{self, GramWindow, LONGEST, Sampling};
use crate::engine::sorter::sum_up;
use crate::vector::Ones;

/// With so many cells for each gram, few probes go further in vain.
const CELLS_PER_GRAM: f64 = 16.0;
/// The cells that are made, and the grams that are looked up, at a time.
const CELLS: usize = 512;
const BATCH: usize = 256;

/// A string, and a letter of the text at which it may end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    pub string: u32,
    pub last: u32,
}

impl Candidate {
    /// A number that sorts by position.
    #[inline(always)]
    pub fn key(self) -> u64 {
        u64::from(self.last) << 32 | u64::from(self.string)
    }

    #[inline(always)]
    pub fn from_key(key: u64) -> Self {
        Self { string: key as u32, last: (key >> 32) as u32 }
    }
}

/// One window of a string, to be filed.
pub struct Filing<'a> {
    pub string: u32,
    /// Those of its letters, and of the letters that are known around it.
    pub sets: &'a [CodeSet],
    pub mismatches: u8,
    pub window: GramWindow,
    /// From the window's first letter to the string's last.
    pub to_last: usize,
}

impl Filing<'_> {
    /// Its entry, in which `back` letters come before the gram.
    fn entry(&self, number: usize, back: usize) -> BucketEntry {
        let code =
            |index: usize| self.sets.get((self.window.start + index).checked_sub(back)?)?.only();
        BucketEntry::new(number, self.mismatches, (0..).map(code))
    }
}

#[derive(Clone, Copy, Debug)]
struct Hash {
    /// A bit for each letter of a gram.
    letters: u32,
    multiplier: u32,
    bits: u32,
}

impl Hash {
    fn new(length: usize, grams: f64) -> Self {
        let letters = (1 << length) - 1;
        let wanted = ((grams * CELLS_PER_GRAM).log2().ceil() as u32).clamp(16, 27);
        let bits = 2 * length as u32;
        if bits <= wanted {
            // Each gram has its own cell.
            Self { letters, multiplier: 1 << (32 - bits), bits }
        } else {
            Self { letters, multiplier: 0x9E37_79B1, bits: wanted }
        }
    }

    /// The cell of the gram that starts after the first `skipped` of `codes`.
    #[inline(always)]
    fn cell(self, codes: Codes, skipped: usize) -> u32 {
        let [low, high] =
            [codes.0, codes.0 >> 32].map(|half| half as u32 >> skipped & self.letters);
        (high << self.letters.count_ones() | low).wrapping_mul(self.multiplier) >> (32 - self.bits)
    }
}

#[derive(Debug)]
pub struct GramTable {
    sampling: Sampling,
    hash: Hash,
    /// A bit for each cell that has a bucket.
    occupied: Vec<u64>,
    /// For each word of those, the buckets before it.
    ranks: Vec<u32>,
    buckets: Buckets,
    /// For each filing, its candidate where its gram starts the text.
    candidates: Vec<Candidate>,
}

impl GramTable {
    /// `grams` is about how many the `filings` have.
    pub fn new(sampling: Sampling, filings: &[Filing<'_>], grams: f64) -> Self {
        let hash = Hash::new(sampling.length, grams);
        let (mut cells, mut gram_ranges) = (Vec::with_capacity(grams as usize), Vec::new());
        for Filing { sets, window, .. } in filings {
            let sets = &sets[window.start..][..sampling.length];
            let before = cells.len();
            let mut add = |gram| cells.push(hash.cell(gram, 0));
            grams::list(sets, window.allowance, Codes::default(), &mut add);
            gram_ranges.push(before..cells.len());
        }
        let mut occupied = vec![0_u64; (1_usize << hash.bits).div_ceil(64)];
        for &cell in &cells {
            occupied[cell as usize / 64] |= 1 << (cell % 64);
        }
        let mut ranks: Vec<_> = occupied.iter().map(|word| word.count_ones()).collect();
        let bucket_count = sum_up(&mut ranks) as usize;
        cells.iter_mut().for_each(|cell| *cell = bucket(&occupied, &ranks, *cell as usize) as u32);
        let entries =
            filings.iter().enumerate().map(|(number, filing)| filing.entry(number, back(sampling)));
        let buckets = Buckets::new(bucket_count, entries.collect(), &gram_ranges, &cells);
        let candidate =
            |filing: &Filing<'_>| Candidate { string: filing.string, last: filing.to_last as u32 };
        let candidates = filings.iter().map(candidate).collect();
        Self { sampling, hash, occupied, ranks, buckets, candidates }
    }

    /// Appends the letters, among every stride's first in `starts`, whose gram has a bucket.
    #[inline(always)]
    pub fn probe(&self, text: &CodedText, starts: Range<usize>, found: &mut Vec<u32>) {
        match self.sampling.stride {
            1 => self.probe_every::<1>(text, starts, found),
            2 => self.probe_every::<2>(text, starts, found),
            4 => self.probe_every::<4>(text, starts, found),
            8 => self.probe_every::<8>(text, starts, found),
            _ => self.probe_every::<16>(text, starts, found),
        }
    }

    #[inline(always)]
    fn probe_every<const STRIDE: usize>(
        &self,
        text: &CodedText,
        starts: Range<usize>,
        found: &mut Vec<u32>,
    ) {
        // The length is a power of two, so this mask changes no index, and spares their checks.
        let (hash, mask) = (self.hash, self.occupied.len() - 1);
        let occupied = &self.occupied[..=mask];
        let has_bucket = |cell: u32| occupied[(cell / 64) as usize & mask] >> (cell % 64) & 1;
        let (mut ones, mut start) = (Ones::new(found), starts.start);
        // Made apart from their use, the cells are made in vectors. A read's zone is too short for them.
        let mut cells = None;
        while start + 64 <= starts.end {
            let words = ((starts.end - start) / 64).min(CELLS / 64);
            let cells = &mut cells.get_or_insert([0; CELLS])[..words * 64 / STRIDE];
            for (cells, part) in
                cells.chunks_exact_mut(LONGEST / STRIDE).zip((start..).step_by(LONGEST))
            {
                let codes = text.codes(part, 0);
                for (probe, cell) in cells.iter_mut().enumerate() {
                    *cell = hash.cell(codes, probe * STRIDE);
                }
            }
            for cells in cells.chunks_exact(64 / STRIDE) {
                let word =
                    cells.iter().rev().fold(0, |word, &cell| (word << STRIDE) + has_bucket(cell));
                ones.add(word, start);
                start += 64;
            }
        }
        let mut word = 0;
        for index in (start..starts.end).step_by(STRIDE) {
            word |= has_bucket(hash.cell(text.codes(index, 0), 0)) << (index - start);
        }
        ones.add(word, start);
    }

    /// Appends the candidates of the grams at `starts`, which [`Self::probe`] found.
    #[inline(always)]
    pub fn look_up(
        &self,
        text: &CodedText,
        starts: &[u32],
        sightings: &mut Vec<Sighting>,
        candidates: &mut Vec<Candidate>,
    ) {
        let (hash, back) = (self.hash, back(self.sampling));
        let (occupied, ranks) = (&self.occupied[..], &self.ranks[..]);
        let mut visits = [Visit::default(); BATCH];
        for starts in starts.chunks(BATCH) {
            for (visit, &start) in visits.iter_mut().zip(starts) {
                let surroundings = text.codes(start as usize, back);
                let bucket = bucket(occupied, ranks, hash.cell(surroundings, back) as usize);
                self.buckets.prefetch(bucket);
                *visit = Visit { surroundings, start, bucket: bucket as u32 };
            }
            sightings.clear();
            self.buckets.sift(&mut visits[..starts.len()], sightings);
            candidates.extend(sightings.iter().map(|&Sighting { filing, start }| {
                let first = self.candidates[filing as usize];
                Candidate { last: first.last + start, ..first }
            }));
        }
    }
}

/// How many letters of the surroundings come before the gram.
#[inline(always)]
fn back(sampling: Sampling) -> usize {
    (Codes::CAPACITY - sampling.length) / 2
}

#[inline(always)]
fn bucket(occupied: &[u64], ranks: &[u32], cell: usize) -> usize {
    let earlier = occupied[cell / 64] & ((1 << (cell % 64)) - 1);
    (ranks[cell / 64] + earlier.count_ones()) as usize
}
