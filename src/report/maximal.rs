//! The spans that lie inside no other.

use super::longest::{Contenders, Longest, Pivot};
use super::merger::Outlet;
use super::reporter::{Reporter, Round, Task};
use crate::chain::{Occurrence, Opening, Span};
use crate::pattern::Query;

pub fn reporter(query: &Query, task: Task) -> Box<dyn Reporter> {
    Box::new(Maximal {
        longest: Longest::new(query, task),
        contenders: Contenders::default(),
        latest: None,
    })
}

struct Maximal {
    longest: Longest,
    contenders: Contenders,
    /// The last span that was added.
    latest: Option<Span>,
}

impl Maximal {
    fn offer(&mut self, span: Span) {
        let is_inside = |outer: Span| outer.start < span.start && span.end <= outer.end;
        if !self.latest.is_some_and(is_inside) {
            self.contenders.add(span);
            self.latest = Some(span);
        }
    }
}

impl Reporter for Maximal {
    fn visit(&mut self, x: Occurrence, _: &mut Outlet<'_>) {
        if let Some(span) = self.longest.visit(x, Opening::Allowed) {
            self.offer(span);
        }
    }

    fn advance(&mut self, round: Round, outlet: &mut Outlet<'_>) -> u64 {
        for span in self.longest.take_decided(round, Pivot::Start) {
            self.offer(span);
        }
        if round.boundary.may_cover_start() {
            return 0;
        }
        let covered = self.latest.map_or(0, |latest| round.boundary.repeated_by(latest.end));
        let horizon = self.longest.horizon(round);
        for span in self.contenders.take_before(horizon).filter(|span| span.end > covered) {
            outlet.span(span);
        }
        horizon
    }

    fn held(&self) -> usize {
        self.longest.held() + self.contenders.spans().len()
    }

    fn clear(&mut self) {
        debug_assert!(self.contenders.spans().is_empty());
        self.longest.clear();
        self.latest = None;
    }
}
