//! Verifying the sites of a matrix, and handing them on.

use std::ops::Range;
use std::sync::Arc;

use super::finding::{Finding, Slot};
use super::product::Product;
use crate::alphabet::Classes;
use crate::input::Block;
use crate::matcher::Matcher;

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
            let finding = if self.product.is_hits() {
                Finding::hit(
                    self.product,
                    block,
                    letters.len() - fit.length..letters.len(),
                    self.slot,
                    0,
                )
            } else {
                Some(Finding::new(last, self.slot, fit))
            };
            findings.extend(finding.filter(|finding| tile.contains(&finding.index())));
        });
    }
}
