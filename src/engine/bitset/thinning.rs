//! Thinning: dropping the occurrences of any network that are part of no match.
//!
//! Planes tell which occurrences are relevant, and a walk back from the last strings picks the useful
//! among them. In doubt an occurrence is kept, since the range lists have the last word.

use std::collections::HashMap;
use std::sync::Arc;

use super::crossing::{Crossing, Direction};
use super::finder::Finder;
use super::floorplan::Floorplan;
use super::program::{Assignment, GapProgram};
use super::recurrence::Execution;
use crate::alphabet::Classes;
use crate::chain::Link;
use crate::engine::finding::{Finding, Slot};
use crate::engine::product::{self, Product};
use crate::lengths::Gap;
use crate::matcher::Matcher;

/// After so many turns of its loops in one tile, all occurrences in them count as relevant.
const MOST_TURNS: usize = 12;

/// A link, as the distances from the end of one string to the end of the next.
#[derive(Debug)]
struct Reach {
    from: usize,
    gap: GapProgram,
}

#[derive(Debug)]
struct ThinnedString {
    matcher: Arc<dyn Matcher>,
    /// `None` for an anchor.
    finder: Option<Finder>,
    /// The first string with the same letters, whose plane it shares.
    twin: usize,
    slot: Slot,
    /// Whether it needs no string before it, and none after it, that the planes can see.
    opens: bool,
    closes: bool,
    incoming: Vec<Reach>,
    /// The strings that it links to, and the furthest that they end after it.
    followers: Vec<usize>,
    furthest: usize,
    /// Whether it is one letter that may follow itself.
    is_run: bool,
}

#[derive(Debug)]
pub struct Thinning {
    strings: Vec<ThinnedString>,
    /// Whether a match may reach out of the letters that a tile shows.
    is_open: bool,
    /// Whether a match may go on past the end of its record.
    wraps: bool,
    longest_string: usize,
}

/// What is known of one string in the current tile.
#[derive(Clone, Copy, Default)]
pub struct StringStatus {
    /// Whether it occurs, once it has been sought.
    occurs: Option<bool>,
    is_relevant: bool,
    /// Whether a string before it has gained relevant occurrences.
    is_due: bool,
}

impl Thinning {
    pub fn new(assignment: &Assignment<'_>, classes: &Classes, floorplan: &mut Floorplan) -> Self {
        let (motif, network) = (assignment.motif, assignment.motif.network());
        let mut firsts = HashMap::new();
        let thinned = |(index, matcher): (usize, &Arc<dyn Matcher>)| ThinnedString {
            matcher: matcher.clone(),
            finder: Finder::new(&**matcher, classes, floorplan),
            twin: matcher
                .envelope()
                .map_or(index, |letters| *firsts.entry(letters.clone()).or_insert(index)),
            slot: assignment.first_slot.plus(index),
            opens: network.strings[index].is_first,
            closes: network.strings[index].is_last,
            incoming: Vec::new(),
            followers: Vec::new(),
            furthest: 0,
            is_run: false,
        };
        let mut strings: Vec<_> = motif.strings.iter().enumerate().map(thinned).collect();
        let widest = product::widest_thinned_link(motif);
        for &Link { from, to, gap } in &network.links {
            let distances = gap.plus(network.strings[to].lengths.into());
            let has_side = [from, to].iter().any(|&string| motif.strings[string].side().is_some());

            if has_side || distances.max > widest || assignment.report.needs_every_occurrence() {
                (strings[from].closes, strings[to].opens) = (true, true);
                continue;
            }
            strings[from].furthest = strings[from].furthest.max(distances.max as usize);
            if from == to && distances == Gap::exactly(1) {
                strings[to].is_run = true;
            } else {
                strings[from].followers.push(to);
            }
            strings[to]
                .incoming
                .push(Reach { from, gap: GapProgram::new(distances, 0, floorplan) });
        }
        let is_open = assignment.wraps
            || motif.extent().max > Product::Thinned.overlap(motif).behind as u64 + 1;
        Self { strings, is_open, wraps: assignment.wraps, longest_string: motif.longest_string() }
    }

    pub fn strings(&self) -> usize {
        self.strings.len()
    }

    pub fn most_cost(&self) -> usize {
        self.strings
            .iter()
            .flat_map(|thinned| &thinned.finder)
            .map(Finder::top_rung)
            .max()
            .unwrap_or(0)
    }
}

