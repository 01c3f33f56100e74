//! The ordered stage of a search: it follows the records through the blocks, gives each finding to
//! its reporter, and delivers rows once no earlier one can come.

use super::delivery::{Delivery, Halt, proceed};
use super::edges::{self, SecondLap};
use super::history::History;
use super::outbox::{Entry, Outbox};
use super::tracks::Tracks;
use super::{Round, Row, Task};
use crate::chain::Occurrence;
use crate::engine::{Finding, Meaning};
use crate::error::Error;
use crate::input::{Block, Piece};
use crate::options::Report;

use crate::plan::Plan;
use crate::sink::{GapCount, Sink, Wants};

/// The most letters of context on each side of a hit.
const MOST_CONTEXT: usize = 1 << 20;

pub struct Collector<'a> {
    plan: &'a Plan,
    tracks: Tracks<'a>,
    outbox: Outbox,
    delivery: Delivery<'a>,
    /// Whether the engines find every hit themselves, in the order of the output.
    is_direct: bool,
    /// How far before the latest letter a query at rest can still place a row.
    lead: u64,
    /// How far before its position a row can start.
    text_reach: u64,
    /// The next piece of the current block, and whether it has been entered.
    piece: (usize, bool),
    /// How many letters of the current record have been searched.
    position: u64,
    /// Every row before this position has been delivered.
    delivered: u64,
    lap: SecondLap,
    pub records: u64,
    pub letters: u64,
}

impl<'a> Collector<'a> {
    pub fn new(plan: &'a Plan, sink: &'a mut (dyn Sink + Send)) -> Self {
        let wants = match sink.wants() {
            Wants::Text { context } => Wants::Text { context: context.min(MOST_CONTEXT) },
            wants => wants,
        };
        let counts = matches!(wants, Wants::Counts | Wants::Records);
        let task = Task { report: plan.report, counts, wraps: plan.lap.is_some() };
        let chained = plan
            .queries
            .iter()
            .zip(&plan.engines.choices)
            .filter(|(_, choice)| !choice.product.is_hits());
        let (by_end, by_start): (Vec<_>, Vec<_>) =
            chained.map(|(query, _)| query).partition(|query| task.of(query).is_by_end(query));
        let combining = by_end.iter().filter(|_| plan.report == Report::Combinations);
        let (record, history) = (Vec::new(), History::default());
        Self {
            plan,
            tracks: Tracks::new(&plan.queries, task),
            outbox: Outbox::default(),
            delivery: Delivery { plan, sink, wants, record, history, length: u64::MAX, rows: 0 },
            is_direct: by_end.is_empty() && by_start.is_empty(),
            lead: by_start.iter().map(|query| query.lead()).max().unwrap_or(1),
            text_reach: combining.map(|query| query.shape.reach()).max().unwrap_or(0),
            piece: (0, false),
            position: 0,
            delivered: 0,
            lap: SecondLap::default(),
            records: 0,
            letters: 0,
        }
    }

    pub fn wants(&self) -> Wants {
        self.delivery.wants
    }

    pub fn rows(&self) -> u128 {
        self.delivery.rows
    }

    /// Takes the next `findings` of `block`, which has now been searched before the index `searched`.
    /// `bytes` are those that it was made from, if the sink wants them.
    pub fn take(
        &mut self,
        block: &Block,
        bytes: &[u8],
        searched: usize,
        mut findings: &[Finding],
    ) -> Result<(), Halt> {
        while let Some(piece) = block.pieces.get(self.piece.0) {
            let offset = if self.piece.0 == 0 { block.offset } else { 0 };
            let letters = &block.letters()[piece.letters.clone()];
            if !std::mem::replace(&mut self.piece.1, true) {
                self.enter(
                    block.name(piece),
                    offset,
                    letters,
                    bytes.get(piece.raw.clone()).unwrap_or_default(),
                )?;
            }
            findings = self.visit_piece(piece, offset, letters, searched, findings)?;
            if !piece.closes || piece.letters.end > searched {
                let known = self.position.saturating_sub(self.plan.awaits_end.into());
                return self.run_round(known, false);
            }
            self.close(letters)?;
            self.piece = (self.piece.0 + 1, false);
        }
        Ok(())
    }

    pub fn end_block(&mut self) -> Result<(), Halt> {
        self.piece = (0, false);
        proceed(self.delivery.sink.flush())
    }

    pub fn end_input(&mut self) -> Result<(), Halt> {
        for (pattern, histograms) in std::mem::take(&mut self.outbox.histograms) {
            for (gap, histogram) in histograms.into_iter().enumerate() {
                for (length, combinations) in histogram.into_counts() {
                    self.delivery.gap(GapCount { pattern, gap, length, combinations })?;
                }
            }
        }
        Ok(())
    }

    /// Takes note of a piece: `letters` follow the first `offset` of their record.
    #[inline]
    fn enter(
        &mut self,
        name: Option<&[u8]>,
        offset: u64,
        letters: &[u8],
        bytes: &[u8],
    ) -> Result<(), Halt> {
        if let Some(name) = name {
            name.clone_into(&mut self.delivery.record);
        }
        if let Some(most) = self.plan.lap {
            self.lap.keep(offset, letters, most);
        }
        match self.delivery.wants {
            Wants::Text { .. } => self.delivery.history.extend(offset, letters),
            Wants::Records => proceed(self.delivery.sink.bytes(bytes))?,
            Wants::Hits | Wants::Counts => {}
        }
        Ok(())
    }

