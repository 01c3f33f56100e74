//! A short rigid motif as bit masks, which verify a match among plain bases without a loop.

use super::codes::{BASES, Codes};
use super::placed::PlacedString;
use crate::alphabet::{Alphabet, Classes};

#[derive(Debug, Default)]
pub struct Stencil {
    /// For each code, a bit for each letter of the motif that its base does not match.
    misses: [u32; 4],
    /// A bit for each letter that must match.
    exact: u32,
}

impl Stencil {
    /// The stencil of `strings`. There is none unless they fit in [`Codes`], and each
    /// is either exact or held by nothing but the `budget` of the whole.
    pub fn new(strings: &[PlacedString], budget: u8, classes: &Classes) -> Option<Self> {
        let suits = |string: &PlacedString| {
            string.end() <= Codes::CAPACITY && !(1..budget).contains(&string.template.mismatches)
        };
        if classes.alphabet() != Alphabet::Dna || !strings.iter().all(suits) {
            return None;
        }
        let mut stencil = Self::default();
        for PlacedString { offset, template } in strings {
            for (index, &id) in (*offset..).zip(&template.classes) {
                stencil.exact |= u32::from(template.mismatches == 0) << index;
                for (misses, base) in stencil.misses.iter_mut().zip(BASES) {
                    *misses |= u32::from(!classes[id].contains(base)) << index;
                }
            }
        }
        Some(stencil)
    }

    /// The mismatches of the motif where it starts with `bases`, if it matches within `budget`.
    #[inline(always)]
    pub fn mismatches(&self, bases: Codes, budget: u8) -> Option<u8> {
        let missed = bases.pick(self.misses);
        let count = missed.count_ones() as u8;
        (missed & self.exact == 0 && count <= budget).then_some(count)
    }
}
