//! Letters and classes, with substitutions: `TTGACA`, `R[^P]..T~1`.

use std::sync::Arc;

use super::interface::{Fit, Matcher, Role};
use super::spelling::spell_class;
use super::template::Template;
use crate::alphabet::Classes;
use crate::lengths::Lengths;

#[derive(Clone, Debug)]
pub struct Letters(pub Template);

impl Matcher for Letters {
    fn lengths(&self) -> Lengths {
        Lengths::exactly(self.0.len() as u64)
    }

    fn most_cost(&self) -> u8 {
        self.0.mismatches
    }

    fn verify(&self, classes: &Classes, letters: &[u8], found: &mut dyn FnMut(Fit)) {
        if let Some(cost) = self.0.mismatches_at_end(classes, letters) {
            found(Fit::plain(self.0.len(), cost));
        }
    }

    fn mark(&self, classes: &Classes, letters: &[u8], roles: &mut Vec<Role>) {
        let role = |(&class, &letter)| Role::of_letter(classes[class].contains(letter));
        roles.extend(self.0.classes.iter().zip(letters).map(role));
    }

    fn chances(&self, classes: &Classes) -> Vec<f64> {
        self.0.chances(classes)
    }

    fn reverse_complement(&self, classes: &mut Classes) -> Arc<dyn Matcher> {
        Arc::new(Self(self.0.reverse_complement(classes)))
    }

    fn spell(&self, classes: &mut Classes) -> String {
        self.0.classes.iter().map(|&id| spell_class(id, classes)).collect()
    }

    fn template(&self) -> Option<&Template> {
        Some(&self.0)
    }
}
