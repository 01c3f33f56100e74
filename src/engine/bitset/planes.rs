//! The planes of one tile, each made when it is first needed.

use std::ops::Range;

use super::floorplan::{Floorplan, Plane, Recipe, lines_for};
use crate::chain::{Bits, bits};
use crate::engine::zone::Zone;
use crate::input::Block;
use crate::vector::{self, ColumnPair, Line, PairCodes, PlaneTerm, Rung};

/// Those of `bits` that lie in the word `index`.
#[inline]
fn part_of_word(bits: &Range<usize>, index: usize) -> u64 {
    let before = |bit: usize| bits::lowest(bit.saturating_sub(64 * index) as u64);
    before(bits.end) & !before(bits.start)
}

/// The words of a source and of a target, which lie at different `lines`.
fn pair(arena: &mut [Line], lines: [Range<usize>; 2]) -> (&[u64], &mut [u64]) {
    let [source, target] = arena.get_disjoint_mut(lines).expect("planes do not overlap");
    (vector::words(source), vector::words(target))
}

/// So many in a tile are sooner masked in each pass than mended one by one.
const MANY_BOUNDARIES: usize = 40;

/// The memory of the planes. Invariant: all of a plane's lines past the first `width` are zero.
#[derive(Default)]
pub struct Arena {
    lines: Vec<Line>,
    width: usize,
    is_made: Vec<bool>,
    codes: PairCodes,
    has_codes: bool,
}

/// The planes of the letters `window` of a block. Bit 0 is the window's first letter.
pub struct Planes<'a> {
    floorplan: &'a Floorplan,
    arena: &'a mut Arena,
    pub block: &'a Block,
    pub window: Range<usize>,
    /// Whether a record starts or ends in the window, so that shifts must be masked.
    pub has_boundaries: bool,
    /// Whether they are few enough to be dealt with one by one.
    pub has_few_boundaries: bool,
}

impl<'a> Planes<'a> {
    pub fn new(
        floorplan: &'a Floorplan,
        arena: &'a mut Arena,
        block: &'a Block,
        window: Range<usize>,
    ) -> Self {
        let (planes, width) = (floorplan.recipes.len(), lines_for(window.len()));
        arena.lines.resize(floorplan.line(Plane(planes)) + 1, Line::default());
        if width < arena.width {
            for plane in 0..planes {
                arena.lines[floorplan.line(Plane(plane))..][width..arena.width]
                    .fill(Line::default());
            }
        }
        (arena.width, arena.has_codes) = (width, false);
        arena.is_made.clear();
        arena.is_made.resize(planes, false);
        let count = block.boundaries(window.start..window.end + 1).take(MANY_BOUNDARIES).count();
        let (has_boundaries, has_few_boundaries) = (count > 0, count < MANY_BOUNDARIES);
        Self { floorplan, arena, block, window, has_boundaries, has_few_boundaries }
    }

