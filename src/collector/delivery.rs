//! Handing rows to the sink, as the public types.

use std::ops::ControlFlow;

use super::record::Record;
use crate::chain::{Edges, Span, TOO_MANY};
use crate::error::Error;
use crate::hit::{Excerpt, Hit, Node};
use crate::options::Report;
use crate::pattern::Query;
use crate::plan::Plan;
use crate::report::Row;
use crate::sink::{GapCount, Sink, Wants};

/// The most letters of context on each side of a hit.
const MOST_CONTEXT: usize = 1 << 20;

/// Why a search ends early.
pub enum Halt {
    /// The sink has had enough.
    Stopped,
    Failed(Error),
}

pub fn proceed(flow: ControlFlow<()>) -> Result<(), Halt> {
    if flow.is_break() { Err(Halt::Stopped) } else { Ok(()) }
}

pub struct Delivery<'a> {
    plan: &'a Plan,
    sink: &'a mut (dyn Sink + Send),
    wants: Wants,
    rows: u128,
}

impl<'a> Delivery<'a> {
    pub fn new(plan: &'a Plan, sink: &'a mut (dyn Sink + Send)) -> Self {
        let wants = match sink.wants() {
            Wants::Text { context } => Wants::Text { context: context.min(MOST_CONTEXT) },
            wants => wants,
        };
        Self { plan, sink, wants, rows: 0 }
    }

    #[inline]
    pub fn wants(&self) -> Wants {
        self.wants
    }

    #[inline]
    pub fn only_counts(&self) -> bool {
        matches!(self.wants, Wants::Counts | Wants::Records)
    }

    pub fn rows(&self) -> u128 {
        self.rows
    }

    /// The sink, for what is no row.
    #[inline]
    pub fn sink(&mut self) -> &mut dyn Sink {
        self.sink
    }

    #[inline]
    pub fn row(&mut self, record: &Record, query: u32, row: Row<'_>) -> ControlFlow<()> {
        let query = &self.plan.queries[query as usize];
        self.rows += 1;
        let excerpt = match self.wants {
            Wants::Counts | Wants::Records => return self.sink.count(query.pattern, 1),
            Wants::Hits => Excerpt::default(),
            Wants::Text { context } if self.plan.report == Report::Ends => {
                let Excerpt { scope, scope_start, .. } =
                    self.scope_of_end(record, query, row.span.end);
                Excerpt { scope, scope_start, ..record.excerpt(row.span, context) }
            }
            Wants::Text { context } => record.excerpt(row.span, context),
        };
        let Span { start, end, cost } = row.span;
        self.sink.hit(&Hit {
            record: &record.name,
            pattern: query.pattern,
            strand: query.strand,
            start,
            end,
            mismatches: cost,
            combination: row.combination,
            boundary: record.boundary(),
            excerpt,
            query,
            plan: self.plan,
        })
    }

    fn scope_of_end<'r>(&self, record: &'r Record, query: &Query, position: u64) -> Excerpt<'r> {
        if !self.plan.reads_ends {
            return Excerpt::default();
        }
        let boundary =
            if self.plan.wraps(query) { record.boundary() } else { record.boundary().cut_open() };
        record.scope_of_end(position, query.strand, query.reach(), boundary)
    }

    pub fn node(
        &mut self,
        record: &Record,
        query: u32,
        end: u64,
        string: usize,
        edges: Edges<u64>,
    ) -> ControlFlow<()> {
        let query = &self.plan.queries[query as usize];
        self.rows += 1;
        self.sink.node(&Node {
            record: &record.name,
            pattern: query.pattern,
            strand: query.strand,
            string,
            end,
            edges: (string > 0).then_some((edges.first, edges.last)),
        })
    }

    pub fn count(&mut self, query: u32, rows: u128) -> Result<(), Halt> {
        self.rows = self.rows.saturating_add(rows);
        if self.rows == TOO_MANY {
            return Err(Halt::Failed(Error::CountOverflow));
        }
        proceed(self.sink.count(self.plan.pattern_of(query), rows))
    }

    pub fn gap(&mut self, count: GapCount) -> Result<(), Halt> {
        if count.combinations == TOO_MANY {
            return Err(Halt::Failed(Error::CountOverflow));
        }
        self.rows += 1;
        proceed(self.sink.gap(count))
    }
}
