//! Whether a doubt about an input's alphabet matters to the patterns.

use crate::alphabet::{Class, ClassId, Classes};
use crate::input::Doubt;
use crate::options::Options;
use crate::pattern::{self, Motif, Pattern};
use crate::plan::{self, Plan};

/// Whether some pattern that `plan` searches for would match otherwise in the other alphabet.
pub fn matters(doubt: Doubt, patterns: &[Pattern], options: &Options, plan: &Plan) -> bool {
    let mut taken = plan::classes(options, plan.classes.alphabet());
    let mut other = plan::classes(options, doubt.other);
    patterns.iter().any(|pattern| {
        let readings = (
            pattern::parse(pattern, options, &mut taken),
            pattern::parse(pattern, options, &mut other),
        );
        let (Ok(one), Ok(another)) = readings else { return false };
        doubt.letters.is_none_or(|letters| !are_alike([&one, &another], [&taken, &other], letters))
    })
}

/// Whether two motifs, each with its classes, match alike in a text of `letters`.
fn are_alike([one, other]: [&Motif; 2], classes: [&Classes; 2], letters: Class) -> bool {
    let is_same_class = |(&one, &other): (&ClassId, &ClassId)| {
        letters
            .bytes()
            .all(|letter| classes[0][one].contains(letter) == classes[1][other].contains(letter))
    };
    let mut strings = one.strings.iter().zip(&other.strings);
    one.strings.len() == other.strings.len()
        && one.network() == other.network()
        && (one.before, one.after) == (other.before, other.after)
        && strings.all(|(one, other)| match (one.letters(), other.letters()) {
            (Some(one), Some(other)) => {
                one.len() == other.len()
                    && one.classes.iter().zip(&other.classes).all(is_same_class)
            }
            (None, None) => true,
            _ => false,
        })
}
