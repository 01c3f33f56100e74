//! How the planes find one string for thinning. They may show more ends than it has, never fewer.

use std::ops::RangeInclusive;

use super::floorplan::{Floorplan, Plane};
use super::program::StringProgram;
use super::recurrence::Execution;
use crate::alphabet::{ClassId, Classes};
use crate::limits::WIDEST_MATRIX;
use crate::matcher::{Matcher, Sieve, Template};
use crate::matrix::Profile;
use crate::vector::{ColumnPair, LONGEST_SIFTED, MOST_SIFTED_EDITS, PairCodes};

const _: () = assert!(WIDEST_MATRIX <= PairCodes::MARGIN);

/// Verifying one end takes as long as weighing a pair of columns at so many.
const VERIFICATION: f64 = 4000.0;

#[derive(Debug)]
pub enum Finder {
    Letters(StringProgram),
    Edits(Vec<Fragment>),
    Scores { pairs: Vec<ColumnPair>, bases: Plane },
}

/// A part of a string with edits that is short enough for the kernel. Each occurrence holds one.
#[derive(Debug)]
pub struct Fragment {
    letters: Vec<Plane>,
    edits: usize,
    /// How many letters of the occurrence may follow it.
    tails: RangeInclusive<usize>,
}

impl Finder {
    /// The classes whose planes the finder of `string` needs.
    pub fn classes(string: &dyn Matcher) -> Vec<ClassId> {
        match string.sieve() {
            Some(Sieve::Scores { bases, .. }) => vec![bases],
            _ => string.letters().map(|template| template.classes.clone()).unwrap_or_default(),
        }
    }

    /// `None` for an anchor.
    pub fn new(string: &dyn Matcher, classes: &Classes, floorplan: &mut Floorplan) -> Option<Self> {
        Some(match string.sieve() {
            Some(Sieve::Edits(template)) => Self::Edits(fragments(template, floorplan)),
            Some(Sieve::Scores { profile, bases }) => {
                Self::Scores { pairs: telling_pairs(profile), bases: floorplan.class(bases) }
            }
            None => Self::Letters(StringProgram::new(string.envelope()?, classes, floorplan)),
        })
    }

    /// The rung of the ladder `found` that it leaves its plane in.
    pub fn top_rung(&self) -> usize {
        if let Self::Letters(program) = self { program.string.mismatches.into() } else { 0 }
    }
}

impl Execution<'_> {
    /// Returns whether the plane has a bit.
    pub fn run_finder(&mut self, finder: &Finder) -> bool {
        let (target, spare) = (self.registers.found[0], self.registers.spare);
        match finder {
            Finder::Letters(program) => self.find(program),
            Finder::Scores { pairs, bases } => self.planes.sift_scores(target, pairs, *bases),
            Finder::Edits(fragments) => {
                if let [only] = &fragments[..]
                    && only.tails == (0..=0)
                {
                    return self.planes.sift_edits(target, &only.letters, only.edits);
                }
                let mut has_any = self.planes.combine(target, &[], None);
                for Fragment { letters, edits, tails } in fragments {
                    has_any |= self.planes.sift_edits(spare, letters, *edits);
                    self.planes.list_ones(spare, self.ones);
                    for &one in self.ones.iter() {
                        self.planes.set_bits(
                            target,
                            one as usize + tails.start()..one as usize + tails.end() + 1,
                        );
                    }
                }
                has_any
            }
        }
    }
}

/// Cut into pieces, a string has one with no more than its share of the edits.
fn fragments(template: &Template, floorplan: &Floorplan) -> Vec<Fragment> {
    let edits = usize::from(template.mismatches);
    let count = edits / (MOST_SIFTED_EDITS + 1) + 1;
    let telling =
        template.classes.iter().rposition(|&id| id != ClassId::ANY).map_or(0, |last| last + 1);
    let plane =
        |&id: &ClassId| if id == ClassId::ANY { Floorplan::LETTERS } else { floorplan.class(id) };
    let fragment = |piece: usize| {
        let end = (piece + 1) * telling / count;
        let start =
            (piece * telling / count).max(end.saturating_sub(LONGEST_SIFTED - edits / count));
        let tail = template.len() - end;
        Fragment {
            letters: template.classes[start..end].iter().map(plane).collect(),
            edits: edits / count,
            tails: if tail == 0 { 0..=0 } else { tail.saturating_sub(edits)..=tail + edits },
        }
    };
    (0..count).map(fragment).collect()
}

/// The pairs of columns that turn away enough ends to be worth weighing.
fn telling_pairs(profile: &Profile) -> Vec<ColumnPair> {
    let mut pairs = profile.rounded_pairs(0..0);
    // The chance of each sum that passes.
    let mut chances = [0.0; 255];
    chances[0] = 1.0;
    let (mut best_count, mut least_time) = (0, VERIFICATION);
    for (count, pair) in (1..).zip(&pairs) {
        let before = std::mem::replace(&mut chances, [0.0; 255]);
        for deficit in pair.deficits {
            chances[deficit.into()..]
                .iter_mut()
                .zip(before)
                .for_each(|(chance, before)| *chance += before / 16.0);
        }
        let time = count as f64 + VERIFICATION * chances.iter().sum::<f64>();
        if time < least_time {
            (best_count, least_time) = (count, time);
        }
    }
    pairs.truncate(best_count);
    pairs
}
