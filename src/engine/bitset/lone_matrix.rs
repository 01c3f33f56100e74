//! A matrix that is a whole pattern. Its sites are hits at once, and pass through no range list.

use super::finder::Finder;
use super::floorplan::Floorplan;
use super::program::Assignment;
use super::recurrence::Execution;
use crate::alphabet::Classes;
use crate::engine::sites::SlottedMatrix;

#[derive(Debug)]
pub struct LoneMatrix {
    finder: Finder,
    matrix: SlottedMatrix,
}

impl LoneMatrix {
    pub fn new(assignment: &Assignment<'_>, classes: &Classes, floorplan: &mut Floorplan) -> Self {
        let &Assignment { motif, product, hit_slot, .. } = assignment;
        debug_assert!(motif.strings.len() == 1 && product.is_hits());
        let matcher = motif.strings[0].clone();
        Self {
            finder: Finder::new(&*matcher, classes, floorplan).expect("a matrix has a sieve"),
            matrix: SlottedMatrix { matcher, product, slot: hit_slot },
        }
    }
}

impl Execution<'_> {
    pub fn list_sites(&mut self, LoneMatrix { finder, matrix }: &LoneMatrix) {
        if !self.run_finder(finder) {
            return;
        }
        self.planes.list_ones(self.registers.found[finder.top_rung()], self.ones);
        for &one in self.ones.iter() {
            let (block, last) = (self.planes.block, self.planes.window.start + one as usize);
            matrix.verify(self.classes, block, &self.owned, last, &mut self.findings.list);
        }
    }
}
