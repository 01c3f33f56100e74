//! The recurrence on planes. A bit marks the last letter of an occurrence.
//!
//! A string is the AND of its letters' planes, each shifted to the string's end. A gap spreads the
//! relevant occurrences of one string over the places where the next may end. With mismatches each
//! plane becomes a *ladder*, whose rung `c` holds what has at most `c` of them.

use std::mem::swap;
use std::ops::Range;

use super::letters_to_empty_a_tile;
use super::planes::{Layout, Plane, Tile};
use crate::alphabet::{ClassId, Classes};
use crate::engine::finding::Product;
use crate::engine::{Finding, Slot};
use crate::pattern::{Gap, Motif, PatternString};
use crate::vector::Term;

/// The most planes ANDed in one pass.
const MOST_TERMS: usize = 16;

/// A move by `distance` letters. `mask` holds the letters that far into their record.
#[derive(Clone, Copy, Debug)]
struct Shift {
    distance: usize,
    mask: Plane,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Direction {
    Rightward,
    Leftward,
}

#[derive(Debug)]
struct StringProgram {
    string: PatternString,
    /// The plane of each letter and its distance from the end, rarest first; never empty.
    letters: Vec<(Plane, usize)>,
    /// How many letters to take before asking whether anything is left.
    first_pass: usize,
    /// The letters at which a string this long can end.
    room: Plane,
}

#[derive(Debug)]
struct GapProgram {
    /// Each of these doubles the spread, but for the last, which completes it.
    spreads: Vec<Shift>,
    /// From the end of one string to the nearest end of the next.
    step: Shift,
}

/// How one query is run.
#[derive(Debug)]
pub struct Program {
    strings: Vec<StringProgram>,
    gaps: Vec<GapProgram>,
    /// A string that most tiles lack, to be tried before the others.
    probe: Option<usize>,
    budget: usize,
    product: Product,
    slot: Slot,
}

impl Program {
    pub fn new(
        motif: &Motif,
        product: Product,
        slot: Slot,
        classes: &Classes,
        layout: &mut Layout,
    ) -> Self {
        let strings = motif
            .strings
            .iter()
            .map(|string| StringProgram::new(string, classes, layout))
            .collect();
        let steps =
            motif.gaps.iter().zip(&motif.strings[1..]).filter(|_| product != Product::Occurrences);
        let gaps = steps.map(|(&gap, next)| GapProgram::new(gap, next.len(), layout)).collect();
        let first = if product == Product::Starts { motif.gaps.len() } else { 0 };
        let chances =
            motif.strings.iter().map(|string| string.chances(classes).iter().sum::<f64>());
        let rarest = chances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        let probe = rarest.filter(|&(index, chance)| {
            index != first && chance * (crate::engine::TILE as f64) < 0.5
        });
        let probe = probe.map(|(index, _)| index);
        Self { strings, gaps, probe, budget: motif.budget.into(), product, slot }
    }
}

impl StringProgram {
    fn new(string: &PatternString, classes: &Classes, layout: &mut Layout) -> Self {
        let mut ids: Vec<_> =
            string.classes.iter().rev().zip(0..).filter(|&(&id, _)| id != ClassId::ANY).collect();
        ids.sort_by(|a, b| classes.chance(*a.0).total_cmp(&classes.chance(*b.0)));
        let first_pass = letters_to_empty_a_tile(ids.iter().map(|(id, _)| classes.chance(**id)));
        let mut letters: Vec<_> =
            ids.into_iter().map(|(&id, distance)| (layout.class(id), distance)).collect();
        if letters.is_empty() {
            letters.push((Layout::LETTERS, 0));
        }
        let room = layout.joined(string.len() - 1);
        Self {
            string: string.clone(),
            letters,
            first_pass: first_pass.clamp(1, MOST_TERMS - 1),
            room,
        }
    }
}

impl GapProgram {
    fn new(gap: Gap, next_length: usize, layout: &mut Layout) -> Self {
        let mut shift = |distance| Shift { distance, mask: layout.joined(distance) };
        let width = (gap.max - gap.min + 1) as usize;
        let covered = std::iter::successors(Some(1), |covered| Some(2 * covered));
        let covered = covered.take_while(|&covered| covered < width);
        let spreads = covered.map(|covered| shift(covered.min(width - covered))).collect();
        Self { spreads, step: shift(gap.min as usize + next_length) }
    }
}

/// The planes that programs write to. They trade places rather than being copied.
#[derive(Clone, Debug)]
pub struct Registers {
    /// A ladder of the occurrences of the current string.
    found: Vec<Plane>,
    /// A ladder of the relevant occurrences.
    relevant: Vec<Plane>,
    /// The relevant occurrences of each string, for the way back.
    kept: Vec<Plane>,
    spare: Plane,
}

impl Registers {
    pub fn new(programs: &[Program], layout: &mut Layout) -> Self {
        let rungs = programs.iter().map(|program| program.budget + 1).max().unwrap_or(1);
        let pruning =
            programs.iter().filter(|program| program.product == Product::UsefulOccurrences);
        let strings = pruning.map(|program| program.strings.len()).max().unwrap_or(0);
        let mut reserve = |count| (0..count).map(|_| layout.register()).collect::<Vec<_>>();
        Self {
            found: reserve(rungs),
            relevant: reserve(rungs),
            kept: reserve(strings),
            spare: layout.register(),
        }
    }
}

/// The running of programs on one tile.
pub struct Run<'a> {
    pub tile: Tile<'a>,
    pub registers: Registers,
    pub classes: &'a Classes,
    /// The letters of the block at which findings count.
    pub owned: Range<usize>,
    pub ones: &'a mut Vec<u32>,
    pub findings: &'a mut Vec<Finding>,
}

