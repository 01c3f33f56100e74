//! Giving each query to its engine, with the slots and planes that its findings go to.

use std::collections::HashMap;
use std::ops::Range;

use super::automaton::{MarkedString, Marker, SlottedString};
use super::bitset::Assignment;
use super::choice::Choice;
use super::finding::{Meaning, Slot, Slots};
use super::index::Enrolment;
use super::product::Product;
use super::sites::SlottedMatrix;
use crate::matcher::Template;
use crate::options::{Engine, Options};
use crate::pattern::Query;

/// A query, and where its planes lie among the [`Findings`](super::Findings).
#[derive(Clone, Debug)]
pub struct PlaneTaker {
    pub query: u32,
    pub planes: Range<usize>,
}

#[derive(Default)]
pub struct Roster<'a> {
    pub slots: Slots,
    pub strings: Vec<SlottedString<'a>>,
    pub marked: Vec<MarkedString<'a>>,
    pub assignments: Vec<Assignment<'a>>,
    pub enrolments: Vec<Enrolment<'a>>,
    pub matrices: Vec<SlottedMatrix>,
    pub plane_takers: Vec<PlaneTaker>,
    /// For the first slots, the planes that the automaton's occurrences go to, if any.
    pub planes_of_slot: Vec<Range<usize>>,
    /// The automaton finds a string once, however many queries have it.
    shared: HashMap<&'a Template, Slot>,
}

impl<'a> Roster<'a> {
    pub fn add(&mut self, number: u32, query: &'a Query, choice: &'a Choice, options: &Options) {
        let (motif, product) = (&query.motif, choice.product);
        let first_plane = self.plane_takers.last().map_or(0, |taker| taker.planes.end);
        if product == Product::Planes {
            let rungs = motif.strings.iter().map(|string| usize::from(string.most_cost()) + 1);
            let planes = first_plane..first_plane + rungs.sum::<usize>();
            self.plane_takers.push(PlaneTaker { query: number, planes });
        }
        let meanings = query
            .strings()
            .map(|string| Meaning::Occurrence { query: number, string: string as u32 });
        match choice.engine {
            Engine::Automaton if product == Product::Planes => {
                self.add_dense_strings(query, meanings, first_plane)
            }
            Engine::Automaton => self.add_strings(query, meanings),
            Engine::Bitset | Engine::Index => {
                let first_slot = self.slots.add_each(meanings);
                let hit_slot = self.slots.add(Meaning::Hit { query: number });
                match &choice.roles {
                    Some(roles) => {
                        self.enrolments.push(Enrolment { motif, roles, first_slot, hit_slot })
                    }
                    None if choice.engine == Engine::Index => {
                        let slot = |index| {
                            if product.is_hits() { hit_slot } else { first_slot.plus(index) }
                        };
                        let strings = motif.strings.iter().cloned().enumerate();
                        self.matrices.extend(strings.map(|(index, matcher)| SlottedMatrix {
                            matcher,
                            product,
                            slot: slot(index),
                        }));
                    }
                    None => self.assignments.push(Assignment {
                        motif,
                        product,
                        report: options.report,
                        wraps: options.circular,
                        first_plane,
                        first_slot,
                        hit_slot,
                    }),
                }
            }
        }
    }

    fn add_strings(&mut self, query: &'a Query, meanings: impl Iterator<Item = Meaning>) {
        for (matcher, meaning) in query.motif.strings.iter().zip(meanings) {
            let template = matcher.template();
            if let Some(&slot) = template.and_then(|template| self.shared.get(template)) {
                self.slots.share(slot, meaning);
            } else {
                let slot = self.slots.add(meaning);
                self.shared.extend(template.map(|template| (template, slot)));
                self.strings.push(SlottedString { matcher, slot });
            }
        }
    }

    fn add_dense_strings(
        &mut self,
        query: &'a Query,
        meanings: impl Iterator<Item = Meaning>,
        first_plane: usize,
    ) {
        let mut planes = first_plane..first_plane;
        for (matcher, meaning) in query.motif.strings.iter().zip(meanings) {
            planes = planes.end..planes.end + usize::from(matcher.most_cost()) + 1;
            if let Some(template) = matcher.template().filter(|template| Marker::takes(template)) {
                self.marked.push(MarkedString { template, plane: planes.start });
                continue;
            }
            let slot = self.slots.add(meaning);
            self.planes_of_slot.resize(slot.index(), 0..0);
            self.planes_of_slot.push(planes.clone());
            self.strings.push(SlottedString { matcher, slot });
        }
    }
}