impl Execution<'_> {
    pub fn thin(&mut self, thinning: &Thinning, statuses: &mut Vec<StringStatus>) {
        statuses.clear();
        statuses.extend(thinning.strings.iter().map(|thinned| StringStatus {
            is_due: thinned.opens || thinning.is_open,
            ..StringStatus::default()
        }));
        let mut turn = 0;
        while statuses.iter().any(|string| string.is_due) {
            for (index, thinned) in thinning.strings.iter().enumerate() {
                if std::mem::take(&mut statuses[index].is_due)
                    && self.update(thinning, index, turn, statuses)
                {
                    statuses[index].is_relevant = true;
                    thinned.followers.iter().for_each(|&follower| statuses[follower].is_due = true);
                }
            }
            turn += 1;
        }
        self.walk_back(thinning, statuses);
    }

    /// Makes relevant what the strings before now lead to. Returns whether that is anything new.
    fn update(
        &mut self,
        thinning: &Thinning,
        index: usize,
        turn: usize,
        statuses: &mut [StringStatus],
    ) -> bool {
        let thinned = &thinning.strings[index];
        if !*statuses[thinned.twin]
            .occurs
            .get_or_insert_with(|| self.find_into(thinned, thinned.twin))
        {
            return false;
        }
        let (found, kept) = (self.registers.occurring[thinned.twin], self.registers.kept[index]);
        let next = self.registers.relevant[0];
        let mut so_far = None;
        let mut has_any = false;
        if thinned.opens || turn >= MOST_TURNS {
            has_any = self.planes.combine(next, &[], Some(found));
        } else {
            for reach in thinned.incoming.iter().filter(|reach| statuses[reach.from].is_relevant) {
                let (source, direction) = (self.registers.kept[reach.from], Direction::Rightward);
                let crossing = Crossing { source, gap: &reach.gap, direction, found };
                has_any |= self.cross(next, crossing, so_far.replace(next));
            }
            if so_far.is_none() {
                self.planes.combine(next, &[], None);
            }
            if thinning.is_open {
                // What leads to these may lie before the tile.
                let furthest =
                    thinned.incoming.iter().map(|reach| reach.gap.distances.end).max().unwrap_or(0);
                has_any |=
                    self.planes.copy_first_bits(found, next, furthest + thinning.longest_string);
            }
            if thinned.is_run && has_any {
                self.planes.fill_runs(next, found);
            }
        }
        let is_new =
            has_any && (!statuses[index].is_relevant || !self.planes.are_equal(next, kept));
        if is_new {
            (self.registers.kept[index], self.registers.relevant[0]) = (next, kept);
        }
        is_new
    }

    /// Makes `occurring` the plane of the string `index`. Returns whether it has a bit.
    fn find_into(&mut self, thinned: &ThinnedString, index: usize) -> bool {
        let Some(finder) = &thinned.finder else { return false };
        let occurs = self.run_finder(finder);
        let top = &mut self.registers.found[finder.top_rung()];
        std::mem::swap(top, &mut self.registers.occurring[index]);
        occurs
    }

    /// Lists the relevant occurrences from which a match may end. Each is cleared when it is reached.
    fn walk_back(&mut self, thinning: &Thinning, statuses: &[StringStatus]) {
        let (from, width) = (self.planes.window.start, self.planes.window.len());
        let mut reached = Vec::new();
        for (index, thinned) in
            thinning.strings.iter().enumerate().filter(|&(index, _)| statuses[index].is_relevant)
        {
            let (plane, mut reach) = (self.registers.kept[index], |bit| reached.push((index, bit)));
            if thinned.closes {
                self.planes.take_all_ones(plane, self.ones, reach);
                continue;
            }
            let record_ends = self.planes.boundaries().filter(|_| thinning.wraps);
            for end in record_ends.chain(thinning.is_open.then_some(width)) {
                self.planes.take_ones(plane, end.saturating_sub(thinned.furthest)..end, &mut reach);
            }
        }
        while let Some((index, bit)) = reached.pop() {
            let (thinned, last) = (&thinning.strings[index], from + bit);
            // Whatever leads to this lies before the owned letters too.
            if last < self.owned.start {
                continue;
            }
            if last < self.owned.end {
                let mut keep = |fit| self.findings.list.push(Finding::new(last, thinned.slot, fit));
                thinned.matcher.verify(self.classes, &self.planes.letters()[..=last], &mut keep);
            }
            for reach in thinned.incoming.iter().filter(|reach| statuses[reach.from].is_relevant) {
                let bits = (bit + 1).saturating_sub(reach.gap.distances.end)
                    ..(bit + 1).saturating_sub(reach.gap.distances.start);
                self.planes.take_ones(self.registers.kept[reach.from], bits, |bit| {
                    reached.push((reach.from, bit))
                });
            }
        }
    }
}
