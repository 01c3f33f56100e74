//! Seeds: parts of a string, one of which occurs exactly wherever the string occurs.

use std::ops::Range;

use crate::alphabet::{ClassId, Classes};
use crate::pattern::PatternString;

/// Longer seeds are no rarer in practice, and cost states.
const LONGEST: usize = 32;

#[derive(Debug)]
pub struct Seed {
    /// Its place in the string. An empty seed occurs everywhere.
    pub letters: Range<usize>,
    /// The chance that it occurs at a position of random text.
    pub chance: f64,
    /// Whether it is the whole string, and so needs no check.
    pub is_whole: bool,
}

/// The seeds of `string`, each with at most `most_spellings`. `width` counts those of one class.
///
/// Cut into one piece more than it may have mismatches, a string has a piece without any.
pub fn choose(
    string: &PatternString,
    classes: &Classes,
    most_spellings: usize,
    width: impl Fn(ClassId) -> usize,
) -> Vec<Seed> {
    let seed = |letters: Range<usize>, is_whole| {
        let chance = string.classes[letters.clone()].iter().map(|&id| classes.chance(id)).product();
        Seed { letters, chance, is_whole }
    };
    let width = |index: usize| width(string.classes[index]).max(1);
    let spellings = (0..string.len()).fold(1_usize, |all, index| all.saturating_mul(width(index)));
    if string.mismatches == 0 && spellings <= most_spellings {
        return vec![seed(0..string.len(), true)];
    }
    let letters: Vec<_> =
        (0..string.len()).filter(|&index| string.classes[index] != ClassId::ANY).collect();
    let pieces = usize::from(string.mismatches) + 1;
    if letters.len() < pieces {
        return vec![seed(string.len()..string.len(), false)];
    }
    let rarest_window = |piece: usize| {
        let piece = &letters[piece * letters.len() / pieces..(piece + 1) * letters.len() / pieces];
        let limit = piece[piece.len() - 1] + 1;
        let windows = piece.iter().map(|&start| {
            let (mut end, mut spellings) = (start + 1, width(start));
            while end < limit.min(start + LONGEST) && spellings * width(end) <= most_spellings {
                spellings *= width(end);
                end += 1;
            }
            seed(start..end, false)
        });
        windows.min_by(|a, b| a.chance.total_cmp(&b.chance))
    };
    (0..pieces).filter_map(rarest_window).collect()
}

/// Calls `visit` with each way to pick one of the `members` of each class.
pub fn spell<'a>(
    classes: &[ClassId],
    members: impl Fn(ClassId) -> &'a [u8],
    mut visit: impl FnMut(&[u8]),
) {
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
