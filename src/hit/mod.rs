//! The rows of a search: hits, and the nodes of the gap graph.

mod path;
mod reading;

use std::borrow::Cow;
use std::fmt;
use std::ops::RangeInclusive;

pub use reading::{Extract, Reading};

use crate::alphabet::complement;
use crate::boundary::Boundary;
use crate::chain::Occurrence;
use crate::pattern::{Query, Strand};
use crate::plan::Plan;

/// The letters of a hit and those around it, on the forward strand.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Excerpt<'a> {
    pub before: &'a [u8],
    pub letters: &'a [u8],
    pub after: &'a [u8],
    /// The letters that a match of the row may have, and the position of the first.
    pub scope: &'a [u8],
    pub scope_start: u64,
}

/// One row of a [`Report`](crate::Report).
///
/// Positions count from 1 on the forward strand, and include both ends. A hit over the origin of a
/// circular record ends past the record's length.
#[derive(Clone, Copy)]
pub struct Hit<'a> {
    /// The name of the record; empty if it has none.
    pub record: &'a [u8],
    /// The index of the pattern among those of the [`Searcher`](crate::Searcher).
    pub pattern: usize,
    /// The strand that it lies on.
    pub strand: Strand,
    /// The lowest position. With [`Report::Ends`](crate::Report::Ends) it equals `end`.
    pub start: u64,
    /// The highest position.
    pub end: u64,
    /// The fewest mismatches of the matches that this row stands for.
    pub mismatches: u8,
    /// For a combination, the occurrence of each string of the query's shape.
    pub(crate) combination: &'a [Occurrence],
    pub(crate) boundary: Boundary,
    pub(crate) excerpt: Excerpt<'a>,
    pub(crate) query: &'a Query,
    pub(crate) plan: &'a Plan,
}

impl<'a> Hit<'a> {
    /// For a combination, the positions of each string, in the pattern's order; otherwise none.
    pub fn strings(&self) -> impl DoubleEndedIterator<Item = RangeInclusive<u64>> + use<'a> {
        self.occurrences().map(|x| x.start..=x.end)
    }

    /// For a combination, where each string ends as its strand reads: the paper's e_1 to e_k.
    pub fn ends(&self) -> impl Iterator<Item = u64> + use<'a> {
        let is_forward = self.strand == Strand::Forward;
        self.strings().map(move |string| if is_forward { *string.end() } else { *string.start() })
    }

    /// For a combination, the length of each gap between two strings, in the pattern's order.
    pub fn gaps(&self) -> impl Iterator<Item = u64> + use<'a> {
        let neighbours = self.occurrences().zip(self.occurrences().skip(1));
        neighbours.map(|(one, other)| one.start.max(other.start) - 1 - one.end.min(other.end))
    }

    /// If it ends past the origin of a circular record, the length of that record.
    pub fn origin(&self) -> Option<u64> {
        self.boundary.repeats(self.end).then(|| self.boundary.lap())
    }

    /// Its letters, 5' to 3' on its strand. Empty unless the sink [wants](crate::Wants::Text) text.
    pub fn letters(&self) -> Cow<'a, [u8]> {
        self.oriented(self.excerpt.letters)
    }

    /// The letters before and after it on its strand, as many as the sink wants and the record has.
    pub fn context(&self) -> [Cow<'a, [u8]>; 2] {
        let Excerpt { before, after, .. } = self.excerpt;
        if self.strand == Strand::Forward { [before, after] } else { [after, before] }
            .map(|side| self.oriented(side))
    }

    /// For a combination, the occurrences of the pattern's own strings, in the pattern's order.
    fn occurrences(&self) -> impl DoubleEndedIterator<Item = Occurrence> + use<'a> {
        let own = self.combination.get(self.query.strings()).unwrap_or_default();
        let strand = self.strand;
        (0..own.len()).map(move |index| match strand {
            Strand::Forward => own[index],
            Strand::Reverse => own[own.len() - 1 - index],
        })
    }

    fn oriented(&self, letters: &'a [u8]) -> Cow<'a, [u8]> {
        match self.strand {
            Strand::Forward => letters.into(),
            Strand::Reverse => letters.iter().rev().map(|&letter| complement(letter)).collect(),
        }
    }
}

impl fmt::Debug for Hit<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut hit = formatter.debug_struct("Hit");
        hit.field("record", &self.record.escape_ascii().to_string())
            .field("pattern", &self.pattern);
        hit.field("strand", &self.strand).field("start", &self.start).field("end", &self.end);
        hit.field("mismatches", &self.mismatches).finish_non_exhaustive()
    }
}

/// A node of the implicit gap graph: an occurrence of a string that the strings before lead up to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node<'a> {
    /// The name of the record; empty if it has none.
    pub record: &'a [u8],
    /// The index of the pattern.
    pub pattern: usize,
    /// The strand that it lies on.
    pub strand: Strand,
    /// The index of the string in the pattern, from 0.
    pub string: usize,
    /// Where the occurrence ends as its strand reads.
    pub end: u64,
    /// The ends of the first and the last compatible node of the string before, if there is one.
    pub edges: Option<(u64, u64)>,
}
