//! Telling DNA from protein by the letters.

use crate::alphabet::{Alphabet, Class};

/// The most letters that are weighed.
pub const SAMPLE: usize = 10_000;
/// No real protein goes this long without E, F, I, L, P or Q, and with each of A, C, G and T.
const LONG: usize = 50;

/// An alphabet that the input may be in, besides the one that it is taken for.
#[derive(Clone, Copy, Debug)]
pub struct Doubt {
    pub other: Alphabet,
    /// The letters that were seen, or `None` where the other alphabet would change positions.
    pub letters: Option<Class>,
}

/// A count of the first letters that tell something. Gaps, stops and the mask X tell nothing.
pub struct Evidence {
    /// ACGTUN.
    nucleotides: usize,
    /// The other IUPAC codes, which are amino acids too.
    codes: usize,
    only_protein: usize,
    is_seen: [bool; 256],
}

impl Default for Evidence {
    fn default() -> Self {
        Self { nucleotides: 0, codes: 0, only_protein: 0, is_seen: [false; 256] }
    }
}

impl Evidence {
    pub fn add(&mut self, letters: &[u8]) {
        for &letter in letters {
            if self.is_enough() {
                return;
            }
            self.is_seen[usize::from(letter)] = true;
            match letter.to_ascii_uppercase() {
                b'A' | b'C' | b'G' | b'T' | b'U' | b'N' => self.nucleotides += 1,
                b'R' | b'Y' | b'S' | b'W' | b'K' | b'M' | b'B' | b'D' | b'H' | b'V' => {
                    self.codes += 1
                }
                b'E' | b'F' | b'I' | b'J' | b'L' | b'O' | b'P' | b'Q' | b'Z' => {
                    self.only_protein += 1
                }
                _ => {}
            }
        }
    }

    /// Whether further letters would not be weighed.
    pub fn is_enough(&self) -> bool {
        let is_protein =
            10 * (self.codes + self.only_protein) > SAMPLE && 100 * self.only_protein > SAMPLE;
        self.all() == SAMPLE || 10 * self.nucleotides >= 9 * SAMPLE || is_protein
    }

    pub fn alphabet(&self) -> Option<Alphabet> {
        let is_ambiguous_dna =
            self.may_be_dna() && self.has_each_base() && (self.has_share(50) || self.all() >= LONG);
        (self.all() > 0).then(|| {
            if self.has_share(90) || is_ambiguous_dna { Alphabet::Dna } else { Alphabet::Protein }
        })
    }

    /// Whether the other of DNA and protein is possible too.
    pub fn is_doubtful(&self) -> bool {
        match self.alphabet() {
            Some(Alphabet::Dna) if !self.may_be_dna() => true,
            Some(Alphabet::Dna) => {
                let is_typical = self.has_each_base() && (self.has_share(70) || self.all() >= LONG);
                !is_typical && !self.has_share(99)
            }
            Some(_) => self.may_be_dna(),
            None => false,
        }
    }

    /// Whether it is DNA beyond doubt, even without a header to say that it is a sequence.
    pub fn is_plainly_dna(&self) -> bool {
        self.alphabet() == Some(Alphabet::Dna) && self.has_each_base() && !self.is_doubtful()
    }

    pub fn letters(&self) -> Class {
        Class::of(|byte| self.is_seen[usize::from(byte)])
    }

    fn all(&self) -> usize {
        self.nucleotides + self.codes + self.only_protein
    }

    fn has_share(&self, percent: usize) -> bool {
        100 * self.nucleotides >= percent * self.all()
    }

    /// A stray letter in a hundred is forgiven.
    fn may_be_dna(&self) -> bool {
        100 * self.only_protein <= self.all()
    }

    fn has_each_base(&self) -> bool {
        let is_seen = |letter: &u8| self.is_seen[usize::from(*letter)];
        [&b"Aa"[..], b"Cc", b"Gg", b"TtUu"].iter().all(|base| base.iter().any(is_seen))
    }
}
