//! What every report does, and what it is told.

use std::ops::ControlFlow;

use super::merger::Outlet;
use crate::boundary::Boundary;
use crate::chain::{Occurrence, Span};
use crate::options::Report;

/// What a reporter is asked for.
#[derive(Clone, Copy, Debug)]
pub struct Task {
    pub report: Report,
    /// Whether the number of rows is enough.
    pub only_counts: bool,
    /// Whether the boundary may limit the length of a match, once the record has ended. A row is
    /// then not certain without its start.
    pub limits_length: bool,
}

/// A moment at which reporters post what has become certain. The last has a closed boundary.
#[derive(Clone, Copy, Debug)]
pub struct Round {
    /// Every occurrence that ends by this position has been visited.
    pub known: u64,
    /// Every row before this position has left the merger.
    pub delivered: u64,
    pub boundary: Boundary,
}

impl Round {
    /// The earliest start of a stretch of at most `length` letters that has not yet ended.
    pub fn first_unfinished(self, length: u64) -> u64 {
        if self.boundary.is_closed() {
            return u64::MAX;
        }
        let first_unknown = self.known + 1;
        (first_unknown + 1).saturating_sub(length)
    }
}

/// One row of output, in forward positions.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    pub span: Span,
    /// For a combination, the occurrence of each string of the shape.
    pub combination: &'a [Occurrence],
}

impl From<Span> for Row<'_> {
    #[inline]
    fn from(span: Span) -> Self {
        Self { span, combination: &[] }
    }
}

pub type Deliver<'a> = &'a mut dyn FnMut(Row<'_>) -> ControlFlow<()>;

/// The state of one report for one query, within one record.
pub trait Reporter: Send {
    /// Takes the occurrences in order of their ends.
    fn visit(&mut self, x: Occurrence, outlet: &mut Outlet<'_>);

    /// Posts what is certain. Returns its *horizon*: no row before that position is still to come.
    fn advance(&mut self, round: Round, _outlet: &mut Outlet<'_>) -> u64 {
        round.known + 1
    }

    /// Lists a bundle that it posted. Rows too many to store are posted as bundles, and listed when
    /// their turn comes. The bundles of this round lie before `horizon`.
    fn list(&mut self, _bundle: u64, _horizon: u64, _deliver: Deliver<'_>) -> ControlFlow<()> {
        unreachable!("only a reporter that posts bundles is asked to list them")
    }

    /// How many occurrences or rows it holds.
    fn held(&self) -> usize {
        0
    }

    /// Forgets the record.
    fn clear(&mut self);

    fn needs(&self) -> Needs {
        Needs::default()
    }
}

/// What a few reporters need, and the others are spared.
#[derive(Clone, Copy, Debug, Default)]
pub struct Needs {
    /// The matches that start at a [repeated](Boundary::repeats) position.
    pub repeated_starts: bool,
    /// Not to be cleared between occurrences, as its first rows bear on its last.
    pub whole_record: bool,
}
