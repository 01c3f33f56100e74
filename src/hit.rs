//! The rows of a search: hits, and the nodes of the gap graph.

use std::borrow::Cow;
use std::fmt;
use std::ops::{ControlFlow, RangeInclusive};

use crate::alphabet::complement;
use crate::chain::{self, Graph, Occurrence};
use crate::options::Report;
use crate::pattern::{Margin, Query, Strand};
use crate::plan::Plan;

/// The letters of a hit and those around it, on the forward strand.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Excerpt<'a> {
    pub before: &'a [u8],
    pub letters: &'a [u8],
    pub after: &'a [u8],
}

/// One row of a [`Report`].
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
    /// The lowest position. With [`Report::Ends`] it equals `end`.
    pub start: u64,
    /// The highest position.
    pub end: u64,
    /// The fewest mismatches of the matches that this row stands for.
    pub mismatches: u8,
    /// For a combination, the end of each string of the query's shape.
    pub(crate) ends: &'a [u64],
    pub(crate) excerpt: Excerpt<'a>,
    pub(crate) query: &'a Query,
    pub(crate) plan: &'a Plan,
}

/// What a letter of a hit does in its match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It lies in a gap.
    Gap,
    /// It matches its letter of a string.
    Match,
    /// It lies in a string, and does not match.
    Mismatch,
}

impl<'a> Hit<'a> {
    /// For a combination, the positions of each string, in the pattern's order; otherwise none.
    pub fn strings(&self) -> impl DoubleEndedIterator<Item = RangeInclusive<u64>> + use<'a> {
        let hit = *self;
        self.places().map(move |place| {
            let (end, length) = (hit.ends[place], hit.query.shape.lengths[place]);
            chain::start(end, length).max(hit.start)..=end.min(hit.end)
        })
    }

    /// For a combination, where each string ends as its strand reads: the paper's e_1 to e_k.
    pub fn ends(&self) -> impl Iterator<Item = u64> + use<'a> {
        let is_forward = self.strand == Strand::Forward;
        self.strings().map(move |string| if is_forward { *string.end() } else { *string.start() })
    }

    /// For a combination, the length of each gap between two strings, in the pattern's order.
    pub fn gaps(&self) -> impl Iterator<Item = u64> + use<'a> {
        let (ends, lengths) = (self.ends, &self.query.shape.lengths);
        let later = self.places().zip(self.places().skip(1)).map(|(one, other)| one.max(other));
        later.map(move |place| ends[place] - lengths[place] - ends[place - 1])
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

    /// The role of each of its [letters](Self::letters). For a span, those of one match that has
    /// the fewest mismatches.
    pub fn roles(&self) -> Vec<Role> {
        let letters = self.excerpt.letters;
        if self.plan.report == Report::Ends || letters.is_empty() {
            return vec![Role::Match; letters.len()];
        }
        let ends = match self.ends {
            [] => self.align(),
            ends => ends.iter().map(|end| end + 1 - self.start).collect(),
        };
        let mut roles = vec![Role::Gap; letters.len()];
        for (string, &end) in
            self.query.motif.strings.iter().zip(ends.iter().skip(self.query.strings().start))
        {
            for (&class, index) in string.classes.iter().rev().zip((0..end as usize).rev()) {
                if let Some(&letter) = letters.get(index) {
                    roles[index] = if self.plan.classes[class].contains(letter) {
                        Role::Match
                    } else {
                        Role::Mismatch
                    };
                }
            }
        }
        if self.strand == Strand::Reverse {
            roles.reverse();
        }
        roles
    }

    /// The ends, counted within the span, of a combination that fills it with the fewest mismatches.
    fn align(&self) -> Vec<u64> {
        let (Query { motif, shape, .. }, letters) = (self.query, self.excerpt.letters);
        let early = u64::from(motif.before == Margin::Overhanging && self.start == 1);
        let late = u64::from(motif.after == Margin::Overhanging && self.excerpt.after.is_empty());
        let mut graph =
            Graph::new(&crate::pattern::Shape { budget: self.mismatches, ..shape.clone() });
        let (mut next, length) = (0..=0, letters.len() as u64);
        for (place, &own) in shape.lengths.iter().enumerate() {
            let ends = match place {
                0 => own - early..=own,
                _ => next.start() + own..=(next.end() + own).min(length + late),
            };
            let ends =
                if place == shape.last() { length.max(*ends.start())..=*ends.end() } else { ends };
            let string = self
                .query
                .strings()
                .position(|real| real == place)
                .map(|index| &motif.strings[index]);
            for end in ends.clone() {
                let mismatches = string.map_or(Some(0), |string| {
                    let (outside, first) =
                        (own.saturating_sub(end) as usize, end.saturating_sub(own) as usize);
                    let limit = string.mismatches.min(self.mismatches);
                    self.plan.classes.mismatches(
                        &string.classes[outside..],
                        &letters[first..],
                        limit,
                    )
                });
                mismatches.and_then(|mismatches| {
                    graph.admit(Occurrence { string: place, end, mismatches })
                });
            }
            if let Some(gap) = shape.gaps.get(place) {
                next = ends.start() + gap.min..=ends.end() + gap.max;
            }
        }
        let mut first = |ends: &[u64], _| ControlFlow::Break(ends.to_vec());
        let found = graph
            .numbers(shape.last())
            .try_for_each(|number| graph.combinations(number, &mut first));
        found.break_value().unwrap_or_default()
    }

    /// The places in the shape of the pattern's strings, in the pattern's order.
    fn places(&self) -> impl DoubleEndedIterator<Item = usize> + use<> {
        let places = if self.ends.is_empty() { 0..0 } else { self.query.strings() };
        let is_forward = self.strand == Strand::Forward;
        places.clone().map(
            move |place| if is_forward { place } else { places.start + places.end - 1 - place },
        )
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
