//! Motifs whose gaps each have one length. A candidate for one string then says where all lie, and
//! the index finds the hits itself.

use super::codes::CodedText;
use super::placed::{PlacedString, place_strings};
use super::stencil::Stencil;
use crate::alphabet::Classes;
use crate::engine::finding::{Finding, Slot};
use crate::engine::product::Product;
use crate::input::Block;
use crate::pattern::Motif;

// It lies on one cache line.
const _: () = assert!(size_of::<Option<Rigid>>() == 64);

#[derive(Debug)]
#[repr(align(64))]
pub struct Rigid {
    /// The lead comes last, as it is the least in doubt.
    strings: Box<[PlacedString]>,
    stencil: Option<Stencil>,
    length: u16,
    /// The letters of a match up to the end of its lead.
    through_lead: u16,
    starts_its_record: bool,
    budget: u8,
    product: Product,
    slot: Slot,
}

impl Rigid {
    pub fn new(
        motif: &Motif,
        lead: usize,
        product: Product,
        slot: Slot,
        classes: &Classes,
    ) -> Self {
        let mut strings: Box<[_]> = place_strings(motif).collect();
        let (length, through_lead) = (strings[motif.gaps.len()].end(), strings[lead].end());
        strings[lead..].rotate_left(1);
        let narrow = |length| u16::try_from(length).expect("a rigid motif fits in an overlap");
        Self {
            stencil: Stencil::new(&strings, motif.budget, classes),
            strings,
            length: narrow(length),
            through_lead: narrow(through_lead),
            starts_its_record: motif.starts_its_record(),
            budget: motif.budget,
            product,
            slot,
        }
    }

    /// The hit of the match whose lead ends at the letter `last` of `window`, if there is one.
    #[inline(always)]
    pub fn hit(&self, classes: &Classes, window: &CodedWindow<'_>, last: usize) -> Option<Finding> {
        let (first, length) =
            ((last + 1).checked_sub(self.through_lead.into())?, self.length.into());
        let cost = match &self.stencil {
            Some(stencil) if window.text.has_plain_bases(first, length) => {
                stencil.mismatches(window.text.codes(first, 0), self.budget)?
            }
            _ => self.mismatches(classes, &window.block.letters()[window.start + first..])?,
        };
        let first = window.start + first;
        if self.starts_its_record && window.block.boundaries(first..first + 1).next().is_none() {
            return None;
        }
        Finding::hit(self.product, window.block, first..first + length, self.slot, cost)
    }

    /// The mismatches of the match that starts `letters`, if there is one.
    fn mismatches(&self, classes: &Classes, letters: &[u8]) -> Option<u8> {
        let (letters, mut cost) = (letters.get(..self.length.into())?, 0);
        for PlacedString { offset, template } in &self.strings {
            let limit = template.mismatches.min(self.budget - cost);
            cost += classes.mismatches(&template.classes, &letters[*offset..], limit)?;
        }
        Some(cost)
    }
}

/// Some letters of a block, with their codes.
pub struct CodedWindow<'a> {
    pub block: &'a Block,
    /// The index of the first in the block.
    pub start: usize,
    pub text: &'a CodedText,
}
