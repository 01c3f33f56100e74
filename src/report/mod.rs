//! From findings to hits. A [`Reporter`] runs one of the paper's algorithms for one query, and the
//! [`Collector`] feeds them all and merges what they report into one order.

mod by_end;
mod by_start;
mod chunk;
mod collector;
mod delivery;
mod edges;
mod history;
mod margins;
mod outbox;
mod selection;
mod tracks;

use std::ops::ControlFlow;

pub use collector::Collector;
pub use delivery::Halt;

use crate::chain::Occurrence;
use crate::options::Report;
use crate::pattern::{Query, Strand};
use outbox::Post;

/// A moment at which reporters post what has become certain.
#[derive(Clone, Copy, Debug)]
struct Round {
    /// Every occurrence up to this position has been visited.
    known: u64,
    /// Every row before this position has left the outbox.
    delivered: u64,
    /// Whether the record has ended.
    is_last: bool,
    /// In the last round of a circular record, its length.
    circle: Option<u64>,
}

/// One row of a bundle, in forward positions.
#[derive(Clone, Copy, Debug)]
struct Row<'a> {
    start: u64,
    end: u64,
    mismatches: u8,
    /// For a combination, the end of each string of the shape.
    ends: &'a [u64],
}

type Deliver<'a> = &'a mut dyn FnMut(Row<'_>) -> ControlFlow<()>;

/// The state of one report for one query, within one record.
trait Reporter: Send {
    /// Takes the occurrences in order of their ends.
    fn visit(&mut self, x: Occurrence, post: Post<'_>);

    /// Posts what is certain. Returns its *horizon*: no row before that position is still to come.
    fn advance(&mut self, round: Round, _post: Post<'_>) -> u64 {
        round.known + 1
    }

    /// Lists a bundle that it posted. Rows too many to store are posted as bundles, and listed when
    /// their turn comes. The bundles of this round lie before `horizon`.
    fn list(&mut self, _bundle: u64, _horizon: u64, _deliver: Deliver<'_>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// How many occurrences or rows it holds.
    fn held(&self) -> usize {
        0
    }

    /// Forgets the record.
    fn clear(&mut self);
}

/// What a reporter is asked for.
#[derive(Clone, Copy, Debug)]
struct Task {
    report: Report,
    /// Whether the number of rows is enough.
    counts: bool,
    /// Whether matches may cross the origin.
    wraps: bool,
}

impl Task {
    /// The task as it holds for `query`: one that is tied to an edge never crosses the origin.
    fn of(self, query: &Query) -> Self {
        Self { wraps: self.wraps && !query.is_anchored(), ..self }
    }

    /// Whether the rows of `query` are placed by their last position, and so known on the fly.
    fn is_by_end(self, query: &Query) -> bool {
        match self.report {
            Report::Ends => query.strand == Strand::Forward && !self.wraps,
            Report::Graph => query.strand == Strand::Forward,
            Report::Combinations => !self.wraps,
            Report::CombinationsByStart => self.counts && !self.wraps,
            Report::Spans | Report::Maximal | Report::Disjoint | Report::Gaps => false,
        }
    }

    /// The last string whose occurrence can lead to a row with none before it.
    fn last_opening_string(self, query: &Query) -> u32 {
        let is_mirrored_graph = self.report == Report::Graph && query.strand == Strand::Reverse;
        if is_mirrored_graph { u32::MAX } else { query.strings().start as u32 }
    }

    fn reporter(self, query: &Query) -> Box<dyn Reporter> {
        use Report::*;
        if self.is_by_end(query) {
            return match self.report {
                Ends => Box::new(by_end::Ends::new(query)),
                Graph => Box::new(by_end::Nodes::new(query)),
                _ if self.counts => Box::new(by_end::Count::new(query)),
                _ => Box::new(by_end::Combinations::new(query)),
            };
        }
        match (self.report, query.strand) {
            (Ends, Strand::Forward) => {
                by_start::reporter(query, self, selection::EndsOnCircle::default())
            }
            (Ends, Strand::Reverse) => by_start::reporter(query, self, by_start::Starts),
            (Graph, _) => by_start::reporter(query, self, by_start::Nodes::new(query)),
            (Spans, _) => by_start::reporter(query, self, by_start::Spans { counts: self.counts }),
            (Maximal, _) => by_start::reporter(query, self, selection::Maximal::default()),
            (Disjoint, Strand::Forward) => {
                by_start::reporter(query, self, selection::LeftmostFirst::default())
            }
            (Disjoint, Strand::Reverse) => {
                by_start::reporter(query, self, selection::RightmostFirst::default())
            }
            (Gaps, _) => by_start::reporter(query, self, by_start::Gaps::new(query)),
            (Combinations | CombinationsByStart, _) if self.counts => {
                by_start::reporter(query, self, by_start::Count::new(query))
            }
            (Combinations | CombinationsByStart, _) => {
                by_start::reporter(query, self, by_start::Combinations)
            }
        }
    }
}
