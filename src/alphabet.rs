//! What a letter of a pattern means: the class of text bytes that it matches.

use std::collections::HashMap;
use std::fmt;
use std::ops::Index;

/// The kind of letters being searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alphabet {
    /// Nucleotides: case is ignored, U is T, and IUPAC codes stand for their sets.
    Dna,
    /// Amino acids: case is ignored; B, Z and J each stand for two.
    Protein,
    /// Bytes, as they are.
    Text,
}

impl Alphabet {
    pub(crate) const ALL: [Self; 3] = [Self::Dna, Self::Protein, Self::Text];

    /// The residues that `letter` may stand for, one bit each, or `None` outside the alphabet.
    #[inline]
    fn residues(self, letter: u8) -> Option<u32> {
        let letter = letter.to_ascii_uppercase();
        let members: &[u8] = match (self, letter) {
            (Self::Dna, b'A' | b'C' | b'G' | b'T') => &[letter],
            (Self::Dna, b'U') => b"T",
            (Self::Dna, b'R') => b"AG",
            (Self::Dna, b'Y') => b"CT",
            (Self::Dna, b'S') => b"CG",
            (Self::Dna, b'W') => b"AT",
            (Self::Dna, b'K') => b"GT",
            (Self::Dna, b'M') => b"AC",
            (Self::Dna, b'B') => b"CGT",
            (Self::Dna, b'D') => b"AGT",
            (Self::Dna, b'H') => b"ACT",
            (Self::Dna, b'V') => b"ACG",
            (Self::Dna, b'N' | b'X') => b"ACGT",
            (Self::Protein, b'B') => b"DN",
            (Self::Protein, b'Z') => b"EQ",
            (Self::Protein, b'J') => b"IL",
            (Self::Protein, b'X') => return Some(u32::MAX),
            (Self::Protein, b'*') => return Some(1),
            (Self::Protein, b'A'..=b'Y') => &[letter],
            _ => return None,
        };
        Some(members.iter().map(|member| 1 << (member & 31)).sum())
    }

    /// Whether a pattern in this alphabet may use `letter`.
    pub(crate) fn has(self, letter: u8) -> bool {
        self == Self::Text || self.residues(letter).is_some()
    }

    /// The letters that make up random text, for estimates.
    pub(crate) fn common_letters(self) -> &'static [u8] {
        match self {
            Self::Dna => b"ACGT",
            // Repeated in rough proportion to their share of known proteins.
            Self::Protein => {
                b"AAAAAAAACDDDDDEEEEEEEFFFFGGGGGGGHHIIIIIIKKKKKKLLLLLLLLLLMM\
                               NNNNPPPPPQQQQRRRRRRSSSSSSSTTTTTVVVVVVVWYYY"
            }
            Self::Text => b"abcdefghijklmnopqrstuvwxyz \n",
        }
    }
}

impl fmt::Display for Alphabet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Dna => "dna",
            Self::Protein => "protein",
            Self::Text => "text",
        })
    }
}

/// The nucleotide opposite `letter`, in the same case. Other bytes are their own complement.
pub(crate) fn complement(letter: u8) -> u8 {
    const OPPOSITE: &[u8; 26] = b"TVGHEFCDIJMLKNOPQYSAABWXRZ";
    if letter.is_ascii_alphabetic() {
        OPPOSITE[usize::from(letter & 31) - 1] | (letter & 32)
    } else {
        letter
    }
}

/// A set of text bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Class([u64; 4]);

impl Class {
    const ANY: Self = Self([u64::MAX; 4]);

    pub fn of(mut holds: impl FnMut(u8) -> bool) -> Self {
        let mut words = [0; 4];
        for byte in 0..=u8::MAX {
            words[usize::from(byte / 64)] |= u64::from(holds(byte)) << (byte % 64);
        }
        Self(words)
    }

    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 != 0
    }

    pub fn bytes(&self) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(|&byte| self.contains(byte))
    }
}

/// An index into [`Classes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ClassId(u32);

impl ClassId {
    /// Every byte: the class of a wildcard.
    pub const ANY: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How letter case bears on matching.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CaseRules {
    /// In text, a letter matches both of its cases.
    pub ignore_case: bool,
    /// Lower-case letters of the text match wildcards only.
    pub skip_masked: bool,
}

impl CaseRules {
    fn masks(self, byte: u8) -> bool {
        self.skip_masked && byte.is_ascii_lowercase()
    }
}

/// A class as it is written: `[letters]`, or `[^letters]`.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Listing {
    pub letters: Vec<u8>,
    /// The letters that stand for themselves alone: `\N` and `\X`.
    pub literals: Vec<u8>,
    pub negated: bool,
}

/// The distinct classes of a set of patterns.
#[derive(Debug)]
pub(crate) struct Classes {
    alphabet: Alphabet,
    rules: CaseRules,
    classes: Vec<Class>,
    /// The chance that a letter of random text is in each class.
    chances: Vec<f64>,
    ids: HashMap<Class, ClassId>,
    /// Classes already built, by their spelling; large pattern sets repeat a few.
    letters: [Option<ClassId>; 256],
    lists: HashMap<Listing, ClassId>,
    complements: Vec<Option<ClassId>>,
}

impl Classes {
    pub fn new(alphabet: Alphabet, rules: CaseRules) -> Self {
        let mut classes = Self {
            alphabet,
            rules,
            classes: Vec::new(),
            chances: Vec::new(),
            ids: HashMap::new(),
            letters: [None; 256],
            lists: HashMap::new(),
            complements: Vec::new(),
        };
        classes.intern(Class::ANY);
        classes
    }

