//! Seeds: parts of a string, one of which occurs exactly wherever the string occurs.

use std::borrow::Cow;
use std::ops::{Range, RangeInclusive};

use super::template::Template;
use crate::alphabet::{Atoms, ClassId, Classes};

/// The most spellings of one seed, where the strings are few.
pub const MOST_SPELLINGS: usize = 256;

/// A string with no more spellings than this is its own seed.
const FEW_SPELLINGS: usize = 16;
/// Longer seeds are no rarer in practice, and cost states.
const LONGEST: usize = 32;
/// Verifying the string around one seed, in nanoseconds.
const VERIFICATION: f64 = 20.0;
/// The longest seed that is written out with each single edit.
const LONGEST_EDITED: usize = 14;
/// What a spelling costs for each letter of input, in building and in cache misses.
const SPELLING: f64 = 1e-4;

/// The ways to write out a row of classes, with one atom for each.
pub struct Spellings {
    /// The atoms of each class.
    members: Vec<Vec<u8>>,
    /// The most spellings of a seed that has several letters.
    most: usize,
}

impl Spellings {
    pub fn new(atoms: &Atoms, classes: &Classes, most: usize) -> Self {
        Self { members: atoms.of_each(classes), most }
    }

    pub fn of_class(&self, id: ClassId) -> usize {
        self.members[id.index()].len()
    }

    /// The most seeds that a matrix of so many `columns` may have.
    pub fn most_words(&self, columns: usize) -> usize {
        4 * self.most * columns
    }

    fn count(&self, classes: &[ClassId]) -> usize {
        classes.iter().map(|&id| self.of_class(id).max(1)).fold(1, usize::saturating_mul)
    }

    /// Calls `visit` with each spelling of `classes`.
    pub fn list(&self, classes: &[ClassId], mut visit: impl FnMut(&[u8])) {
        let mut spelling = vec![0; classes.len()];
        for mut number in 0..classes.iter().map(|&id| self.of_class(id)).product() {
            for (atom, &id) in spelling.iter_mut().zip(classes) {
                *atom = match &self.members[id.index()][..] {
                    [only] => *only,
                    choices => {
                        let choice = number % choices.len();
                        number /= choices.len();
                        choices[choice]
                    }
                };
            }
            visit(&spelling);
        }
    }
}

/// A letter that every occurrence has, and that is tried before the string is verified.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Guard {
    /// How far it lies before the occurrence's last letter.
    pub distance: u32,
    pub class: ClassId,
}

impl Guard {
    const NONE: Self = Self { distance: 0, class: ClassId::ANY };

    /// The rarest letter of `template` outside its letters `seed`.
    fn outside(seed: &Range<usize>, template: &Template, classes: &Classes) -> Self {
        if template.mismatches > 0 {
            return Self::NONE;
        }
        let guard = |index: usize| Self {
            distance: (template.len() - 1 - index) as u32,
            class: template.classes[index],
        };
        let guards = (0..seed.start).chain(seed.end..template.len()).map(guard);
        let rarest =
            guards.min_by(|a, b| classes.chance(a.class).total_cmp(&classes.chance(b.class)));
        rarest.unwrap_or(Self::NONE)
    }
}

#[derive(Debug)]
pub struct Seed<'a> {
    /// An empty seed occurs everywhere.
    pub classes: Cow<'a, [ClassId]>,
    /// How many letters of the occurrence may follow it.
    pub tails: RangeInclusive<u32>,
    /// Whether it is the whole string, and so needs no verifying.
    pub is_whole: bool,
    pub guard: Guard,
    /// The nanoseconds that it should take for each letter of random text.
    pub time: f64,
}

impl<'a> Seed<'a> {
    pub fn everywhere() -> Self {
        Self {
            classes: Cow::Borrowed(&[]),
            tails: 0..=0,
            is_whole: false,
            guard: Guard::NONE,
            time: VERIFICATION,
        }
    }

    /// One of the words of a matrix. They share most states, and each letter is weighed to verify one.
    pub fn of_bases(word: Vec<ClassId>, tail: u32) -> Self {
        let time = 3.0 * VERIFICATION * 0.25_f64.powi(word.len() as i32);
        Self { classes: word.into(), tails: tail..=tail, time, ..Self::everywhere() }
    }

    /// The quickest seeds of `template`. Cut into one piece more than it may have mismatches, it
    /// has a piece without any.
    pub fn choose(template: &'a Template, classes: &Classes, spellings: &Spellings) -> Vec<Self> {
        let count = spellings.count(&template.classes);
        if template.mismatches == 0 && count <= spellings.most.min(FEW_SPELLINGS) {
            let time = SPELLING * count as f64;
            return vec![Self {
                classes: template.classes[..].into(),
                is_whole: true,
                time,
                ..Self::everywhere()
            }];
        }
        Self::of_pieces(usize::from(template.mismatches) + 1, template, classes, spellings)
    }

