//! The recent letters of a record, kept where hits are wanted with their text.

use crate::chain::Span;
use crate::hit::Excerpt;

#[derive(Debug, Default)]
pub struct History {
    letters: Vec<u8>,
    /// How many letters of the record come before them.
    offset: u64,
}

impl History {
    /// Adds what is new of `letters`, which follow the record's first `offset`.
    pub fn extend(&mut self, offset: u64, letters: &[u8]) {
        let known = self.offset + self.letters.len() as u64 - offset;
        self.letters.extend(letters.get(known as usize..).unwrap_or_default());
    }

    /// Lets go of the letters before `position`, once they are enough to be worth the move.
    pub fn forget_before(&mut self, position: u64) {
        let count =
            position.saturating_sub(self.offset + 1).min(self.letters.len() as u64) as usize;
        if 2 * count >= self.letters.len() {
            self.letters.drain(..count);
            self.offset += count as u64;
        }
    }

    /// The letters of a span, and up to `context` on each side, but none past `limit`.
    pub fn excerpt(
        &self,
        Span { start, end, .. }: Span,
        context: usize,
        limit: u64,
    ) -> Excerpt<'_> {
        let index = |position: u64| ((position - self.offset) as usize).min(self.letters.len());
        let (rest, after) = self.letters[..index(limit)].split_at(index(end));
        let (before, letters) = rest.split_at(index(start - 1));
        let before = &before[before.len().saturating_sub(context)..];
        Excerpt {
            before,
            letters,
            after: &after[..context.min(after.len())],
            scope: letters,
            scope_start: start,
        }
    }

    pub fn clear(&mut self) {
        self.letters.clear();
        self.offset = 0;
    }
}
