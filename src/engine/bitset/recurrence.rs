//! The recurrence on planes. A bit marks the last letter of an occurrence.
//!
//! A string is the AND of its letters' planes, each shifted to the string's end. A gap spreads the
//! relevant occurrences of one string over the places where the next may end. With mismatches each
//! plane becomes a *ladder*, whose rung `c` holds what has at most `c` of them.

use std::mem::swap;
use std::ops::Range;

use super::crossing::{Crossing, Direction, Move};
use super::floorplan::{Floorplan, Plane};
use super::planes::Planes;
use super::program::{MOST_TERMS, Program, Registers, StringProgram};
use crate::alphabet::Classes;
use crate::engine::finding::Findings;
use crate::engine::product::Product;
use crate::matcher::Template;
use crate::vector::PlaneTerm;

/// The most places of a tile that are checked one by one.
const MOST_CHECKED: usize = 48;

/// The running of programs on one tile.
pub struct Execution<'a> {
    pub planes: Planes<'a>,
    pub registers: Registers,
    pub classes: &'a Classes,
    /// The letters of the block at which findings count.
    pub owned: Range<usize>,
    pub ones: &'a mut Vec<u32>,
    pub findings: &'a mut Findings,
}

impl Execution<'_> {
    pub fn execute(&mut self, program: &Program, product: Product) {
        match product {
            Product::Occurrences => {
                for (index, string) in program.strings.iter().enumerate() {
                    if self.find(string) {
                        let found = self.registers.found[usize::from(string.string.mismatches)];
                        self.list_occurrences(program, index, found);
                    }
                }
            }
            Product::Planes => self.hand_on_planes(program),
            _ if program.probe.is_some_and(|index| !self.find(&program.strings[index])) => {}
            Product::Ends if self.chain(program, Direction::Rightward) => {
                self.list_hits(program, 0)
            }
            Product::Starts if self.chain(program, Direction::Leftward) => {
                self.list_hits(program, program.strings[0].string.len() - 1);
            }
            _ if product.follows_starts() && self.chain(program, Direction::Leftward) => {
                self.list_spans(program)
            }
            Product::UsefulOccurrences if self.chain(program, Direction::Rightward) => {
                self.prune(program)
            }
            _ => {}
        }
    }

    fn hand_on_planes(&mut self, program: &Program) {
        let mut next = program.first_plane;
        for string in &program.strings {
            let is_found = self.find(string);
            for &rung in &self.registers.found[..=string.string.mismatches.into()] {
                let target = &mut self.findings.planes[next];
                if is_found {
                    self.planes.copy(rung, &self.owned, target);
                } else {
                    target.extend_with_zeros(self.owned.len());
                }
                next += 1;
            }
        }
    }

    /// Leaves the relevant occurrences of the string taken last in `relevant`. Returns false
    /// only if there are none, and may then leave it unfinished.
    fn chain(&mut self, program: &Program, direction: Direction) -> bool {
        let last = program.gaps.len();
        let index_of = |turn| if direction == Direction::Rightward { turn } else { last - turn };
        // A string that stands twice running, as in a direct repeat, is found once.
        let comes_again = |turn: usize| {
            turn < last
                && program.strings[index_of(turn)].is_like(&program.strings[index_of(turn + 1)])
        };
        for turn in 0..=last {
            let (index, string) = (index_of(turn), &program.strings[index_of(turn)]);
            let is_found = turn > 0 && comes_again(turn - 1) || self.find(string);
            if !is_found {
                return false;
            }
            if turn == 0 {
                self.begin(string, program.budget, comes_again(0));
            } else if !self.extend(program, index.min(index_of(turn - 1)), string, direction) {
                return false;
            }
            if program.keeps_each_string() {
                let relevant = self.registers.relevant[program.budget];
                self.planes.combine(self.registers.kept[index], &[], Some(relevant));
            }
        }
        true
    }

    /// Fills the ladder `found` with the occurrences of `string`, unless there are none.
    pub fn find(&mut self, string: &StringProgram) -> bool {
        let mut room = self.planes.has_boundaries.then_some(string.room);
        if let Some(zone) = string.zone {
            let target = self.registers.zone;
            if !self.planes.mark(target, zone) {
                return false;
            }
            let terms = [target, room.unwrap_or(target)].map(|plane| self.planes.back(plane, 0));
            self.planes.combine(target, &terms, None);
            room = Some(target);
        }
        if string.string.mismatches == 0 {
            self.find_exact(string, room)
        } else {
            self.find_inexact(string, room.unwrap_or(Floorplan::LETTERS))
        }
    }

    /// `room` holds the letters at which it may end, unless that is all.
    fn find_exact(&mut self, string: &StringProgram, room: Option<Plane>) -> bool {
        let (planes, target) = (&mut self.planes, self.registers.found[0]);
        let (mut rest, mut count) = (&string.letters[..], string.first_pass);
        let mut so_far = room;
        loop {
            let letters = rest.split_off(..count.min(rest.len())).unwrap_or_default();
            let mut terms = terms_of(letters, planes);
            let mut taken = letters.len();
            if let Some(plane) = so_far.replace(target) {
                terms[taken] = planes.back(plane, 0);
                taken += 1;
            }
            let is_alive = planes.combine(target, &terms[..taken], None);
            if !is_alive || rest.is_empty() {
                return is_alive;
            }
            // A single letter is sooner taken in a pass, and so are many places, as in a repeat.
            if rest.len() > 1 {
                planes.list_ones(target, self.ones);
                if self.ones.len() <= MOST_CHECKED {
                    return self.check_places(&string.string, target);
                }
            }
            count = MOST_TERMS / 2;
        }
    }

    /// Clears those of the listed bits of `plane` at which `string` does not end.
    fn check_places(&mut self, string: &Template, plane: Plane) -> bool {
        let (letters, mut is_alive) = (&self.planes.letters()[self.planes.window.clone()], false);
        for &one in self.ones.iter() {
            let text = (one as usize + 1)
                .checked_sub(string.len())
                .and_then(|first| letters.get(first..=one as usize));
            match text.and_then(|text| self.classes.mismatches(&string.classes, text, 0)) {
                Some(_) => is_alive = true,
                None => self.planes.clear_bit(plane, one as usize),
            }
        }
        is_alive
    }

    fn find_inexact(&mut self, string: &StringProgram, room: Plane) -> bool {
        let ladder = &self.registers.found[..=string.string.mismatches.into()];
        let (mut rest, mut count, mut from) = (&string.letters[..], string.first_pass, Some(room));
        loop {
            let letters = rest.split_off(..count.min(rest.len())).unwrap_or_default();
            let terms = terms_of(letters, &mut self.planes);
            let is_alive = self.planes.climb(ladder, from.take(), &terms[..letters.len()]);
            if !is_alive || rest.is_empty() {
                return is_alive;
            }
            count = MOST_TERMS / 4;
        }
    }

    /// Makes every occurrence of the first string relevant. That uses up `found`, unless the string
    /// `comes_again`.
    fn begin(&mut self, string: &StringProgram, budget: usize, comes_again: bool) {
        let (Registers { found, relevant, .. }, top) =
            (&mut self.registers, string.string.mismatches.into());
        if comes_again {
            for rung in 0..=top {
                self.planes.combine(relevant[rung], &[], Some(found[rung]));
            }
        } else {
            found[..=top].swap_with_slice(&mut relevant[..=top]);
        }
        for rung in top + 1..=budget {
            self.planes.combine(relevant[rung], &[], Some(relevant[top]));
        }
    }

    /// Takes `relevant` across a gap to the occurrences in `found`. Returns whether any may
    /// be relevant.
    fn extend(
        &mut self,
        program: &Program,
        gap: usize,
        string: &StringProgram,
        direction: Direction,
    ) -> bool {
        let gap = &program.gaps[gap];
        if program.budget == 0 {
            let Registers { found, relevant, spare, .. } = &self.registers;
            let crossing = Crossing { source: relevant[0], gap, direction, found: found[0] };
            let is_alive = self.cross(*spare, crossing, None);
            swap(&mut self.registers.relevant[0], &mut self.registers.spare);
            return is_alive;
        }
        // Each rung is spread once, and then joined with several.
        for rung in 0..=program.budget {
            let source = self.registers.relevant[rung];
            if self.spread(source, gap, direction) != source {
                swap(&mut self.registers.relevant[rung], &mut self.registers.spreading[1]);
            }
        }
        let mut is_alive = false;
        for total in (0..=program.budget).rev() {
            let mut so_far = None;
            for own in 0..=total.min(string.string.mismatches.into()) {
                let Registers { found, relevant, spare, .. } = &self.registers;
                let (source, target, found) = (relevant[total - own], *spare, found[own]);
                is_alive |= self.shift(
                    target,
                    source,
                    Move { shift: gap.step, direction },
                    Some(found),
                    so_far.replace(target),
                );
            }
            swap(&mut self.registers.relevant[total], &mut self.registers.spare);
        }
        is_alive
    }

    /// Lists, from the last string back, the relevant occurrences that lead to a match's end.
    fn prune(&mut self, program: &Program) {
        let last = program.gaps.len();
        self.list_occurrences(program, last, self.registers.kept[last]);
        for (index, gap) in program.gaps.iter().enumerate().rev() {
            let Registers { kept, spare, .. } = &self.registers;
            let (source, found, direction) = (kept[index + 1], kept[index], Direction::Leftward);
            self.cross(*spare, Crossing { source, gap, direction, found }, None);
            swap(&mut self.registers.kept[index], &mut self.registers.spare);
            self.list_occurrences(program, index, self.registers.kept[index]);
        }
    }
}

/// The planes of some `letters` of a string, each shifted to its end. The terms after those mean nothing.
#[inline]
fn terms_of(letters: &[(Plane, usize)], planes: &mut Planes<'_>) -> [PlaneTerm; MOST_TERMS] {
    let mut terms = [PlaneTerm(0); MOST_TERMS];
    for (term, &(plane, distance)) in terms.iter_mut().zip(letters) {
        *term = planes.back(plane, distance as isize);
    }
    terms
}