    /// Visits the findings that lie in `piece`, and returns the others.
    #[inline]
    fn visit_piece<'f>(
        &mut self,
        piece: &Piece,
        offset: u64,
        letters: &[u8],
        searched: usize,
        findings: &'f [Finding],
    ) -> Result<&'f [Finding], Halt> {
        let end = piece.letters.end.min(searched).max(piece.letters.start);
        let position = offset + (end - piece.letters.start) as u64;
        if self.position == 0 && position > 0 {
            for (query, x) in edges::overhangs_before(self.plan, letters) {
                self.tracks.visit(query, x, &mut self.outbox);
            }
        }
        self.letters += position - self.position;
        self.position = position;
        let count = match findings.last() {
            Some(last) if last.index() >= end => {
                findings.iter().take_while(|finding| finding.index() < end).count()
            }
            _ => findings.len(),
        };
        self.visit(&findings[..count], (offset + 1).wrapping_sub(piece.letters.start as u64))?;
        Ok(&findings[count..])
    }

    /// Visits findings whose position is their index plus `shift`.
    #[inline]
    fn visit(&mut self, findings: &[Finding], shift: u64) -> Result<(), Halt> {
        for &finding in findings {
            let (end, mismatches) = (shift.wrapping_add(finding.index() as u64), finding.detail());
            for &meaning in self.plan.engines.meanings.of(finding) {
                match meaning {
                    Meaning::Hit { query } => self.take_hit(query, (end, end), mismatches)?,
                    Meaning::Span { query } => {
                        self.take_hit(query, (end, end + u64::from(finding.detail())), 0)?
                    }
                    // It would reach back into the record before.
                    Meaning::Occurrence { length, .. } if end < length.into() => {}
                    Meaning::Occurrence { query, string, .. } => {
                        let x = Occurrence { string: string as usize, end, mismatches };
                        self.tracks.visit(query, x, &mut self.outbox);
                    }
                }
            }
        }
        Ok(())
    }

    /// Takes a hit that an engine found by itself.
    #[inline(always)]
    fn take_hit(
        &mut self,
        query: u32,
        (start, end): (u64, u64),
        mismatches: u8,
    ) -> Result<(), Halt> {
        if self.is_direct {
            return proceed(self.delivery.row(query, Row { start, end, mismatches, ends: &[] }));
        }
        self.outbox.post(query).span(start, end, mismatches);
        Ok(())
    }

    /// Ends the record, whose last letters are `tail`.
    #[inline]
    fn close(&mut self, tail: &[u8]) -> Result<(), Halt> {
        let length = self.position;
        self.delivery.length = length;
        if length > 0 && !self.is_direct {
            self.outbox.length = self.plan.lap.is_none().then_some(length);
            for (query, x) in edges::overhangs_after(self.plan, tail, length) {
                self.tracks.visit(query, x, &mut self.outbox);
            }
            let lap = if self.plan.lap.is_some() { self.run_second_lap(tail)? } else { 0 };
            self.run_round(length + lap, true)?;
            (self.outbox.length, self.tracks.circle) = (None, None);
        }
        (self.position, self.delivered, self.delivery.length) = (0, 0, u64::MAX);
        self.delivery.history.clear();
        self.lap.clear();
        self.records += 1;
        proceed(self.delivery.sink.end_record(&self.delivery.record))
    }

    /// Reads the start of a circular record again after its end. Returns how many letters.
    fn run_second_lap(&mut self, tail: &[u8]) -> Result<u64, Halt> {
        let (plan, length, mut lap) = (self.plan, self.position, std::mem::take(&mut self.lap));
        self.tracks.circle = Some(length);
        if let Wants::Text { .. } = self.delivery.wants {
            self.delivery.history.extend(length, lap.letters(length));
        }
        let letters = lap.run(plan, tail, length, |findings, shift| self.visit(findings, shift));
        self.lap = lap;
        letters
    }

    fn run_round(&mut self, known: u64, is_last: bool) -> Result<(), Halt> {
        let mut horizon = if is_last { u64::MAX } else { (known + 2).saturating_sub(self.lead) };
        if !self.tracks.are_at_rest() {
            let round = Round { known, delivered: self.delivered, is_last, circle: None };
            let (earliest, held) = self.tracks.advance(round, &mut self.outbox);
            if held + self.outbox.tickets.len() > self.plan.most_held {
                return Err(Halt::Failed(Error::TooMuchHeld));
            }
            horizon = if is_last { horizon } else { horizon.min(earliest) };
            self.outbox
                .counts
                .drain(..)
                .try_for_each(|(query, rows)| self.delivery.count(query, rows))?;
        }
        if horizon > self.delivered {
            self.deliver(horizon)?;
            self.tracks.rest(horizon);
            self.delivered = horizon;
        }
        if let Wants::Text { context } = self.delivery.wants {
            self.delivery.history.forget_before(
                self.delivered.saturating_sub(self.text_reach).saturating_sub(context as u64),
            );
        }
        Ok(())
    }

    fn deliver(&mut self, horizon: u64) -> Result<(), Halt> {
        let (ready, Self { outbox, delivery, tracks, .. }) = (self.outbox.sort(horizon), self);
        for ticket in &outbox.tickets[..ready] {
            let (start, query) = (ticket.position, ticket.query);
            proceed(match (ticket.entry, tracks.reporter(query)) {
                (Entry::Span { end, mismatches }, _) => {
                    delivery.row(query, Row { start, end, mismatches, ends: &[] })
                }
                (Entry::Node { string, edges }, _) => {
                    delivery.node(query, start, string as usize, edges)
                }
                (Entry::Bundle(bundle), Some(reporter)) => {
                    reporter.list(bundle, horizon, &mut |row| {
                        delivery.row(
                            query,
                            Row { start: outbox.clip(row.start), end: outbox.clip(row.end), ..row },
                        )
                    })
                }
                (Entry::Bundle(_), None) => unreachable!("only reporters post bundles"),
            })?;
        }
        outbox.tickets.drain(..ready);
        Ok(())
    }
}
