//! Letters as codes of two bits. Different letters may share a code, so codes only rule out.

use crate::alphabet::{Alphabet, ClassId, Classes};
use crate::vector::{self, Kernels, Line, Table};

/// The codes of the bytes of a class, a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodeSet(u8);

impl CodeSet {
    pub fn contains(self, code: u8) -> bool {
        self.0 >> code & 1 != 0
    }

    pub fn len(self) -> u8 {
        self.0.count_ones() as u8
    }

    pub fn only(self) -> Option<u8> {
        (self.len() == 1).then_some(self.0.trailing_zeros() as u8)
    }
}

/// The codes of up to 32 letters: their high bits in the high half, and their low bits in the low.
#[derive(Clone, Copy, Debug, Default)]
pub struct Codes(pub u64);

impl Codes {
    pub const CAPACITY: usize = 32;

    /// The same with `code` for the letter `index`, which had none.
    pub fn with(self, index: usize, code: u8) -> Self {
        Self(self.0 | (u64::from(code >> 1) << 32 | u64::from(code & 1)) << index)
    }

    /// A bit for each letter whose code differs.
    #[inline(always)]
    pub fn differences(self, other: Self) -> u32 {
        let bits = self.0 ^ other.0;
        (bits | bits >> 32) as u32
    }
}

#[derive(Debug)]
pub struct Coding {
    table: Table,
    sets: Vec<CodeSet>,
}

impl Coding {
    pub fn new(classes: &Classes) -> Self {
        let code = |byte| code_of(byte, classes.alphabet());
        let set = |id| CodeSet(classes[id].bytes().fold(0, |set, byte| set | 1 << code(byte)));
        Self {
            table: Table::new(2, |bit, byte| code(byte) >> bit & 1 != 0),
            sets: classes.ids().map(set).collect(),
        }
    }

    pub fn set(&self, id: ClassId) -> CodeSet {
        self.sets[id.index()]
    }
}

/// An IUPAC letter has the code of one of its bases, so that it adds no code to a class.
fn code_of(byte: u8, alphabet: Alphabet) -> u8 {
    match (alphabet, byte.to_ascii_uppercase()) {
        (Alphabet::Dna, b'C' | b'Y' | b'S' | b'B') => 1,
        (Alphabet::Dna, b'G' | b'K') => 2,
        (Alphabet::Dna, b'T' | b'U') => 3,
        (Alphabet::Dna, _) => 0,
        (Alphabet::Protein, letter) if !letter.is_ascii_alphabetic() => 0,
        (_, letter) => letter & 3,
    }
}

/// The memory for the codes of a text: two planes, with a line of padding around each.
#[derive(Default)]
pub struct CodePlanes(Vec<Line>);

impl CodePlanes {
    pub fn encode(&mut self, letters: &[u8], coding: &Coding, kernels: Kernels) -> CodedText<'_> {
        let stride = letters.len().div_ceil(Line::BITS) + 2;
        self.0.resize(2 * stride + 1, Line::default());
        kernels.classify(letters, &coding.table, &mut self.0[1..], stride);
        let (low, high) = vector::words(&mut self.0[..2 * stride]).split_at(8 * stride);
        CodedText { low, high }
    }
}

#[derive(Clone, Copy)]
pub struct CodedText<'a> {
    low: &'a [u64],
    high: &'a [u64],
}

impl CodedText<'_> {
    /// The codes that start `back` letters before `index`. Outside the text they mean nothing.
    #[inline(always)]
    pub fn codes(self, index: usize, back: usize) -> Codes {
        let bit = Line::BITS + index - back;
        let half = |plane: &[u64]| {
            let words = &plane[bit / 64..][..2];
            u64::from(((u128::from(words[1]) << 64 | u128::from(words[0])) >> (bit % 64)) as u32)
        };
        Codes(half(self.high) << 32 | half(self.low))
    }
}
