//! The bitset engine: the paper's recurrence on bit planes, for all positions of a tile at once.

mod crossing;
mod finder;
mod floorplan;
mod listing;
mod lone_matrix;
mod planes;
mod program;
mod recurrence;
mod thinning;

use std::ops::Range;

use super::finding::Findings;
use super::product::Product;
use crate::alphabet::Classes;
use crate::input::{Block, Overlap};
use crate::vector::Kernels;
use finder::Finder;
use floorplan::Floorplan;
use lone_matrix::LoneMatrix;
use planes::{Arena, Planes};
pub use program::{Assignment, letters_to_thin_a_tile};
use program::{Program, Registers};
use thinning::{StringStatus, Thinning};

/// How far the planes take each query.
#[derive(Clone, Copy)]
pub enum Depth {
    Occurrences,
    /// To the product that was chosen for it.
    Product,
}

#[derive(Debug)]
pub struct Bitset {
    floorplan: Floorplan,
    programs: Vec<Program>,
    thinnings: Vec<Thinning>,
    matrices: Vec<LoneMatrix>,
    registers: Registers,
    overlap: Overlap,
}

#[derive(Default)]
pub struct PlaneBuffers {
    arena: Arena,
    ones: Vec<u32>,
    statuses: Vec<StringStatus>,
}

impl Bitset {
    /// Tiles have at most `tile` letters.
    pub fn new(
        assignments: &[Assignment<'_>],
        classes: &Classes,
        kernels: Kernels,
        tile: usize,
    ) -> Self {
        let overlaps =
            assignments.iter().map(|assignment| assignment.product.overlap(assignment.motif));
        let overlap = overlaps.fold(Overlap::default(), Overlap::max);
        let strings = assignments.iter().flat_map(|assignment| &assignment.motif.strings);
        let used = strings.flat_map(|string| Finder::classes(&**string));
        let mut floorplan = Floorplan::new(used, classes, kernels, tile, overlap);
        let (mut programs, mut thinnings, mut matrices) = (Vec::new(), Vec::new(), Vec::new());
        for assignment in assignments {
            match assignment.product {
                Product::Thinned => {
                    thinnings.push(Thinning::new(assignment, classes, &mut floorplan))
                }
                _ if assignment.motif.is_lone_matrix() => {
                    matrices.push(LoneMatrix::new(assignment, classes, &mut floorplan))
                }
                _ => programs.push(Program::new(assignment, classes, &mut floorplan)),
            }
        }
        let costs = programs
            .iter()
            .map(|program| program.budget)
            .chain(thinnings.iter().map(Thinning::most_cost));
        let thinned = thinnings.iter().map(Thinning::strings).max().unwrap_or(0);
        let keeping = programs.iter().filter(|program| program.keeps_each_string());
        let kept = keeping.map(|program| program.strings.len()).fold(thinned, usize::max);
        let registers = Registers::new(costs.max().unwrap_or(0) + 1, kept, thinned, &mut floorplan);
        Self { floorplan, programs, thinnings, matrices, registers, overlap }
    }

    /// Appends what each assignment finds at the letters `owned` of `block`.
    pub fn find(
        &self,
        depth: Depth,
        classes: &Classes,
        block: &Block,
        owned: Range<usize>,
        PlaneBuffers { arena, ones, statuses }: &mut PlaneBuffers,
        findings: &mut Findings,
    ) {
        let window = self.overlap.around(&owned, block.letters().len());
        let mut execution = recurrence::Execution {
            planes: Planes::new(&self.floorplan, arena, block, window),
            registers: self.registers.clone(),
            classes,
            owned,
            ones,
            findings,
        };
        for program in &self.programs {
            let product = match depth {
                Depth::Occurrences => Product::Occurrences,
                Depth::Product => program.product,
            };
            execution.execute(program, product);
        }
        self.thinnings.iter().for_each(|thinning| execution.thin(thinning, statuses));
        self.matrices.iter().for_each(|matrix| execution.list_sites(matrix));
    }
}
