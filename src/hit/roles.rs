//! Laying a pattern's strings on the letters of a hit.

use std::ops::ControlFlow;

use super::Hit;
use crate::chain::{Graph, Occurrence};
use crate::options::Report;
use crate::pattern::{Margin, Query, Shape, Strand};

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

impl Hit<'_> {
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

    /// The ends, counted within the span, of a combination that fills it with the fewest
    /// mismatches.
    fn align(&self) -> Vec<u64> {
        let (Query { motif, shape, .. }, letters) = (self.query, self.excerpt.letters);
        let early = u64::from(motif.before == Margin::Overhanging && self.start == 1);
        let late = u64::from(motif.after == Margin::Overhanging && self.excerpt.after.is_empty());
        let mut graph = Graph::new(&Shape { budget: self.mismatches, ..shape.clone() });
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
}
