//! PROSITE's `RL[G>]`, which is a choice: `RLG`, or `RL` at the end of the record.

use std::sync::Arc;

use super::interface::{Fit, Matcher, Role};
use super::letters::Letters;
use super::spelling::spell_class;
use super::template::Template;
use crate::alphabet::Classes;
use crate::boundary::Side;
use crate::lengths::Lengths;

#[derive(Debug)]
pub struct OrBoundary {
    whole: Letters,
    /// The same without its outermost letter on `side`. It may be empty.
    short: Letters,
    side: Side,
}

impl OrBoundary {
    pub fn new(whole: Template, side: Side) -> Self {
        let mut short = whole.clone();
        short.classes.remove(outermost(&whole, side));
        Self { whole: Letters(whole), short: Letters(short), side }
    }
}

fn outermost(template: &Template, side: Side) -> usize {
    match side {
        Side::Start => 0,
        Side::End => template.len() - 1,
    }
}

impl Matcher for OrBoundary {
    fn lengths(&self) -> Lengths {
        Lengths { min: self.short.0.len() as u64, max: self.whole.0.len() as u64 }
    }

    fn most_cost(&self) -> u8 {
        self.whole.most_cost()
    }

    fn verify(&self, classes: &Classes, letters: &[u8], found: &mut dyn FnMut(Fit)) {
        self.whole.verify(classes, letters, found);
    }

    fn mark(&self, classes: &Classes, letters: &[u8], roles: &mut Vec<Role>) {
        let choice = if letters.len() == self.whole.0.len() { &self.whole } else { &self.short };
        choice.mark(classes, letters, roles);
    }

    fn chances(&self, classes: &Classes) -> Vec<f64> {
        self.whole.chances(classes)
    }

    fn reverse_complement(&self, classes: &mut Classes) -> Arc<dyn Matcher> {
        Arc::new(Self::new(self.whole.0.reverse_complement(classes), self.side.opposite()))
    }

    fn spell(&self, classes: &mut Classes) -> String {
        let class = spell_class(self.whole.0.classes[outermost(&self.whole.0, self.side)], classes);
        let (class, rest) = (class.trim_matches(['[', ']']), self.short.spell(classes));
        match self.side {
            Side::Start => format!("[<{class}]{rest}"),
            Side::End => format!("{rest}[{class}>]"),
        }
    }

    fn side(&self) -> Option<Side> {
        Some(self.side)
    }

    fn verify_at_side(&self, classes: &Classes, letters: &[u8]) -> Option<Fit> {
        let length = self.short.0.len();
        let letters = match self.side {
            Side::Start => letters.get(..length)?,
            Side::End => letters,
        };
        Some(Fit::plain(length, self.short.0.mismatches_at_end(classes, letters)?))
    }

    fn template(&self) -> Option<&Template> {
        self.whole.template()
    }
}
