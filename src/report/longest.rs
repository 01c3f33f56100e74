//! The longest spans, which `maximal` and `disjoint` choose among.

use super::chunk::Chunk;
use super::reporter::{Round, Task};
use crate::chain::{Occurrence, Opening, Prefer, Span, StartLists, Tracer};
use crate::pattern::Query;

/// Which end of a span is kept while the other is pushed out.
#[derive(Clone, Copy)]
pub enum Pivot {
    Start,
    End,
}

pub enum Longest {
    /// With one string and no links, each occurrence is a span.
    Direct { lead: u64 },
    /// The longest span to each end, as that is read. A wide gap then holds next to nothing.
    OnTheFly { lists: StartLists, lead: u64 },
    /// Where length is limited the earliest start may not count, so the spans come from chunks.
    Chunked { chunk: Box<Chunk>, tracer: Option<Box<Tracer>> },
}

impl Longest {
    pub fn new(query: &Query, task: Task) -> Self {
        if task.limits_length {
            let tracer = query.has_groups().then(|| Box::new(Tracer::new(&query.network())));
            return Self::Chunked { chunk: Box::new(Chunk::new(query)), tracer };
        }
        let (network, lead) = (query.network(), query.lead());
        if network.strings.len() == 1 && network.links.is_empty() {
            return Self::Direct { lead };
        }
        Self::OnTheFly { lists: StartLists::new(network, Prefer::Earliest), lead }
    }

    /// Returns the longest span that `x` ends, if that is known on the fly.
    #[inline]
    pub fn visit(&mut self, x: Occurrence, opening: Opening) -> Option<Span> {
        let mut longest: Option<Span> = None;
        match self {
            Self::Direct { .. } if opening == Opening::Barred => {}
            Self::Direct { .. } => {
                longest = Some(Span { start: x.start, end: x.end, cost: x.cost })
            }
            Self::OnTheFly { lists, .. } => {
                lists.visit(x, opening, |span| {
                    longest = Some(longest.map_or(span, |other| other.min(span)))
                });
            }
            Self::Chunked { chunk, .. } => chunk.visit(x),
        }
        longest
    }

    /// The spans that `visit` did not give and that are now certain, in the order of their `pivot`.
    pub fn take_decided(&mut self, round: Round, pivot: Pivot) -> Vec<Span> {
        let Self::Chunked { chunk, tracer } = self else { return Vec::new() };
        let Some(starts) = chunk.take_decided(round) else { return Vec::new() };
        if let Some(tracer) = tracer {
            tracer.load(chunk.occurrences(&starts), &starts, chunk.longest_match());
            chunk.forget_before(chunk.decided());
            return match pivot {
                Pivot::Start => tracer.longest_from_starts(),
                Pivot::End => tracer.longest_to_ends(),
            };
        }
        chunk.link(starts);
        chunk.forget_before(chunk.decided());
        let (graph, longest) = (chunk.graph(), chunk.longest_match());
        match pivot {
            Pivot::Start => {
                graph.longest_spans(longest).into_iter().rev().map(Span::mirrored).collect()
            }
            Pivot::End => graph.mirrored().longest_spans(longest),
        }
    }

    /// A span that is still to come starts at or after the returned position, or at one that this
    /// gives to `visit`.
    pub fn visit_live_starts(&mut self, round: Round, visit: impl FnMut(u64)) -> u64 {
        match self {
            _ if round.boundary.is_closed() => u64::MAX,
            Self::Direct { lead } => round.first_unfinished(*lead),
            Self::OnTheFly { lists, lead } => {
                lists.live_starts(round.known).for_each(visit);
                round.first_unfinished(*lead)
            }
            Self::Chunked { chunk, .. } => chunk.decided(),
        }
    }

    /// No span that is still to come starts before this.
    pub fn horizon(&mut self, round: Round) -> u64 {
        let mut earliest = u64::MAX;
        let first_unseen = self.visit_live_starts(round, |start| earliest = earliest.min(start));
        earliest.min(first_unseen)
    }

    /// Says that the starts seen after `start` are of no more use.
    #[inline]
    pub fn give_up_after(&mut self, start: u64) {
        if let Self::OnTheFly { lists, .. } = self {
            lists.give_up_after(start);
        }
    }

    pub fn held(&self) -> usize {
        match self {
            Self::Direct { .. } => 0,
            Self::OnTheFly { lists, .. } => lists.len(),
            Self::Chunked { chunk, .. } => chunk.len(),
        }
    }

    pub fn clear(&mut self) {
        match self {
            Self::Direct { .. } => {}
            Self::OnTheFly { lists, .. } => lists.clear(),
            Self::Chunked { chunk, .. } => chunk.clear(),
        }
    }
}

/// Spans that a longer one may yet replace. Invariant: their starts ascend, and so do their ends.
#[derive(Default)]
pub struct Contenders(Vec<Span>);

impl Contenders {
    pub fn spans(&self) -> &[Span] {
        &self.0
    }

    /// Adds `span` in place of those that start no earlier, which lie inside it.
    #[inline]
    pub fn add(&mut self, mut span: Span) {
        while let Some(inner) = self.0.pop_if(|last| last.start >= span.start) {
            debug_assert!(inner.end <= span.end);
            if (inner.start, inner.end) == (span.start, span.end) {
                span.cost = span.cost.min(inner.cost);
            }
        }
        self.0.push(span);
    }

    pub fn take_before(&mut self, horizon: u64) -> impl Iterator<Item = Span> {
        self.0.drain(..self.0.partition_point(|span| span.start < horizon))
    }
}
