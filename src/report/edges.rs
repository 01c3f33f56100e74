//! The occurrences that lie across an edge of a record, which the engines do not see.

use super::Halt;
use crate::chain::Occurrence;
use crate::engine::{Finding, Scratch};
use crate::input::Block;
use crate::pattern::{Margin, Query};
use crate::plan::Plan;

/// The letters of a second lap that are searched at a time.
const LAP_BLOCK: usize = 1 << 20;

fn overhanging(plan: &Plan) -> impl Iterator<Item = (u32, &Query)> {
    plan.overhanging.iter().map(|&number| (number, &plan.queries[number as usize]))
}

/// The occurrences whose first letter lies just before a record that starts with `head`.
pub fn overhangs_before(plan: &Plan, head: &[u8]) -> impl Iterator<Item = (u32, Occurrence)> {
    let queries = overhanging(plan).filter(|(_, query)| query.motif.before == Margin::Overhanging);
    queries.filter_map(move |(number, query)| {
        let string = query.motif.strings.first()?;
        let inside = head.get(..string.len() - 1)?;
        let mismatches =
            plan.classes.mismatches(&string.classes[1..], inside, string.mismatches)?;
        Some((number, Occurrence { string: 0, end: inside.len() as u64, mismatches }))
    })
}

/// The occurrences whose last letter lies just after a record that ends with `tail`.
pub fn overhangs_after(
    plan: &Plan,
    tail: &[u8],
    length: u64,
) -> impl Iterator<Item = (u32, Occurrence)> {
    let queries = overhanging(plan).filter(|(_, query)| query.motif.after == Margin::Overhanging);
    queries.filter_map(move |(number, query)| {
        let string = query.motif.strings.last()?;
        let inside = &tail[tail.len().checked_sub(string.len() - 1)?..];
        let mismatches = plan.classes.mismatches(&string.classes, inside, string.mismatches)?;
        Some((number, Occurrence { string: query.shape.last(), end: length + 1, mismatches }))
    })
}

/// The first letters of a circular record, which are searched again after its last.
#[derive(Default)]
pub struct SecondLap {
    head: Vec<u8>,
    scratch: Scratch,
}

impl SecondLap {
    /// Keeps what is new of `letters`, which follow the record's first `offset`, up to `most` in
    /// all.
    pub fn keep(&mut self, offset: u64, letters: &[u8], most: u64) {
        let kept = self.head.len() as u64;
        let new = kept
            .checked_sub(offset)
            .and_then(|known| letters.get(known as usize..))
            .unwrap_or_default();
        self.head.extend(&new[..(most - kept).min(new.len() as u64) as usize]);
    }

    /// The letters of the lap. No match is longer than its record, of `length` letters.
    pub fn letters(&self, length: u64) -> &[u8] {
        &self.head[..self.head.len().min(length as usize - 1)]
    }

    /// Searches the lap after the record's `tail`, and returns its length. `visit` is given
    /// findings, and what to add to their indices to make positions.
    pub fn run(
        &mut self,
        plan: &Plan,
        tail: &[u8],
        length: u64,
        mut visit: impl FnMut(&[Finding], u64) -> Result<(), Halt>,
    ) -> Result<u64, Halt> {
        let last = |letters: &[u8]| {
            letters[letters.len().saturating_sub(plan.engines.overlap.behind)..].to_vec()
        };
        let (mut behind, mut position, mut findings) = (last(tail), length, Vec::new());
        self.head.truncate(self.letters(length).len());
        for letters in self.head.chunks(LAP_BLOCK) {
            let (offset, owned) =
                (position - behind.len() as u64, behind.len()..behind.len() + letters.len());
            let block = Block::of_letters([&behind, letters].concat(), offset, owned);
            for tile in plan.engines.tiles(block.owned()) {
                findings.clear();
                plan.engines.find(&plan.classes, &block, tile, &mut self.scratch, &mut findings);
                visit(&findings, offset + 1)?;
            }
            (behind, position) = (last(block.letters()), position + letters.len() as u64);
        }
        Ok(position - length)
    }

    pub fn clear(&mut self) {
        self.head.clear();
    }
}
