//! A string with groups whose alternatives have one length: `GG(TAA|TAG|TGA)C`.

use std::sync::Arc;

use super::interface::{Fit, Matcher, Role};
use super::letters::Letters;
use super::spelling::spell_class;
use super::template::Template;
use crate::alphabet::{ClassId, Classes};
use crate::lengths::Lengths;

/// A stretch of the string, as the ways to write it. They have one length.
pub type Ways = Vec<Vec<ClassId>>;

#[derive(Debug)]
pub struct Alternatives {
    stretches: Vec<Ways>,
    /// For each letter, what any way allows there.
    envelope: Template,
}

impl Alternatives {
    pub fn new(stretches: Vec<Ways>, mismatches: u8, classes: &mut Classes) -> Self {
        let mut envelope = Template { classes: Vec::new(), mismatches };
        for ways in &stretches {
            let column = |index: usize| classes.union(ways.iter().map(|way| way[index]));
            envelope.classes.extend((0..ways[0].len()).map(column));
        }
        Self { stretches, envelope }
    }

    /// For each stretch of an occurrence, the way with the fewest mismatches, and their number.
    fn best_ways<'a>(
        &'a self,
        classes: &'a Classes,
        mut letters: &'a [u8],
    ) -> impl Iterator<Item = (usize, &'a [ClassId])> {
        self.stretches.iter().filter_map(move |ways| {
            let letters = letters.split_off(..ways[0].len())?;
            let misses = |way: &[ClassId]| {
                way.iter()
                    .zip(letters)
                    .filter(|&(&id, &letter)| !classes[id].contains(letter))
                    .count()
            };
            ways.iter().map(|way| (misses(way), &way[..])).min()
        })
    }
}

impl Matcher for Alternatives {
    fn lengths(&self) -> Lengths {
        Lengths::exactly(self.envelope.len() as u64)
    }

    fn most_cost(&self) -> u8 {
        self.envelope.mismatches
    }

    fn verify(&self, classes: &Classes, letters: &[u8], found: &mut dyn FnMut(Fit)) {
        let Some(start) = letters.len().checked_sub(self.envelope.len()) else { return };
        let cost: usize =
            self.best_ways(classes, &letters[start..]).map(|(misses, _)| misses).sum();
        if cost <= self.envelope.mismatches.into() {
            found(Fit::plain(self.envelope.len(), cost as u8));
        }
    }

    fn mark(&self, classes: &Classes, letters: &[u8], roles: &mut Vec<Role>) {
        let best = self.best_ways(classes, letters).flat_map(|(_, way)| way).copied().collect();
        Letters(Template { classes: best, mismatches: 0 }).mark(classes, letters, roles);
    }

    fn chances(&self, classes: &Classes) -> Vec<f64> {
        self.envelope.chances(classes)
    }

    fn reverse_complement(&self, classes: &mut Classes) -> Arc<dyn Matcher> {
        let mut stretches = self.stretches.clone();
        stretches.reverse();
        for way in stretches.iter_mut().flatten() {
            way.reverse();
            way.iter_mut().for_each(|id| *id = classes.complement(*id));
        }
        Arc::new(Self::new(stretches, self.envelope.mismatches, classes))
    }

    fn spell(&self, classes: &mut Classes) -> String {
        let mut spell = |ways: &Ways| {
            let ways: Vec<String> = ways
                .iter()
                .map(|way| way.iter().map(|&id| spell_class(id, classes)).collect())
                .collect();
            if ways.len() == 1 { ways.concat() } else { format!("({})", ways.join("|")) }
        };
        self.stretches.iter().map(&mut spell).collect()
    }

    fn envelope(&self) -> Option<&Template> {
        Some(&self.envelope)
    }
}
