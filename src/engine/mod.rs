//! Finding occurrences in the letters of a block. An engine keeps nothing from one block to the
//! next, so any thread can take any block.

mod automaton;
mod bitset;
mod choice;
mod finding;

use std::collections::HashMap;
use std::ops::Range;

pub use choice::Choice;
pub use finding::{Finding, Meaning, Slot};

use crate::alphabet::Classes;
use crate::input::{Block, Overlap};
use crate::options::{Engine, Options};
use crate::pattern::{PatternString, Query};
use crate::vector::Kernels;
use automaton::Automaton;
use bitset::{Bitset, Task};
use finding::{Meanings, Product};

/// The letters searched at a time: few enough for their planes to stay in the processor's cache.
const TILE: usize = 32 << 10;

/// The engines that search one set of queries.
#[derive(Debug)]
pub struct Engines {
    automaton: Option<Automaton>,
    bitset: Option<Bitset>,
    pub meanings: Meanings,
    pub choices: Vec<Choice>,
    /// The letters around a position that the engines look at.
    pub overlap: Overlap,
    tile: usize,
}

/// The memory in which one thread runs the engines.
#[derive(Default)]
pub struct Scratch {
    automaton: automaton::Scratch,
    bitset: bitset::Scratch,
}

impl Engines {
    pub fn new(queries: &[Query], classes: &Classes, options: &Options) -> Self {
        let kernels = Kernels::new(options.cpu_level);
        let choices = choice::choose(queries, classes, options, kernels.level());
        let mut meanings: Vec<Vec<Meaning>> = Vec::new();
        let mut shared: HashMap<&PatternString, Slot> = HashMap::with_capacity(2 * queries.len());
        let (mut strings, mut tasks) = (Vec::new(), Vec::new());
        let mut overlap = Overlap::default();
        for (index, (query, choice)) in queries.iter().zip(&choices).enumerate() {
            overlap = overlap.max(choice.product.overlap(&query.motif));
            let places = query.strings().map(|string| Meaning::occurrence(index, query, string));
            if choice.engine == Engine::Automaton {
                for (string, meaning) in query.motif.strings.iter().zip(places) {
                    let slot = *shared.entry(string).or_insert_with(|| {
                        strings.push((string, Slot::new(meanings.len())));
                        meanings.push(Vec::new());
                        Slot::new(meanings.len() - 1)
                    });
                    meanings[slot.index()].push(meaning);
                }
            } else {
                tasks.push(Task {
                    motif: &query.motif,
                    product: choice.product,
                    sampled: choice.sampled,
                    slot: Slot::new(meanings.len()),
                });
                match choice.product {
                    Product::Ends | Product::Starts => {
                        meanings.push(vec![Meaning::Hit { query: index as u32 }])
                    }
                    Product::Spans => meanings.push(vec![Meaning::Span { query: index as u32 }]),
                    Product::Occurrences | Product::UsefulOccurrences => {
                        meanings.extend(places.map(|meaning| vec![meaning]))
                    }
                }
            }
        }
        // A tile can hold an occurrence of every string at every position.
        let most_strings = queries.iter().map(|query| query.motif.strings.len()).max().unwrap_or(1);
        let tile = TILE.min((1 << 19) / most_strings).max(4 * overlap.total());
        let automaton = (!strings.is_empty()).then(|| Automaton::new(&strings, classes));
        let bitset = (!tasks.is_empty()).then(|| Bitset::new(&tasks, classes, kernels, tile));
        Self { automaton, bitset, meanings: Meanings::new(&meanings), choices, overlap, tile }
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
        if let Some(bitset) = &self.bitset {
            bitset.find(classes, block, tile, &mut scratch.bitset, findings);
        }
        // They come as a few sorted runs, which a stable sort just merges.
        findings[before..].sort();
    }
}
