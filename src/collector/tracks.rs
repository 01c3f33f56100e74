//! The reporters that are at work in the current record. One is made when its query first has an
//! occurrence, and rests once that is out of reach, so thousands of patterns cost only what occurs.

use std::ops::ControlFlow;

use super::margins::Margins;
use crate::boundary::Boundary;
use crate::chain::Occurrence;
use crate::options::Report;
use crate::pattern::{Query, Strand};
use crate::plan::Plan;
use crate::report::{self, Deliver, Merger, Needs, Outlet, Reporter, Round, Task};

/// One query's reporter, and what feeds it.
struct Track {
    feed: Feed,
    margins: Option<Margins>,
    /// Whether its matches may cross the origin.
    wraps: bool,
    reach: u64,
    /// The end of its latest occurrence, unless it is at rest.
    latest: Option<u64>,
}

struct Feed {
    reporter: Box<dyn Reporter>,
    needs: Needs,
}

impl Feed {
    #[inline]
    fn visit(&mut self, x: Occurrence, outlet: &mut Outlet<'_>) {
        if x.string > 0 || !outlet.boundary().repeats(x.start) || self.needs.repeated_starts {
            self.reporter.visit(x, outlet);
        }
    }
}

impl Track {
    #[cold]
    fn new(number: u32, plan: &Plan, only_counts: bool) -> Box<Self> {
        let query = &plan.queries[number as usize];
        let joined = plan.product(number).is_joined().then(|| query.joined());
        let query = joined.as_ref().unwrap_or(query);
        let wraps = plan.wraps(query);
        let task = Task { report: plan.report, only_counts, limits_length: wraps };
        let reporter = report::reporter(query, task);
        let mut needs = reporter.needs();
        // In a loop, the first string may stand in the middle of a match.
        needs.repeated_starts |= query.has_groups();
        Box::new(Self {
            feed: Feed { needs, reporter },
            margins: query.motif.has_margins().then(|| Margins::new(query)),
            wraps,
            reach: query.reach(),
            latest: None,
        })
    }

    /// The record's `boundary`, as it holds for this query.
    #[inline]
    fn own(&self, boundary: Boundary) -> Boundary {
        if self.wraps { boundary } else { boundary.cut_open() }
    }

    /// Whether all that it knows bears only on rows before `delivered`.
    fn is_spent(&self, delivered: u64) -> bool {
        let last_row = self.latest.unwrap_or(0) + self.reach;
        delivered == u64::MAX || last_row < delivered && !self.feed.needs.whole_record
    }
}

/// What the reporters say of a round.
pub struct Standing {
    /// The earliest of their horizons.
    pub horizon: u64,
    /// The most that one of them holds.
    pub held: usize,
}

pub struct Tracks<'a> {
    plan: &'a Plan,
    only_counts: bool,
    tracks: Vec<Option<Box<Track>>>,
    at_work: Vec<u32>,
    /// For each query, the last string whose occurrences matter now. At rest, only a start can.
    last_awaited: Vec<u32>,
}

impl<'a> Tracks<'a> {
    pub fn new(plan: &'a Plan, only_counts: bool) -> Self {
        Self {
            plan,
            only_counts,
            tracks: plan.queries.iter().map(|_| None).collect(),
            at_work: Vec::new(),
            last_awaited: plan
                .queries
                .iter()
                .map(|query| last_opening_string(query, plan))
                .collect(),
        }
    }

    #[inline]
    pub fn are_at_rest(&self) -> bool {
        self.at_work.is_empty()
    }

    #[inline]
    pub fn visit(&mut self, query: u32, x: Occurrence, boundary: Boundary, merger: &mut Merger) {
        let index = query as usize;
        if x.string as u32 > self.last_awaited[index] {
            return;
        }
        let track = self.tracks[index]
            .get_or_insert_with(|| Track::new(query, self.plan, self.only_counts));
        if track.latest.replace(x.end).is_none() {
            self.at_work.push(query);
            self.last_awaited[index] = u32::MAX;
        }
        let outlet = &mut merger.outlet(query, track.own(boundary));
        if let Some(margins) = &mut track.margins {
            margins.precede(x, |empty| track.feed.visit(empty, outlet));
        }
        track.feed.visit(x, outlet);
    }

    /// Runs a round. In the last, `known` counts the repeated letters too.
    pub fn advance(&mut self, round: Round, merger: &mut Merger) -> Standing {
        let mut standing = Standing { horizon: u64::MAX, held: 0 };
        for &query in &self.at_work {
            let Some(track) = &mut self.tracks[query as usize] else { continue };
            let mut round = Round { boundary: track.own(round.boundary), ..round };
            if !track.wraps {
                round.known = round.boundary.length().unwrap_or(round.known);
            }
            let outlet = &mut merger.outlet(query, round.boundary);
            if let Some(margins) = &mut track.margins {
                margins.advance(round.known, |empty| track.feed.visit(empty, outlet));
                if let Some(empty) =
                    round.boundary.length().and_then(|length| margins.at_end(length))
                {
                    track.feed.visit(empty, outlet);
                }
            }
            standing.horizon = standing.horizon.min(track.feed.reporter.advance(round, outlet));
            standing.held = standing.held.max(track.feed.reporter.held());
        }
        standing
    }

    /// See [`Reporter::list`].
    pub fn list(
        &mut self,
        query: u32,
        bundle: u64,
        horizon: u64,
        deliver: Deliver<'_>,
    ) -> ControlFlow<()> {
        let track = self.tracks[query as usize].as_mut().expect("only reporters post bundles");
        track.feed.reporter.list(bundle, horizon, deliver)
    }

    /// Rests the reporters whose rows all lie before `delivered`; at a record's end, that is all.
    pub fn rest(&mut self, delivered: u64) {
        self.at_work.retain(|&query| {
            let index = query as usize;
            let Some(track) = &mut self.tracks[index] else { return false };
            if track.is_spent(delivered) {
                track.feed.reporter.clear();
                track.margins.iter_mut().for_each(Margins::clear);
                track.latest = None;
                self.last_awaited[index] =
                    last_opening_string(&self.plan.queries[index], self.plan);
            }
            track.latest.is_some()
        });
    }
}

/// The last string whose occurrence can lead to a row with none before it.
fn last_opening_string(query: &Query, plan: &Plan) -> u32 {
    let is_mirrored_graph = plan.report == Report::Graph && query.strand == Strand::Reverse;
    if is_mirrored_graph || plan.report == Report::Products {
        u32::MAX
    } else {
        query.last_opening_string() as u32
    }
}
