//! Leftmost-longest spans that do not overlap, as their strand reads.

use std::collections::BinaryHeap;

use super::longest::{Contenders, Longest, Pivot};
use super::merger::Outlet;
use super::reporter::{Needs, Reporter, Round, Task};
use crate::boundary::Boundary;
use crate::chain::{Occurrence, Opening, Span};
use crate::pattern::{Query, Strand};

/// So few waiting spans are looked through in every round.
const FEW: usize = 1 << 10;

pub fn reporter(query: &Query, task: Task) -> Box<dyn Reporter> {
    let longest = Longest::new(query, task);
    match query.strand {
        Strand::Forward => Box::new(LeftmostFirst {
            longest,
            contenders: Contenders::default(),
            posted: None,
            whole_record: task.limits_length,
            last_opening: query.last_opening_string(),
        }),
        Strand::Reverse => {
            Box::new(RightmostFirst { longest, spans: Vec::new(), waited: 0, horizon: 0 })
        }
    }
}

/// A span is chosen as soon as it ends, and the starts inside it are given up. A span that replaces
/// it ends no earlier, so it covers those too.
struct LeftmostFirst {
    longest: Longest,
    contenders: Contenders,
    /// From the start of the first span that was posted to the end of the last.
    posted: Option<Span>,
    whole_record: bool,
    /// No later string of the shape starts a match.
    last_opening: usize,
}

impl LeftmostFirst {
    /// Whether `start` lies in a chosen span, past its first letter.
    #[inline]
    fn is_covered(&self, start: u64) -> bool {
        let before = self.contenders.spans().iter().rfind(|span| span.start < start);
        before.or(self.posted.as_ref()).is_some_and(|span| start <= span.end)
    }

    /// Whether `span` would run into the first chosen span, a lap later.
    fn overtakes(&self, span: Span, boundary: Boundary) -> bool {
        let first = self.posted.as_ref().or(self.contenders.spans().first());
        first.is_some_and(|first| !boundary.allows(first.start, span.end))
    }
}

impl Reporter for LeftmostFirst {
    fn visit(&mut self, x: Occurrence, _: &mut Outlet<'_>) {
        let opening =
            Opening::allowed_if(x.string > self.last_opening || !self.is_covered(x.start));
        if let Some(span) = self.longest.visit(x, opening) {
            debug_assert!(!self.is_covered(span.start));
            self.contenders.add(span);
            self.longest.give_up_after(span.start);
        }
    }

    fn advance(&mut self, round: Round, outlet: &mut Outlet<'_>) -> u64 {
        for span in self.longest.take_decided(round, Pivot::Start) {
            if !self.is_covered(span.start) && !self.overtakes(span, round.boundary) {
                self.contenders.add(span);
            }
        }
        let horizon = self.longest.horizon(round);
        for span in self.contenders.take_before(horizon) {
            self.posted.get_or_insert(span).end = span.end;
            outlet.span(span);
        }
        horizon
    }

    fn held(&self) -> usize {
        self.longest.held() + self.contenders.spans().len()
    }

    fn clear(&mut self) {
        debug_assert!(self.contenders.spans().is_empty());
        self.longest.clear();
        self.posted = None;
    }

    fn needs(&self) -> Needs {
        Needs { whole_record: self.whole_record, ..Needs::default() }
    }
}

/// The choice runs from right to left, so a cluster of overlapping spans waits until it has ended.
struct RightmostFirst {
    longest: Longest,
    /// The longest span to each end.
    spans: Vec<Span>,
    /// How many spans were left the last time that they were looked through, and the horizon then.
    waited: usize,
    horizon: u64,
}

impl RightmostFirst {
    /// Drops the spans that cannot be chosen. One that can is the last to end before the start of
    /// another that can, or of one that is still to come.
    fn drop_hopeless(&mut self, round: Round) {
        let mut starts = BinaryHeap::new();
        let first_unseen = self.longest.visit_live_starts(round, |start| starts.push(start));
        starts.push(first_unseen);
        self.spans.reverse();
        self.spans.retain(|span| {
            let mut has_hope = span.end >= first_unseen;
            while starts.peek().is_some_and(|&start| start > span.end) {
                starts.pop();
                has_hope = true;
            }
            if has_hope {
                starts.push(span.start);
            }
            has_hope
        });
        self.spans.reverse();
    }

    /// Posts the choice among the first `count` spans, which no other overlaps.
    fn post(&mut self, count: usize, boundary: Boundary, outlet: &mut Outlet<'_>) {
        let last_end = self.spans[..count].last().map_or(0, |span| span.end);
        let mut earliest_start = u64::MAX;
        for span in self.spans.drain(..count).rev() {
            if span.end < earliest_start && boundary.allows(span.start, last_end) {
                earliest_start = span.start;
                let lap = if boundary.repeats(span.start) { boundary.lap() } else { 0 };
                outlet.span(Span { start: span.start - lap, end: span.end - lap, ..span });
            }
        }
    }
}

impl Reporter for RightmostFirst {
    fn visit(&mut self, x: Occurrence, _: &mut Outlet<'_>) {
        self.spans.extend(self.longest.visit(x, Opening::Allowed));
    }

    fn advance(&mut self, round: Round, outlet: &mut Outlet<'_>) -> u64 {
        let boundary = round.boundary;
        self.spans.extend(self.longest.take_decided(round, Pivot::End));
        let has_grown_little = self.waited > FEW && self.spans.len() < 2 * self.waited;
        if boundary.may_cover_start() || has_grown_little && !boundary.is_closed() {
            return self.horizon;
        }
        // Seen from the right, the spans that end at repeated positions come last.
        for span in self.spans.iter_mut().filter(|span| !boundary.repeats(span.end)) {
            span.start += boundary.lap();
            span.end += boundary.lap();
        }
        self.spans.sort_by_key(|span| (span.end, span.start, span.cost));
        self.spans.dedup_by_key(|span| span.end);

        let mut closed = self.spans.len();
        self.horizon = self.longest.horizon(round);
        while let Some(last) = self.spans[..closed].last().filter(|last| last.end >= self.horizon) {
            self.horizon = self.horizon.min(last.start);
            closed -= 1;
        }
        self.post(closed, boundary, outlet);
        self.drop_hopeless(round);
        self.waited = self.spans.len();
        self.horizon
    }

    fn held(&self) -> usize {
        self.longest.held() + self.spans.len()
    }

    fn clear(&mut self) {
        debug_assert!(self.spans.is_empty());
        self.longest.clear();
        (self.waited, self.horizon) = (0, 0);
    }
}
