//! A string as it is written, and the matcher that it becomes.

use std::sync::Arc;

use super::error::Fault;
use crate::alphabet::{ClassId, Classes};
use crate::boundary::Side;
use crate::limits::{LONGEST_STRING, MOST_MISMATCHES};
use crate::matcher::{Alternatives, Edits, Letters, Matcher, OrBoundary, Template, Ways};

/// What holds for all strings of a pattern.
#[derive(Clone, Copy)]
pub struct Tolerance {
    /// The most mismatches in a whole match, where that is given.
    pub total: Option<u8>,
    /// Whether they may be insertions and deletions.
    pub indels: bool,
}

impl Tolerance {
    /// The greatest cost of a match of `strings`.
    pub fn budget(self, strings: &[Arc<dyn Matcher>]) -> Result<u8, Fault> {
        let together: usize = strings.iter().map(|string| usize::from(string.most_cost())).sum();
        let budget = together.min(self.total.map_or(usize::MAX, usize::from));
        u8::try_from(budget)
            .ok()
            .filter(|&budget| budget <= MOST_MISMATCHES)
            .ok_or(Fault::TooManyMismatches)
    }
}

#[derive(Clone, Default)]
pub struct Draft {
    /// The letters after the last group.
    letters: Vec<ClassId>,
    /// All that comes before those.
    stretches: Vec<Ways>,
    /// The limit that `~` gave it.
    limit: Option<u8>,
    /// Whether its last letter may be the end of the record instead.
    pub may_overhang: bool,
    /// What stands in place of all the above.
    pub matrix: Option<Arc<dyn Matcher>>,
}

impl Draft {
    pub fn len(&self) -> usize {
        self.letters.len() + self.stretches.iter().map(|ways| ways[0].len()).sum::<usize>()
    }

    /// Whether `tolerance` gives it insertions and deletions.
    pub fn takes_indels(&self, tolerance: Tolerance) -> bool {
        tolerance.indels && self.most_mismatches(tolerance) > 0
    }

    fn most_mismatches(&self, tolerance: Tolerance) -> u8 {
        self.limit.into_iter().chain(tolerance.total).min().unwrap_or(0)
    }

    pub fn is_limited(&self) -> bool {
        self.limit.is_some()
    }

    /// How many of its letters can mismatch.
    pub fn fallible(&self) -> usize {
        let count =
            |letters: &Vec<ClassId>| letters.iter().filter(|&&id| id != ClassId::ANY).count();
        count(&self.letters)
            + self.stretches.iter().filter_map(|ways| ways.iter().map(count).max()).sum::<usize>()
    }

    pub fn add_letter(&mut self, class: ClassId) -> Result<(), Fault> {
        self.check_room(self.letters.len() + 1)?;
        self.letters.push(class);
        Ok(())
    }

    pub fn add_group(&mut self, ways: Ways) -> Result<(), Fault> {
        self.check_room(self.len() + ways[0].len())?;
        self.stretches.extend([vec![std::mem::take(&mut self.letters)], ways]);
        Ok(())
    }

    pub fn set_limit(&mut self, limit: u64) -> Result<(), Fault> {
        self.check_room(0)?;
        let limit = u8::try_from(limit).ok().filter(|&limit| limit <= MOST_MISMATCHES);
        self.limit = Some(limit.ok_or(Fault::TooManyMismatches)?);
        Ok(())
    }

    pub fn into_matcher(
        mut self,
        tolerance: Tolerance,
        classes: &mut Classes,
    ) -> Result<Arc<dyn Matcher>, Fault> {
        if let Some(matrix) = self.matrix {
            return Ok(matrix);
        }
        let limit = self.most_mismatches(tolerance);
        if self.takes_indels(tolerance) {
            return self.into_edits(limit);
        }
        let mismatches = self.fallible().min(limit.into()) as u8;
        if !self.stretches.is_empty() {
            if self.may_overhang {
                return Err(Fault::NeedsRow);
            }
            self.stretches.push(vec![self.letters]);
            return Ok(Arc::new(Alternatives::new(self.stretches, mismatches, classes)));
        }
        let template = Template { mismatches, classes: self.letters };
        if self.may_overhang {
            return Ok(Arc::new(OrBoundary::new(template, Side::End)));
        }
        Ok(Arc::new(Letters(template)))
    }

    fn into_edits(self, edits: u8) -> Result<Arc<dyn Matcher>, Fault> {
        if !self.stretches.is_empty() || self.may_overhang {
            return Err(Fault::IndelsInGroup);
        } else if self.fallible() <= edits.into() {
            return Err(Fault::EditsEverywhere);
        }
        Ok(Arc::new(Edits::new(Template { classes: self.letters, mismatches: edits })))
    }

    fn check_room(&self, length: usize) -> Result<(), Fault> {
        match self.limit {
            _ if self.matrix.is_some() => Err(Fault::BadThreshold),
            Some(_) => Err(Fault::MisplacedMismatches),
            None if length > LONGEST_STRING => Err(Fault::StringTooLong),
            None => Ok(()),
        }
    }
}
