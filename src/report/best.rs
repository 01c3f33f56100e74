//! One row for each site: the best span, then the best that does not overlap it, and so on.

use std::cmp::Reverse;
use std::ops::Range;

use super::chunk::Chunk;
use super::greedy::{Greedy, RatedSpan};
use super::merger::Outlet;
use super::reporter::{Reporter, Round};
use crate::chain::{Frontier, Occurrence, Opening, PathStart, Span, mirror};
use crate::pattern::{Query, Strand};

pub fn reporter(query: &Query) -> Box<dyn Reporter> {
    let network = query.network();
    Box::new(Best {
        chunk: Chunk::new(query),
        strand: query.strand,
        last: network.last(),
        frontier: Frontier::new(if query.strand == Strand::Forward {
            network.mirrored()
        } else {
            network
        }),
        greedy: Greedy::new(query.strand),
    })
}

struct Best {
    chunk: Chunk,
    strand: Strand,
    last: usize,
    /// It reads against the strand, and so compares the spans that share their start on it.
    frontier: Frontier,
    greedy: Greedy,
}

impl Best {
    fn offer(&mut self, starts: Range<u64>) {
        let (mut occurrences, is_mirrored) =
            (self.chunk.occurrences(&starts), self.strand == Strand::Forward);
        if is_mirrored {
            occurrences.reverse();
            occurrences.iter_mut().for_each(|x| *x = x.mirrored(self.last));
            occurrences.sort_by_key(|x| (x.start, x.end));
        }
        self.frontier.clear();
        for x in occurrences {
            let opening = Opening::allowed_if(is_mirrored || starts.contains(&x.start));
            for &PathStart { quality, start: Reverse(path_start) } in
                self.frontier.visit(x, opening)
            {
                let (start, end) = if is_mirrored {
                    (mirror(x.end), mirror(path_start))
                } else {
                    (path_start, x.end)
                };
                if starts.contains(&start) && end - start < self.chunk.longest_match() {
                    self.greedy.offer(RatedSpan { start, end, quality });
                }
            }
        }
    }
}

impl Reporter for Best {
    fn visit(&mut self, x: Occurrence, _: &mut Outlet<'_>) {
        self.chunk.visit(x);
    }

    fn advance(&mut self, round: Round, outlet: &mut Outlet<'_>) -> u64 {
        if let Some(starts) = self.chunk.take_decided(round) {
            self.offer(starts);
        }
        self.chunk.forget_before(self.chunk.decided());
        self.greedy.advance(
            self.chunk.decided(),
            round.boundary,
            |RatedSpan { start, end, quality }| {
                outlet.span(Span { start, end, cost: quality.cost });
            },
        )
    }

    fn held(&self) -> usize {
        self.chunk.len() + self.greedy.len()
    }

    fn clear(&mut self) {
        self.chunk.clear();
        self.greedy.clear();
    }
}
