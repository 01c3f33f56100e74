//! Taking the bits of a plane across a gap, without leaving their records.

use std::ops::Range;

use super::floorplan::Plane;
use super::program::{GapProgram, Shift};
use super::recurrence::Execution;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Rightward,
    Leftward,
}

#[derive(Clone, Copy)]
pub struct Move {
    pub shift: Shift,
    pub direction: Direction,
}

/// The bits of `found` that lie across `gap` from a bit of `source`.
#[derive(Clone, Copy)]
pub struct Crossing<'a> {
    pub source: Plane,
    pub gap: &'a GapProgram,
    pub direction: Direction,
    pub found: Plane,
}

impl Execution<'_> {
    /// Sets `target` to the bits of `crossing`, ORed with `or`. Returns whether one may be set.
    ///
    /// `target` is neither of the crossing's planes.
    pub fn cross(&mut self, target: Plane, crossing: Crossing<'_>, or: Option<Plane>) -> bool {
        let Crossing { source, gap, direction, found } = crossing;
        let is_narrow = gap.distances.start > 0 && gap.distances.end <= 64;
        if is_narrow && !gap.spreads.is_empty() && or.is_none() && self.planes.has_few_boundaries {
            return self.cross_in_one_pass(target, crossing);
        }
        let spread = self.spread(source, gap, direction);
        self.shift(target, spread, Move { shift: gap.step, direction }, Some(found), or)
    }

    /// Crosses as if all were one record, and then does the word beside each boundary again.
    fn cross_in_one_pass(&mut self, target: Plane, crossing: Crossing<'_>) -> bool {
        let Crossing { source, gap, direction, found } = crossing;
        let (planes, Range { start: nearest, end }) = (&mut self.planes, gap.distances.clone());
        let back = match direction {
            Direction::Rightward => end as isize - 1,
            Direction::Leftward => -(nearest as isize),
        };
        let lowest = planes.back(source, back);
        let has_any = planes.spread(target, lowest, gap.distances.len(), found);
        for boundary in planes.boundaries().filter(|_| has_any) {
            let (back, shift): (_, fn(u64, usize) -> u64) = match direction {
                Direction::Rightward => (0, |word, distance| word << distance),
                Direction::Leftward => (64, |word, distance| word >> distance),
            };
            let [source, target] = [source, target].map(|plane| planes.back(plane, back));
            let mut reached = shift(planes.word(source, boundary), nearest);
            for doubling in &gap.spreads {
                reached |= shift(reached, doubling.distance);
            }
            planes.mask_word(target, boundary, reached);
        }
        has_any
    }

    /// ORs `plane` with its shifts over the width of `gap`. Returns the register that holds the result
    /// until the next spread: `plane` itself if the gap has one length, or else the last of `spreading`.
    pub fn spread(&mut self, mut plane: Plane, gap: &GapProgram, direction: Direction) -> Plane {
        for &shift in &gap.spreads {
            let target = self.registers.spreading[0];
            self.shift(target, plane, Move { shift, direction }, None, Some(plane));
            self.registers.spreading.reverse();
            plane = target;
        }
        plane
    }

    /// Sets `target` to `source` moved within its records, ANDed with `and` and ORed with `or`.
    pub fn shift(
        &mut self,
        target: Plane,
        source: Plane,
        Move { shift, direction }: Move,
        and: Option<Plane>,
        or: Option<Plane>,
    ) -> bool {
        let (planes, distance) = (&mut self.planes, shift.distance as isize);
        let (back, mask_back) =
            if direction == Direction::Rightward { (distance, 0) } else { (-distance, -distance) };
        let (mut terms, mut count) = ([planes.back(source, back); 3], 1);
        for (plane, back) in [(and, 0), (planes.has_boundaries.then_some(shift.mask), mask_back)] {
            if let Some(plane) = plane {
                terms[count] = planes.back(plane, back);
                count += 1;
            }
        }
        planes.combine(target, &terms[..count], or)
    }
}
