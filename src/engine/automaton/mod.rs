//! The automaton engine: one Aho-Corasick automaton finds the occurrences of all strings.
//!
//! A string with mismatches, or with too many spellings, enters it as [`seeds`], and is checked
//! wherever one of them occurs.

mod aho_corasick;
mod filter;
pub mod seeds;

use std::ops::Range;

use super::{Finding, Slot};
use crate::alphabet::{Atoms, ClassId, Classes};
use crate::pattern::PatternString;
use aho_corasick::{AhoCorasick, Builder, Lanes};
pub use filter::SHORTEST_FILTERED;
use filter::{Candidates, Filter};

/// About the most states that spelling out classes may add.
const SPELLING_STATES: usize = 1 << 20;

/// What it means that a keyword of the automaton occurs.
#[derive(Debug)]
struct Keyword {
    slot: Slot,
    /// The letters of the string that follow the keyword.
    tail: u32,
    /// The string, where the keyword alone does not prove an occurrence.
    unproven: Option<u32>,
    /// A letter that must match, and is tried before the others: how far it lies before the last.
    guard: (u32, ClassId),
}

#[derive(Debug)]
pub struct Automaton {
    automaton: AhoCorasick,
    filter: Option<Filter>,
    keywords: Vec<Keyword>,
    /// The keywords without letters, which occur everywhere.
    empty_keywords: Vec<u32>,
    unproven: Vec<PatternString>,
    longest_string: usize,
}

#[derive(Default)]
pub struct Scratch {
    lanes: Lanes,
    candidates: Candidates,
    verified: Vec<Finding>,
}

impl Automaton {
    pub fn new(strings: &[(&PatternString, Slot)], classes: &Classes) -> Self {
        let mut is_used = vec![false; classes.len()];
        strings
            .iter()
            .flat_map(|(string, _)| &string.classes)
            .for_each(|id| is_used[id.index()] = true);
        let atoms =
            Atoms::new(classes.ids().filter(|id| is_used[id.index()]).map(|id| &classes[id]));
        let members = atoms.of_each(classes);
        let letters: usize = strings.iter().map(|(string, _)| string.len()).sum();
        let most_spellings = (SPELLING_STATES / letters).clamp(1, seeds::MOST_SPELLINGS);

        let mut builder = Builder::new(&atoms);
        let (mut keywords, mut empty_keywords, mut unproven) = (Vec::new(), Vec::new(), Vec::new());
        let mut spellings = Vec::new();
        for &(string, slot) in strings {
            let seeds = seeds::choose(string, classes, &members, most_spellings);
            let needs_proof = seeds.iter().any(|seed| !seed.is_whole);
            unproven.extend(needs_proof.then(|| string.clone()));
            for seed in seeds {
                let number = keywords.len() as u32;
                let tail = (string.len() - seed.letters.end) as u32;
                keywords.push(Keyword {
                    slot,
                    tail,
                    unproven: needs_proof.then(|| unproven.len() as u32 - 1),
                    guard: seeds::guard(string, &seed, classes),
                });
                if seed.letters.is_empty() {
                    empty_keywords.push(number);
                    continue;
                }
                seeds::spell(&string.classes[seed.letters], &members, |spelling| {
                    builder.insert(spelling, number);
                    spellings.push(spelling.to_vec());
                });
            }
        }
        Self {
            automaton: builder.build(),
            filter: Filter::new(&spellings, &atoms),
            keywords,
            empty_keywords,
            unproven,
            longest_string: strings.iter().map(|(string, _)| string.len()).max().unwrap_or(1),
        }
    }

    /// Appends the occurrences that end at the letters `tile`.
    pub fn find(
        &self,
        classes: &Classes,
        letters: &[u8],
        tile: Range<usize>,
        Scratch { lanes, candidates, verified }: &mut Scratch,
        findings: &mut Vec<Finding>,
    ) {
        let from = (tile.start + 1).saturating_sub(self.longest_string);
        let text = &letters[from..tile.end];
        let mut report = |index: usize, number: u32| {
            let keyword = &self.keywords[number as usize];
            let last = from + index + keyword.tail as usize;
            let (distance, guard) = keyword.guard;
            let is_guarded = |index: usize| classes[guard].contains(letters[index]);
            if !tile.contains(&last) || !last.checked_sub(distance as usize).is_some_and(is_guarded)
            {
                return;
            }
            let Some(string) = keyword.unproven.map(|string| &self.unproven[string as usize])
            else {
                return findings.push(Finding::new(last, keyword.slot, 0));
            };
            let first = (last + 1).checked_sub(string.len());
            let mismatches = first.and_then(|first| {
                classes.mismatches(&string.classes, &letters[first..=last], string.mismatches)
            });
            verified
                .extend(mismatches.map(|mismatches| Finding::new(last, keyword.slot, mismatches)));
        };
        if let Some(filter) = &self.filter {
            // Scanned as one text, the stretches fill the lanes, whose cache misses then overlap.
            filter.gather(text, candidates);
            let mut places = candidates.places();
            self.automaton.scan(&candidates.letters, lanes, &mut |index, number| {
                report(places(index), number)
            });
        } else {
            self.automaton.scan(text, lanes, &mut report);
        }
        for &number in &self.empty_keywords {
            (0..text.len()).for_each(|index| report(index, number));
        }
        // Several seeds can lead to one occurrence.
        verified.sort_unstable();
        verified.dedup();
        findings.append(verified);
    }
}
