//! Each distinct start and end.

use std::ops::{ControlFlow, Range};

use super::chunk::Chunk;
use super::merger::Outlet;
use super::reporter::{Deliver, Reporter, Round, Task};
use crate::chain::{Occurrence, Span, Tracer, mirror};
use crate::pattern::Query;

/// With no more ends than this, a start's spans are posted at once, and not as a bundle.
const FEW: usize = 4;
/// The same holds for the starts of a cluster with no more occurrences than this.
const SMALL_CLUSTER: usize = 64;

pub fn reporter(query: &Query, task: Task) -> Box<dyn Reporter> {
    let (chunk, only_counts) = (Chunk::new(query), task.only_counts);
    if query.has_groups() {
        return Box::new(TracedSpans {
            chunk,
            tracer: Tracer::new(&query.network()),
            loaded: 0..0,
            only_counts,
        });
    }
    Box::new(Spans { chunk, only_counts })
}

struct Spans {
    chunk: Chunk,
    only_counts: bool,
}

impl Reporter for Spans {
    fn visit(&mut self, x: Occurrence, _: &mut Outlet<'_>) {
        self.chunk.visit(x);
    }

    fn advance(&mut self, round: Round, outlet: &mut Outlet<'_>) -> u64 {
        self.chunk.forget_before(round.delivered);
        if let Some(starts) = self.chunk.take_decided(round) {
            self.chunk.link(starts);
            self.chunk.graph().visit_spans(self.chunk.longest_match(), |spans| {
                if self.only_counts {
                    outlet.count(spans.len() as u128);
                } else if spans.len() <= FEW {
                    spans.iter().for_each(|span| outlet.span(span.mirrored()));
                } else {
                    let start = mirror(spans.end());
                    outlet.bundle(start, start);
                }
            });
        }
        self.chunk.decided()
    }

    fn list(&mut self, start: u64, horizon: u64, deliver: Deliver<'_>) -> ControlFlow<()> {
        if !self.chunk.linked().contains(&start) {
            self.chunk.link(start..horizon.min(self.chunk.decided()));
        }
        let spans = self.chunk.graph().spans_to(mirror(start), self.chunk.longest_match());
        spans.iter().rev().try_for_each(|span| deliver(span.mirrored().into()))
    }

    fn held(&self) -> usize {
        self.chunk.len()
    }

    fn clear(&mut self) {
        self.chunk.clear();
    }
}

/// For a pattern with groups.
struct TracedSpans {
    chunk: Chunk,
    tracer: Tracer,
    /// The starts that the tracer has.
    loaded: Range<u64>,
    only_counts: bool,
}

impl TracedSpans {
    fn load(&mut self, starts: Range<u64>) {
        self.tracer.load(self.chunk.occurrences(&starts), &starts, self.chunk.longest_match());
        self.loaded = starts;
    }

    fn post(&self, spans: Vec<Span>, outlet: &mut Outlet<'_>) {
        if self.only_counts {
            outlet.count(spans.len() as u128);
        } else {
            spans.into_iter().for_each(|span| outlet.span(span));
        }
    }
}

impl Reporter for TracedSpans {
    fn visit(&mut self, x: Occurrence, _: &mut Outlet<'_>) {
        self.chunk.visit(x);
    }

    fn advance(&mut self, round: Round, outlet: &mut Outlet<'_>) -> u64 {
        self.chunk.forget_before(round.delivered);
        let Some(starts) = self.chunk.take_decided(round) else { return self.chunk.decided() };
        self.load(starts);
        for cluster in self.tracer.clusters() {
            if let Some(spans) = self.tracer.spans_to_few_ends(&cluster) {
                self.post(spans, outlet);
                continue;
            }
            for start in self.tracer.starts(&cluster) {
                if self.only_counts || cluster.len() <= SMALL_CLUSTER {
                    let spans = self.tracer.spans_from(start);
                    self.post(spans, outlet);
                } else {
                    outlet.bundle(start, start);
                }
            }
        }
        self.chunk.decided()
    }

    fn list(&mut self, start: u64, horizon: u64, deliver: Deliver<'_>) -> ControlFlow<()> {
        if !self.loaded.contains(&start) {
            self.load(start..horizon.min(self.chunk.decided()));
        }
        self.tracer.spans_from(start).into_iter().try_for_each(|span| deliver(span.into()))
    }

    fn held(&self) -> usize {
        self.chunk.len()
    }

    fn clear(&mut self) {
        self.chunk.clear();
        self.loaded = 0..0;
    }
}
