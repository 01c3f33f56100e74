//! What input without a header is: a bare sequence, or text.

use super::evidence::{Doubt, Evidence, SAMPLE};
use crate::alphabet::Alphabet;
use crate::vector::ByteKind;

/// The bytes above the first header, or the first of an input that has none.
#[derive(Default)]
pub struct Prelude {
    /// The bytes that are no blanks, and the nucleotides among them.
    all: usize,
    nucleotides: usize,
    words: usize,
    has_digits: bool,
    has_punctuation: bool,
    has_upper_case: bool,
    has_lower_case: bool,
    is_binary: bool,
    evidence: Evidence,
}

impl Prelude {
    pub fn add(&mut self, line: &[u8]) {
        self.has_digits |= line.iter().any(u8::is_ascii_digit);
        self.is_binary |= line.iter().any(|byte| matches!(byte, 0..=6 | 0x10..=0x19));
        let words = line.split(|&byte| ByteKind::of(byte) == ByteKind::Blank);
        for word in words.filter(|word| !word.is_empty()) {
            let word = &word[..word.len().min(SAMPLE - self.all)];
            self.all += word.len();
            self.words += 1;
            self.nucleotides +=
                word.iter().filter(|byte| b"acgtun".contains(&(*byte | 0x20))).count();
            self.has_punctuation |=
                word.iter().any(|byte| !byte.is_ascii_alphabetic() && !b"*-.".contains(byte));
            self.has_upper_case |= word.iter().any(u8::is_ascii_uppercase);
            self.has_lower_case |= word.iter().any(u8::is_ascii_lowercase);
            self.evidence.add(word);
        }
    }

    pub fn is_full(&self) -> bool {
        self.all == SAMPLE
    }

    pub fn is_empty(&self) -> bool {
        self.all == 0 && !self.has_digits
    }

    pub fn is_binary(&self) -> bool {
        self.is_binary
    }

    pub fn is_dna(&self) -> bool {
        let is_mostly_nucleotides =
            10 * self.nucleotides >= 9 * self.all && (self.all > 0 || !self.has_digits);
        is_mostly_nucleotides || self.is_like_a_sequence() && self.evidence.is_plainly_dna()
    }

    /// What it may be, if it is searched as text.
    pub fn doubt(&self) -> Option<Doubt> {
        let other = self.evidence.alphabet().unwrap_or(Alphabet::Dna);
        let has_one_case = self.has_upper_case != self.has_lower_case;
        let is_unbroken = self.words == 1 && !self.has_digits;
        (self.is_like_a_sequence() && (has_one_case || self.all >= 30))
            .then(|| Doubt { other, letters: is_unbroken.then(|| self.evidence.letters()) })
    }

    /// Sequences come in long lines, or in blocks of ten.
    fn is_like_a_sequence(&self) -> bool {
        !self.has_punctuation
            && self.all > 0
            && (self.words == 1 || self.all >= 8 * (self.words - 1) + 2)
    }
}
