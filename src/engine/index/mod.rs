//! The index engine, for many strings with mismatches: tables of their grams say where each may
//! occur, and the strings that are too short for that are sought near those.

mod buckets;
mod codes;
mod company;
mod filing;
mod grams;
mod placed;
mod rigid;
mod schedule;
mod stencil;
mod table;

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::{Simd, dispatch};

use super::finding::{Finding, Slot};
use super::product::Product;
use super::sorter::Sorter;
use crate::alphabet::Classes;
use crate::input::{Block, Overlap};
use crate::matcher::Matcher;
use crate::pattern::Motif;
use crate::vector::{Kernels, prefetch};
use buckets::Sighting;
use codes::{CodedText, Coding};
use company::{Companion, Sought};
use filing::{ZonedTable, build_tables};
use rigid::{CodedWindow, Rigid};
pub use schedule::{Roles, Scheduler};
use table::Candidate;

/// How many candidates ahead their motifs are asked for.
const PREFETCHED: usize = 16;

/// What is asked of the index for one query.
pub struct Enrolment<'a> {
    pub motif: &'a Motif,
    pub roles: &'a Roles,
    /// The slot of the occurrences of its first string. Those of the others follow.
    pub first_slot: Slot,
    pub hit_slot: Slot,
}

#[derive(Debug)]
struct Member {
    matcher: Arc<dyn Matcher>,
    slot: Slot,
}

#[derive(Debug)]
pub struct Index {
    kernels: Kernels,
    coding: Coding,
    tables: Vec<ZonedTable>,
    members: Vec<Member>,
    /// For the first members, the motif whose whole match each candidate is verified as, if any.
    wholes: Vec<Option<Rigid>>,
    /// Those of each member in turn. A candidate without them is of no use.
    companions: Vec<Companion>,
    /// Where the companions of each member start, and where the last end.
    company_bounds: Vec<u32>,
    overlap: Overlap,
}

#[derive(Default)]
pub struct IndexBuffers {
    text: CodedText,
    starts: Vec<u32>,
    sightings: Vec<Sighting>,
    candidates: Vec<Candidate>,
    hits: Vec<Finding>,
    sorter: Sorter,
    /// For each companion.
    sought: Vec<Sought>,
    sieved: Vec<usize>,
    /// The candidates that are left to verify, as keys that sort by position.
    kept: Vec<u64>,
}

