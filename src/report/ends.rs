//! Each position where a match ends, as its strand reads: the paper's VLG problem.

use super::chunk::Chunk;
use super::merger::Outlet;
use super::reporter::{Needs, Reporter, Round, Task};
use crate::chain::{Network, Occurrence, Opening, Prefer, RangeLists, Span, StartLists, mirror};
use crate::pattern::{Query, Strand};

/// Matches of up to so many letters are simply waited out.
const SHORT_REACH: u64 = 1 << 16;

pub fn reporter(query: &Query, task: Task) -> Box<dyn Reporter> {
    let shape = &query.shape;
    match query.strand {
        Strand::Reverse => Box::new(ReverseEnds::new(query)),
        Strand::Forward if task.limits_length || query.has_groups() => Box::new(LimitedEnds {
            lists: StartLists::new(query.network(), Prefer::Latest),
            latest: None,
        }),
        Strand::Forward => Box::new(Ends { lists: RangeLists::new(shape), last: shape.last() }),
    }
}

/// Algorithm 1.
struct Ends {
    lists: RangeLists,
    last: usize,
}

impl Reporter for Ends {
    fn visit(&mut self, x: Occurrence, outlet: &mut Outlet<'_>) {
        // Step 2(b)ii.
        if let Some(cost) = self.lists.visit(x)
            && x.string == self.last
        {
            outlet.span(Span::at(x.end, cost));
        }
    }

    fn clear(&mut self) {
        self.lists.clear();
    }
}

/// An end counts if its shortest match does, which matters where length is limited.
struct LimitedEnds {
    lists: StartLists,
    latest: Option<LatestEnd>,
}

/// An end that more occurrences may share.
struct LatestEnd {
    end: u64,
    cost: Option<u8>,
    /// Whether one of its matches lies wholly at repeated positions, and so has had its row.
    is_repeated: bool,
}

impl LatestEnd {
    fn post(self, outlet: &mut Outlet<'_>) {
        if let Some(cost) = self.cost.filter(|_| !self.is_repeated) {
            outlet.span(Span::at(self.end, cost));
        }
    }
}

impl Reporter for LimitedEnds {
    fn visit(&mut self, x: Occurrence, outlet: &mut Outlet<'_>) {
        self.lists.visit(x, Opening::Allowed, |Span { start, end, cost }| {
            if let Some(earlier) = self.latest.take_if(|latest| latest.end < end) {
                earlier.post(outlet);
            }
            let latest =
                self.latest.get_or_insert(LatestEnd { end, cost: None, is_repeated: false });
            latest.is_repeated |= outlet.boundary().repeats(start);
            if outlet.boundary().allows(start, end) {
                latest.cost = Some(latest.cost.map_or(cost, |least| least.min(cost)));
            }
        });
    }

    fn advance(&mut self, round: Round, outlet: &mut Outlet<'_>) -> u64 {
        if let Some(latest) = self.latest.take() {
            latest.post(outlet);
        }
        round.known + 1
    }

    fn held(&self) -> usize {
        self.lists.len()
    }

    fn clear(&mut self) {
        self.lists.clear();
    }

    fn needs(&self) -> Needs {
        Needs { repeated_starts: true, ..Needs::default() }
    }
}

/// On the reverse strand a match ends at its lowest position, so each chunk is read backwards.
struct ReverseEnds {
    chunk: Chunk,
    backwards: StartLists,
    /// Follows the matches without cost, so that a wide gap need not be waited out.
    exact: Option<StartLists>,
    /// Just past the latest start of such a match. A match from an earlier start that ends later
    /// must cross that one, and can follow it from there. So no earlier start has anything to gain.
    settled: u64,
}

impl ReverseEnds {
    fn new(query: &Query) -> Self {
        let shape = &query.shape;
        let is_wide =
            !query.has_groups() && shape.reach() > SHORT_REACH && shape.has_fixed_lengths();
        let exact = || StartLists::new(Network { budget: 0, ..query.network() }, Prefer::Latest);
        Self {
            chunk: Chunk::new(query),
            backwards: StartLists::new(query.network().mirrored(), Prefer::Latest),
            exact: is_wide.then(exact),
            settled: 0,
        }
    }
}

impl Reporter for ReverseEnds {
    fn visit(&mut self, x: Occurrence, _: &mut Outlet<'_>) {
        self.chunk.visit(x);
        if let Some(exact) = self.exact.as_mut().filter(|_| x.cost == 0) {
            exact.visit(x, Opening::Allowed, |span| self.settled = span.start + 1);
        }
    }

    fn advance(&mut self, round: Round, outlet: &mut Outlet<'_>) -> u64 {
        if let Some(starts) =
            self.chunk.take_decided_or_before(self.settled.min(round.known + 1), round)
        {
            self.backwards.clear();
            self.chunk.visit_mirrored(&starts, |x| {
                self.backwards.admit(x, Opening::Allowed, |Span { start, end, cost }| {
                    if round.boundary.allows(start, end) && starts.contains(&mirror(end)) {
                        outlet.span(Span::at(mirror(end), cost));
                    }
                });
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
        self.exact.iter_mut().for_each(StartLists::clear);
        self.settled = 0;
    }
}
