//! A q-gram filter that lets the automaton skip text in which no keyword can occur.
//!
//! The last `q + step − 1` letters of a keyword hold `step` q-grams in a row, so sampling every
//! `step`-th q-gram of the text meets one of each occurrence.

use std::ops::Range;

use crate::alphabet::Atoms;

/// With shorter keywords, too many samples would pass or too few be skipped.
pub const SHORTEST_FILTERED: usize = 12;
/// The bytes read for each sample.
const WINDOW: usize = 16;

#[derive(Debug)]
pub struct Filter {
    /// Keeps the first q bytes of a window, less the bits in which the bytes of an atom differ.
    mask: u128,
    q: usize,
    step: usize,
    longest: usize,
    /// A Bloom filter in which each q-gram has three bits of one word.
    words: Vec<u64>,
}

impl Filter {
    /// A filter for keywords spelled in `atoms`, if they are long enough.
    pub fn new(spellings: &[Vec<u8>], atoms: &Atoms) -> Option<Self> {
        let shortest =
            spellings.iter().map(Vec::len).min().filter(|&length| length >= SHORTEST_FILTERED)?;
        let mut is_used = [false; 256];
        spellings.iter().flatten().for_each(|&atom| is_used[usize::from(atom)] = true);
        let kept_bits = (0..=u8::MAX).zip(atoms.of_byte).fold(u8::MAX, |kept, (byte, atom)| {
            if is_used[usize::from(atom)] { kept & !(byte ^ atoms.sample(atom)) } else { kept }
        });
        // In DNA, 4^q should be some hundreds of times the number of q-grams.
        let q = ((spellings.len().ilog2() as usize + 13) / 2).clamp(9, WINDOW).min(shortest - 1);
        let step = (shortest - q + 1).min(16);
        let mut filter = Self {
            mask: (u128::MAX / 255 * u128::from(kept_bits)) >> (8 * (WINDOW - q)),
            q,
            step,
            longest: spellings.iter().map(Vec::len).max()?,
            words: vec![0; (spellings.len() * step / 4).next_power_of_two().max(1 << 10)],
        };
        for spelling in spellings {
            let tail = &spelling[spelling.len() - (q + step - 1)..];
            let mut bytes = [0; 3 * WINDOW];
            bytes.iter_mut().zip(tail).for_each(|(byte, &atom)| *byte = atoms.sample(atom));
            for window in bytes.array_windows().take(step) {
                let (word, bits) = filter.place(window);
                filter.words[word] |= bits;
            }
        }
        (kept_bits.count_ones() >= 3).then_some(filter)
    }

    /// Appends disjoint stretches of `text` that between them hold every occurrence.
    pub fn candidates(&self, text: &[u8], stretches: &mut Vec<Range<usize>>) {
        let mut add = |sample: usize, end: usize| {
            let start = (sample + self.q).saturating_sub(self.longest);
            match stretches.last_mut() {
                Some(last) if start <= last.end => last.end = end,
                _ => stretches.push(start..end),
            }
        };
        let mut sample = 0;
        while let Some(window) = text.get(sample..).and_then(<[u8]>::first_chunk) {
            let (word, bits) = self.place(window);
            if self.words[word] & bits == bits {
                add(sample, text.len().min(sample + self.q + self.step - 1));
            }
            sample += self.step;
        }
        // The last samples have no whole window, and pass unseen.
        if sample + self.q <= text.len() {
            add(sample, text.len());
        }
    }

    #[inline(always)]
    fn place(&self, window: &[u8; WINDOW]) -> (usize, u64) {
        let gram = u128::from_le_bytes(*window) & self.mask;
        let (low, high) =
            (gram as u64 ^ 0x9E37_79B9_7F4A_7C15, (gram >> 64) as u64 ^ 0xD6E8_FEB8_6659_FD93);
        let product = u128::from(low) * u128::from(high);
        let hash = product as u64 ^ (product >> 64) as u64;
        let bits = 1 << (hash >> 8 & 63) | 1 << (hash >> 16 & 63) | 1 << (hash >> 24 & 63);
        ((hash >> 32) as usize & (self.words.len() - 1), bits)
    }
}
