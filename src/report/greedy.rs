//! Choosing the best span, dropping those that overlap it, and so on, as the spans stream by.

use std::collections::BTreeMap;

use crate::boundary::Boundary;
use crate::chain::Quality;
use crate::pattern::Strand;

/// So few waiting spans are looked through in every round.
const FEW: usize = 1 << 10;

#[derive(Clone, Copy, Debug)]
pub struct RatedSpan {
    pub start: u64,
    pub end: u64,
    pub quality: Quality,
}

pub struct Greedy {
    /// Of two equal spans, the one that starts earlier on this strand is the better.
    strand: Strand,
    /// None of them overlaps a span that has been chosen.
    waiting: Vec<RatedSpan>,
    /// How many were left the last time that they were looked through, and the horizon then.
    waited: usize,
    horizon: u64,
}

impl Greedy {
    pub fn new(strand: Strand) -> Self {
        Self { strand, waiting: Vec::new(), waited: 0, horizon: 0 }
    }

    /// It starts at a position that is not repeated.
    #[inline]
    pub fn offer(&mut self, span: RatedSpan) {
        self.waiting.push(span);
    }

    /// Calls `choose` with the spans that are certain, where all that start before `first_unseen` have
    /// been offered. Returns a position before which no other will start.
    pub fn advance(
        &mut self,
        first_unseen: u64,
        boundary: Boundary,
        mut choose: impl FnMut(RatedSpan),
    ) -> u64 {
        let has_grown_little = self.waited > FEW && self.waiting.len() < 2 * self.waited;
        if boundary.may_cover_start() || has_grown_little && !boundary.is_closed() {
            return self.horizon;
        }
        let within_lap = |position| {
            if boundary.repeats(position) { position - boundary.lap() } else { position }
        };
        self.waiting.sort_unstable_by_key(|span| {
            let start =
                if self.strand == Strand::Forward { span.start } else { !within_lap(span.end) };
            (span.quality, start, span.end - span.start)
        });
        // Every span that is in doubt, and better than the current one, starts at the horizon or later.
        self.horizon = first_unseen;
        let mut taken = Taken::default();
        self.waiting.retain(|&span| {
            let past_origin = boundary.repeated_by(span.end);
            if taken.overlaps(span.start, span.end) || taken.overlaps(1, past_origin) {
                return false;
            } else if span.end >= self.horizon {
                self.horizon = self.horizon.min(span.start);
                return true;
            }
            taken.0.insert(span.start, span.end);
            if past_origin > 0 {
                taken.0.insert(1, past_origin);
            }
            choose(span);
            false
        });
        self.waited = self.waiting.len();
        self.horizon
    }

    pub fn len(&self) -> usize {
        self.waiting.len()
    }

    pub fn clear(&mut self) {
        debug_assert!(self.waiting.is_empty());
        (self.waited, self.horizon) = (0, 0);
    }
}

/// The end of each chosen stretch, by its start.
#[derive(Default)]
struct Taken(BTreeMap<u64, u64>);

impl Taken {
    fn overlaps(&self, start: u64, end: u64) -> bool {
        start <= end && self.0.range(..=end).next_back().is_some_and(|(_, &last)| last >= start)
    }
}
