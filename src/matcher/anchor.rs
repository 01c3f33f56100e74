//! An anchor inside a group, as in `([LI]|$)`: an empty string that occurs at one side of a record.

use std::sync::Arc;

use super::interface::{Fit, Matcher, Role};
use super::seeds::{Seed, Spellings};
use crate::alphabet::Classes;
use crate::boundary::Side;
use crate::lengths::Lengths;

#[derive(Debug)]
pub struct Anchor(pub Side);

impl Matcher for Anchor {
    fn lengths(&self) -> Lengths {
        Lengths::exactly(0)
    }

    fn most_cost(&self) -> u8 {
        0
    }

    fn verify(&self, _: &Classes, _: &[u8], _: &mut dyn FnMut(Fit)) {}

    fn mark(&self, _: &Classes, _: &[u8], _: &mut Vec<Role>) {}

    fn chances(&self, _: &Classes) -> Vec<f64> {
        vec![0.0]
    }

    fn reverse_complement(&self, _: &mut Classes) -> Arc<dyn Matcher> {
        Arc::new(Self(self.0.opposite()))
    }

    fn spell(&self, _: &mut Classes) -> String {
        if self.0 == Side::Start { "^" } else { "$" }.into()
    }

    fn side(&self) -> Option<Side> {
        Some(self.0)
    }

    fn verify_at_side(&self, _: &Classes, _: &[u8]) -> Option<Fit> {
        Some(Fit::plain(0, 0))
    }

    fn seeds(&self, _: &Classes, _: &Spellings) -> Vec<Seed<'_>> {
        Vec::new()
    }
}
