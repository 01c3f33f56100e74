//! The reporters of the queries that take planes. They are at work in every record.

use std::ops::Range;

use super::tracks::Standing;
use crate::boundary::Boundary;
use crate::engine::{Findings, PlaneTaker};
use crate::plan::Plan;
use crate::report::{DenseEnds, Merger, Round};
use crate::vector::Kernels;

pub struct DenseTracks {
    tracks: Vec<(PlaneTaker, DenseEnds)>,
    kernels: Kernels,
}

impl DenseTracks {
    pub fn new(plan: &Plan, only_counts: bool) -> Self {
        let track = |taker: &PlaneTaker| {
            (taker.clone(), DenseEnds::new(&plan.queries[taker.query as usize], only_counts))
        };
        Self {
            tracks: plan.engines.plane_takers.iter().map(track).collect(),
            kernels: plan.engines.kernels,
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.tracks.is_empty()
    }

    /// Visits the `letters` of the block, which are the next of the record.
    #[inline]
    pub fn visit(
        &mut self,
        findings: &Findings,
        letters: Range<usize>,
        boundary: Boundary,
        merger: &mut Merger,
    ) {
        for (PlaneTaker { query, planes }, ends) in &mut self.tracks {
            if !letters.is_empty() {
                let (planes, from) =
                    (&findings.planes[planes.clone()], letters.start - findings.first);
                let outlet = &mut merger.outlet(*query, boundary);
                self.kernels.accelerate(
                    #[inline(always)]
                    || ends.visit(planes, from, letters.len(), outlet),
                );
            }
        }
    }

    /// Runs a round, and adds what the reporters say to `standing`.
    pub fn advance(&mut self, round: Round, merger: &mut Merger, standing: &mut Standing) {
        for (taker, ends) in &mut self.tracks {
            let outlet = &mut merger.outlet(taker.query, round.boundary);
            let horizon = self.kernels.accelerate(
                #[inline(always)]
                || ends.advance(round, outlet),
            );
            standing.horizon = standing.horizon.min(horizon);
            standing.held = standing.held.max(ends.held());
            if round.boundary.is_closed() {
                ends.clear();
            }
        }
    }
}
