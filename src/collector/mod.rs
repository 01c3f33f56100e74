//! The ordered stage of a search: it follows the records through the blocks, gives each finding to
//! its reporter, and delivers rows once no earlier one can come.

mod circle;
mod delivery;
mod dense;
mod history;
mod junction;
mod margins;
mod record;
mod tracks;

pub use delivery::Halt;

use crate::boundary::Side;
use crate::chain::Span;
use crate::engine::{Finding, Findings, Meaning};
use crate::error::Error;
use crate::input::{Block, Piece};
use crate::limits::WIDEST_SCOPE;
use crate::plan::Plan;
use crate::report::{Entry, Item, Merger, Round};
use crate::sink::{Sink, Wants};
use delivery::{Delivery, proceed};
use dense::DenseTracks;
use junction::Junction;
use record::Record;
use tracks::Tracks;

pub struct Collector<'a> {
    plan: &'a Plan,
    record: Record,
    tracks: Tracks<'a>,
    dense: DenseTracks,
    merger: Merger,
    delivery: Delivery<'a>,
    junction: Junction,
    /// The index of the current piece in its block, and whether it has been entered.
    piece: usize,
    is_entered: bool,
    /// Whether a record without findings has no rows.
    needs_findings: bool,
    pub records: u64,
    pub letters: u64,
}

impl<'a> Collector<'a> {
    pub fn new(plan: &'a Plan, sink: &'a mut (dyn Sink + Send)) -> Self {
        let delivery = Delivery::new(plan, sink);
        Self {
            plan,
            record: Record::new(plan.topology),
            tracks: Tracks::new(plan, delivery.only_counts()),
            dense: DenseTracks::new(plan, delivery.only_counts()),
            merger: Merger::default(),
            delivery,
            junction: Junction::default(),
            piece: 0,
            is_entered: false,
            needs_findings: plan.junction.is_none()
                && plan.side_strings.is_empty()
                && plan.engines.plane_takers.is_empty(),
            records: 0,
            letters: 0,
        }
    }

    pub fn wants(&self) -> Wants {
        self.delivery.wants()
    }

    pub fn rows(&self) -> u128 {
        self.delivery.rows()
    }

    /// Takes the next `findings` of `block`, which has now been searched before the index `searched`.
    /// `bytes` are those that it was made from, if the sink wants them.
    pub fn take(
        &mut self,
        block: &Block,
        bytes: &[u8],
        searched: usize,
        findings: &Findings,
    ) -> Result<(), Halt> {
        let mut list = &findings.list[..];
        while let Some(piece) = block.pieces.get(self.piece) {
            if self.is_uneventful(piece, searched, list) {
                self.pass_over(block, piece, bytes)?;
                continue;
            }
            let offset = if self.piece == 0 { block.offset } else { 0 };
            let letters = &block.letters()[piece.letters.clone()];
            if !self.is_entered {
                self.is_entered = true;
                let bytes = bytes.get(piece.raw.clone()).unwrap_or_default();
                self.enter(block.name(piece), offset, letters, bytes)?;
            }
            let end = searched.clamp(piece.letters.start, piece.letters.end);
            self.move_to(offset + (end - piece.letters.start) as u64, letters);
            let junction = self.junction_start(piece, offset);
            let origin = offset.wrapping_sub(piece.letters.start as u64);
            self.visit(split_off_before(&mut list, end), origin, junction)?;
            let new = piece.letters.start.max(findings.first)..end;
            self.dense.visit(findings, new, self.record.boundary(), &mut self.merger);
            if !piece.closes || piece.letters.end > searched {
                let known = self.record.searched.saturating_sub(self.plan.awaits_end.into());
                return self.run_round(known.min(junction));
            }
            self.close(letters, junction)?;
            self.piece += 1;
            self.is_entered = false;
        }
        Ok(())
    }

    pub fn begin_block(&mut self, block: &Block) {
        (self.piece, self.is_entered) = (0, false);
        block.warnings.iter().for_each(|warning| self.delivery.sink().warn(warning));
    }

    pub fn end_block(&mut self) -> Result<(), Halt> {
        proceed(self.delivery.sink().flush())
    }

