//! From set bits to findings.

use std::ops::Range;

use super::planes::{Layout, Plane, Tile};
use super::program::Program;
use super::recurrence::Run;
use crate::engine::{Finding, Slot};

impl Run<'_> {
    pub fn list_occurrences(&mut self, program: &Program, index: usize, plane: Plane) {
        let (string, slot) =
            (&program.strings[index].string, Slot::new(program.slot.index() + index));
        let (letters, classes) = (self.tile.letters(), self.classes);
        self.list(plane, 0, slot, |_, last| match string.mismatches {
            0 => 0,
            limit => classes
                .mismatches(&string.classes, &letters[last + 1 - string.len()..], limit)
                .unwrap_or(limit),
        });
    }

    /// Lists the ladder `relevant`, with each hit `back` letters before its bit.
    pub fn list_hits(&mut self, program: &Program, back: usize) {
        let ladder = std::mem::take(&mut self.registers.relevant);
        let (lower, from) = (&ladder[..program.budget], self.tile.window.start);
        self.list(ladder[program.budget], back, program.slot, |tile, index| {
            lower.iter().filter(|&&rung| !tile.bit(rung, index - from)).count() as u8
        });
        self.registers.relevant = ladder;
    }

    /// Runs the recurrence again from each start, on the one word of each plane that follows it.
    pub fn list_spans(&mut self, program: &Program) {
        let back = program.strings[0].string.len() - 1;
        let followers = self.tile.has_edges.then(|| self.tile.back(Layout::FOLLOWERS, -1));
        let kept = self.registers.kept[1..program.strings.len()].iter();
        let kept: Vec<_> = kept.map(|&plane| self.tile.back(plane, 0)).collect();
        for index in owned_ones(&self.tile, self.registers.kept[0], (&self.owned, back), self.ones)
        {
            let (start, mut ends) = (index - back - self.tile.window.start, 1_u64 << back);
            for (gap, &plane) in program.gaps.iter().zip(&kept) {
                ends = gap.spreads.iter().fold(ends, |ends, shift| ends | ends << shift.distance);
                ends = ends << gap.step.distance & self.tile.word(plane, start);
            }
            // Keep the ends up to the last letter of the record.
            let followed = followers.map_or(u64::MAX, |plane| self.tile.word(plane, start));
            ends &= followed ^ followed.wrapping_add(1);
            while ends != 0 {
                self.findings.push(Finding::new(
                    index - back,
                    program.slot,
                    ends.trailing_zeros() as u8,
                ));
                ends &= ends - 1;
            }
        }
    }

    fn list(
        &mut self,
        plane: Plane,
        back: usize,
        slot: Slot,
        mismatches: impl Fn(&Tile<'_>, usize) -> u8,
    ) {
        let owned = owned_ones(&self.tile, plane, (&self.owned, back), self.ones);
        self.findings.extend(
            owned.map(|index| Finding::new(index - back, slot, mismatches(&self.tile, index))),
        );
    }
}

/// The indices in the block of the set bits of `plane` that lie `back` letters past an `owned` one.
fn owned_ones<'a>(
    tile: &Tile<'_>,
    plane: Plane,
    (owned, back): (&Range<usize>, usize),
    ones: &'a mut Vec<u32>,
) -> impl Iterator<Item = usize> + use<'a> {
    tile.list_ones(plane, ones);
    let from = tile.window.start;
    let cut = |limit: usize| ones.partition_point(|&one| from + (one as usize) < limit + back);
    ones[cut(owned.start)..cut(owned.end)].iter().map(move |&one| from + one as usize)
}
