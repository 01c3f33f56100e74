//! A row of bits that grows at one end and is forgotten at the other.

#[derive(Clone, Debug, Default)]
pub struct Bits {
    /// Invariant: there is just room for the bits, and the rest of the last word is zero.
    words: Vec<u64>,
    /// How many words have been forgotten.
    forgotten: u64,
    /// How many bits it has been given.
    len: u64,
}

impl Bits {
    pub fn len(&self) -> u64 {
        self.len
    }

    pub fn held_words(&self) -> usize {
        self.words.len()
    }

    /// Appends `count` bits, which `words` give from their lowest on.
    #[inline(always)]
    pub fn extend(&mut self, words: impl Iterator<Item = u64>, count: usize) {
        let (shift, before) = (self.len % 64, self.words.len());
        self.words.extend(words.take(count.div_ceil(64)));
        if shift > 0 {
            // In place, each word moves down into the free bits of the one before.
            let (last, mut carry) = (self.words.len() - 1, self.words[before - 1]);
            let words = &mut self.words[before - 1..];
            for index in 1..words.len() {
                let word = words[index];
                words[index - 1] = carry | word << shift;
                carry = word >> (64 - shift);
            }
            self.words[last] = carry;
        }
        self.extend_with_zeros(count);
    }

    #[inline(always)]
    pub fn extend_with_zeros(&mut self, count: usize) {
        self.len += count as u64;
        self.words.resize((self.len.div_ceil(64) - self.forgotten) as usize, 0);
        trim(&mut self.words, self.len);
    }

    #[inline(always)]
    pub fn set(&mut self, index: u64) {
        self.words[(index / 64 - self.forgotten) as usize] |= 1 << (index % 64);
    }

    /// Fills `target` with `count` bits from the index `from` on. Those that it lacks are zeros.
    #[inline(always)]
    pub fn read(&self, from: i64, count: usize, target: &mut Vec<u64>) {
        let (first, shift) = (from.div_euclid(64) - self.forgotten as i64, from.rem_euclid(64));
        let joined = |low: u64, high: u64| low >> shift | high << 1 << (63 - shift);
        let word = |index: i64| {
            usize::try_from(index)
                .ok()
                .and_then(|index| self.words.get(index))
                .map_or(0, |&word| word)
        };
        let wanted = count.div_ceil(64);
        target.clear();
        // Most lie well within the row, where no check is needed.
        if let Some(words) = usize::try_from(first).ok().and_then(|first| self.words.get(first..)) {
            let highs = words.get(1..).unwrap_or_default();
            let pairs = words.iter().zip(&highs[..wanted.min(highs.len())]);
            target.extend(pairs.map(|(&low, &high)| joined(low, high)));
        }
        let rest = first + target.len() as i64..first + wanted as i64;
        target.extend(rest.map(|index| joined(word(index), word(index + 1))));
        trim(target, count as u64);
    }

    /// Lets go of the bits before `index`, once they are enough to be worth the move.
    #[inline(always)]
    pub fn forget_before(&mut self, index: u64) {
        let count = (index.min(self.len) / 64).saturating_sub(self.forgotten) as usize;
        if 2 * count > self.words.len() {
            self.words.drain(..count);
            self.forgotten += count as u64;
        }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.words.clear();
        (self.forgotten, self.len) = (0, 0);
    }
}

/// Clears the bits of the last word that lie past the first `count` of all.
#[inline(always)]
pub fn trim(words: &mut [u64], count: u64) {
    if let Some(last) = words.last_mut() {
        *last &= u64::MAX >> (count.wrapping_neg() % 64);
    }
}

/// A word whose lowest `count` bits are set, or all if it has fewer.
#[inline(always)]
pub fn lowest(count: u64) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}

/// Carries each bit of `seeds` on to the end of its run in `runs`. Both have a multiple of 64 words.
#[inline(always)]
pub fn fill_runs(seeds: &mut [u64], runs: &[u64]) {
    let fill = |seeds: u64, runs: u64| seeds | runs & !runs.wrapping_add(seeds);
    // Words are filled on their own, which takes vectors. Few runs then go on into the next.
    for first in (0..seeds.len()).step_by(64) {
        let mut going_on = 0;
        let words = seeds[first..][..64].iter_mut().zip(&runs[first..][..64]);
        for (index, (word, &runs)) in words.enumerate() {
            *word = fill(*word, runs);
            going_on |= *word >> 63 << index;
        }
        while going_on != 0 {
            let index = going_on.trailing_zeros() as usize;
            going_on &= going_on - 1;
            let next = first + index + 1;
            if let Some(word) = seeds.get_mut(next) {
                *word |= fill(runs[next] & 1, runs[next]);
                going_on |= *word >> 63 << index << 1;
            }
        }
    }
}

/// A bit for each of at most 64 `tests`, the first lowest. This filters faster than a loop that stores
/// just the items that pass, in which each load may wait for the test before.
#[inline(always)]
pub fn mask(tests: impl DoubleEndedIterator<Item = bool> + ExactSizeIterator) -> u64 {
    debug_assert!(tests.len() <= 64);
    let mut word = 0;
    for passes in tests.rev() {
        word = 2 * word + u64::from(passes);
    }
    word
}

/// The indices of the set bits of `word`, from the lowest.
#[inline(always)]
pub fn ones(mut word: u64) -> impl Iterator<Item = u64> {
    std::iter::from_fn(move || {
        let index = (word != 0).then(|| word.trailing_zeros().into());
        word &= word.wrapping_sub(1);
        index
    })
}
