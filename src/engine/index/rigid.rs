//! Motifs whose gaps each have one length. A candidate for one string then says where all lie, and
//! the index finds the hits itself.

use crate::alphabet::Classes;
use crate::engine::finding::{Finding, Slot};
use crate::engine::product::Product;
use crate::input::Block;
use crate::matcher::{Fit, Template};
use crate::pattern::Motif;

#[derive(Debug)]
pub struct Rigid {
    /// Each string with its offset in a match. The lead comes last, as it is the least in doubt.
    strings: Box<[(usize, Template)]>,
    length: usize,
    /// The letters of a match up to the end of its lead.
    through_lead: usize,
    starts_its_record: bool,
    budget: u8,
    product: Product,
    slot: Slot,
}

impl Rigid {
    pub fn new(motif: &Motif, lead: usize, product: Product, slot: Slot) -> Self {
        let templates = motif.templates().expect("a rigid motif has templates");
        let through = |string: usize| templates[0].len() + motif.between(0, string).min as usize;
        let order = (0..templates.len()).filter(|&string| string != lead).chain([lead]);
        let place =
            |string: usize| (through(string) - templates[string].len(), templates[string].clone());
        Self {
            strings: order.map(place).collect(),
            length: through(motif.gaps.len()),
            through_lead: through(lead),
            starts_its_record: motif.starts_its_record(),
            budget: motif.budget,
            product,
            slot,
        }
    }

    /// The hit of the match whose lead ends at the letter `last` of `block`, if there is one.
    #[inline]
    pub fn hit(&self, classes: &Classes, block: &Block, last: usize) -> Option<Finding> {
        let first = (last + 1).checked_sub(self.through_lead)?;
        let (letters, mut cost) = (block.letters().get(first..first + self.length)?, 0);
        for (offset, string) in &self.strings {
            let limit = string.mismatches.min(self.budget - cost);
            cost += classes.mismatches(&string.classes, &letters[*offset..], limit)?;
        }
        let mut boundaries = block.boundaries(first..first + self.length).peekable();
        let is_at_start = boundaries.peek() == Some(&first);
        if self.starts_its_record && !is_at_start || boundaries.any(|boundary| boundary > first) {
            return None;
        }
        let (index, length) = match self.product {
            Product::Ends => (first + self.length - 1, 1),
            Product::Starts => (first, 1),
            _ => (first, self.length),
        };
        Some(Finding::new(index, self.slot, Fit::plain(length, cost)))
    }
}
