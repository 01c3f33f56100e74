//! Filing the strings of all queries, each in the table that suits it.

use std::collections::BTreeMap;
use std::ops::Range;

use super::codes::{CodeSet, CodedText, Coding};
use super::grams::GramWindow;
use super::placed::{PlacedString, place_strings};
use super::schedule::{FiledString, Roles, Scheduler};
use super::table::{Filing, GramTable};
use crate::engine::zone::Zone;
use crate::input::Block;
use crate::pattern::Motif;

#[derive(Debug)]
pub struct ZonedTable {
    pub table: GramTable,
    /// Where its grams start, unless that is anywhere.
    zone: Option<Zone>,
}

impl ZonedTable {
    /// Probes the letters `window` of `block`, which `text` has the codes of.
    #[inline(always)]
    pub fn probe(
        &self,
        block: &Block,
        window: &Range<usize>,
        text: &CodedText,
        starts: &mut Vec<u32>,
    ) {
        let Some(zone) = self.zone else { return self.table.probe(text, 0..window.len(), starts) };
        // Whole reads lie side by side, and are taken as one stretch.
        let mut stretch = 0..0;
        for range in zone.ranges(block, window.clone()) {
            if range.start - window.start != stretch.end {
                self.table.probe(text, stretch.clone(), starts);
                stretch.start = range.start - window.start;
            }
            stretch.end = range.end - window.start;
        }
        self.table.probe(text, stretch, starts);
    }
}

/// A filed string, among the letters that each of its useful occurrences has around it.
struct FramedString {
    /// Its number in the index.
    string: u32,
    filed: FiledString,
    sets: Vec<CodeSet>,
    /// Which of those are its own.
    own: Range<usize>,
}

impl FramedString {
    fn new(motif: &Motif, roles: &Roles, filed: FiledString, string: u32, coding: &Coding) -> Self {
        let lead = motif.strings[filed.string].template().expect("it has a form");
        if !roles.product.is_hits() {
            return Self { string, filed, sets: coding.sets(lead).collect(), own: 0..lead.len() };
        }
        let (mut sets, mut own) = (Vec::new(), 0..0);
        for (index, PlacedString { offset, template }) in place_strings(motif).enumerate() {
            // An exact neighbour, such as the PAM of a guide, adds no mismatch.
            if index == filed.string || template.mismatches == 0 {
                sets.resize(offset, CodeSet::ALL);
                sets.extend(coding.sets(&template));
            }
            if index == filed.string {
                own = offset..sets.len();
            }
        }
        Self { string, filed, sets, own }
    }
}

/// A table, while its strings are gathered.
#[derive(Default)]
struct TableDraft<'a> {
    filings: Vec<Filing<'a>>,
    grams: f64,
    zone: Option<Zone>,
}

/// The strings of the `queries` are numbered in turn.
pub fn build_tables<'a>(
    queries: impl Iterator<Item = (&'a Motif, &'a Roles)>,
    scheduler: &Scheduler<'_>,
) -> Vec<ZonedTable> {
    let (mut strings, mut first) = (Vec::new(), 0);
    for (motif, roles) in queries {
        for &filed in &roles.filed {
            let string = (first + filed.string) as u32;
            strings.push(FramedString::new(motif, roles, filed, string, &scheduler.coding));
        }
        first += motif.strings.len();
    }
    let mut drafts: BTreeMap<_, TableDraft<'_>> = BTreeMap::new();
    for FramedString { string, filed, sets, own } in &strings {
        let (kind, cut) = scheduler.place(*filed);
        let draft = drafts.entry(kind).or_default();
        draft.grams += cut.grams;
        for &window in &cut.windows {
            let to_last = own.len() - 1 - window.start;
            draft.filings.push(Filing {
                string: *string,
                sets,
                mismatches: filed.mismatches,
                window: GramWindow { start: own.start + window.start, ..window },
                to_last,
            });
            if let Some(zone) = filed.zone.filter(|_| kind.side.is_some()) {
                let zone = zone.earlier(to_last);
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
