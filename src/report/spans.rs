//! Each distinct start and end.

use std::ops::ControlFlow;

use super::chunk::Chunk;
use super::merger::Outlet;
use super::reporter::{Deliver, Reporter, Round, Task};
use crate::chain::{Occurrence, mirror};
use crate::pattern::Query;

/// With no more ends than this, a start's spans are posted at once, and not as a bundle.
const FEW: usize = 4;

pub fn reporter(query: &Query, task: Task) -> Box<dyn Reporter> {
    Box::new(Spans { chunk: Chunk::new(query), only_counts: task.only_counts })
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
