//! Finding occurrences in the letters of a block. An engine keeps nothing from one block to the
//! next, so any thread can take any block.

mod automaton;
mod bitset;
mod choice;
mod finding;
mod index;
mod lexicon;
mod product;
mod roster;
mod sites;
mod sorter;
mod zone;

use std::ops::Range;

pub use choice::Choice;
pub use finding::{Finding, Findings, Meaning};
pub use product::Product;
pub use roster::PlaneTaker;

use crate::alphabet::Classes;
use crate::input::{Block, Overlap};
use crate::options::Options;
use crate::pattern::Query;
use crate::vector::Kernels;
use automaton::{Automaton, MarkBuffers, Marker, ScanBuffers};
use bitset::{Bitset, Depth, PlaneBuffers};
use finding::Meanings;
use index::{Index, IndexBuffers, Scheduler};
use lexicon::{Lexicon, LexiconBuffers};
use product::TILE;
use roster::Roster;
use sorter::Sorter;

/// The engines that search one set of queries.
#[derive(Debug)]
pub struct Engines {
    automaton: Option<Automaton>,
    markers: Vec<Marker>,
    bitset: Option<Bitset>,
    index: Option<Index>,
    lexicon: Option<Lexicon>,
    pub meanings: Meanings,
    pub choices: Vec<Choice>,
    /// The queries that take planes, in order.
    pub plane_takers: Vec<PlaneTaker>,
    /// For the first slots, the planes that the automaton's occurrences go to, if any.
    planes_of_slot: Vec<Range<usize>>,
    /// The letters around a position that the engines look at.
    pub overlap: Overlap,
    pub kernels: Kernels,
    tile: usize,
}

/// The memory in which one thread runs the engines.
#[derive(Default)]
pub struct Scratch {
    automaton: ScanBuffers,
    markers: MarkBuffers,
    bitset: PlaneBuffers,
    index: IndexBuffers,
    lexicon: LexiconBuffers,
    sorter: Sorter,
}

impl Engines {
    pub fn new(queries: &[Query], classes: &Classes, options: &Options) -> Self {
        let kernels = Kernels::new(options.cpu_level);
        let mut scheduler = Scheduler::new(queries, classes, options.report);
        let choices = choice::choose(queries, classes, options, kernels.level(), &mut scheduler);
        let (mut roster, mut overlap) = (Roster::default(), Overlap::default());
        for ((number, query), choice) in (0..).zip(queries).zip(&choices) {
            overlap = overlap.max(choice.product.overlap(&query.motif));
            roster.add(number, query, choice, options);
        }
        let Roster {
            slots,
            strings,
            marked,
            assignments,
            enrolments,
            matrices,
            plane_takers,
            planes_of_slot,
            ..
        } = roster;
        let markers = marked
            .chunks(Marker::CAPACITY)
            .map(|strings| Marker::new(strings, classes, kernels))
            .collect();
        // A tile can hold an occurrence of every string at every position.
        let most_strings = queries.iter().map(|query| query.motif.strings.len()).max().unwrap_or(1);
        let tile = TILE.min((1 << 19) / most_strings).max(4 * overlap.total());
        let automaton = (!strings.is_empty()).then(|| Automaton::new(&strings, classes));
        let bitset =
            (!assignments.is_empty()).then(|| Bitset::new(&assignments, classes, kernels, tile));
        let index = (!enrolments.is_empty()).then(|| Index::new(&enrolments, scheduler, kernels));
        Self {
            automaton,
            markers,
            bitset,
            index,
            lexicon: (!matrices.is_empty()).then(|| Lexicon::new(matrices, kernels)),
            meanings: slots.finish(),
            choices,
            plane_takers,
            planes_of_slot,
            overlap,
            kernels,
            tile,
        }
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
        findings: &mut Findings,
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
        findings: &mut Findings,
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
        findings: &mut Findings,
    ) {
        let (before, letters) = (findings.list.len(), block.letters());
        let planes = self.plane_takers.last().map_or(0, |taker| taker.planes.end);
        findings.planes.resize_with(planes, Default::default);
        if let Some(automaton) = &self.automaton {
            for plane in self.planes_of_slot.iter().cloned().flatten() {
                findings.planes[plane].extend_with_zeros(tile.len());
            }
            let keep = |finding: Finding| match self.planes_of_slot.get(finding.slot().index()) {
                Some(rungs) if !rungs.is_empty() => {
                    for plane in
                        &mut findings.planes[rungs.start + usize::from(finding.cost())..rungs.end]
                    {
                        plane.set((finding.index() - findings.first) as u64);
                    }
                }
                _ => findings.list.push(finding),
            };
            automaton.find(classes, letters, tile.clone(), &mut scratch.automaton, keep);
        }
        for marker in &self.markers {
            marker.find(letters, tile.clone(), &mut scratch.markers, &mut findings.planes);
        }
        if let Some(index) = &self.index {
            index.find(classes, block, tile.clone(), &mut scratch.index, &mut findings.list);
        }
        if let Some(lexicon) = &self.lexicon {
            lexicon.find(classes, block, tile.clone(), &mut scratch.lexicon, &mut findings.list);
        }
        if let Some(bitset) = &self.bitset {
            bitset.find(depth, classes, block, tile, &mut scratch.bitset, findings);
        }
        scratch.sorter.sort(&mut findings.list[before..]);
    }
}
