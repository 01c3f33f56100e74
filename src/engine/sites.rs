//! Verifying the sites of a matrix, and handing them on.

use std::ops::Range;
use std::sync::Arc;

use super::finding::{Finding, Slot};
use super::product::Product;
use crate::alphabet::Classes;
use crate::input::Block;
use crate::matcher::{Fit, Matcher};

/// A matrix, and what is made of its sites.
#[derive(Debug)]
pub struct SlottedMatrix {
    pub matcher: Arc<dyn Matcher>,
    pub product: Product,
    pub slot: Slot,
}

impl SlottedMatrix {
    /// Appends the finding of the site that ends at the index `last`, if there is one for `tile`.
    #[inline]
    pub fn verify(
        &self,
        classes: &Classes,
        block: &Block,
        tile: &Range<usize>,
        last: usize,
        findings: &mut Vec<Finding>,
    ) {
        let Some(letters) = block.letters().get(..=last) else { return };
        self.matcher.verify(classes, letters, &mut |fit| {
            let finding = self.finding(block, last, fit);
            findings.extend(finding.filter(|finding| tile.contains(&finding.index())));
        });
    }

    #[inline]
    fn finding(&self, block: &Block, last: usize, fit: Fit) -> Option<Finding> {
        let first = last + 1 - fit.length;
        let (index, fit) = match self.product {
            Product::Ends => (last, Fit::plain(1, 0)),
            Product::Starts => (first, Fit::plain(1, 0)),
            Product::Spans => (first, fit),
            _ => return Some(Finding::new(last, self.slot, fit)),
        };
        let is_in_one_record = block.boundaries(first + 1..last + 1).next().is_none();
        is_in_one_record.then(|| Finding::new(index, self.slot, fit))
    }
}
