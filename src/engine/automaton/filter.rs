//! A q-gram filter that lets the automaton skip text in which no keyword can occur.
//!
//! The last `q + step − 1` letters of a keyword hold `step` q-grams in a row, so sampling every
//! `step`-th q-gram of the text meets one of each occurrence. A sample that passes leaves `step`
//! places where a keyword may end, and a second, longer q-gram is tried at each.

use std::ops::Range;

use crate::alphabet::Atoms;

/// With shorter keywords, too many samples would pass or too few be skipped.
pub const SHORTEST_FILTERED: usize = 12;
/// The longest q-gram, and the longest step.
const WINDOW: usize = 16;

/// A Bloom filter of q-grams, in which each has two bits of one word.
#[derive(Debug)]
struct Grams {
    /// Keeps the last q bytes of a window, less the bits in which the bytes of an atom differ.
    mask: u128,
    words: Vec<u64>,
}

impl Grams {
    fn new(q: usize, kept_bits: u8, bits: usize) -> Self {
        let mask = (u128::MAX / 255 * u128::from(kept_bits)) << (8 * (WINDOW - q));
        Self { mask, words: vec![0; (bits / 64).next_power_of_two().max(1 << 10)] }
    }

    fn insert(&mut self, window: &[u8; WINDOW]) {
        let (word, [first, second]) = self.locate(window);
        self.words[word] |= 1_u64.rotate_left(first) | 1_u64.rotate_left(second);
    }

    #[inline(always)]
    fn may_hold(&self, window: &[u8; WINDOW]) -> bool {
        let (word, [first, second]) = self.locate(window);
        self.words[word].rotate_right(first) & self.words[word].rotate_right(second) & 1 != 0
    }

    #[inline(always)]
    fn locate(&self, window: &[u8; WINDOW]) -> (usize, [u32; 2]) {
        let gram = u128::from_le_bytes(*window) & self.mask;
        let product = u128::from(gram as u64 ^ 0x9E37_79B9_7F4A_7C15)
            * u128::from((gram >> 64) as u64 ^ 0xD6E8_FEB8_6659_FD93);
        let hash = product as u64 ^ (product >> 64) as u64;
        ((hash >> 32) as usize & (self.words.len() - 1), [hash as u32, (hash >> 16) as u32])
    }
}

#[derive(Debug)]
pub struct GramFilter {
    samples: Grams,
    endings: Grams,
    step: usize,
    longest: usize,
    /// A byte that is in no keyword.
    separator: u8,
}

/// The stretches of a text that pass the filter.
#[derive(Default)]
pub struct Candidates {
    passed: Vec<u32>,
    stretches: Vec<Range<usize>>,
    /// Their letters, with a separator after each stretch.
    pub letters: Vec<u8>,
}

impl Candidates {
    /// Turns ascending indices of `letters` into indices of the text.
    pub fn indices_in_text(&self) -> impl FnMut(usize) -> usize {
        let (mut stretches, mut passed) = (&self.stretches[..], 0);
        move |index| {
            while index > passed + stretches[0].len() {
                (passed, stretches) = (passed + stretches[0].len() + 1, &stretches[1..]);
            }
            stretches[0].start + index - passed
        }
    }
}

impl GramFilter {
    /// A filter for keywords spelled in `atoms`, if they are long enough.
    pub fn new(spellings: &[Vec<u8>], atoms: &Atoms) -> Option<Self> {
        let shortest =
            spellings.iter().map(Vec::len).min().filter(|&length| length >= SHORTEST_FILTERED)?;
        let mut is_used = [false; 256];
        spellings.iter().flatten().for_each(|&atom| is_used[usize::from(atom)] = true);
        let is_used = |byte: &u8| is_used[usize::from(atoms.of_byte[usize::from(*byte)])];
        let difference = |byte: u8| byte ^ atoms.sample(atoms.of_byte[usize::from(byte)]);
        let kept_bits =
            (0..=u8::MAX).filter(is_used).fold(u8::MAX, |kept, byte| kept & !difference(byte));
        // In DNA, 4^q should be some hundreds of times the number of q-grams.
        let q = ((spellings.len().ilog2() as usize + 14) / 2).clamp(9, WINDOW).min(shortest - 1);
        let step = (shortest - q + 1).min(WINDOW);
        let mut filter = Self {
            samples: Grams::new(q, kept_bits, 8 * step * spellings.len()),
            endings: Grams::new(shortest.min(WINDOW), kept_bits, 24 * spellings.len()),
            step,
            longest: spellings.iter().map(Vec::len).max()?,
            separator: (0..=u8::MAX).find(|byte| !is_used(byte))?,
        };
        for spelling in spellings {
            let mut tail = [0; 2 * WINDOW];
            tail.iter_mut()
                .rev()
                .zip(spelling.iter().rev())
                .for_each(|(byte, &atom)| *byte = atoms.sample(atom));
            tail.array_windows().rev().take(step).for_each(|window| filter.samples.insert(window));
            filter.endings.insert(tail.last_chunk()?);
        }
        (kept_bits.count_ones() >= 3).then_some(filter)
    }

    /// Fills `candidates` with disjoint stretches of `text` that between them hold every
    /// occurrence.
    pub fn gather(&self, text: &[u8], Candidates { passed, stretches, letters }: &mut Candidates) {
        // What ends before the first whole window passes unseen.
        stretches.clear();
        stretches.push(0..text.len().min(WINDOW - 1));
        for &sample in self.sample(text, passed) {
            let windows = text[sample as usize..].array_windows().take(self.step);
            for (end, _) in (sample as usize + WINDOW..)
                .zip(windows)
                .filter(|(_, window)| self.endings.may_hold(window))
            {
                match (end.saturating_sub(self.longest), stretches.last_mut()) {
                    (start, Some(last)) if start <= last.end => last.end = end,
                    (start, _) => stretches.push(start..end),
                }
            }
        }
        letters.clear();
        for stretch in stretches {
            letters.extend_from_slice(&text[stretch.clone()]);
            letters.push(self.separator);
        }
    }

    /// The starts of the sampled windows that pass. Without a branch, the lookups overlap.
    #[inline(never)]
    fn sample<'a>(&self, text: &[u8], passed: &'a mut Vec<u32>) -> &'a [u32] {
        passed.resize(passed.len().max(text.len() / self.step + 1), 0);
        // Plain slices and copies tell the compiler that the stores change none of them.
        let (passed, step, mut count) = (&mut passed[..], self.step, 0);
        let (mut start, end) = (0, (text.len() + 1).saturating_sub(WINDOW));
        assert!(!self.samples.words.is_empty());
        while start < end
            && let Some(window) = text[start..].first_chunk()
        {
            passed[count] = start as u32;
            count += usize::from(self.samples.may_hold(window));
            start += step;
        }
        &passed[..count]
    }
}