impl Index {
    pub fn new(enrolments: &[Enrolment<'_>], scheduler: Scheduler<'_>, kernels: Kernels) -> Self {
        let classes = scheduler.classes;
        let queries = enrolments.iter().map(|enrolment| (enrolment.motif, enrolment.roles));
        let mut index = Self {
            kernels,
            tables: build_tables(queries, &scheduler),
            coding: scheduler.coding,
            members: Vec::new(),
            wholes: Vec::new(),
            companions: Vec::new(),
            company_bounds: vec![0],
            overlap: Overlap::default(),
        };
        enrolments.iter().for_each(|enrolment| index.enrol(enrolment, classes));
        index
    }

    fn enrol(&mut self, enrolment: &Enrolment<'_>, classes: &Classes) {
        let &Enrolment { motif, roles, first_slot, hit_slot } = enrolment;
        self.overlap = self.overlap.max(roles.product.overlap(motif));
        let first = self.members.len() as u32;
        for (string, matcher) in motif.strings.iter().enumerate() {
            let is_filed = roles.filed.iter().any(|filed| filed.string == string);
            if is_filed && roles.product == Product::UsefulOccurrences {
                let others = (0..motif.strings.len()).filter(|&other| other != string);
                self.companions.extend(
                    others.map(|other| Companion::new(motif, first, string, other, &self.coding)),
                );
            }
            self.company_bounds.push(self.companions.len() as u32);
            if is_filed && roles.product.is_hits() {
                self.wholes.resize_with(self.members.len(), || None);
                self.wholes.push(Some(Rigid::new(motif, string, roles.product, hit_slot, classes)));
            }
            self.members.push(Member { matcher: matcher.clone(), slot: first_slot.plus(string) });
        }
    }

    /// The indices of the companions of a candidate.
    #[inline(always)]
    fn company(&self, candidate: &Candidate) -> Range<usize> {
        let bounds = &self.company_bounds[candidate.string as usize..][..2];
        bounds[0] as usize..bounds[1] as usize
    }

    /// Appends the occurrences that end at the letters `tile`, but for some that are of no use.
    pub fn find(
        &self,
        classes: &Classes,
        block: &Block,
        tile: Range<usize>,
        buffers: &mut IndexBuffers,
        findings: &mut Vec<Finding>,
    ) {
        let window = self.overlap.around(&tile, block.letters().len());
        self.list_candidates(block, &window, buffers);
        if !self.wholes.is_empty() {
            let IndexBuffers { text, candidates, hits, sorter, .. } = buffers;
            let window = CodedWindow { block, start: window.start, text };
            self.kernels.accelerate(
                #[inline(always)]
                || self.take_hits(classes, &window, candidates, hits),
            );
            // A match may be found by several of its strings, and each by several of its grams.
            sorter.sort(hits);
            hits.dedup();
            findings.extend(hits.drain(..).filter(|hit| tile.contains(&hit.index())));
        }
        let letters = &block.letters()[window.clone()];
        dispatch!(self.kernels.token(), simd => self.seek_company(simd, classes, letters, buffers));
        buffers.kept.sort_unstable();
        buffers.kept.dedup();
        for Candidate { string, last } in buffers.kept.iter().copied().map(Candidate::from_key) {
            let (member, last) = (&self.members[string as usize], window.start + last as usize);
            if tile.contains(&last) {
                let mut keep = |fit| findings.push(Finding::new(last, member.slot, fit));
                member.matcher.verify(classes, &block.letters()[..=last], &mut keep);
            }
        }
    }

    /// Takes out the candidates that are verified as whole matches, and lists their hits.
    #[inline(always)]
    fn take_hits(
        &self,
        classes: &Classes,
        window: &CodedWindow<'_>,
        candidates: &mut Vec<Candidate>,
        hits: &mut Vec<Finding>,
    ) {
        let mut left = 0;
        for index in 0..candidates.len() {
            if let Some(later) = candidates.get(index + PREFETCHED) {
                prefetch(&self.wholes, later.string as usize);
            }
            let candidate = candidates[index];
            if let Some(Some(whole)) = self.wholes.get(candidate.string as usize) {
                hits.extend(whole.hit(classes, window, candidate.last as usize));
            } else {
                candidates[left] = candidate;
                left += 1;
            }
        }
        candidates.truncate(left);
    }

    /// Lists the candidates in the letters `window`, counted from its first.
    fn list_candidates(&self, block: &Block, window: &Range<usize>, buffers: &mut IndexBuffers) {
        let IndexBuffers { text, starts, sightings, candidates, .. } = buffers;
        let letters = &block.letters()[window.clone()];
        self.kernels.accelerate(
            #[inline(always)]
            || text.encode(letters, &self.coding, self.kernels),
        );
        candidates.clear();
        for zoned in &self.tables {
            starts.clear();
            self.kernels.accelerate(
                #[inline(always)]
                || zoned.probe(block, window, text, starts),
            );
            self.kernels.accelerate(
                #[inline(always)]
                || zoned.table.look_up(text, starts, sightings, candidates),
            );
        }
        candidates.retain(|candidate| (candidate.last as usize) < window.len());
    }

    /// Keeps the candidates that may have their company, and the occurrences that are that company.
    #[inline(always)]
    fn seek_company<S: Simd>(
        &self,
        simd: S,
        classes: &Classes,
        letters: &[u8],
        buffers: &mut IndexBuffers,
    ) {
        let IndexBuffers { text, candidates, sought, sieved, kept, .. } = buffers;
        sought.resize(self.companions.len(), Sought::default());
        for candidate in candidates.iter() {
            sought[self.company(candidate)].fill(Sought::default());
        }
        if !self.companions.is_empty() && !candidates.is_empty() {
            text.mark_symbols();
        }
        kept.clear();
        'candidates: for candidate in candidates.iter() {
            for index in self.company(candidate) {
                let (companion, sought) = (&self.companions[index], &mut sought[index]);
                for lasts in sought.widen(companion.lasts(candidate.last, letters.len())) {
                    companion.sieve(simd, text, lasts, sieved);
                }
                for last in sieved.drain(..) {
                    if self.members[companion.string as usize]
                        .matcher
                        .occurs(classes, &letters[..=last])
                    {
                        kept.push(Candidate { string: companion.string, last: last as u32 }.key());
                        sought.is_found = true;
                    }
                }
                if !sought.is_found {
                    continue 'candidates;
                }
            }
            kept.push(candidate.key());
        }
    }
}
