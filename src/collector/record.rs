//! The record that is being searched. It is the one owner of the [`Boundary`].

use super::history::History;
use crate::boundary::{Boundary, Topology};
use crate::chain::Span;
use crate::hit::Excerpt;
use crate::pattern::Strand;

pub struct Record {
    pub name: Vec<u8>,
    pub history: History,
    /// How many of its letters have been searched.
    pub searched: u64,
    /// Every row before this position has been delivered.
    pub delivered: u64,
    topology: Topology,
    boundary: Boundary,
}

impl Record {
    pub fn new(topology: Topology) -> Self {
        let (name, history) = (Vec::new(), History::default());
        Self {
            name,
            history,
            searched: 0,
            delivered: 0,
            topology,
            boundary: Boundary::Open(topology),
        }
    }

    #[inline]
    pub fn boundary(&self) -> Boundary {
        self.boundary
    }

    /// Says that all its letters have been searched.
    #[inline]
    pub fn close(&mut self) {
        self.boundary = Boundary::closed(self.topology, self.searched);
    }

    /// Makes way for the next record, which brings its own name.
    #[inline]
    pub fn reopen(&mut self) {
        (self.searched, self.delivered) = (0, 0);
        self.history.clear();
        self.boundary = Boundary::Open(self.topology);
    }

    /// The letters of `span`, and up to `context` on each side that lie within the record.
    pub fn excerpt(&self, span: Span, context: usize) -> Excerpt<'_> {
        let limit = self.boundary.length().map_or(u64::MAX, |length| length.max(span.end));
        self.history.excerpt(span, context, limit)
    }

    /// The letters of the matches that end at `position` as `strand` reads, and have at most `reach`.
    pub fn scope_of_end(
        &self,
        position: u64,
        strand: Strand,
        reach: u64,
        boundary: Boundary,
    ) -> Excerpt<'_> {
        let others = reach.min(boundary.longest_match()) - 1;
        let last =
            if boundary.lap() > 0 { u64::MAX } else { boundary.length().unwrap_or(u64::MAX) };
        let (start, end) = match strand {
            Strand::Forward => (position.saturating_sub(others).max(1), position),
            Strand::Reverse => (position, last.min(position + others)),
        };
        self.history.excerpt(Span { start, end, cost: 0 }, 0, end)
    }
}
