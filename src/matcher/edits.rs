//! Letters and classes, with insertions and deletions as well as substitutions.

use std::sync::Arc;

use super::interface::{Fit, Matcher, Role, Sieve};
use super::seeds::{Seed, Spellings};
use super::spelling::spell_class;
use super::template::Template;
use crate::alphabet::{Class, ClassId, Classes};
use crate::chain::Quality;
use crate::lengths::Lengths;
use crate::limits::MOST_MISMATCHES;

/// The edits of an alignment in its high byte, and the indels among them in its low one.
type Penalty = u16;
const SUBSTITUTION: Penalty = 0x100;
const INDEL: Penalty = 0x101;
const UNREACHED: Penalty = Penalty::MAX;

#[derive(Debug)]
pub struct Edits {
    /// Invariant: it has fewer mismatches than letters.
    template: Template,
    /// Whether it stands for the reverse strand, so that equal alignments are told apart from its end.
    is_turned: bool,
}

impl Edits {
    pub fn new(template: Template) -> Self {
        debug_assert!(usize::from(template.mismatches) < template.len());
        Self { template, is_turned: false }
    }

    fn edits(&self) -> usize {
        self.template.mismatches.into()
    }

    /// The roles in a best alignment of all `string` with all `letters`. It puts indels late.
    fn align(&self, classes: &Classes, string: &[ClassId], letters: &[u8]) -> Vec<Role> {
        let (edits, mut cells) = (self.edits(), vec![0; 2 * self.edits() + 1]);
        let (mut band, mut rows) = (Band::new(&mut cells, letters), Vec::new());
        for &class in string.iter().rev() {
            rows.push(band.cells.to_vec());
            band.take(&classes[class]);
        }
        // `rows[row]` is for the string's last `row` letters, and `left` letters are still to align.
        let penalty = |row: usize, left: usize| {
            let cell = (left + edits).checked_sub(row).and_then(|cell| rows[row].get(cell));
            cell.copied().unwrap_or(UNREACHED)
        };
        let (mut roles, mut left) = (Vec::new(), letters.len());
        let mut rest = band.cells[left + edits - string.len()];
        for (row, &class) in (0..string.len()).rev().zip(string) {
            loop {
                let matches = left > 0 && classes[class].contains(letters[letters.len() - left]);
                let step = if matches { 0 } else { SUBSTITUTION };
                if left > 0 && penalty(row, left - 1).saturating_add(step) == rest {
                    roles.push(Role::of_letter(matches));
                    (left, rest) = (left - 1, rest - step);
                    break;
                }
                rest -= INDEL;
                if penalty(row, left) == rest {
                    roles.push(Role::Deletion);
                    break;
                }
                roles.push(Role::Insertion);
                left -= 1;
            }
        }
        roles.extend(std::iter::repeat_n(Role::Insertion, left));
        roles
    }
}

/// One row of the table of edit distances between the ends of a string and of some letters. It has
/// only the cells within reach of the diagonal, which is its middle.
struct Band<'a> {
    cells: &'a mut [Penalty],
    letters: &'a [u8],
    /// How many of the string's last letters it has taken.
    row: usize,
}

impl<'a> Band<'a> {
    #[inline]
    fn new(cells: &'a mut [Penalty], letters: &'a [u8]) -> Self {
        let middle = cells.len() / 2;
        for (index, cell) in cells.iter_mut().enumerate() {
            let length = index.checked_sub(middle).filter(|&length| length <= letters.len());
            *cell = length.map_or(UNREACHED, |length| length as Penalty * INDEL);
        }
        Self { cells, letters, row: 0 }
    }

    /// Takes the string's letter before those so far. Returns the least penalty.
    #[inline]
    fn take(&mut self, class: &Class) -> Penalty {
        self.row += 1;
        let (middle, mut shorter, mut least) = (self.cells.len() / 2, UNREACHED, UNREACHED);
        for index in middle.saturating_sub(self.row)..self.cells.len() {
            let Some(first) = self.letters.len().checked_sub(self.row + index - middle) else {
                self.cells[index..].fill(UNREACHED);
                break;
            };
            let matches = self.letters.get(first).is_some_and(|&letter| class.contains(letter));
            let paired = self.cells[index].saturating_add(Penalty::from(!matches) * SUBSTITUTION);
            let without_letter = self.cells.get(index + 1).copied().unwrap_or(UNREACHED);
            shorter = paired.min(without_letter.min(shorter).saturating_add(INDEL));
            self.cells[index] = shorter;
            least = least.min(shorter);
        }
        least
    }
}

impl Matcher for Edits {
    fn lengths(&self) -> Lengths {
        let (length, edits) = (self.template.len() as u64, self.edits() as u64);
        Lengths { min: length - edits, max: length + edits }
    }

    fn most_cost(&self) -> u8 {
        self.template.mismatches
    }

    fn verify(&self, classes: &Classes, letters: &[u8], found: &mut dyn FnMut(Fit)) {
        let mut cells = [0; 2 * MOST_MISMATCHES as usize + 1];
        let mut band = Band::new(&mut cells[..=2 * self.edits()], letters);
        let too_many = (Penalty::from(self.template.mismatches) + 1) * SUBSTITUTION;
        if !self.template.classes.iter().rev().all(|&class| band.take(&classes[class]) < too_many) {
            return;
        }
        for (index, &penalty) in band.cells.iter().enumerate().rev() {
            if penalty < too_many {
                let [cost, indels] = penalty.to_be_bytes();
                let quality = Quality { cost, indels, ..Quality::default() };
                found(Fit { length: self.template.len() + index - self.edits(), quality });
            }
        }
    }

    fn mark(&self, classes: &Classes, letters: &[u8], roles: &mut Vec<Role>) {
        if !self.is_turned {
            return roles.extend(self.align(classes, &self.template.classes, letters));
        }
        let string: Vec<_> = self.template.classes.iter().rev().copied().collect();
        let letters: Vec<_> = letters.iter().rev().copied().collect();
        roles.extend(self.align(classes, &string, &letters).into_iter().rev());
    }

    fn chances(&self, classes: &Classes) -> Vec<f64> {
        // Where a letter does not match, it may be replaced or left out, or may come one later.
        let chances = self.template.chances_with(classes, |chance| (1.0 - chance) * (2.0 + chance));
        let sum: f64 = chances.iter().sum();
        chances.into_iter().map(|chance| chance / sum.max(1.0)).collect()
    }

    fn reverse_complement(&self, classes: &mut Classes) -> Arc<dyn Matcher> {
        Arc::new(Self {
            template: self.template.reverse_complement(classes),
            is_turned: !self.is_turned,
        })
    }

    fn spell(&self, classes: &mut Classes) -> String {
        self.template.classes.iter().map(|&id| spell_class(id, classes)).collect()
    }

    fn sieve(&self) -> Option<Sieve<'_>> {
        Some(Sieve::Edits(&self.template))
    }

    fn letters(&self) -> Option<&Template> {
        Some(&self.template)
    }

    fn seeds(&self, classes: &Classes, spellings: &Spellings) -> Vec<Seed<'_>> {
        Seed::for_edits(&self.template, classes, spellings)
    }
}