    pub fn letters(&self) -> &'a [u8] {
        self.block.letters()
    }

    /// `plane` as seen from `distance` letters later; a negative distance looks ahead.
    #[inline]
    pub fn back(&mut self, plane: Plane, distance: isize) -> PlaneTerm {
        PlaneTerm((self.first_line(plane) * Line::BITS).wrapping_sub_signed(distance))
    }

    /// The line at which `plane` starts, which is made if need be.
    #[inline]
    fn first_line(&mut self, plane: Plane) -> usize {
        if !self.arena.is_made[plane.0] {
            self.make(plane);
        }
        self.floorplan.line(plane)
    }

    /// Sets `target` to the AND of `all`, ORed with `or`. Returns whether a bit is set.
    #[inline]
    pub fn combine(&mut self, target: Plane, all: &[PlaneTerm], or: Option<Plane>) -> bool {
        let (lines, or) = (self.lines(target), or.map(|plane| self.floorplan.line(plane)));
        self.floorplan.kernels.combine(&mut self.arena.lines, lines, all, or.as_slice())
    }

    pub fn bit(&self, plane: Plane, index: usize) -> bool {
        let line = &self.arena.lines[self.floorplan.line(plane) + index / Line::BITS];
        line.0[index / 64 % 8] >> (index % 64) & 1 != 0
    }

    /// The 64 bits of `term` from `index` on.
    #[inline]
    pub fn word(&self, term: PlaneTerm, index: usize) -> u64 {
        let bit = term.0 + index;
        let word = |index: usize| u128::from(self.arena.lines[index / 8].0[index % 8]);
        ((word(bit / 64 + 1) << 64 | word(bit / 64)) >> (bit % 64)) as u64
    }

    /// ANDs those bits with `mask`.
    pub fn mask_word(&mut self, term: PlaneTerm, index: usize, mask: u64) {
        let bit = term.0 + index;
        let cleared = u128::from(!mask) << (bit % 64);
        let words = &mut vector::words(&mut self.arena.lines)[bit / 64..];
        words[0] &= !(cleared as u64);
        words[1] &= !((cleared >> 64) as u64);
    }

    /// Sets `plane` to the letters of `zone`. Returns whether it has any.
    pub fn mark(&mut self, plane: Plane, zone: Zone) -> bool {
        let (from, mut has_any) = (self.window.start, self.combine(plane, &[], None));
        for range in zone.ranges(self.block, self.window.clone()) {
            self.set_bits(plane, range.start - from..range.end - from);
            has_any = true;
        }
        has_any
    }

    /// Sets those of `bits` that `plane` has.
    #[inline]
    pub fn set_bits(&mut self, plane: Plane, bits: Range<usize>) {
        let lines = self.lines(plane);
        let words = vector::words(&mut self.arena.lines[lines]);
        for (word, index) in
            words.iter_mut().skip(bits.start / 64).zip(bits.start / 64..bits.end.div_ceil(64))
        {
            *word |= part_of_word(&bits, index);
        }
    }

    /// See [`vector::Kernels::climb`]. Each rung starts as the plane `from`, or else as it is.
    pub fn climb(&mut self, ladder: &[Plane], from: Option<Plane>, letters: &[PlaneTerm]) -> bool {
        let source = from.map(|plane| self.first_line(plane));
        let rung = |&plane: &Plane| {
            let target = self.floorplan.line(plane);
            Rung { source: source.unwrap_or(target), target }
        };
        let rungs: Vec<_> = ladder.iter().map(rung).collect();
        self.floorplan.kernels.climb(&mut self.arena.lines, &rungs, self.arena.width, letters)
    }

    /// See [`vector::Kernels::spread`].
    pub fn spread(
        &mut self,
        target: Plane,
        source: PlaneTerm,
        width: usize,
        allowed: Plane,
    ) -> bool {
        let (lines, allowed) = (self.lines(target), self.first_line(allowed));
        self.floorplan.kernels.spread(&mut self.arena.lines, lines, source, width, allowed)
    }

    /// See [`vector::Kernels::sift_edits`].
    pub fn sift_edits(&mut self, target: Plane, letters: &[Plane], edits: usize) -> bool {
        let letters: Vec<_> = letters.iter().map(|&plane| self.first_line(plane)).collect();
        let lines = self.lines(target);
        self.floorplan.kernels.sift_edits(&mut self.arena.lines, lines, &letters, edits)
    }

    /// See [`vector::Kernels::sift_scores`].
    pub fn sift_scores(&mut self, target: Plane, pairs: &[ColumnPair], allowed: Plane) -> bool {
        let kernels = self.floorplan.kernels;
        self.back(allowed, 0);
        if !std::mem::replace(&mut self.arena.has_codes, true) {
            kernels.code_pairs(
                &self.block.letters()[self.window.clone()],
                self.arena.width,
                &mut self.arena.codes,
            );
        }
        let lines = [self.lines(allowed), self.lines(target)];
        let (allowed, target) = pair(&mut self.arena.lines, lines);
        kernels.sift_scores(&self.arena.codes, pairs, allowed, target)
    }

    /// Appends the bits of `plane` at the letters `owned` to `target`.
    pub fn copy(&mut self, plane: Plane, owned: &Range<usize>, target: &mut Bits) {
        let first = self.back(plane, 0).0 + owned.start - self.window.start;
        let (words, shift) = (&vector::words(&mut self.arena.lines)[first / 64..], first % 64);
        let pairs = words.iter().zip(&words[1..]);
        target
            .extend(pairs.map(|(low, high)| low >> shift | high << 1 << (63 - shift)), owned.len());
    }

    /// The bits before which a record starts or ends.
    pub fn boundaries(&self) -> impl Iterator<Item = usize> + use<'a> {
        let Range { start, end } = self.window;
        self.block.boundaries(start..end + 1).map(move |boundary| boundary - start)
    }

    pub fn are_equal(&self, one: Plane, other: Plane) -> bool {
        self.arena.lines[self.lines(one)] == self.arena.lines[self.lines(other)]
    }

    /// ORs at least the first `count` bits of `source` into `target`. Returns whether one is set.
    pub fn copy_first_bits(&mut self, source: Plane, target: Plane, count: usize) -> bool {
        let (source, target) = self.pair(source, target);
        let pairs = target.iter_mut().zip(source).take(count.div_ceil(64));
        pairs.fold(false, |has_any, (target, &word)| {
            *target |= word;
            has_any || word != 0
        })
    }

    /// Carries each bit of `seeds` on to the end of its run in `runs`.
    pub fn fill_runs(&mut self, seeds: Plane, runs: Plane) {
        let kernels = self.floorplan.kernels;
        let (runs, seeds) = self.pair(runs, seeds);
        kernels.accelerate(
            #[inline(always)]
            || bits::fill_runs(seeds, runs),
        );
    }

    /// Clears the set bits of `plane` among `bits`, and visits each.
    #[inline]
    pub fn take_ones(&mut self, plane: Plane, bits: Range<usize>, mut visit: impl FnMut(usize)) {
        let lines = self.lines(plane);
        let words = vector::words(&mut self.arena.lines[lines]);
        for (word, index) in
            words.iter_mut().skip(bits.start / 64).zip(bits.start / 64..bits.end.div_ceil(64))
        {
            let taken = *word & part_of_word(&bits, index);
            *word ^= taken;
            bits::ones(taken).for_each(|bit| visit(64 * index + bit as usize));
        }
    }

    /// The same for all its bits. It overwrites `ones`.
    pub fn take_all_ones(&mut self, plane: Plane, ones: &mut Vec<u32>, visit: impl FnMut(usize)) {
        self.list_ones(plane, ones);
        ones.iter().for_each(|&one| self.clear_bit(plane, one as usize));
        ones.iter().map(|&one| one as usize).for_each(visit);
    }

    /// The words of two different planes.
    fn pair(&mut self, source: Plane, target: Plane) -> (&[u64], &mut [u64]) {
        let lines = [self.lines(source), self.lines(target)];
        pair(&mut self.arena.lines, lines)
    }

    pub fn clear_bit(&mut self, plane: Plane, index: usize) {
        let lines = self.lines(plane);
        vector::words(&mut self.arena.lines[lines])[index / 64] &= !(1 << (index % 64));
    }

    pub fn list_ones(&self, plane: Plane, ones: &mut Vec<u32>) {
        ones.clear();
        self.floorplan.kernels.list_ones(&self.arena.lines[self.lines(plane)], ones);
    }

    #[inline]
    fn lines(&self, plane: Plane) -> Range<usize> {
        self.floorplan.line(plane)..self.floorplan.line(plane) + self.arena.width
    }

    fn make(&mut self, plane: Plane) {
        let (floorplan, lines) = (self.floorplan, self.lines(plane));
        match &floorplan.recipes[plane.0] {
            Recipe::Register => {}
            &Recipe::Classified { table, first } => {
                let (table, letters) =
                    (&floorplan.tables[table], &self.block.letters()[self.window.clone()]);
                let planes = &mut self.arena.lines[floorplan.line(first)..];
                floorplan.kernels.classify(letters, table, planes, floorplan.stride);
                self.arena.is_made[first.0..][..table.classes()].fill(true);
            }
            Recipe::Union(parts) => {
                let starts: Vec<_> = parts.iter().map(|&part| self.first_line(part)).collect();
                floorplan.kernels.combine(&mut self.arena.lines, lines, &[], &starts);
            }
            recipe @ (Recipe::Letters | Recipe::Followers) => {
                let words = vector::words(&mut self.arena.lines[lines]);
                let (whole, rest) = words.split_at_mut(self.window.len() / 64);
                whole.fill(u64::MAX);
                rest.fill(0);
                if let Some(word) = rest.first_mut() {
                    *word = (1 << (self.window.len() % 64)) - 1;
                }
                if matches!(recipe, Recipe::Followers) {
                    for boundary in self.block.boundaries(self.window.clone()) {
                        let bit = boundary - self.window.start;
                        words[bit / 64] &= !(1 << (bit % 64));
                    }
                }
            }
            &Recipe::Joined { near, far, distance } => {
                let terms = [self.back(near, 0), self.back(far, distance as isize)];
                self.combine(plane, &terms, None);
            }
        }
        self.arena.is_made[plane.0] = true;
    }
}