    pub fn alphabet(&self) -> Alphabet {
        self.alphabet
    }

    pub fn len(&self) -> usize {
        self.classes.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.classes.len() as u32).map(ClassId)
    }

    pub fn chance(&self, id: ClassId) -> f64 {
        self.chances[id.index()]
    }

    /// Whether `byte` is in the same classes as one of A, C, G and T.
    pub fn is_plain_base(&self, byte: u8) -> bool {
        let is_base = self.alphabet.residues(byte).is_some_and(u32::is_power_of_two);
        self.alphabet == Alphabet::Dna && is_base && !self.rules.masks(byte)
    }

    /// The class of one pattern letter.
    pub fn letter(&mut self, letter: u8) -> ClassId {
        if let Some(id) = self.letters[usize::from(letter)] {
            return id;
        }
        let id = self.list(Listing { letters: vec![letter], ..Listing::default() });
        *self.letters[usize::from(letter)].insert(id)
    }

    pub fn list(&mut self, listing: Listing) -> ClassId {
        if let Some(&id) = self.lists.get(&listing) {
            return id;
        }
        let (alphabet, rules, letters) = (self.alphabet, self.rules, &listing.letters);
        let allowed = letters.iter().filter_map(|&letter| alphabet.residues(letter));
        let allowed = allowed.fold(0, |all, residues| all | residues);
        let listed = |byte: u8| match alphabet {
            Alphabet::Text if rules.ignore_case => {
                letters.iter().any(|letter| letter.eq_ignore_ascii_case(&byte))
            }
            Alphabet::Text => letters.contains(&byte),
            _ if listing.literals.contains(&byte.to_ascii_uppercase()) => true,
            // A text letter matches where all that it may stand for is allowed.
            _ => alphabet.residues(byte).is_some_and(|residues| residues & !allowed == 0),
        };
        let id =
            self.intern(Class::of(|byte| listed(byte) != listing.negated && !rules.masks(byte)));
        self.lists.insert(listing, id);
        id
    }

    /// The class of the bytes that are in any of `ids`.
    pub fn union(&mut self, ids: impl Iterator<Item = ClassId>) -> ClassId {
        let unite = |all: [u64; 4], id| std::array::from_fn(|word| all[word] | self[id].0[word]);
        self.intern(Class(ids.fold([0; 4], unite)))
    }

    /// The class of the bytes whose complement is in `id`.
    pub fn complement(&mut self, id: ClassId) -> ClassId {
        if let Some(opposite) = self.complements[id.index()] {
            return opposite;
        }
        let class = self[id];
        let opposite = self.intern(Class::of(|byte| class.contains(complement(byte))));
        *self.complements[id.index()].insert(opposite)
    }

    /// How many letters of `text` lie outside their class in `string`, if at most `limit`.
    pub fn mismatches(&self, string: &[ClassId], text: &[u8], limit: u8) -> Option<u8> {
        let mut mismatches = 0;
        for (&id, &byte) in string.iter().zip(text) {
            mismatches += u8::from(!self[id].contains(byte));
            if mismatches > limit {
                return None;
            }
        }
        Some(mismatches)
    }

    fn intern(&mut self, class: Class) -> ClassId {
        *self.ids.entry(class).or_insert_with(|| {
            let common = self.alphabet.common_letters();
            let held = common.iter().filter(|&&letter| class.contains(letter)).count();
            // A class of uncommon letters is rare, but not impossible.
            self.chances.push((held as f64).max(0.25) / common.len() as f64);
            self.classes.push(class);
            self.complements.push(None);
            ClassId(self.classes.len() as u32 - 1)
        })
    }
}

impl Index<ClassId> for Classes {
    type Output = Class;

    fn index(&self, id: ClassId) -> &Class {
        &self.classes[id.index()]
    }
}

/// The coarsest split of the bytes into *atoms* such that each of some classes is a union of atoms.
#[derive(Debug)]
pub(crate) struct Atoms {
    /// The atom of each byte. Atoms are numbered from 0 without holes.
    pub of_byte: [u8; 256],
    /// One byte of each atom.
    samples: Vec<u8>,
}

impl Atoms {
    pub fn new<'a>(classes: impl IntoIterator<Item = &'a Class>) -> Self {
        let mut atoms = Self { of_byte: [0; 256], samples: vec![0] };
        for class in classes {
            let mut halves = [[None; 2]; 256];
            atoms.samples.clear();
            for byte in 0..=u8::MAX {
                let atom = &mut atoms.of_byte[usize::from(byte)];
                let half = &mut halves[usize::from(*atom)][usize::from(class.contains(byte))];
                *atom = *half.get_or_insert_with(|| {
                    atoms.samples.push(byte);
                    (atoms.samples.len() - 1) as u8
                });
            }
        }
        atoms
    }

    pub fn len(&self) -> usize {
        self.samples.len()
    }

    /// One of the bytes of `atom`.
    pub fn sample(&self, atom: u8) -> u8 {
        self.samples[usize::from(atom)]
    }

    /// The atoms [within](Self::within) each of `classes`.
    pub fn of_each(&self, classes: &Classes) -> Vec<Vec<u8>> {
        classes.classes.iter().map(|class| self.within(class)).collect()
    }

    /// The atoms whose union is `class`.
    pub fn within(&self, class: &Class) -> Vec<u8> {
        let atoms = (0..=u8::MAX).zip(&self.samples);
        atoms.filter(|&(_, &sample)| class.contains(sample)).map(|(atom, _)| atom).collect()
    }
}
