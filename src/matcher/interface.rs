//! All that the rest of the search knows of a string.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use super::seeds::{Seed, Spellings};
use super::template::Template;
use crate::alphabet::{ClassId, Classes};
use crate::boundary::Side;
use crate::chain::{Occurrence, Quality};
use crate::lengths::Lengths;
use crate::matrix::Profile;

/// One way in which a string matches the letters up to some end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fit {
    pub length: usize,
    /// Its cost is what it takes from the pattern's budget of mismatches.
    pub quality: Quality,
}

impl Fit {
    /// A fit without insertions, deletions or a score.
    #[inline]
    pub fn plain(length: usize, cost: u8) -> Self {
        Self { length, quality: Quality { cost, ..Quality::default() } }
    }

    /// As an occurrence of `string` that ends at the position `end`.
    #[inline]
    pub fn occurrence(self, string: usize, end: u64) -> Occurrence {
        Occurrence::ending_at(end, self.length as u64, string, 0).with_quality(self.quality)
    }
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
    /// It lies in a string, which has no letter for it.
    Insertion,
    /// A letter of a string is missing here. Only an [alignment](crate::Hit::alignment) has these.
    Deletion,
}

impl Role {
    /// The role of a letter that stands against one of a string.
    pub(crate) fn of_letter(matches: bool) -> Self {
        if matches { Self::Match } else { Self::Mismatch }
    }
}

/// A string that has no envelope, in a form for which a kernel can rule out most ends.
#[derive(Clone, Copy)]
pub enum Sieve<'a> {
    /// Its mismatches count edits of any kind.
    Edits(&'a Template),
    /// `bases` is the class of the letters that have a weight.
    Scores { profile: &'a Profile, bases: ClassId },
}

/// One of the paper's strings P_i. The required methods make it right in every report; the others
/// opt in to fast paths, or to the record's boundary.
pub trait Matcher: Debug + Send + Sync + RefUnwindSafe {
    fn lengths(&self) -> Lengths;

    /// The greatest cost of an occurrence.
    fn most_cost(&self) -> u8;

    /// Calls `found` with each occurrence that ends with the last of `letters`: one for each start,
    /// the longest first.
    fn verify(&self, classes: &Classes, letters: &[u8], found: &mut dyn FnMut(Fit));

    /// Appends the role of each letter of an occurrence, and of each that it lacks.
    fn mark(&self, classes: &Classes, letters: &[u8], roles: &mut Vec<Role>);

    /// The chance of an occurrence at one position of random text, for each cost.
    fn chances(&self, classes: &Classes) -> Vec<f64>;

    /// The string that matches the forward strand wherever this one matches the reverse strand.
    fn reverse_complement(&self, classes: &mut Classes) -> Arc<dyn Matcher>;

    /// Its standard spelling.
    fn spell(&self, classes: &mut Classes) -> String;

    /// Whether an occurrence ends with the last of `letters`.
    fn occurs(&self, classes: &Classes, letters: &[u8]) -> bool {
        let mut occurs = false;
        self.verify(classes, letters, &mut |_| occurs = true);
        occurs
    }

    /// The side of a record at which it has an occurrence that [`Self::verify`] does not give.
    fn side(&self) -> Option<Side> {
        None
    }

    /// That occurrence, where `letters` are the record's first or last.
    fn verify_at_side(&self, _classes: &Classes, _letters: &[u8]) -> Option<Fit> {
        None
    }

    /// The letter classes that say all about [`Self::verify`], if there are such. Bit planes can
    /// then find it.
    fn template(&self) -> Option<&Template> {
        None
    }

    /// Letter classes that match wherever it occurs, and perhaps elsewhere.
    fn envelope(&self) -> Option<&Template> {
        self.template()
    }

    /// What lets the planes find it, if it has no envelope.
    fn sieve(&self) -> Option<Sieve<'_>> {
        None
    }

    /// Its letter classes, if it is made of such.
    fn letters(&self) -> Option<&Template> {
        self.envelope()
    }

    /// Stretches, one of which occurs exactly within each occurrence. The automaton verifies only
    /// where one does.
    fn seeds(&self, classes: &Classes, spellings: &Spellings) -> Vec<Seed<'_>> {
        match self.envelope() {
            Some(envelope) => {
                let mut seeds = Seed::choose(envelope, classes, spellings);
                seeds.iter_mut().for_each(|seed| seed.is_whole &= self.template().is_some());
                seeds
            }
            None => vec![Seed::everywhere()],
        }
    }
}