    pub fn end_input(&mut self) -> Result<(), Halt> {
        self.merger.take_gaps().try_for_each(|count| self.delivery.gap(count))
    }

    /// Whether `piece` is a whole record in which nothing can be found, as most reads are.
    #[inline]
    fn is_uneventful(&self, piece: &Piece, searched: usize, findings: &[Finding]) -> bool {
        let is_whole =
            self.piece > 0 && !self.is_entered && piece.closes && piece.letters.end <= searched;
        let is_empty = findings.first().is_none_or(|next| next.index() >= piece.letters.end);
        is_whole && is_empty && self.needs_findings
    }

    #[inline]
    fn pass_over(&mut self, block: &Block, piece: &Piece, bytes: &[u8]) -> Result<(), Halt> {
        if self.delivery.wants() == Wants::Records {
            proceed(self.delivery.sink().bytes(bytes.get(piece.raw.clone()).unwrap_or_default()))?;
        }
        self.piece += 1;
        self.records += 1;
        self.letters += piece.letters.len() as u64;
        proceed(self.delivery.sink().end_record(block.name(piece).unwrap_or_default()))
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
            name.clone_into(&mut self.record.name);
        }
        if let Some(size) = self.plan.junction {
            self.junction.keep(offset, letters, size.head);
        }
        match self.delivery.wants() {
            Wants::Text { .. } => self.record.history.extend(offset, letters),
            Wants::Records => proceed(self.delivery.sink().bytes(bytes))?,
            Wants::Hits | Wants::Counts => {}
        }
        Ok(())
    }

    /// Says that the record has been searched up to `position`. The piece has these `letters`.
    #[inline]
    fn move_to(&mut self, position: u64, letters: &[u8]) {
        let has_begun = self.record.searched == 0 && position > 0;
        self.letters += position - self.record.searched;
        self.record.searched = position;
        if has_begun {
            self.visit_side(Side::Start, letters);
        }
    }

    /// The position after which the search of the junction takes over, if that is in `piece`.
    #[inline]
    fn junction_start(&self, piece: &Piece, offset: u64) -> u64 {
        match self.plan.junction {
            Some(size) if piece.closes => {
                (offset + piece.letters.len() as u64).saturating_sub(size.tail)
            }
            _ => u64::MAX,
        }
    }

    /// Visits findings whose index counts from the letter after the position `origin`.
    #[inline]
    fn visit(&mut self, mut findings: &[Finding], origin: u64, junction: u64) -> Result<(), Halt> {
        let (plan, boundary) = (self.plan, self.record.boundary());
        let position_of = |finding: &Finding| origin.wrapping_add(finding.index() as u64 + 1);
        if plan.is_direct && self.delivery.only_counts() {
            let count = findings.partition_point(|finding| position_of(finding) <= junction);
            self.count(findings.split_off(..count).unwrap_or_default())?;
        }
        for finding in findings {
            let position = position_of(finding);
            for &meaning in plan.engines.meanings.of(finding) {
                match meaning {
                    _ if position > junction && plan.leaves_to_junction(meaning.query()) => {}
                    Meaning::Occurrence { query, string } => {
                        if let Some(x) = finding.occurrence(string, position) {
                            self.tracks.visit(query, x, boundary, &mut self.merger);
                        }
                    }
                    Meaning::Hit { query } if plan.is_direct && position <= junction => {
                        proceed(self.delivery.row(
                            &self.record,
                            query,
                            finding.span(position).into(),
                        ))?;
                    }
                    Meaning::Hit { query } => {
                        self.merger.outlet(query, boundary).span(finding.span(position))
                    }
                }
            }
        }
        Ok(())
    }

    /// Counts findings that are all hits, those of one query at a time.
    #[inline]
    fn count(&mut self, hits: &[Finding]) -> Result<(), Halt> {
        hits.chunk_by(|one, other| one.slot() == other.slot()).try_for_each(|run| {
            self.delivery
                .count(self.plan.engines.meanings.of(&run[0])[0].query(), run.len() as u128)
        })
    }

    /// Visits the occurrences that only `side` of the record allows. `letters` reach to that side.
    #[inline]
    fn visit_side(&mut self, side: Side, letters: &[u8]) {
        for bound in self.plan.side_strings.iter().filter(|bound| bound.side == side) {
            if let Some(fit) = bound.matcher.verify_at_side(&self.plan.classes, letters) {
                let length = fit.length as u64;
                let end = if side == Side::Start { length } else { self.record.searched };
                let x = fit.occurrence(bound.string, end);
                self.tracks.visit(bound.query, x, self.record.boundary(), &mut self.merger);
            }
        }
    }

    /// Ends the record, whose last letters are `tail`.
    #[inline]
    fn close(&mut self, tail: &[u8], junction: u64) -> Result<(), Halt> {
        self.record.close();
        let length = self.record.searched;
        if length > 0 {
            let lap = if junction == u64::MAX {
                self.visit_side(Side::End, tail);
                0
            } else {
                self.search_junction(tail, junction)
            };
            if !self.is_at_rest() || self.merger.len() > 0 {
                self.run_round(length + lap)?;
            }
        }
        self.record.reopen();
        self.junction.clear();
        self.records += 1;
        proceed(self.delivery.sink().end_record(&self.record.name))
    }

    #[inline]
    fn is_at_rest(&self) -> bool {
        self.tracks.are_at_rest() && self.dense.is_empty()
    }

    fn run_round(&mut self, known: u64) -> Result<(), Halt> {
        if self.plan.reads_ends
            && matches!(self.wants(), Wants::Text { .. })
            && known.min(self.plan.text_reach.max(self.plan.lead)) > WIDEST_SCOPE
        {
            return Err(Halt::Failed(Error::ScopeTooWide));
        }
        let round =
            Round { known, delivered: self.record.delivered, boundary: self.record.boundary() };
        let mut horizon = round.first_unfinished(self.plan.lead);
        if !self.is_at_rest() {
            let mut standing = self.tracks.advance(round, &mut self.merger);
            self.dense.advance(round, &mut self.merger, &mut standing);
            if let Some(refusal) = self.merger.take_refusal() {
                return Err(Halt::Failed(refusal));
            }
            if standing.held + self.merger.len() > self.plan.most_held {
                return Err(Halt::Failed(Error::TooMuchHeld));
            }
            if !round.boundary.is_closed() {
                horizon = horizon.min(standing.horizon);
            }
            for count in self.merger.take_counts() {
                self.delivery.count(count.query, count.rows)?;
            }
        }
        if horizon > self.record.delivered {
            self.deliver(horizon)?;
            self.tracks.rest(horizon);
            self.record.delivered = horizon;
        }
        if let Wants::Text { context } = self.delivery.wants() {
            let shown_before = self.plan.text_reach + context as u64;
            self.record.history.forget_before(self.record.delivered.saturating_sub(shown_before));
        }
        Ok(())
    }

    fn deliver(&mut self, horizon: u64) -> Result<(), Halt> {
        let Self { record, merger, delivery, tracks, .. } = self;
        let mut entries = merger.take_before(horizon).peekable();
        while let Some(Entry { position, query, item }) = entries.next() {
            if delivery.only_counts() && item.is_span() {
                let mut rows = 1;
                while entries.next_if(|next| next.query == query && next.item.is_span()).is_some() {
                    rows += 1;
                }
                delivery.count(query, rows)?;
                continue;
            }
            proceed(match item {
                Item::Span { end, cost } => {
                    delivery.row(record, query, Span { start: position, end, cost }.into())
                }
                Item::Node { string, edges } => {
                    delivery.node(record, query, position, string as usize, edges)
                }
                Item::Bundle(bundle) => {
                    tracks.list(query, bundle, horizon, &mut |row| delivery.row(record, query, row))
                }
            })?;
        }
        Ok(())
    }
}

/// Takes the findings before the index `end`.
#[inline]
fn split_off_before<'f>(findings: &mut &'f [Finding], end: usize) -> &'f [Finding] {
    let count = match findings.last() {
        Some(last) if last.index() >= end => {
            findings.iter().take_while(|finding| finding.index() < end).count()
        }
        _ => findings.len(),
    };
    findings.split_off(..count).unwrap_or_default()
}