    /// The quickest seeds where the mismatches of `template` are edits of any kind: pieces as they
    /// are, or half as many with each single edit.
    pub fn for_edits(
        template: &'a Template,
        classes: &Classes,
        spellings: &Spellings,
    ) -> Vec<Self> {
        let edits = u32::from(template.mismatches);
        let pieces = |count: u32| Self::of_pieces(count as usize, template, classes, spellings);
        let mut edited = Vec::new();
        for (number, piece) in (0..).zip(pieces(edits / 2 + 1)) {
            // It takes two edits to lose a piece, so with an even limit the last has none.
            if 2 * number == edits {
                edited.push(piece)
            } else {
                edited.extend(piece.with_each_edit())
            }
        }
        let [exact, edited] = [pieces(edits + 1), edited].map(|mut seeds| {
            for seed in &mut seeds {
                let tail = *seed.tails.start();
                seed.tails = tail.saturating_sub(edits)..=tail + edits;
                let chance: f64 = seed.classes.iter().map(|&id| classes.chance(id)).product();
                let verifications = f64::from(2 * edits + 1) * f64::from(edits + 1);
                seed.time = VERIFICATION * verifications * chance
                    + SPELLING * spellings.count(&seed.classes) as f64;
            }
            seeds
        });
        let time = |seeds: &[Self]| seeds.iter().map(|seed| seed.time).sum::<f64>();
        let letters: usize =
            edited.iter().map(|seed| spellings.count(&seed.classes) * seed.classes.len()).sum();
        let has_room = letters <= 8 * spellings.most * template.len();
        if has_room && time(&edited) < time(&exact) { edited } else { exact }
    }

    /// Seeds, one of which occurs wherever this one does with at most one edit.
    fn with_each_edit(&self) -> Vec<Self> {
        let letters = &self.classes[self.classes.len().saturating_sub(LONGEST_EDITED)..];
        let mut all = Vec::new();
        for index in 0..letters.len() {
            let (before, after) = (&letters[..index], &letters[index + 1..]);
            all.push([before, after].concat());
            // A changed first or last letter leaves the same seed as a lost one.
            if index > 0 && !after.is_empty() {
                all.push([before, &[ClassId::ANY], after].concat());
            }
            if index > 1 {
                all.push([before, &[ClassId::ANY], &letters[index..]].concat());
            }
        }
        all.sort_unstable();
        all.dedup();
        let seed = |classes: Vec<_>| Self {
            classes: classes.into(),
            tails: self.tails.clone(),
            ..Self::everywhere()
        };
        all.into_iter().map(seed).collect()
    }

    /// The quickest seed in each of so many `pieces`.
    fn of_pieces(
        pieces: usize,
        template: &'a Template,
        classes: &Classes,
        spellings: &Spellings,
    ) -> Vec<Self> {
        let letters: Vec<_> =
            (0..template.len()).filter(|&index| template.classes[index] != ClassId::ANY).collect();

        if letters.len() < pieces {
            return vec![Self::everywhere()];
        }
        let bound = |piece: usize| piece * letters.len() / pieces;
        let seed = |piece| {
            Self::quickest(&letters[bound(piece)..bound(piece + 1)], template, classes, spellings)
        };
        (0..pieces).map(seed).collect()
    }

    /// The quickest seed among the letters of `template` whose indices are `piece`.
    fn quickest(
        piece: &[usize],
        template: &'a Template,
        classes: &Classes,
        spellings: &Spellings,
    ) -> Self {
        let (mut best, mut least_time) = (0..0, f64::INFINITY);
        for &start in piece {
            let (mut count, mut chance) = (1, 1.0);
            for last in (start..=piece[piece.len() - 1]).take(LONGEST) {
                count *= spellings.of_class(template.classes[last]).max(1);
                chance *= classes.chance(template.classes[last]);
                if count > spellings.most && last > start {
                    break;
                }
                let time = VERIFICATION * chance + SPELLING * count as f64;
                if time <= least_time {
                    (best, least_time) = (start..last + 1, time);
                }
            }
            // With one spelling from here to the end, a later start would only lose letters.
            if count == 1 && piece[piece.len() - 1] < start + LONGEST {
                break;
            }
        }
        let tail = (template.len() - best.end) as u32;
        Self {
            guard: Guard::outside(&best, template, classes),
            classes: template.classes[best].into(),
            tails: tail..=tail,
            is_whole: false,
            time: least_time,
        }
    }
}
