//! Where the rows of all reporters wait until every earlier row is known.

use std::collections::BTreeMap;

use super::histogram::Histogram;
use crate::boundary::Boundary;
use crate::chain::{Edges, Span};
use crate::error::Error;
use crate::sink::GapCount;

/// An item that waits for its turn. The derived order is the order of the output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    pub position: u64,
    pub query: u32,
    pub item: Item,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    Span {
        end: u64,
        cost: u8,
    },
    /// `string` is its index in the pattern. The edges of the first string mean nothing.
    Node {
        string: u32,
        edges: Edges<u64>,
    },
    /// Rows that their reporter will list.
    Bundle(u64),
}

impl Item {
    #[inline]
    pub fn is_span(self) -> bool {
        matches!(self, Self::Span { .. })
    }
}

impl Entry {
    fn is_same_row(&self, other: &Self) -> bool {
        let is_same_item = match (self.item, other.item) {
            (Item::Span { end, .. }, Item::Span { end: other_end, .. }) => end == other_end,
            (item, other_item) => item == other_item,
        };
        self.position == other.position && self.query == other.query && is_same_item
    }
}

/// A number of rows that were not listed.
#[derive(Clone, Copy, Debug)]
pub struct Unlisted {
    pub query: u32,
    pub rows: u128,
}

#[derive(Debug, Default)]
pub struct Merger {
    entries: Vec<Entry>,
    counts: Vec<Unlisted>,
    /// For each pattern, a histogram for each gap.
    histograms: BTreeMap<usize, Vec<Histogram>>,
    refusal: Option<Error>,
}

impl Merger {
    #[inline]
    pub fn outlet(&mut self, query: u32, boundary: Boundary) -> Outlet<'_> {
        Outlet { merger: self, query, boundary }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Takes the entries before `horizon`, in order. A span posted twice keeps its least cost.
    pub fn take_before(&mut self, horizon: u64) -> impl Iterator<Item = Entry> {
        self.entries.sort();
        self.entries.dedup_by(|later, earlier| later.is_same_row(earlier));
        let ready = self.entries.partition_point(|entry| entry.position < horizon);
        self.entries.drain(..ready)
    }

    pub fn take_refusal(&mut self) -> Option<Error> {
        self.refusal.take()
    }

    pub fn take_counts(&mut self) -> impl Iterator<Item = Unlisted> {
        self.counts.drain(..)
    }

    /// Takes the histograms, in order of pattern, gap and length.
    pub fn take_gaps(&mut self) -> impl Iterator<Item = GapCount> {
        std::mem::take(&mut self.histograms).into_iter().flat_map(|(pattern, histograms)| {
            histograms.into_iter().enumerate().flat_map(move |(gap, histogram)| {
                let counts = histogram.into_counts();
                counts.map(move |(length, combinations)| GapCount {
                    pattern,
                    gap,
                    length,
                    combinations,
                })
            })
        })
    }
}

/// The way into the merger for one query. It can only be posted to.
pub struct Outlet<'a> {
    merger: &'a mut Merger,
    query: u32,
    boundary: Boundary,
}

impl Outlet<'_> {
    /// The boundary of the record that the rows belong to.
    #[inline]
    pub fn boundary(&self) -> Boundary {
        self.boundary
    }

    #[inline]
    pub fn span(&mut self, Span { start, end, cost }: Span) {
        self.post(start, Item::Span { end, cost });
    }

    #[inline]
    pub fn bundle(&mut self, position: u64, bundle: u64) {
        self.post(position, Item::Bundle(bundle));
    }

    pub fn node(&mut self, position: u64, string: usize, edges: Option<Edges<u64>>) {
        let edges = edges.filter(|_| string > 0).unwrap_or(Edges { first: 0, last: 0 });
        self.post(position, Item::Node { string: string as u32, edges });
    }

    #[inline]
    pub fn count(&mut self, rows: u128) {
        match self.merger.counts.last_mut() {
            _ if rows == 0 => {}
            Some(last) if last.query == self.query => last.rows = last.rows.saturating_add(rows),
            _ => self.merger.counts.push(Unlisted { query: self.query, rows }),
        }
    }

    /// Ends the search, since the report would pass a limit.
    pub fn refuse(&mut self, error: Error) {
        self.merger.refusal = Some(error);
    }

    /// The histograms of the `gaps` gaps of `pattern`, which all its strands and records add to.
    pub fn histograms(&mut self, pattern: usize, gaps: usize) -> &mut [Histogram] {
        let histograms = self.merger.histograms.entry(pattern).or_default();
        histograms.resize_with(gaps, Histogram::default);
        histograms
    }

    #[inline]
    fn post(&mut self, position: u64, item: Item) {
        self.merger.entries.push(Entry { position, query: self.query, item });
    }
}
