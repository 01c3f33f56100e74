//! The index engine, for many strings with mismatches: tables of their grams say where each may
//! occur, and the strings that are too short for that are sought near those.

mod codes;
mod company;
mod grams;
mod rigid;
mod schedule;
mod table;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use fearless_simd::{Simd, dispatch};

use super::finding::{Finding, Slot};
use super::product::Product;
use super::zone::Zone;
use crate::alphabet::Classes;
use crate::input::{Block, Overlap};
use crate::matcher::Matcher;
use crate::pattern::Motif;
use crate::vector::Kernels;
use codes::{CodeSet, CodedText, Coding};
use company::{Companion, Sought};
use rigid::Rigid;
pub use schedule::{Roles, Scheduler};
use table::{Candidate, Filing, GramTable};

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
    /// Its motif, if each candidate is verified as a whole match.
    whole: Option<Box<Rigid>>,
}

#[derive(Debug)]
struct ZonedTable {
    table: GramTable,
    /// Where its grams start, unless that is anywhere.
    zone: Option<Zone>,
}

#[derive(Debug)]
pub struct Index {
    kernels: Kernels,
    coding: Coding,
    tables: Vec<ZonedTable>,
    members: Vec<Member>,
    /// Those of each member in turn. A candidate without them is of no use.
    companions: Vec<Companion>,
    /// Where the companions of each member start, and where the last end.
    company_bounds: Vec<u32>,
    may_repeat_hits: bool,
    overlap: Overlap,
}

#[derive(Default)]
pub struct IndexBuffers {
    text: CodedText,
    starts: Vec<u32>,
    candidates: Vec<Candidate>,
    /// For each companion.
    sought: Vec<Sought>,
    sieved: Vec<usize>,
    /// The candidates that are left to verify, as keys that sort by position.
    kept: Vec<u64>,
}

impl Index {
    pub fn new(enrolments: &[Enrolment<'_>], scheduler: Scheduler<'_>, kernels: Kernels) -> Self {
        let may_repeat_hits = |Enrolment { roles, .. }: &Enrolment<'_>| {
            roles.product.is_hits() && roles.filed.len() > 1
        };
        let mut index = Self {
            kernels,
            tables: build_tables(enrolments, &scheduler),
            coding: scheduler.coding,
            members: Vec::new(),
            companions: Vec::new(),
            company_bounds: vec![0],
            may_repeat_hits: enrolments.iter().any(may_repeat_hits),
            overlap: Overlap::default(),
        };
        enrolments.iter().for_each(|enrolment| index.enrol(enrolment));
        index
    }

    fn enrol(&mut self, &Enrolment { motif, roles, first_slot, hit_slot }: &Enrolment<'_>) {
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
            let whole = || Box::new(Rigid::new(motif, string, roles.product, hit_slot));
            self.members.push(Member {
                matcher: matcher.clone(),
                slot: first_slot.plus(string),
                whole: (is_filed && roles.product.is_hits()).then(whole),
            });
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
        let letters = &block.letters()[window.clone()];
        dispatch!(self.kernels.token(), simd => self.seek_company(simd, classes, letters, buffers));
        buffers.kept.sort_unstable();
        buffers.kept.dedup();
        let before = findings.len();
        for Candidate { string, last } in buffers.kept.iter().copied().map(Candidate::from_key) {
            let (member, last) = (&self.members[string as usize], window.start + last as usize);
            if let Some(whole) = &member.whole {
                findings.extend(
                    whole.hit(classes, block, last).filter(|hit| tile.contains(&hit.index())),
                );
            } else if tile.contains(&last) {
                let mut keep = |fit| findings.push(Finding::new(last, member.slot, fit));
                member.matcher.verify(classes, &block.letters()[..=last], &mut keep);
            }
        }
        // A whole match may be found by several of its strings.
        if self.may_repeat_hits {
            let mut found = findings.split_off(before);
            found.sort_by_key(Finding::rank);
            found.dedup();
            findings.append(&mut found);
        }
    }

    /// Lists the candidates in the letters `window`, counted from its first.
    fn list_candidates(&self, block: &Block, window: &Range<usize>, buffers: &mut IndexBuffers) {
        let IndexBuffers { text, starts, candidates, .. } = buffers;
        let letters = &block.letters()[window.clone()];
        self.kernels.accelerate(
            #[inline(always)]
            || text.encode(letters, &self.coding, self.kernels),
        );
        candidates.clear();
        for ZonedTable { table, zone } in &self.tables {
            starts.clear();
            self.kernels.accelerate(
                #[inline(always)]
                || match zone {
                    None => table.probe(text, 0..window.len(), starts),
                    Some(zone) => probe_zone(
                        table,
                        text,
                        zone.ranges(block, window.clone()),
                        window.start,
                        starts,
                    ),
                },
            );
            self.kernels.accelerate(
                #[inline(always)]
                || table.look_up(text, starts, candidates),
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

/// Probes the `ranges` of a block, of which `text` has the letters from the index `first` on. Whole
/// reads lie side by side, and are taken as one stretch.
#[inline(always)]
fn probe_zone(
    table: &GramTable,
    text: &CodedText,
    ranges: impl Iterator<Item = Range<usize>>,
    first: usize,
    starts: &mut Vec<u32>,
) {
    let mut stretch = 0..0;
    for range in ranges {
        if range.start - first != stretch.end {
            table.probe(text, stretch.clone(), starts);
            stretch.start = range.start - first;
        }
        stretch.end = range.end - first;
    }
    table.probe(text, stretch, starts);
}

/// A table, while its strings are gathered.
#[derive(Default)]
struct TableDraft<'a> {
    filings: Vec<Filing<'a>>,
    grams: f64,
    zone: Option<Zone>,
}

fn build_tables(enrolments: &[Enrolment<'_>], scheduler: &Scheduler<'_>) -> Vec<ZonedTable> {
    let (mut strings, mut first) = (Vec::new(), 0);
    for Enrolment { motif, roles, .. } in enrolments {
        for &filed in &roles.filed {
            let template = motif.strings[filed.string].template().expect("it has a form");
            let sets: Vec<CodeSet> =
                template.classes.iter().map(|&id| scheduler.coding.set(id)).collect();
            strings.push(((first + filed.string) as u32, filed, sets, filed.mismatches));
        }
        first += motif.strings.len();
    }
    let mut drafts: BTreeMap<_, TableDraft<'_>> = BTreeMap::new();
    for &(string, filed, ref sets, mismatches) in &strings {
        let (kind, cut) = scheduler.place(filed);
        let draft = drafts.entry(kind).or_default();
        draft.grams += cut.grams;
        for &window in &cut.windows {
            draft.filings.push(Filing { string, sets, mismatches, window });
            if let Some(zone) = filed.zone.filter(|_| kind.side.is_some()) {
                let zone = zone.earlier(sets.len() - 1 - window.start);
                draft.zone = Some(draft.zone.map_or(zone, |so_far| so_far.hull(zone)));
            }
        }
    }
    let tables = drafts.into_iter().map(|(kind, TableDraft { filings, grams, zone })| ZonedTable {
        table: GramTable::new(kind.sampling, &filings, grams),
        zone,
    });
    tables.collect()
}
