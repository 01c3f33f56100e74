//! Gaps and anchors at the ends of a pattern, as occurrences of the empty strings that its shape
//! has there. They are made only where a real occurrence could use them.

use std::collections::VecDeque;

use crate::chain::Occurrence;
use crate::lengths::Lengths;
use crate::pattern::{Margin, Query};

pub struct Margins {
    before: Margin,
    after: Margin,
    first_lengths: Lengths,
    /// The indices in the shape of the first and the last of the pattern's own strings.
    first: usize,
    last: usize,
    /// The empty strings have been made up to, and not including, these positions.
    made_before: u64,
    made_after: u64,
    /// The ends of the last string whose margin is not yet made.
    waiting: VecDeque<u64>,
}

impl Margins {
    pub fn new(query: &Query) -> Self {
        Self {
            before: query.motif.before,
            after: query.motif.after,
            first_lengths: query.shape.lengths[query.strings().start],
            first: query.strings().start,
            last: query.strings().end - 1,
            made_before: 0,
            made_after: 0,
            waiting: VecDeque::new(),
        }
    }

    /// Visits the empty strings that must come before `x`.
    pub fn precede(&mut self, x: Occurrence, mut visit: impl FnMut(Occurrence)) {
        self.advance(x.end.saturating_sub(1), &mut visit);
        if x.string == self.last && matches!(self.after, Margin::Free(_)) {
            self.waiting.push_back(x.end);
        }
        let Some(gap) = self.before.gap().filter(|_| x.string == self.first) else { return };
        // Occurrences that share this end may start at any of these lengths.
        let Some(latest) = x.end.checked_sub(self.first_lengths.min + gap.min) else { return };
        let latest = if self.before.is_anchored() { 0 } else { latest };
        let earliest = x.end.saturating_sub(self.first_lengths.max + gap.max);
        for end in earliest.max(self.made_before)..=latest {
            visit(empty(0, end));
            self.made_before = end + 1;
        }
    }

    /// Visits the empty strings after the pattern, up to the position `known`.
    pub fn advance(&mut self, known: u64, mut visit: impl FnMut(Occurrence)) {
        let Margin::Free(gap) = self.after else { return };
        while let Some(&from) = self.waiting.front() {
            for end in (from + gap.min).max(self.made_after)..=(from + gap.max).min(known) {
                visit(empty(self.last + 1, end));
                self.made_after = end + 1;
            }
            // A later end covers all that is left of this one, once its own margin has begun.
            let is_covered = self.waiting.get(1).is_some_and(|next| next + gap.min <= known + 1);
            if from + gap.max > known && !is_covered {
                break;
            }
            self.waiting.pop_front();
        }
    }

    /// The empty string at the end of a record of `length` letters, if the pattern is tied to that.
    pub fn at_end(&self, length: u64) -> Option<Occurrence> {
        self.after.is_anchored().then(|| empty(self.last + 1, length))
    }

    pub fn clear(&mut self) {
        (self.made_before, self.made_after) = (0, 0);
        self.waiting.clear();
    }
}

fn empty(string: usize, end: u64) -> Occurrence {
    Occurrence::ending_at(end, 0, string, 0)
}
