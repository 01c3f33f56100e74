//! A circle is the linear search, and a search of the *junction*: the record's last letters, with
//! its first after them.

use crate::engine::{Finding, Scratch};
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
    findings: Vec<Finding>,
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

    /// Calls `visit` with every occurrence that ends after the position `from`, and with the number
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
        let behind = plan.engines.overlap.behind;
        self.head.truncate(self.lap(length).len());
        let (mut behind_letters, mut again) = tail.split_at(tail.len() - (length - from) as usize);
        let (mut position, mut rest, mut carried) = (from, &self.head[..], Vec::new());
        loop {
            let shown = &behind_letters[behind_letters.len().saturating_sub(behind)..];
            let lap = rest.split_off(..STEP.min(rest.len())).unwrap_or_default();
            let offset = position - shown.len() as u64;
            self.block.fill(offset, shown, [again, lap]);
            for tile in plan.engines.tiles(self.block.owned()) {
                self.findings.clear();
                plan.engines.find_occurrences(
                    &plan.classes,
                    &self.block,
                    tile,
                    &mut self.scratch,
                    &mut self.findings,
                );
                visit(&self.findings, offset);
            }
            if rest.is_empty() {
                return;
            }
            position += self.block.owned().len() as u64;
            self.block.letters().clone_into(&mut carried);
            (behind_letters, again) = (&carried, &[]);
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.head.clear();
    }
}
