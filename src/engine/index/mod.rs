//! The index engine, for many strings with mismatches: tables of their grams say where each may
//! occur, and the strings that are too short for that are sought near those.

mod codes;
mod company;
mod grams;
mod schedule;
mod table;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::finding::{Finding, Slot};
use super::product::Product;
use super::zone::Zone;
use crate::alphabet::Classes;
use crate::input::{Block, Overlap};
use crate::matcher::Matcher;
use crate::pattern::Motif;
use crate::vector::Kernels;
use codes::{CodePlanes, CodeSet, Coding};
use company::{Companion, Sketches};
pub use schedule::{Roles, Scheduler};
use table::{Candidate, Filing, GramTable};

/// A sought string with no more places than this is tried before its lead is verified.
const FEW_PLACES: usize = 8;

/// What is asked of the index for one query.
pub struct Enrolment<'a> {
    pub motif: &'a Motif,
    pub roles: &'a Roles,
    /// The slot of the occurrences of its first string. Those of the others follow.
    pub first_slot: Slot,
}

#[derive(Debug)]
struct Member {
    matcher: Arc<dyn Matcher>,
    slot: Slot,
    /// The filed strings that each of its useful occurrences has near it.
    filed: Box<[Companion]>,
    /// The strings that are sought near it.
    sought: Box<[Companion]>,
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
    overlap: Overlap,
}

#[derive(Default)]
pub struct IndexBuffers {
    planes: CodePlanes,
    starts: Vec<u32>,
    buckets: Vec<Range<u32>>,
    candidates: Vec<Candidate>,
    sketches: Sketches,
}

impl Index {
    pub fn new(enrolments: &[Enrolment<'_>], scheduler: Scheduler<'_>, kernels: Kernels) -> Self {
        let (mut members, mut overlap) = (Vec::new(), Overlap::default());
        for enrolment in enrolments {
            overlap = overlap.max(enrolment.roles.product.overlap(enrolment.motif));
            enrol(enrolment, &mut members);
        }
        let tables = build_tables(enrolments, &scheduler);
        Self { kernels, coding: scheduler.coding, tables, members, overlap }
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
        let (from, text) = (window.start, &block.letters()[window]);
        self.thin(classes, text, buffers);

        let candidates = &mut buffers.candidates;
        candidates.sort_unstable_by_key(|one| u64::from(one.string) << 32 | u64::from(one.last));
        candidates.dedup();
        let owned = tile.start - from..tile.end - from;
        let mut verify = |member: &Member, last: usize| {
            let mut keep = |fit| findings.push(Finding::new(from + last, member.slot, fit));
            member.matcher.verify(classes, &text[..=last], &mut keep);
        };
        for same_string in candidates.chunk_by(|one, other| one.string == other.string) {
            let member = &self.members[same_string[0].string as usize];
            let lasts = same_string.iter().map(|candidate| candidate.last as usize);
            lasts.filter(|last| owned.contains(last)).for_each(|last| verify(member, last));
            for companion in &member.sought {
                let mut unsought = owned.clone();
                for candidate in same_string {
                    let lasts = companion.lasts(candidate.last, &unsought);
                    unsought.start = lasts.end;
                    lasts.for_each(|last| verify(&self.members[companion.string as usize], last));
                }
            }
        }
    }

    /// Lists the candidates in the letters `window`, counted from its first.
    fn list_candidates(&self, block: &Block, window: &Range<usize>, buffers: &mut IndexBuffers) {
        let IndexBuffers { planes, starts, buckets, candidates, .. } = buffers;
        let text = planes.encode(&block.letters()[window.clone()], &self.coding, self.kernels);
        candidates.clear();
        for ZonedTable { table, zone } in &self.tables {
            starts.clear();
            self.kernels.accelerate(
                #[inline(always)]
                || match zone {
                    None => table.probe(text, 0..window.len(), starts),
                    Some(zone) => {
                        for range in zone.ranges(block, window.clone()) {
                            let range = range.start - window.start..range.end - window.start;
                            table.probe(text, range, starts);
                        }
                    }
                },
            );
            self.kernels.accelerate(
                #[inline(always)]
                || table.look_up(text, starts, buckets, candidates),
            );
        }
        candidates.retain(|candidate| (candidate.last as usize) < window.len());
    }

    /// Drops the candidates that lack a companion.
    fn thin(&self, classes: &Classes, text: &[u8], buffers: &mut IndexBuffers) {
        let IndexBuffers { candidates, sketches, .. } = buffers;
        sketches.reset(self.members.len(), text.len());
        candidates.iter().for_each(|candidate| sketches.mark(candidate.string, candidate.last));
        let all = 0..text.len();
        candidates.retain(|&Candidate { string, last }| {
            let may_occur =
                |other: &Companion| sketches.may_hold(other.string, other.lasts(last, &all));
            let occurs = |other: &Companion| {
                let matcher = &self.members[other.string as usize].matcher;
                other.lasts(last, &all).any(|last| matcher.occurs(classes, &text[..=last]))
            };
            let member = &self.members[string as usize];
            member.filed.iter().all(may_occur)
                && member.sought.iter().filter(|other| other.width() <= FEW_PLACES).all(occurs)
        });
    }
}

fn enrol(&Enrolment { motif, roles, first_slot }: &Enrolment<'_>, members: &mut Vec<Member>) {
    let (first, lead) = (members.len() as u32, roles.filed[0].string);
    let is_filed = |string: &usize| roles.filed.iter().any(|filed| filed.string == *string);
    for (string, matcher) in motif.strings.iter().enumerate() {
        let others = match roles.product {
            Product::Occurrences => 0..0,
            _ if string == lead => 0..motif.strings.len(),
            _ => lead..lead + 1,
        };
        let others = others.filter(|&other| other != string);
        let companion = |other| Companion::new(motif, first, string, other);
        members.push(Member {
            matcher: matcher.clone(),
            slot: first_slot.plus(string),
            filed: others.clone().filter(is_filed).map(companion).collect(),
            sought: others.filter(|other| !is_filed(other)).map(companion).collect(),
        });
    }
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
            let template = motif.strings[filed.string].template().expect("it has a profile");
            let sets: Vec<CodeSet> =
                template.classes.iter().map(|&id| scheduler.coding.set(id)).collect();
            strings.push(((first + filed.string) as u32, filed, sets, template.mismatches));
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
