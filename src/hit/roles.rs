//! Laying a pattern's strings on the letters of a hit.

use std::ops::{ControlFlow, RangeInclusive};

use super::Hit;
use crate::boundary::Side;
use crate::chain::{Graph, Occurrence, Shape};
use crate::matcher::{Fit, Role};
use crate::options::Report;
use crate::pattern::Strand;

impl Hit<'_> {
    /// The role of each of its [letters](Self::letters). For a span, those of one match that has
    /// the fewest mismatches.
    pub fn roles(&self) -> Vec<Role> {
        let letters = self.excerpt.letters;
        if self.plan.report == Report::Ends || letters.is_empty() {
            return vec![Role::Match; letters.len()];
        }
        let (combination, first) = match self.combination {
            [] => (self.align(), 1),
            given => (given.to_vec(), self.start),
        };
        let mut roles = vec![Role::Gap; letters.len()];
        let own = combination.iter().skip(self.query.strings().start);
        for (string, x) in self.query.motif.strings.iter().zip(own) {
            let indices = (x.start - first) as usize..(x.end + 1 - first) as usize;
            string.mark(&self.plan.classes, &letters[indices.clone()], &mut roles[indices]);
        }
        if self.strand == Strand::Reverse {
            roles.reverse();
        }
        roles
    }

    /// A combination that fills the span at the least cost. Its positions count within the span.
    fn align(&self) -> Vec<Occurrence> {
        let (shape, length) = (&self.query.shape, self.excerpt.letters.len() as u64);
        let mut graph = Graph::new(&Shape { budget: self.mismatches, ..shape.clone() });
        // How many letters of the span may come before the next string.
        let mut before = 0..=0;
        for (string, lengths) in shape.lengths.iter().enumerate() {
            let first_end = before.start() + lengths.min;
            let last_end = (before.end() + lengths.max).min(length);
            let ends = if string == shape.last() { length..=length } else { first_end..=last_end };
            for x in self.occurrences_in_span(string, ends) {
                if x.cost <= self.mismatches && (string > 0 || x.start == 1) {
                    graph.admit(x);
                }
            }
            if let Some(gap) = shape.gaps.get(string) {
                before = first_end + gap.min..=last_end + gap.max;
            }
        }
        let mut first = |combination: &[Occurrence], _| ControlFlow::Break(combination.to_vec());
        let mut lasts = graph.numbers(shape.last());
        let found = lasts.try_for_each(|number| graph.combinations(number, &mut first));
        found.break_value().unwrap_or_default()
    }

    /// The occurrences of one string of the shape that end at `ends`, in order.
    fn occurrences_in_span(&self, string: usize, ends: RangeInclusive<u64>) -> Vec<Occurrence> {
        let (letters, classes) = (self.excerpt.letters, &self.plan.classes);
        let occurrence =
            |end, fit: Fit| Occurrence::ending_at(end, fit.length as u64, string, fit.cost);
        let Some(index) = self.query.strings().position(|own| own == string) else {
            return ends.map(|end| occurrence(end, Fit { length: 0, cost: 0 })).collect();
        };
        let (matcher, mut found) = (&self.query.motif.strings[index], Vec::new());
        for end in ends {
            matcher.verify(classes, &letters[..end as usize], &mut |fit| {
                found.push(occurrence(end, fit))
            });
        }
        match (matcher.side(), matcher.verify_at_side(classes, letters)) {
            (Some(Side::Start), Some(fit)) if self.start == 1 => {
                let x = occurrence(fit.length as u64, fit);
                if string < self.query.shape.last() || fit.length == letters.len() {
                    found.insert(0, x);
                }
            }
            (Some(Side::End), Some(fit)) if self.excerpt.after.is_empty() => {
                found.push(occurrence(letters.len() as u64, fit));
            }
            _ => {}
        }
        found
    }
}
