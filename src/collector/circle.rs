//! Closing a circular record: what the search of its junction finds goes to the reporters.

use super::Collector;
use crate::boundary::Side;
use crate::chain::Occurrence;
use crate::engine::{Finding, Meaning};
use crate::options::Report;
use crate::sink::Wants;

impl Collector<'_> {
    /// Visits the occurrences that end after the position `from`. Returns how many letters repeat.
    pub(super) fn search_junction(&mut self, tail: &[u8], from: u64) -> u64 {
        let (plan, length) = (self.plan, self.record.searched);
        if let Wants::Text { .. } = self.delivery.wants() {
            self.record.history.extend(length, self.junction.lap(length));
        }
        let (mut junction, mut has_passed_origin) = (std::mem::take(&mut self.junction), false);
        junction.search(plan, tail, from, length, |findings, before| {
            for finding in findings {
                let position = before + finding.index() as u64 + 1;
                if position > length && !has_passed_origin {
                    has_passed_origin = true;
                    self.pass_origin(tail);
                }
                self.visit_in_junction(finding, position, from);
            }
        });
        if !has_passed_origin {
            self.pass_origin(tail);
        }
        self.junction = junction;
        self.junction.lap(length).len() as u64
    }

    fn visit_in_junction(&mut self, finding: &Finding, position: u64, from: u64) {
        let plan = self.plan;
        for &meaning in plan.engines.meanings.of(finding) {
            let Meaning::Occurrence { query, string } = meaning else { continue };
            let Some(x) = finding.occurrence(string, position) else { continue };
            // An engine that finds hits has found all that start earlier.
            let is_known = x.start <= from && plan.product(query).is_hits();
            if plan.wraps(&plan.queries[query as usize]) && !is_known {
                self.tracks.visit(query, x, self.record.boundary(), &mut self.merger);
            }
        }
    }

    /// Visits the anchors at the origin of a circle. The second lap has a start too, so that an end
    /// there is known to have had its row.
    fn pass_origin(&mut self, tail: &[u8]) {
        self.visit_side(Side::End, tail);
        let starts = self.plan.side_strings.iter().filter(|bound| bound.side == Side::Start);
        for bound in starts.filter(|_| self.plan.report == Report::Ends) {
            let x = Occurrence::ending_at(self.record.searched, 0, bound.string, 0);
            self.tracks.visit(bound.query, x, self.record.boundary(), &mut self.merger);
        }
    }
}
