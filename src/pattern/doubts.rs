//! Patterns that can be read, but perhaps not as they were meant.

use super::tokens::is_without_class;
use super::written::{Origin, Pattern};
use crate::alphabet::Alphabet;
use crate::encoding::printable;
use crate::warning::Warning;

const LAST_STOP: &str = "a stop (*) at the end of a protein is ignored, so this finds only the stops inside one; write $ for the end";
const STAR_AFTER_CLASS: &str = "in a protein, * is the stop letter, and -E makes it a repeat";

impl Pattern {
    /// The doubts about how it is read in `alphabet`.
    pub(crate) fn warnings(
        &self,
        alphabet: Alphabet,
        is_regex: bool,
    ) -> impl Iterator<Item = Warning> {
        let pattern = self.reading_in(alphabet);
        let text = pattern.text();
        let has_stops = alphabet == Alphabet::Protein && !is_regex && !is_without_class(text);
        let last = text.iter().rfind(|byte| has_stops && !b" .$>".contains(byte));
        let follows_class = has_stops
            && text
                .array_windows()
                .any(|pair| matches!(pair, [b']' | b'}' | b')' | b'x' | b'X', b'*']));
        let doubts = [
            pattern.doubt.filter(|_| alphabet != Alphabet::Text),
            (last == Some(&b'*') && !text.ends_with(b".*")).then_some(LAST_STOP),
            follows_class.then_some(STAR_AFTER_CLASS),
        ];
        doubts.into_iter().flatten().map(|doubt| {
            let place = match &pattern.origin {
                Some(Origin { file, line }) => format!("{file}, line {line}"),
                None => printable(pattern.text()),
            };
            Warning::Pattern { place, doubt }
        })
    }
}
