//! Laying a pattern's strings on the letters of a hit.

use std::ops::RangeInclusive;

use super::Hit;
use crate::boundary::Side;
use crate::chain::{Network, Occurrence, Prefer, best_path, mirror};
use crate::matcher::{Fit, Matcher};
use crate::options::Report;
use crate::pattern::Strand;

/// Which of several equally good matches is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tiebreak {
    /// The one with the shortest gaps, from the first in the pattern on.
    ShortestGaps,
    /// The one whose strings come earliest on the forward strand.
    EarliestStrings,
}

impl<'a> Hit<'a> {
    /// The best match of the row, in the order of the text. Positions count within its scope.
    pub(super) fn path(&self, tiebreak: Tiebreak) -> Vec<Occurrence> {
        let length = self.excerpt.scope.len() as u64;
        if length == 0 {
            return Vec::new();
        } else if !self.combination.is_empty() {
            let within = |x: &Occurrence| Occurrence {
                start: x.start + 1 - self.start,
                end: x.end + 1 - self.start,
                ..*x
            };
            return self.combination.iter().map(within).collect();
        }
        let (network, is_span) = (self.query.network(), self.plan.report != Report::Ends);
        let mut all = self.occurrences_in_scope(&network);
        let is_mirrored = tiebreak == Tiebreak::ShortestGaps && self.strand == Strand::Forward;
        let turn = |path: &mut [Occurrence]| {
            path.reverse();
            path.iter_mut().for_each(|x| *x = x.mirrored(network.last()));
        };
        if is_mirrored {
            turn(&mut all);
        }
        all.sort_by_key(|x| (x.end, x.start > x.end));
        if !is_mirrored {
            let prefer =
                if tiebreak == Tiebreak::ShortestGaps { Prefer::Latest } else { Prefer::Earliest };
            return best_path(&network, &all, 1, is_span.then_some(length), prefer);
        }
        let mut path = best_path(
            &network.mirrored(),
            &all,
            mirror(length),
            is_span.then_some(mirror(1)),
            Prefer::Latest,
        );
        turn(&mut path);
        path
    }

    /// The matcher of a string of the shape, unless that stands for a margin.
    pub(super) fn matcher(&self, string: usize) -> Option<&'a dyn Matcher> {
        let index = string.checked_sub(self.query.strings().start)?;
        self.query.motif.strings.get(index).map(|string| &**string)
    }

    /// The occurrences that a match of the row may have, string by string.
    fn occurrences_in_scope(&self, network: &Network) -> Vec<Occurrence> {
        let length = self.excerpt.scope.len() as u64;
        let (before, after) = (network.lengths_through(), network.mirrored().lengths_through());
        // A row that is an end says nothing of where its match starts.
        let is_free = |strand| self.plan.report == Report::Ends && self.strand == strand;
        let mut all = Vec::new();
        for (string, (before, after)) in before.into_iter().zip(after.into_iter().rev()).enumerate()
        {
            let own = network.strings[string].lengths;
            let (mut first, mut last) =
                (before.min, length.min((length + own.max).saturating_sub(after.min)));
            if !is_free(Strand::Forward) {
                last = last.min(before.max);
            }
            if !is_free(Strand::Reverse) {
                first = first.max((length + own.min).saturating_sub(after.max));
            }
            self.add_occurrences(string, first..=last, &mut all);
        }
        all
    }

    fn add_occurrences(&self, string: usize, ends: RangeInclusive<u64>, all: &mut Vec<Occurrence>) {
        let (letters, classes, motif) = (self.excerpt.scope, &self.plan.classes, &self.query.motif);
        let at_start = (self.excerpt.scope_start == 1).then_some(0);
        let at_end = self
            .boundary
            .length()
            .and_then(|length| (length + 1).checked_sub(self.excerpt.scope_start));
        let at_end = at_end.filter(|&end| end <= letters.len() as u64);
        let Some(matcher) = self.matcher(string) else {
            let (margin, side) =
                if string == 0 { (motif.before, at_start) } else { (motif.after, at_end) };
            let empty = |end| Occurrence::ending_at(end, 0, string, 0);
            return if margin.is_anchored() {
                all.extend(side.map(empty))
            } else {
                all.extend(ends.map(empty))
            };
        };
        if matcher.side() == Some(Side::Start) && at_start.is_some() {
            all.extend(
                matcher
                    .verify_at_side(classes, letters)
                    .map(|fit| fit.occurrence(string, fit.length as u64)),
            );
        }
        for end in ends {
            matcher.verify(classes, &letters[..end as usize], &mut |fit: Fit| {
                all.push(fit.occurrence(string, end))
            });
        }
        if let Some(end) = at_end.filter(|_| matcher.side() == Some(Side::End)) {
            all.extend(
                matcher
                    .verify_at_side(classes, &letters[..end as usize])
                    .map(|fit| fit.occurrence(string, end)),
            );
        }
    }
}
