//! A row of letter classes, of which some may be missed: the form that the fast paths work on.

use crate::alphabet::{ClassId, Classes};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Template {
    pub classes: Vec<ClassId>,
    /// The most mismatches in an occurrence; never more than the classes that can mismatch.
    pub mismatches: u8,
}

impl Template {
    pub fn len(&self) -> usize {
        self.classes.len()
    }

    /// The mismatches of the occurrence that ends with the last of `letters`, if there is one.
    #[inline]
    pub fn mismatches_at_end(&self, classes: &Classes, letters: &[u8]) -> Option<u8> {
        let start = letters.len().checked_sub(self.len())?;
        classes.mismatches(&self.classes, &letters[start..], self.mismatches)
    }

    /// The chance of an occurrence at one position of random text, by its number of mismatches.
    pub fn chances(&self, classes: &Classes) -> Vec<f64> {
        if self.mismatches == 0 {
            return vec![self.classes.iter().map(|&class| classes.chance(class)).product()];
        }
        self.chances_with(classes, |chance| 1.0 - chance)
    }

    /// The same, where `missed` turns the chance that a letter matches into that of an edit there.
    pub fn chances_with(&self, classes: &Classes, missed: impl Fn(f64) -> f64) -> Vec<f64> {
        let mut chances = vec![0.0; usize::from(self.mismatches) + 1];
        chances[0] = 1.0;
        for &class in &self.classes {
            let chance = classes.chance(class);
            let mut with_one_fewer = 0.0;
            for entry in &mut chances {
                let before = *entry;
                *entry = before * chance + with_one_fewer * missed(chance);
                with_one_fewer = before;
            }
        }
        chances
    }

    pub fn reverse_complement(&self, classes: &mut Classes) -> Self {
        let opposite = self.classes.iter().rev().map(|&id| classes.complement(id));
        Self { classes: opposite.collect(), mismatches: self.mismatches }
    }
}
