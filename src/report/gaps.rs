//! How many combinations give each gap each length.

use super::chunk::Chunk;
use super::merger::Outlet;
use super::reporter::{Reporter, Round};
use crate::chain::{GapLengths, Occurrence};
use crate::error::Error;
use crate::limits::MOST_GAP_STEPS;
use crate::pattern::{Query, Strand};

pub fn reporter(query: &Query) -> Box<dyn Reporter> {
    let strings = query.mirrored_strings();
    let own_gap = |gap: usize| {
        (strings.start..strings.end - 1).contains(&gap).then(|| match query.strand {
            Strand::Forward => strings.end - 2 - gap,
            Strand::Reverse => gap - strings.start,
        })
    };
    let own_gaps = (0..query.shape.gaps.len()).map(own_gap).collect();
    Box::new(Gaps { chunk: Chunk::new(query), pattern: query.pattern, own_gaps })
}

struct Gaps {
    chunk: Chunk,
    pattern: usize,
    /// For each gap of the mirrored shape, its index in the pattern, unless it is a margin.
    own_gaps: Vec<Option<usize>>,
}

impl Reporter for Gaps {
    fn visit(&mut self, x: Occurrence, _: &mut Outlet<'_>) {
        self.chunk.visit(x);
    }

    fn advance(&mut self, round: Round, outlet: &mut Outlet<'_>) -> u64 {
        let mut starts = self.chunk.take_decided(round).unwrap_or_default();
        while self.chunk.link_next(&mut starts) {
            let lengths = GapLengths::new(self.chunk.graph());
            // Where starts are linked one by one, each will take about as long as this one.
            let links = 1 + self.chunk.count_starts(&starts) as u64;
            if lengths.steps().saturating_mul(links) > MOST_GAP_STEPS {
                outlet.refuse(Error::TooManyGapSteps);
                break;
            }
            let histograms =
                outlet.histograms(self.pattern, self.own_gaps.iter().flatten().count());
            lengths.list(|gap, length, combinations| {
                if let Some(gap) = self.own_gaps[gap].filter(|_| combinations > 0) {
                    histograms[gap].add(length, combinations);
                }
            });
        }
        self.chunk.forget_before(self.chunk.decided());
        self.chunk.decided()
    }

    fn held(&self) -> usize {
        self.chunk.len()
    }

    fn clear(&mut self) {
        self.chunk.clear();
    }
}
