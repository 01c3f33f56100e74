//! Gaps and anchors at the ends of a pattern, as occurrences of the empty strings that its shape
//! has there. They are made only where a real occurrence could use them.

use std::collections::VecDeque;

use crate::chain::{self, Occurrence};
use crate::pattern::{Margin, Query};

pub struct Margins {
    before: Margin,
    after: Margin,
    first_length: u64,
    /// The places in the shape of the first and the last real string.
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
            first_length: query.shape.lengths[query.strings().start],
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
        let letters_before = chain::start(x.end, self.first_length) - 1;
        let Some(latest) = letters_before.checked_sub(gap.min) else { return };
        let latest = if matches!(self.before, Margin::Anchored(_)) { 0 } else { latest };
        for end in letters_before.saturating_sub(gap.max).max(self.made_before)..=latest {
            visit(Occurrence { string: 0, end, mismatches: 0 });
            self.made_before = end + 1;
        }
    }

    /// Visits the empty strings after the pattern, up to the position `known`.
    pub fn advance(&mut self, known: u64, mut visit: impl FnMut(Occurrence)) {
        let Margin::Free(gap) = self.after else { return };
        while let Some(&from) = self.waiting.front() {
            for end in (from + gap.min).max(self.made_after)..=(from + gap.max).min(known) {
                visit(Occurrence { string: self.last + 1, end, mismatches: 0 });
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
        let x = Occurrence { string: self.last + 1, end: length, mismatches: 0 };
        matches!(self.after, Margin::Anchored(_)).then_some(x)
    }

    pub fn clear(&mut self) {
        (self.made_before, self.made_after) = (0, 0);
        self.waiting.clear();
    }
}
