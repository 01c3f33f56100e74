//! Letters as codes of two bits. Different letters may share a code, so codes only rule out,
//! unless the letters are known to be plain bases.

use crate::alphabet::{Alphabet, Classes};
use crate::matcher::Template;
use crate::vector::{self, Kernels, Line, PlaneTerm, Table};

/// The bases of DNA, in the order of their codes.
pub const BASES: [u8; 4] = *b"ACGT";

/// The codes of the bytes of a class, a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodeSet(u8);

impl CodeSet {
    pub const ALL: Self = Self(0b1111);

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

    /// For each letter, its bit of the mask that its code names.
    #[inline(always)]
    pub fn pick(self, masks: [u32; 4]) -> u32 {
        let (low, high) = (self.0 as u32, (self.0 >> 32) as u32);
        let choose = |bits: u32, if_clear: u32, if_set: u32| !bits & if_clear | bits & if_set;
        choose(high, choose(low, masks[0], masks[1]), choose(low, masks[2], masks[3]))
    }
}

#[derive(Debug)]
pub struct Coding {
    /// The low bit of each code, its high bit, and whether the byte is a plain base.
    table: Table,
    sets: Vec<CodeSet>,
}

impl Coding {
    pub fn new(classes: &Classes) -> Self {
        let code = |byte| code_of(byte, classes.alphabet());
        let set = |id| CodeSet(classes[id].bytes().fold(0, |set, byte| set | 1 << code(byte)));
        let holds = |plane, byte| match plane {
            0 | 1 => code(byte) >> plane & 1 != 0,
            _ => classes.is_plain_base(byte),
        };
        Self { table: Table::new(3, holds), sets: classes.ids().map(set).collect() }
    }

    pub fn sets(&self, string: &Template) -> impl DoubleEndedIterator<Item = CodeSet> {
        string.classes.iter().map(|id| self.sets[id.index()])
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

/// The code of one letter, or those of two neighbours. Its plane marks where it ends.
#[derive(Clone, Copy, Debug, Default)]
pub struct Symbol(u8);

impl Symbol {
    const COUNT: usize = 4 + 16;

    pub fn letter(code: u8) -> Self {
        Self(code)
    }

    pub fn pair(earlier: u8, later: u8) -> Self {
        Self(4 + 4 * earlier + later)
    }
}

/// The codes of a text.
#[derive(Default)]
pub struct CodedText {
    /// The planes of the [`Coding`], each with a line of padding before it and two after.
    planes: Vec<Line>,
    /// The low and the high bits of 64 letters, from every 32nd letter of the padded text on.
    windows: Vec<[u64; 2]>,
    /// For each symbol in turn, the plane of the padded text.
    of_symbols: Vec<u64>,
}

impl CodedText {
    #[inline(always)]
    pub fn encode(&mut self, letters: &[u8], coding: &Coding, kernels: Kernels) {
        let stride = letters.len().div_ceil(Line::BITS) + 3;
        self.planes.resize(3 * stride + 1, Line::default());
        kernels.classify(letters, &coding.table, &mut self.planes[1..], stride);
        let (low, high) = vector::words(&mut self.planes[..2 * stride]).split_at(8 * stride);
        self.windows.resize(2 * low.len(), [0; 2]);
        let words = low.array_windows::<2>().zip(high.array_windows::<2>());
        for (pair, (low, high)) in self.windows.as_chunks_mut().0.iter_mut().zip(words) {
            let between = |&[first, second]: &[u64; 2]| first >> 32 | second << 32;
            *pair = [[low[0], high[0]], [between(low), between(high)]];
        }
    }

    /// Makes the planes of the symbols, for the text that was encoded last.
    #[inline(always)]
    pub fn mark_symbols(&mut self) {
        let length = self.windows.len() / 2;
        let (low, high) = vector::words(&mut self.planes)[..2 * length].split_at(length);
        self.of_symbols.resize(Symbol::COUNT * length, 0);
        let (letters, pairs) = self.of_symbols.split_at_mut(4 * length);
        for (code, plane) in letters.chunks_exact_mut(length).enumerate() {
            let [flip_low, flip_high] =
                [1, 2].map(|bit| if code & bit == 0 { u64::MAX } else { 0 });
            for ((word, low), high) in plane.iter_mut().zip(low).zip(high) {
                *word = (low ^ flip_low) & (high ^ flip_high);
            }
        }
        for (pair, plane) in pairs.chunks_exact_mut(length).enumerate() {
            let [earlier, later] =
                [pair / 4, pair % 4].map(|code| &letters[code * length..][..length]);
            // The first word is padding.
            for index in 1..length {
                plane[index] = (earlier[index] << 1 | earlier[index - 1] >> 63) & later[index];
            }
        }
    }

    pub fn symbol_planes(&self) -> &[u64] {
        &self.of_symbols
    }

    /// Among those, the plane of `symbol` from `back` letters before `index` on.
    #[inline(always)]
    pub fn term(&self, symbol: Symbol, index: usize, back: usize) -> PlaneTerm {
        PlaneTerm(usize::from(symbol.0) * 32 * self.windows.len() + Line::BITS + index - back)
    }

    /// Whether the `count` letters from `index` on are all plain bases. They fit in [`Codes`].
    #[inline(always)]
    pub fn has_plain_bases(&self, index: usize, count: usize) -> bool {
        let word = |word: usize| u128::from(self.planes[word / 8].0[word % 8]);
        let first = self.windows.len() + (Line::BITS + index) / 64;
        ((word(first + 1) << 64 | word(first)) >> (index % 64)).trailing_ones() as usize >= count
    }

    /// The codes that start `back` letters before `index`. Outside the text they mean nothing.
    #[inline(always)]
    pub fn codes(&self, index: usize, back: usize) -> Codes {
        let bit = Line::BITS + index - back;
        let [low, high] = self.windows[bit / 32].map(|window| (window >> (bit % 32)) as u32);
        Codes(u64::from(high) << 32 | u64::from(low))
    }
}
