//! Finding occurrences in the letters of a block. An engine keeps nothing from one block to the
//! next, so any thread can take any block.

mod automaton;
mod bitset;
mod choice;
mod finding;
mod index;
mod product;
mod zone;

use std::collections::HashMap;
use std::ops::Range;

pub use choice::Choice;
pub use finding::{Finding, Meaning};
pub use product::Product;

use crate::alphabet::Classes;
use crate::input::{Block, Overlap};
use crate::matcher::Template;
use crate::options::{Engine, Options};
use crate::pattern::Query;
use crate::vector::Kernels;
use automaton::{Automaton, ScanBuffers, SlottedString};
use bitset::{Assignment, Bitset, Depth, PlaneBuffers};
use finding::{Meanings, Slot, Slots};
use index::{Enrolment, Index, IndexBuffers, Scheduler};
use product::TILE;

/// The engines that search one set of queries.
#[derive(Debug)]
pub struct Engines {
    automaton: Option<Automaton>,
    bitset: Option<Bitset>,
    index: Option<Index>,
    pub meanings: Meanings,
    pub choices: Vec<Choice>,
    /// The letters around a position that the engines look at.
    pub overlap: Overlap,
    tile: usize,
}

/// The memory in which one thread runs the engines.
#[derive(Default)]
pub struct Scratch {
    automaton: ScanBuffers,
    bitset: PlaneBuffers,
    index: IndexBuffers,
}

impl Engines {
    pub fn new(queries: &[Query], classes: &Classes, options: &Options) -> Self {
        let kernels = Kernels::new(options.cpu_level);
        let mut scheduler = Scheduler::new(queries, classes, options.report);
        let choices = choice::choose(queries, classes, options, kernels.level(), &mut scheduler);
        let mut slots = Slots::default();
        let mut shared: HashMap<&Template, Slot> = HashMap::with_capacity(2 * queries.len());
        let (mut strings, mut assignments, mut enrolments) = (Vec::new(), Vec::new(), Vec::new());
        let mut overlap = Overlap::default();
        for ((number, query), choice) in (0..).zip(queries).zip(&choices) {
            overlap = overlap.max(choice.product.overlap(&query.motif));
            let meanings = query
                .strings()
                .map(|string| Meaning::Occurrence { query: number, string: string as u32 });
            if let Some(roles) = &choice.roles {
                let first_slot = slots.add_each(meanings);
                enrolments.push(Enrolment { motif: &query.motif, roles, first_slot });
                continue;
            }
            if choice.engine == Engine::Bitset {
                let first_slot = slots.add_each(meanings);
                assignments.push(Assignment {
                    motif: &query.motif,
                    product: choice.product,
                    sampled: choice.sampled,
                    first_slot,
                    hit_slot: slots.add(Meaning::Hit { query: number }),
                });
                continue;
            }
            for (matcher, meaning) in query.motif.strings.iter().zip(meanings) {
                if let Some(&slot) = matcher.template().and_then(|template| shared.get(template)) {
                    slots.share(slot, meaning);
                } else {
                    let slot = slots.add(meaning);
                    shared.extend(matcher.template().map(|template| (template, slot)));
                    strings.push(SlottedString { matcher, slot });
                }
            }
        }
        // A tile can hold an occurrence of every string at every position.
        let most_strings = queries.iter().map(|query| query.motif.strings.len()).max().unwrap_or(1);
        let tile = TILE.min((1 << 19) / most_strings).max(4 * overlap.total());
        let automaton = (!strings.is_empty()).then(|| Automaton::new(&strings, classes));
        let bitset =
            (!assignments.is_empty()).then(|| Bitset::new(&assignments, classes, kernels, tile));
        let index = (!enrolments.is_empty()).then(|| Index::new(&enrolments, scheduler, kernels));
        Self { automaton, bitset, index, meanings: slots.finish(), choices, overlap, tile }
    }

    /// The letters `owned`, cut into tiles of about one size.
    pub fn tiles(&self, owned: Range<usize>) -> impl Iterator<Item = Range<usize>> + use<> {
        let size = owned.len().div_ceil(owned.len().div_ceil(self.tile).max(1)).max(1);
        owned.clone().step_by(size).map(move |start| start..owned.end.min(start + size))
    }

    /// Appends what is found at the letters `tile` of `block`, in order of position.
    ///
    /// An occurrence may reach back into the record before; a hit never does.
    pub fn find(
        &self,
        classes: &Classes,
        block: &Block,
        tile: Range<usize>,
        scratch: &mut Scratch,
        findings: &mut Vec<Finding>,
    ) {
        self.find_to(Depth::Product, classes, block, tile, scratch, findings);
    }

    /// The same, with occurrences in place of hits.
    pub fn find_occurrences(
        &self,
        classes: &Classes,
        block: &Block,
        tile: Range<usize>,
        scratch: &mut Scratch,
        findings: &mut Vec<Finding>,
    ) {
        self.find_to(Depth::Occurrences, classes, block, tile, scratch, findings);
    }

    fn find_to(
        &self,
        depth: Depth,
        classes: &Classes,
        block: &Block,
        tile: Range<usize>,
        scratch: &mut Scratch,
        findings: &mut Vec<Finding>,
    ) {
        let before = findings.len();
        if let Some(automaton) = &self.automaton {
            automaton.find(
                classes,
                block.letters(),
                tile.clone(),
                &mut scratch.automaton,
                findings,
            );
        }
        if let Some(index) = &self.index {
            index.find(classes, block, tile.clone(), &mut scratch.index, findings);
        }
        if let Some(bitset) = &self.bitset {
            bitset.find(depth, classes, block, tile, &mut scratch.bitset, findings);
        }
        // They come as a few sorted runs, which a stable sort just merges.
        findings[before..].sort_by_key(Finding::rank);
    }
}
