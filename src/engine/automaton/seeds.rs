//! Seeds: parts of a string, one of which occurs exactly wherever the string occurs.

use std::ops::Range;

use crate::alphabet::{ClassId, Classes};
use crate::pattern::PatternString;

/// The most spellings of one seed, where the strings are few.
pub const MOST_SPELLINGS: usize = 256;

/// Longer seeds are no rarer in practice, and cost states.
const LONGEST: usize = 32;
/// Checking the string around one seed, in nanoseconds.
const VERIFICATION: f64 = 20.0;
/// What a spelling costs for each letter of input, in building and in cache misses.
const SPELLING: f64 = 1e-4;

#[derive(Debug)]
pub struct Seed {
    /// Its place in the string. An empty seed occurs everywhere.
    pub letters: Range<usize>,
    /// Whether it is the whole string, and so needs no check.
    pub is_whole: bool,
    /// The nanoseconds that it should cost for each letter of random text.
    pub cost: f64,
}

/// The cheapest seeds of `string`, each with at most `most_spellings`, or with just one letter.
/// `members` holds the atoms of each class.
///
/// Cut into one piece more than it may have mismatches, a string has a piece without any.
pub fn choose(
    string: &PatternString,
    classes: &Classes,
    members: &[Vec<u8>],
    most_spellings: usize,
) -> Vec<Seed> {
    let width = |index: usize| members[string.classes[index].index()].len().max(1);
    let spellings = (0..string.len()).fold(1_usize, |all, index| all.saturating_mul(width(index)));
    if string.mismatches == 0 && spellings <= most_spellings.min(16) {
        return vec![Seed {
            letters: 0..string.len(),
            is_whole: true,
            cost: SPELLING * spellings as f64,
        }];
    }
    let letters: Vec<_> =
        (0..string.len()).filter(|&index| string.classes[index] != ClassId::ANY).collect();
    let pieces = usize::from(string.mismatches) + 1;
    if letters.len() < pieces {
        return vec![Seed {
            letters: string.len()..string.len(),
            is_whole: false,
            cost: VERIFICATION,
        }];
    }
    let cheapest_window = |piece: usize| {
        let piece = &letters[piece * letters.len() / pieces..(piece + 1) * letters.len() / pieces];
        let mut cheapest = Seed { letters: 0..0, is_whole: false, cost: f64::INFINITY };
        for &start in piece {
            let (mut spellings, mut chance) = (1, 1.0);
            for last in (start..=piece[piece.len() - 1]).take(LONGEST) {
                (spellings, chance) =
                    (spellings * width(last), chance * classes.chance(string.classes[last]));
                if spellings > most_spellings && last > start {
                    break;
                }
                let cost = VERIFICATION * chance + SPELLING * spellings as f64;
                if cost <= cheapest.cost {
                    cheapest = Seed { letters: start..last + 1, is_whole: false, cost };
                }
            }
        }
        cheapest
    };
    (0..pieces).map(cheapest_window).collect()
}

/// The rarest letter outside `seed` that must match, with its distance from the end of `string`.
pub fn guard(string: &PatternString, seed: &Seed, classes: &Classes) -> (u32, ClassId) {
    let others =
        (0..string.len()).filter(|index| string.mismatches == 0 && !seed.letters.contains(index));
    let letters = others.map(|index| ((string.len() - 1 - index) as u32, string.classes[index]));
    letters
        .min_by(|a, b| classes.chance(a.1).total_cmp(&classes.chance(b.1)))
        .unwrap_or((0, ClassId::ANY))
}

/// Calls `visit` with each way to pick one of the `members` of each class.
pub fn spell(classes: &[ClassId], members: &[Vec<u8>], mut visit: impl FnMut(&[u8])) {
    let members = |id: ClassId| &members[id.index()][..];
    let mut spelling = vec![0; classes.len()];
    for mut number in 0..classes.iter().map(|&id| members(id).len()).product() {
        for (atom, &id) in spelling.iter_mut().zip(classes) {
            *atom = match members(id) {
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
