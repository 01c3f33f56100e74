//! Where the strings of a rigid motif lie in a match.

use crate::matcher::Template;
use crate::pattern::Motif;

#[derive(Debug)]
pub struct PlacedString {
    /// How many letters of the match come before it.
    pub offset: usize,
    pub template: Template,
}

impl PlacedString {
    pub fn end(&self) -> usize {
        self.offset + self.template.len()
    }
}

pub fn place_strings(motif: &Motif) -> impl Iterator<Item = PlacedString> {
    let templates = motif.templates().expect("a rigid motif has templates");
    let gaps_before = [0].into_iter().chain(motif.gaps.iter().map(|gap| gap.min as usize));
    let mut end = 0;
    templates.into_iter().zip(gaps_before).map(move |(template, gap)| {
        let placed = PlacedString { offset: end + gap, template: template.clone() };
        end = placed.end();
        placed
    })
}
