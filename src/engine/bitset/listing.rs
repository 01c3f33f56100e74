//! From set bits to findings.

use std::ops::Range;

use super::floorplan::{Floorplan, Plane};
use super::planes::Planes;
use super::program::Program;
use super::recurrence::Execution;
use crate::chain::bits;
use crate::engine::finding::{Finding, Slot};
use crate::engine::product::Product;
use crate::matcher::Fit;

impl Execution<'_> {
    pub fn list_occurrences(&mut self, program: &Program, index: usize, plane: Plane) {
        let (string, slot) = (&program.strings[index].string, program.first_slot.plus(index));
        let (letters, classes) = (self.planes.letters(), self.classes);
        self.list(plane, 0, slot, |_, last| {
            let cost = match string.mismatches {
                0 => 0,
                limit => string.mismatches_at_end(classes, &letters[..=last]).unwrap_or(limit),
            };
            Fit::plain(string.len(), cost)
        });
    }

    /// Lists the ladder `relevant`, with each hit `back` letters before its bit.
    pub fn list_hits(&mut self, program: &Program, back: usize) {
        let ladder = std::mem::take(&mut self.registers.relevant);
        let (lower, from) = (&ladder[..program.budget], self.planes.window.start);
        self.list(ladder[program.budget], back, program.hit_slot, |planes, index| {
            let cost = lower.iter().filter(|&&rung| !planes.bit(rung, index - from)).count() as u8;
            Fit::plain(1, cost)
        });
        self.registers.relevant = ladder;
    }

    /// Runs the recurrence again from each start, on the one word of each plane that follows it.
    pub fn list_spans(&mut self, program: &Program) {
        let back = program.strings[0].string.len() - 1;
        let followers =
            self.planes.has_boundaries.then(|| self.planes.back(Floorplan::FOLLOWERS, -1));
        let kept = self.registers.kept[1..program.strings.len()].iter();
        let kept: Vec<_> = kept.map(|&plane| self.planes.back(plane, 0)).collect();
        // A joined match is found at its end, and so may start anywhere before.
        let first =
            if program.product.is_joined() { self.planes.window.start } else { self.owned.start };
        let (starts, mut earlier) = (first..self.owned.end, EarlierEnds::default());
        for index in owned_ones(&self.planes, self.registers.kept[0], &starts, back, self.ones) {
            let (start, mut ends) = (index - back - self.planes.window.start, 1_u64 << back);
            for (gap, &plane) in program.gaps.iter().zip(&kept) {
                ends = gap.spreads.iter().fold(ends, |ends, shift| ends | ends << shift.distance);
                ends = ends << gap.step.distance & self.planes.word(plane, start);
            }
            // Keep the ends up to the last letter of the record.
            let followed = followers.map_or(u64::MAX, |plane| self.planes.word(plane, start));
            ends &= followed ^ followed.wrapping_add(1);
            // A last wildcard also matches past the window, where the record may prove to have ended.
            ends &= bits::lowest((self.planes.window.len() - start) as u64);
            match program.product {
                Product::LongestFromStarts => ends &= 1_u64.rotate_right(ends.leading_zeros() + 1),
                Product::LongestToEnds => ends = earlier.keep_new(start, ends),
                _ => {}
            }
            for distance in bits::ones(ends).map(|bit| bit as usize) {
                let (first, fit) = (index - back, Fit::plain(distance + 1, 0));
                if program.product == Product::Spans {
                    self.findings.list.push(Finding::new(first, program.hit_slot, fit));
                } else if self.owned.contains(&(first + distance)) {
                    self.findings.list.push(Finding::new(
                        first + distance,
                        program.first_slot,
                        fit,
                    ));
                }
            }
        }
    }

    fn list(
        &mut self,
        plane: Plane,
        back: usize,
        slot: Slot,
        fit: impl Fn(&Planes<'_>, usize) -> Fit,
    ) {
        let owned = owned_ones(&self.planes, plane, &self.owned, back, self.ones);
        self.findings
            .list
            .extend(owned.map(|index| Finding::new(index - back, slot, fit(&self.planes, index))));
    }
}

/// The ends of the matches from the starts so far, counted from the latest.
#[derive(Default)]
struct EarlierEnds {
    start: usize,
    ends: u64,
}

impl EarlierEnds {
    /// Those of the `ends` from `start` that no earlier start has.
    fn keep_new(&mut self, start: usize, ends: u64) -> u64 {
        let old = self.ends.unbounded_shr((start - self.start) as u32);
        *self = Self { start, ends: old | ends };
        ends & !old
    }
}

/// The indices in the block of the set bits of `plane` that lie `back` letters past an `owned` one.
fn owned_ones<'a>(
    planes: &Planes<'_>,
    plane: Plane,
    owned: &Range<usize>,
    back: usize,
    ones: &'a mut Vec<u32>,
) -> impl Iterator<Item = usize> + use<'a> {
    planes.list_ones(plane, ones);
    let from = planes.window.start;
    let cut = |limit: usize| ones.partition_point(|&one| from + (one as usize) < limit + back);
    ones[cut(owned.start)..cut(owned.end)].iter().map(move |&one| from + one as usize)
}
