//! A circle is the linear search, and a search of the *junction*: the record's last letters, with
//! its first after them.

use crate::engine::{Finding, Findings, Scratch};
use crate::input::Block;
use crate::plan::Plan;

/// The letters of a junction that are searched at a time.
const STEP: usize = 1 << 20;

#[derive(Default)]
pub struct Junction {
    /// The record's first letters.
    head: Vec<u8>,
    block: Block,
    scratch: Scratch,
    findings: Findings,
}

impl Junction {
    /// Keeps what is new of `letters`, which follow the record's first `offset`, up to `most` in
    /// all.
    pub fn keep(&mut self, offset: u64, letters: &[u8], most: u64) {
        let kept = self.head.len() as u64;
        if kept < most {
            let new = &letters[(kept - offset) as usize..];
            self.head.extend(&new[..(most - kept).min(new.len() as u64) as usize]);
        }
    }

    /// The letters that come again after the record's `length`. No match takes a letter twice.
    pub fn lap(&self, length: u64) -> &[u8] {
        &self.head[..self.head.len().min(length as usize - 1)]
    }

    /// Calls `visit` with every useful occurrence that ends after the position `from`, and with the number
    /// of letters before the one that has the index 0. The record has `length` letters, and ends in
    /// `tail`.
    pub fn search(
        &mut self,
        plan: &Plan,
        tail: &[u8],
        from: u64,
        length: u64,
        mut visit: impl FnMut(&[Finding], u64),
    ) {
        let (overlap, letters) = (plan.engines.overlap, tail.len() + self.lap(length).len());
        for start in (tail.len() - (length - from) as usize..letters).step_by(STEP) {
            let owned = start..letters.min(start + STEP);
            let shown = overlap.around(&owned, letters);
            let of_tail = &tail[shown.start.min(tail.len())..shown.end.min(tail.len())];
            let in_head = |index: usize| index.saturating_sub(tail.len());
            let of_head = &self.head[in_head(shown.start)..in_head(shown.end)];
            let offset = length - tail.len() as u64 + shown.start as u64;
            let Self { block, scratch, findings, .. } = self;
            block.fill(offset, [of_tail, of_head], start - shown.start..owned.end - shown.start);
            for tile in plan.engines.tiles(block.owned()) {
                findings.clear(tile.start);
                plan.engines.find_occurrences(&plan.classes, block, tile, scratch, findings);
                visit(&findings.list, offset);
            }
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.head.clear();
    }
}
