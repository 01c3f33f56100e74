//! The spans of two primers, where each site of a primer counts once, as its best occurrence.

use std::ops::ControlFlow;

use super::greedy::{Greedy, RatedSpan};
use super::merger::Outlet;
use super::reporter::{Deliver, Reporter, Round, Task};
use super::spans;
use crate::chain::Occurrence;
use crate::pattern::{Query, Strand};

pub fn reporter(query: &Query, task: Task) -> Box<dyn Reporter> {
    // Primers point at each other.
    let strand =
        |string| if string == query.strings().start { Strand::Forward } else { Strand::Reverse };
    Box::new(Products {
        sites: (0..query.shape.lengths.len()).map(strand).map(Greedy::new).collect(),
        longest_string: query.motif.longest_string() as u64,
        chosen: Vec::new(),
        spans: spans::reporter(query, task),
    })
}

struct Products {
    /// For each string.
    sites: Vec<Greedy>,
    longest_string: u64,
    /// The sites that wait for all that end before them.
    chosen: Vec<Occurrence>,
    spans: Box<dyn Reporter>,
}

impl Reporter for Products {
    fn visit(&mut self, x: Occurrence, outlet: &mut Outlet<'_>) {
        if x.length() == 0 {
            self.chosen.push(x);
        } else if !outlet.boundary().repeats(x.start) {
            self.sites[x.string].offer(RatedSpan {
                start: x.start,
                end: x.end,
                quality: x.quality(),
            });
        }
    }

    fn advance(&mut self, mut round: Round, outlet: &mut Outlet<'_>) -> u64 {
        let (first_unseen, lap) =
            (round.first_unfinished(self.longest_string), round.boundary.lap());
        for (string, sites) in self.sites.iter_mut().enumerate() {
            let horizon =
                sites.advance(first_unseen, round.boundary, |RatedSpan { start, end, quality }| {
                    let site = |end_at| {
                        Occurrence::ending_at(end_at, end + 1 - start, string, 0)
                            .with_quality(quality)
                    };
                    self.chosen.push(site(end));
                    if string > 0 && lap > 0 {
                        self.chosen.push(site(end + lap));
                    }
                });
            round.known = round.known.min(horizon.saturating_sub(1));
        }
        self.chosen.sort_by_key(|x| (x.end, x.length() == 0));
        let ready =
            self.chosen.partition_point(|x| x.end <= round.known || round.boundary.is_closed());
        self.chosen.drain(..ready).for_each(|x| self.spans.visit(x, outlet));
        self.spans.advance(round, outlet)
    }

    fn list(&mut self, bundle: u64, horizon: u64, deliver: Deliver<'_>) -> ControlFlow<()> {
        self.spans.list(bundle, horizon, deliver)
    }

    fn held(&self) -> usize {
        self.spans.held() + self.sites.iter().map(Greedy::len).sum::<usize>()
    }

    fn clear(&mut self) {
        self.sites.iter_mut().for_each(Greedy::clear);
        self.spans.clear();
    }
}
