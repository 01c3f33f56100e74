//! Laying a pattern's strings on the letters of a hit.

use std::ops::RangeInclusive;

use super::Hit;
use crate::boundary::Side;
use crate::chain::{Network, Occurrence, Prefer, best_path};
use crate::matcher::{Fit, Matcher, Role};
use crate::options::Report;
use crate::pattern::Strand;

impl<'a> Hit<'a> {
    /// The role of each of its [letters](Self::letters). For a span, those of one match that has
    /// the fewest mismatches.
    pub fn roles(&self) -> Vec<Role> {
        let letters = self.excerpt.letters;
        if self.plan.report == Report::Ends || letters.is_empty() {
            return vec![Role::Match; letters.len()];
        }
        let mut roles = vec![Role::Gap; letters.len()];
        for x in self.path() {
            let indices = x.start as usize - 1..x.end as usize;
            if let Some(string) = self.matcher(x.string) {
                string.mark(&self.plan.classes, &letters[indices.clone()], &mut roles[indices]);
            }
        }
        if self.strand == Strand::Reverse {
            roles.reverse();
        }
        roles
    }

    /// The best match of the row, in the order of the text. Positions count within its letters.
    fn path(&self) -> Vec<Occurrence> {
        if !self.combination.is_empty() {
            let within = |x: &Occurrence| Occurrence {
                start: x.start + 1 - self.start,
                end: x.end + 1 - self.start,
                ..*x
            };
            return self.combination.iter().map(within).collect();
        }
        let (network, length) = (self.query.network(), self.excerpt.letters.len() as u64);
        best_path(&network, &self.occurrences_in_text(&network), Some(1), length, Prefer::Earliest)
    }

    /// The matcher of a string of the shape, unless that stands for a margin.
    fn matcher(&self, string: usize) -> Option<&'a dyn Matcher> {
        let index = string.checked_sub(self.query.strings().start)?;
        self.query.motif.strings.get(index).map(|string| &**string)
    }

    /// The occurrences that a match of all its letters may have, in order of their ends.
    fn occurrences_in_text(&self, network: &Network) -> Vec<Occurrence> {
        let length = self.excerpt.letters.len() as u64;
        let (before, after) = (network.lengths_through(), network.mirrored().lengths_through());
        let mut all = Vec::new();
        for (string, (before, after)) in before.into_iter().zip(after.into_iter().rev()).enumerate()
        {
            let own = network.strings[string].lengths;
            let first = before.min.max((length + own.min).saturating_sub(after.max));
            let last = before.max.min(length).min((length + own.max).saturating_sub(after.min));
            self.add_occurrences(string, first..=last, &mut all);
        }
        all.sort_by_key(|x| (x.end, x.start > x.end));
        all
    }

    fn add_occurrences(&self, string: usize, ends: RangeInclusive<u64>, all: &mut Vec<Occurrence>) {
        let (letters, classes) = (self.excerpt.letters, &self.plan.classes);
        let Some(matcher) = self.matcher(string) else {
            return all.extend(ends.map(|end| Occurrence::ending_at(end, 0, string, 0)));
        };
        let side = matcher.side().zip(matcher.verify_at_side(classes, letters));
        if let Some((Side::Start, fit)) = side.filter(|_| self.start == 1) {
            all.push(fit.occurrence(string, fit.length as u64));
        }
        for end in ends {
            matcher.verify(classes, &letters[..end as usize], &mut |fit: Fit| {
                all.push(fit.occurrence(string, end))
            });
        }
        if let Some((Side::End, fit)) = side.filter(|_| self.boundary.length() == Some(self.end)) {
            all.push(fit.occurrence(string, letters.len() as u64));
        }
    }
}
