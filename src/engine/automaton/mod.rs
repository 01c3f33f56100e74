//! The automaton engine: one Aho-Corasick automaton finds the occurrences of all strings.
//!
//! A string with mismatches, or with too many spellings, enters it as [seeds](Seed), and is verified
//! wherever one of them occurs.

mod aho_corasick;
mod filter;
mod marker;

use std::cmp::Reverse;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use super::finding::{Finding, Slot};
use crate::alphabet::{Atoms, Classes};
use crate::matcher::seeds::{Guard, MOST_SPELLINGS, Seed, Spellings};
use crate::matcher::{Fit, Matcher};
use aho_corasick::{AhoCorasick, Lanes, Trie};
pub use filter::SHORTEST_FILTERED;
use filter::{Candidates, GramFilter};
pub use marker::{MarkBuffers, MarkedString, Marker};

/// About the most states that spelling out classes may add.
const SPELLING_STATES: usize = 1 << 20;

/// A string, and the slot of its occurrences.
pub struct SlottedString<'a> {
    pub matcher: &'a Arc<dyn Matcher>,
    pub slot: Slot,
}

/// What it means that a keyword of the automaton occurs.
#[derive(Debug)]
struct Keyword {
    slot: Slot,
    length: u32,
    /// How many letters of an occurrence may follow the keyword.
    tails: RangeInclusive<u32>,
    /// The string, where the keyword alone does not prove an occurrence.
    unproven: Option<Arc<dyn Matcher>>,
    guard: Guard,
}

#[derive(Debug)]
pub struct Automaton {
    automaton: AhoCorasick,
    filter: Option<GramFilter>,
    keywords: Vec<Keyword>,
    /// The keywords without letters, which occur everywhere.
    empty_keywords: Vec<u32>,
    longest_string: usize,
}

#[derive(Default)]
pub struct ScanBuffers {
    lanes: Lanes,
    candidates: Candidates,
    verified: Vec<Finding>,
    /// The last letters, each with its keyword, at which strings of varying length are to be verified.
    postponed: Vec<(usize, u32)>,
}

impl Automaton {
    pub fn new(strings: &[SlottedString<'_>], classes: &Classes) -> Self {
        let atoms = atoms_of(strings, classes);
        let lengths = strings.iter().map(|string| string.matcher.lengths().max as usize);
        let most_spellings =
            (SPELLING_STATES / lengths.clone().sum::<usize>().max(1)).clamp(1, MOST_SPELLINGS);
        let spellings = Spellings::new(&atoms, classes, most_spellings);

        let mut trie = Trie::new(&atoms);
        let (mut keywords, mut empty_keywords, mut spelled) = (Vec::new(), Vec::new(), Vec::new());
        for &SlottedString { matcher, slot } in strings {
            for Seed { classes, tails, is_whole, guard, .. } in matcher.seeds(classes, &spellings) {
                let length = classes.len() as u32;
                // Seeds that differ in their letters alone share a keyword.
                let is_alike = |last: &Keyword| {
                    (last.slot, last.length, &last.tails, last.guard)
                        == (slot, length, &tails, guard)
                };
                if !keywords.last().is_some_and(is_alike) {
                    keywords.push(Keyword {
                        slot,
                        length,
                        tails,
                        unproven: (!is_whole).then(|| matcher.clone()),
                        guard,
                    });
                }
                let number = keywords.len() as u32 - 1;
                if classes.is_empty() {
                    empty_keywords.push(number);
                    continue;
                }
                spellings.list(&classes, |spelling| {
                    trie.insert(spelling, number);
                    spelled.push(spelling.to_vec());
                });
            }
        }
        Self {
            automaton: trie.build(),
            filter: GramFilter::new(&spelled, &atoms),
            keywords,
            empty_keywords,
            longest_string: lengths.max().unwrap_or(1),
        }
    }

    /// Calls `found` with the occurrences that end at the letters `tile`.
    pub fn find(
        &self,
        classes: &Classes,
        letters: &[u8],
        tile: Range<usize>,
        ScanBuffers { lanes, candidates, verified, postponed }: &mut ScanBuffers,
        mut found: impl FnMut(Finding),
    ) {
        let from = (tile.start + 1).saturating_sub(self.longest_string);
        let text = &letters[from..tile.end];
        let mut report = |index: usize, number: u32| {
            let keyword = &self.keywords[number as usize];
            let last = from + index + *keyword.tails.start() as usize;
            if keyword.tails.start() < keyword.tails.end() {
                let lasts = last.max(tile.start)
                    ..tile.end.min(from + index + *keyword.tails.end() as usize + 1);
                return postponed.extend(lasts.map(|last| (last, number)));
            }
            if !tile.contains(&last) {
                return;
            }
            let Some(matcher) = &keyword.unproven else {
                let fit = Fit::plain(keyword.length as usize, 0);
                return found(Finding::new(last, keyword.slot, fit));
            };
            let guarded = last.checked_sub(keyword.guard.distance as usize);
            if guarded.is_some_and(|index| classes[keyword.guard.class].contains(letters[index])) {
                let mut keep = |fit| verified.push(Finding::new(last, keyword.slot, fit));
                matcher.verify(classes, &letters[..=last], &mut keep);
            }
        };
        if let Some(filter) = &self.filter {
            // Scanned as one text, the stretches fill the lanes, whose cache misses then overlap.
            filter.gather(text, candidates);
            let mut indices = candidates.indices_in_text();
            self.automaton.scan(&candidates.letters, lanes, &mut |index, number| {
                report(indices(index), number)
            });
        } else {
            self.automaton.scan(text, lanes, &mut report);
        }
        for &number in &self.empty_keywords {
            (0..text.len()).for_each(|index| report(index, number));
        }
        // Several seeds can lead to one occurrence.
        postponed.sort_unstable();
        postponed.dedup_by_key(|&mut (last, number)| (last, self.keywords[number as usize].slot));
        for (last, number) in postponed.drain(..) {
            let Keyword { slot, unproven, .. } = &self.keywords[number as usize];
            let mut keep = |fit| found(Finding::new(last, *slot, fit));
            if let Some(matcher) = unproven {
                matcher.verify(classes, &letters[..=last], &mut keep);
            }
        }
        verified.sort_unstable_by_key(|finding| (finding.rank(), Reverse(finding.length())));
        verified.dedup();
        verified.drain(..).for_each(found);
    }
}

/// The atoms of the classes that the seeds of `strings` may have.
fn atoms_of(strings: &[SlottedString<'_>], classes: &Classes) -> Atoms {
    let mut is_used = vec![false; classes.len()];
    for string in strings {
        match string.matcher.letters() {
            Some(template) => template.classes.iter().for_each(|id| is_used[id.index()] = true),
            None => is_used.fill(true),
        }
    }
    Atoms::new(classes.ids().filter(|id| is_used[id.index()]).map(|id| &classes[id]))
}