impl Run<'_> {
    pub fn execute(&mut self, program: &Program) {
        match program.product {
            Product::Occurrences => {
                for (index, string) in program.strings.iter().enumerate() {
                    if self.find(string) {
                        let found = self.registers.found[usize::from(string.string.mismatches)];
                        self.list_occurrences(program, index, found);
                    }
                }
            }
            _ if program.probe.is_some_and(|index| !self.find(&program.strings[index])) => {}
            Product::Ends if self.chain(program, Direction::Rightward) => {
                self.list_hits(program, 0)
            }
            Product::Starts if self.chain(program, Direction::Leftward) => {
                self.list_hits(program, program.strings[0].string.len() - 1);
            }
            Product::UsefulOccurrences if self.chain(program, Direction::Rightward) => {
                self.prune(program)
            }
            _ => {}
        }
    }

    /// Leaves the relevant occurrences of the string taken last in `relevant`, unless there are none.
    fn chain(&mut self, program: &Program, direction: Direction) -> bool {
        let last = program.gaps.len();
        (0..=last).all(|turn| {
            let index = if direction == Direction::Rightward { turn } else { last - turn };
            let string = &program.strings[index];
            let is_alive = self.find(string)
                && match (turn, direction) {
                    (0, _) => self.begin(string, program.budget),
                    (_, Direction::Rightward) => self.extend(program, index - 1, string, direction),
                    (_, Direction::Leftward) => self.extend(program, index, string, direction),
                };
            if is_alive && program.product == Product::UsefulOccurrences {
                self.tile.combine(
                    self.registers.kept[index],
                    &[],
                    Some(self.registers.relevant[program.budget]),
                );
            }
            is_alive
        })
    }

    /// Fills the ladder `found` with the occurrences of `string`, unless there are none.
    fn find(&mut self, string: &StringProgram) -> bool {
        let (tile, ladder) =
            (&mut self.tile, &self.registers.found[..=string.string.mismatches.into()]);
        let room = if tile.has_edges { string.room } else { Layout::LETTERS };
        if let &[target] = ladder {
            let (first, rest) = string.letters.split_at(string.first_pass);
            let mut so_far = tile.has_edges.then_some(room);
            return [first].into_iter().chain(rest.chunks(4)).all(|letters| {
                let mut terms = [Term(0); MOST_TERMS];
                let inputs =
                    letters.iter().copied().chain(so_far.replace(target).map(|plane| (plane, 0)));
                let count = terms
                    .iter_mut()
                    .zip(inputs)
                    .map(|(term, (plane, distance))| *term = tile.back(plane, distance as isize))
                    .count();
                tile.combine(target, &terms[..count], None)
            });
        }
        let everywhere = tile.back(room, 0);
        ladder.iter().for_each(|&rung| _ = tile.combine(rung, &[everywhere], None));
        string.letters.iter().enumerate().all(|(taken, &(plane, distance))| {
            let letter = tile.back(plane, distance as isize);
            // At most c mismatches: at most c so far and this letter matches, or fewer so far.
            let mut is_alive = taken + 1 < ladder.len();
            for rung in (0..ladder.len().min(taken + 1)).rev() {
                let terms = [tile.back(ladder[rung], 0), letter];
                is_alive |= tile.combine(
                    ladder[rung],
                    &terms,
                    rung.checked_sub(1).map(|below| ladder[below]),
                );
            }
            is_alive
        })
    }

    /// Makes every occurrence of the first string relevant.
    fn begin(&mut self, string: &StringProgram, budget: usize) -> bool {
        let (Registers { found, relevant, .. }, top) =
            (&mut self.registers, string.string.mismatches.into());
        found[..=top].swap_with_slice(&mut relevant[..=top]);
        (top + 1..=budget)
            .for_each(|rung| _ = self.tile.combine(relevant[rung], &[], Some(relevant[top])));
        true
    }

    /// Takes `relevant` across a gap to the occurrences in `found`. Returns whether any is relevant.
    fn extend(
        &mut self,
        program: &Program,
        gap: usize,
        string: &StringProgram,
        direction: Direction,
    ) -> bool {
        let gap = &program.gaps[gap];
        for rung in 0..=program.budget {
            self.registers.relevant[rung] =
                self.spread(self.registers.relevant[rung], gap, direction);
        }
        let mut is_alive = false;
        for total in (0..=program.budget).rev() {
            let mut so_far = None;
            for own in 0..=total.min(string.string.mismatches.into()) {
                let Registers { found, relevant, spare, .. } = &self.registers;
                let (source, target, found) = (relevant[total - own], *spare, found[own]);
                is_alive |= self.shift(
                    target,
                    (source, gap.step, direction),
                    Some(found),
                    so_far.replace(target),
                );
            }
            swap(&mut self.registers.relevant[total], &mut self.registers.spare);
        }
        is_alive
    }

    /// ORs `plane` with its shifts over the width of `gap`. Returns the register that holds the
    /// result; `plane` may have become the spare.
    fn spread(&mut self, mut plane: Plane, gap: &GapProgram, direction: Direction) -> Plane {
        for &shift in &gap.spreads {
            self.shift(self.registers.spare, (plane, shift, direction), None, Some(plane));
            swap(&mut plane, &mut self.registers.spare);
        }
        plane
    }

    /// Sets `target` to `source` moved within its records, ANDed with `and` and ORed with `or`.
    fn shift(
        &mut self,
        target: Plane,
        (source, shift, direction): (Plane, Shift, Direction),
        and: Option<Plane>,
        or: Option<Plane>,
    ) -> bool {
        let (tile, distance) = (&mut self.tile, shift.distance as isize);
        let (back, mask_back) =
            if direction == Direction::Rightward { (distance, 0) } else { (-distance, -distance) };
        let (mut terms, mut count) = ([tile.back(source, back); 3], 1);
        for (plane, back) in [(and, 0), (tile.has_edges.then_some(shift.mask), mask_back)] {
            if let Some(plane) = plane {
                terms[count] = tile.back(plane, back);
                count += 1;
            }
        }
        tile.combine(target, &terms[..count], or)
    }

    /// Lists, from the last string back, the relevant occurrences that lead to a match's end.
    fn prune(&mut self, program: &Program) {
        let last = program.gaps.len();
        self.list_occurrences(program, last, self.registers.kept[last]);
        for (index, gap) in program.gaps.iter().enumerate().rev() {
            let later = self.spread(self.registers.kept[index + 1], gap, Direction::Leftward);
            self.registers.kept[index + 1] = later;
            let kept = self.registers.kept[index];
            self.shift(kept, (later, gap.step, Direction::Leftward), Some(kept), None);
            self.list_occurrences(program, index, kept);
        }
    }

    fn list_occurrences(&mut self, program: &Program, index: usize, plane: Plane) {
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
    fn list_hits(&mut self, program: &Program, back: usize) {
        let ladder = std::mem::take(&mut self.registers.relevant);
        let (lower, from) = (&ladder[..program.budget], self.tile.window.start);
        self.list(ladder[program.budget], back, program.slot, |tile, index| {
            lower.iter().filter(|&&rung| !tile.bit(rung, index - from)).count() as u8
        });
        self.registers.relevant = ladder;
    }

    fn list(
        &mut self,
        plane: Plane,
        back: usize,
        slot: Slot,
        mismatches: impl Fn(&Tile<'_>, usize) -> u8,
    ) {
        self.tile.list_ones(plane, self.ones);
        let from = self.tile.window.start;
        let cut =
            |limit: usize| self.ones.partition_point(|&one| from + (one as usize) < limit + back);
        let owned = self.ones[cut(self.owned.start)..cut(self.owned.end)]
            .iter()
            .map(|&one| from + one as usize);
        self.findings.extend(
            owned.map(|index| Finding::new(index - back, slot, mismatches(&self.tile, index))),
        );
    }
}
