//! What the engines hand on.

use crate::input::Overlap;
use crate::pattern::{Motif, Query};

/// A number that stands for some [`Meaning`]s. It fits in 24 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(u32);

impl Slot {
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Something found at a letter of a block. Findings sort by that letter, and then by slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Finding(u64);

impl Finding {
    #[inline]
    pub fn new(index: usize, slot: Slot, detail: u8) -> Self {
        Self((index as u64) << 32 | u64::from(slot.0) << 8 | u64::from(detail))
    }

    /// The index of the letter in its block.
    #[inline]
    pub fn index(self) -> usize {
        (self.0 >> 32) as usize
    }

    #[inline]
    pub fn slot(self) -> Slot {
        Slot(self.0 as u32 >> 8)
    }

    /// Its mismatches or, for a [`Meaning::Span`], its length less one.
    #[inline]
    pub fn detail(self) -> u8 {
        self.0 as u8
    }
}

/// What a finding says of one query.
#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    /// A string of `length` letters ends here. `string` is its place in the query's shape.
    Occurrence { query: u32, string: u32, length: u32 },
    /// A match ends here, in the direction of the query's strand.
    Hit { query: u32 },
    /// A match without mismatches starts here.
    Span { query: u32 },
}

impl Meaning {
    pub fn occurrence(index: usize, query: &Query, string: usize) -> Self {
        let length = query.shape.lengths[string] as u32;
        Self::Occurrence { query: index as u32, string: string as u32, length }
    }
}

/// What a finding in each slot means. A shared string has a meaning for each of its places.
#[derive(Debug)]
pub struct Meanings {
    all: Vec<Meaning>,
    /// Where the meanings of each slot start, and where the last end.
    bounds: Vec<u32>,
}

impl Meanings {
    pub fn new(of_each_slot: &[Vec<Meaning>]) -> Self {
        let mut meanings = Self { all: Vec::new(), bounds: vec![0] };
        for slot in of_each_slot {
            meanings.all.extend(slot);
            meanings.bounds.push(meanings.all.len() as u32);
        }
        meanings
    }

    #[inline]
    pub fn of(&self, finding: Finding) -> &[Meaning] {
        let slot = finding.slot().index();
        &self.all[self.bounds[slot] as usize..self.bounds[slot + 1] as usize]
    }
}

/// How much of the chaining an engine does for a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    /// None: it finds every occurrence.
    Occurrences,
    /// It drops occurrences that are part of no match, as the paper's black box drops chunks.
    UsefulOccurrences,
    /// All: it finds the last letter of each match.
    Ends,
    /// All: it finds the first letter of each match.
    Starts,
    /// All: it finds each start with each of its lengths. Matches are exact, and fit in a word.
    Spans,
}

impl Product {
    pub fn is_hits(self) -> bool {
        matches!(self, Self::Ends | Self::Starts | Self::Spans)
    }

    /// The letters around a finding that decide it.
    pub fn overlap(self, motif: &Motif) -> Overlap {
        let (string, rest) = (motif.longest_string() - 1, motif.extent().max as usize - 1);
        match self {
            Self::Occurrences => Overlap { behind: string, ahead: 0 },
            Self::UsefulOccurrences => Overlap { behind: rest, ahead: rest },
            Self::Ends => Overlap { behind: rest, ahead: 0 },
            Self::Starts | Self::Spans => Overlap { behind: 0, ahead: rest },
        }
    }
}
