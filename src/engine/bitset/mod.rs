//! The bitset engine: the paper's recurrence on bit planes, for all positions of a tile at once.

mod listing;
mod planes;
mod program;
mod recurrence;

use std::ops::Range;

use super::Finding;
use crate::alphabet::Classes;
use crate::input::{Block, Overlap};

use crate::vector::Kernels;
use planes::{Arena, Layout, Tile};
use program::{Program, Registers};
pub use program::{Task, letters_to_thin_a_tile};

#[derive(Debug)]
pub struct Bitset {
    layout: Layout,
    programs: Vec<Program>,
    registers: Registers,
    overlap: Overlap,
}

#[derive(Default)]
pub struct Scratch {
    arena: Arena,
    ones: Vec<u32>,
}

impl Bitset {
    /// Tiles have at most `tile` letters.
    pub fn new(tasks: &[Task<'_>], classes: &Classes, kernels: Kernels, tile: usize) -> Self {
        let overlaps = tasks.iter().map(|task| task.product.overlap(task.motif));
        let overlap = overlaps.fold(Overlap::default(), Overlap::max);
        let strings = tasks.iter().flat_map(|task| &task.motif.strings);
        let used = strings.flat_map(|string| string.classes.iter().copied());
        let mut layout = Layout::new(used, classes, kernels, tile, overlap);
        let compile = |task| Program::new(task, classes, &mut layout);
        let programs: Vec<_> = tasks.iter().map(compile).collect();
        let registers = Registers::new(&programs, &mut layout);
        Self { layout, programs, registers, overlap }
    }

    /// Appends what each task finds at the letters `owned` of `block`.
    pub fn find(
        &self,
        classes: &Classes,
        block: &Block,
        owned: Range<usize>,
        Scratch { arena, ones }: &mut Scratch,
        findings: &mut Vec<Finding>,
    ) {
        let from = owned.start.saturating_sub(self.overlap.behind);
        let window = from..block.letters().len().min(owned.end + self.overlap.ahead);
        let mut run = recurrence::Run {
            tile: Tile::new(&self.layout, arena, block, window),
            registers: self.registers.clone(),
            classes,
            owned,
            ones,
            findings,
        };
        self.programs.iter().for_each(|program| run.execute(program));
    }
}
