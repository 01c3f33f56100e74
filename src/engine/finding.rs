//! What the engines hand on.

use std::ops::Range;

use super::product::Product;
use crate::chain::{Bits, Occurrence, Quality, Span};
use crate::input::Block;
use crate::matcher::Fit;

/// A number that stands for some [`Meaning`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot(u32);

impl Slot {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The slot that comes `count` after this one.
    pub fn plus(self, count: usize) -> Self {
        Self(self.0 + count as u32)
    }
}

/// Something found at a letter of a block: an occurrence that ends there, or a hit that starts there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Finding {
    index: u32,
    slot: Slot,
    length: u32,
    quality: Quality,
}

impl Finding {
    #[inline]
    pub fn new(index: usize, slot: Slot, fit: Fit) -> Self {
        Self { index: index as u32, slot, length: fit.length as u32, quality: fit.quality }
    }

    /// The hit that `product` makes of a match at the `letters` of `block`, if they lie in one record.
    #[inline(always)]
    pub fn hit(
        product: Product,
        block: &Block,
        letters: Range<usize>,
        slot: Slot,
        cost: u8,
    ) -> Option<Self> {
        debug_assert!(product.is_hits());
        let (index, length) = match product {
            Product::Ends => (letters.end - 1, 1),
            Product::Starts => (letters.start, 1),
            _ => (letters.start, letters.len()),
        };
        let is_in_one_record = block.boundaries(letters.start + 1..letters.end).next().is_none();
        is_in_one_record.then(|| Self::new(index, slot, Fit::plain(length, cost)))
    }

    /// The index of the letter in its block.
    #[inline]
    pub fn index(&self) -> usize {
        self.index as usize
    }

    #[inline]
    pub fn length(&self) -> usize {
        self.length as usize
    }

    #[inline]
    pub fn slot(&self) -> Slot {
        self.slot
    }

    #[inline]
    pub fn cost(&self) -> u8 {
        self.quality.cost
    }

    /// Orders findings by their letter, and then by slot.
    #[inline]
    pub fn rank(&self) -> u64 {
        u64::from(self.index) << 32 | u64::from(self.slot.0)
    }

    /// As an occurrence that ends at `position`, unless it would reach back into the record before.
    #[inline]
    pub fn occurrence(&self, string: u32, position: u64) -> Option<Occurrence> {
        let length = u64::from(self.length);
        (length <= position).then(|| {
            Occurrence::ending_at(position, length, string as usize, 0).with_quality(self.quality)
        })
    }

    /// As a hit that starts at `position`.
    #[inline]
    pub fn span(&self, position: u64) -> Span {
        Span { start: position, end: position + u64::from(self.length) - 1, cost: self.cost() }
    }
}

/// All that was found in some letters of a block.
#[derive(Debug, Default)]
pub struct Findings {
    /// In order of position.
    pub list: Vec<Finding>,
    /// For the queries that take [planes](super::Product::Planes): where each string ends, with at
    /// most each cost.
    pub planes: Vec<Bits>,
    /// The index of the letter with which the planes start.
    pub first: usize,
}

impl Findings {
    /// Makes way for what is found from the letter `first` on.
    pub fn clear(&mut self, first: usize) {
        self.list.clear();
        self.planes.iter_mut().for_each(Bits::clear);
        self.first = first;
    }
}

/// What a finding is to one query.
#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    /// `string` is its index in the query's shape.
    Occurrence { query: u32, string: u32 },
    /// A row of the report.
    Hit { query: u32 },
}

impl Meaning {
    #[inline]
    pub fn query(self) -> u32 {
        match self {
            Self::Occurrence { query, .. } | Self::Hit { query } => query,
        }
    }
}

/// The slots as they are given out.
#[derive(Default)]
pub struct Slots {
    count: u32,
    meanings: Vec<(Slot, Meaning)>,
}

impl Slots {
    /// Gives each of `meanings` a slot, and returns the first.
    pub fn add_each(&mut self, meanings: impl Iterator<Item = Meaning>) -> Slot {
        let first = Slot(self.count);
        for meaning in meanings {
            self.add(meaning);
        }
        first
    }

    pub fn add(&mut self, meaning: Meaning) -> Slot {
        let slot = Slot(self.count);
        self.count += 1;
        self.share(slot, meaning);
        slot
    }

    /// Gives `slot` one more meaning.
    pub fn share(&mut self, slot: Slot, meaning: Meaning) {
        self.meanings.push((slot, meaning));
    }

    pub fn finish(mut self) -> Meanings {
        self.meanings.sort_by_key(|&(slot, _)| slot);
        let of_slot = |same_slot: &[(Slot, Meaning)]| match same_slot {
            &[(_, only)] => SlotMeanings::One(only),
            _ => SlotMeanings::Several(same_slot.iter().map(|&(_, meaning)| meaning).collect()),
        };
        Meanings(self.meanings.chunk_by(|one, other| one.0 == other.0).map(of_slot).collect())
    }
}

/// What a finding in each slot means. A shared string has a meaning wherever it stands.
#[derive(Debug)]
pub struct Meanings(Vec<SlotMeanings>);

/// Most slots have one, which is then read without a second cache miss.
#[derive(Debug)]
enum SlotMeanings {
    One(Meaning),
    Several(Box<[Meaning]>),
}

impl Meanings {
    #[inline]
    pub fn of(&self, finding: &Finding) -> &[Meaning] {
        match &self.0[finding.slot.index()] {
            SlotMeanings::One(only) => std::slice::from_ref(only),
            SlotMeanings::Several(all) => all,
        }
    }
}
