//! A hash table from grams to the windows that are filed under them.

use std::ops::Range;

use super::codes::{CodeSet, CodedText, Codes};
use super::grams::{self, LONGEST, Sampling, Window};
use crate::vector::Ones;

/// With so many cells for each gram, few probes go further in vain.
const CELLS_PER_GRAM: f64 = 32.0;

/// A string, and a letter of the text at which it may end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    pub string: u32,
    pub last: u32,
}

/// One window of a string, to be filed.
pub struct Filing<'a> {
    pub string: u32,
    pub sets: &'a [CodeSet],
    pub mismatches: u8,
    pub window: Window,
}

/// The letters of a string around one of its windows, which rule out most of what a gram finds.
#[derive(Clone, Copy, Debug)]
struct Surroundings {
    codes: Codes,
    /// A bit for each letter that has one code.
    known: u32,
    mismatches: u32,
    string: u32,
    /// From the window's first letter to the string's last.
    distance: u32,
}

impl Surroundings {
    fn new(&Filing { string, sets, mismatches, window }: &Filing<'_>, back: usize) -> Self {
        let (mut codes, mut known) = (Codes::default(), 0);
        for index in 0..Codes::CAPACITY {
            let set = (window.start + index).checked_sub(back).and_then(|letter| sets.get(letter));
            if let Some(code) = set.and_then(|set| set.only()) {
                (codes, known) = (codes.with(index, code), known | 1 << index);
            }
        }
        let distance = (sets.len() - 1 - window.start) as u32;
        Self { codes, known, mismatches: mismatches.into(), string, distance }
    }
}

#[derive(Clone, Copy, Debug)]
struct Hash {
    mask: u64,
    multiplier: u64,
    bits: u32,
}

impl Hash {
    fn new(length: usize, grams: f64) -> Self {
        let mask = ((1 << length) - 1) * (1 << 32 | 1);
        let wanted = ((grams * CELLS_PER_GRAM).log2().ceil() as u32).clamp(16, 27);
        let bits = 2 * length as u32;
        if bits <= wanted {
            // This one sets the two halves side by side, so that each gram has its own cell.
            Self { mask, multiplier: (1 << (64 - bits)) + (1 << (32 - length)), bits }
        } else {
            Self { mask, multiplier: 0x9E37_79B9_7F4A_7C15, bits: wanted }
        }
    }

    /// The cell of the gram that `codes` start with.
    #[inline(always)]
    fn cell(self, codes: Codes) -> usize {
        ((codes.0 & self.mask).wrapping_mul(self.multiplier) >> (64 - self.bits)) as usize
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
    /// Where each bucket starts among the entries, and where the last ends.
    bounds: Vec<u32>,
    /// Indices of surroundings.
    entries: Vec<u32>,
    surroundings: Vec<Surroundings>,
}

impl GramTable {
    /// `grams` is about how many the `filings` have.
    pub fn new(sampling: Sampling, filings: &[Filing<'_>], grams: f64) -> Self {
        let hash = Hash::new(sampling.length, grams);
        // Listing the grams three times takes less memory than keeping them.
        let list_cells = |visit: &mut dyn FnMut(usize, u32)| {
            for (number, Filing { sets, window, .. }) in (0..).zip(filings) {
                let sets = &sets[window.start..][..sampling.length];
                let mut visit = |gram| visit(hash.cell(gram), number);
                grams::list(sets, window.allowance, Codes::default(), &mut visit);
            }
        };
        let mut occupied = vec![0_u64; (1_usize << hash.bits).div_ceil(64)];
        list_cells(&mut |cell, _| occupied[cell / 64] |= 1 << (cell % 64));
        let mut ranks: Vec<_> = occupied.iter().map(|word| word.count_ones()).collect();
        let buckets = sum_up(&mut ranks) as usize;

        // While a bucket fills, the bound after it runs from its start to its end.
        let mut bounds = vec![0; buckets + 1];
        list_cells(&mut |cell, _| bounds[bucket(&occupied, &ranks, cell) + 1] += 1);
        let mut entries = vec![0; sum_up(&mut bounds) as usize];
        list_cells(&mut |cell, number| {
            let next = &mut bounds[bucket(&occupied, &ranks, cell) + 1];
            entries[*next as usize] = number;
            *next += 1;
        });
        let surroundings = filings.iter().map(|filing| Surroundings::new(filing, back(sampling)));
        Self {
            sampling,
            hash,
            occupied,
            ranks,
            bounds,
            entries,
            surroundings: surroundings.collect(),
        }
    }

    /// Appends the letters, among every stride's first in `starts`, whose gram has a bucket.
    #[inline(always)]
    pub fn probe(&self, text: CodedText<'_>, starts: Range<usize>, found: &mut Vec<u32>) {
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
        text: CodedText<'_>,
        starts: Range<usize>,
        found: &mut Vec<u32>,
    ) {
        let (hash, occupied) = (self.hash, &self.occupied[..]);
        let has_bucket = |codes: Codes, skipped: usize| {
            let cell = hash.cell(Codes(codes.0 >> skipped));
            occupied[cell / 64] >> (cell % 64) & 1
        };
        let mut start = starts.start;
        let mut ones = Ones::new(found);
        while start + 64 <= starts.end {
            let mut word = 0;
            for part in (0..64).step_by(LONGEST) {
                let codes = text.codes(start + part, 0);
                let mut bits = 0;
                for probe in (0..LONGEST / STRIDE).rev() {
                    bits = (bits << STRIDE) + has_bucket(codes, probe * STRIDE);
                }
                word |= bits << part;
            }
            ones.add(word, start);
            start += 64;
        }
        let mut word = 0;
        for index in (start..starts.end).step_by(STRIDE) {
            word |= has_bucket(text.codes(index, 0), 0) << (index - start);
        }
        ones.add(word, start);
    }

    /// Appends the candidates of the grams at `starts`, which [`Self::probe`] found.
    #[inline(always)]
    pub fn look_up(
        &self,
        text: CodedText<'_>,
        starts: &[u32],
        buckets: &mut Vec<Range<u32>>,
        candidates: &mut Vec<Candidate>,
    ) {
        // A loop of its own has no branch to mispredict, so that its cache misses overlap.
        buckets.clear();
        buckets.resize(starts.len(), 0..0);
        for (entries, &start) in buckets.iter_mut().zip(starts) {
            let cell = self.hash.cell(text.codes(start as usize, 0));
            let bounds = &self.bounds[bucket(&self.occupied, &self.ranks, cell)..][..2];
            *entries = bounds[0]..bounds[1];
        }
        for (entries, &start) in buckets.iter().zip(starts) {
            let codes = text.codes(start as usize, back(self.sampling));
            for &entry in &self.entries[entries.start as usize..entries.end as usize] {
                let around = &self.surroundings[entry as usize];
                if (codes.differences(around.codes) & around.known).count_ones()
                    <= around.mismatches
                {
                    candidates
                        .push(Candidate { string: around.string, last: start + around.distance });
                }
            }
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

/// Replaces each count with the sum of those before it. Returns the sum of all.
fn sum_up(counts: &mut [u32]) -> u32 {
    counts.iter_mut().fold(0, |sum, count| sum + std::mem::replace(count, sum))
}
