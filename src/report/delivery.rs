//! Handing rows to the sink, as the public types.

use std::ops::ControlFlow;

use super::Row;
use super::history::History;
use crate::chain::TOO_MANY;
use crate::error::Error;
use crate::hit::{Excerpt, Hit, Node};
use crate::plan::Plan;
use crate::sink::{GapCount, Sink, Wants};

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
    pub plan: &'a Plan,
    pub sink: &'a mut (dyn Sink + Send),
    pub wants: Wants,
    /// The name of the current record.
    pub record: Vec<u8>,
    pub history: History,
    /// The length of the current record, once it has ended.
    pub length: u64,
    pub rows: u128,
}

impl Delivery<'_> {
    /// Delivers a row whose positions lie within the record, or within two laps of a circle.
    #[inline]
    pub fn row(
        &mut self,
        query: u32,
        Row { start, end, mismatches, ends }: Row<'_>,
    ) -> ControlFlow<()> {
        let query = &self.plan.queries[query as usize];
        self.rows += 1;
        let excerpt = match self.wants {
            Wants::Counts | Wants::Records => return self.sink.count(query.pattern, 1),
            Wants::Hits => Excerpt::default(),
            Wants::Text { context } => self.history.excerpt(
                (start, end),
                context,
                if end > self.length { end } else { self.length },
            ),
        };
        let (record, pattern, strand) = (&self.record[..], query.pattern, query.strand);
        self.sink.hit(&Hit {
            record,
            pattern,
            strand,
            start,
            end,
            mismatches,
            ends,
            excerpt,
            query,
            plan: self.plan,
        })
    }

    pub fn node(
        &mut self,
        query: u32,
        end: u64,
        string: usize,
        edges: (u64, u64),
    ) -> ControlFlow<()> {
        let query = &self.plan.queries[query as usize];
        let (record, pattern, strand) = (&self.record[..], query.pattern, query.strand);
        self.rows += 1;
        self.sink.node(&Node {
            record,
            pattern,
            strand,
            string,
            end,
            edges: (string > 0).then_some(edges),
        })
    }

    pub fn count(&mut self, query: u32, rows: u128) -> Result<(), Halt> {
        self.rows = self.rows.saturating_add(rows);
        if self.rows == TOO_MANY {
            return Err(Halt::Failed(Error::CountOverflow));
        }
        proceed(self.sink.count(self.plan.queries[query as usize].pattern, rows))
    }

    pub fn gap(&mut self, count: GapCount) -> Result<(), Halt> {
        if count.combinations == TOO_MANY {
            return Err(Halt::Failed(Error::CountOverflow));
        }
        self.rows += 1;
        proceed(self.sink.gap(count))
    }
}
