//! Chunks: the paper's black-box solution, and the ground of the reports that are placed by start.
//!
//! Algorithm 1 picks out the relevant occurrences, which are held. Once the text is m + B letters
//! past some starts, the chunk from them on is linked into a gap graph *from right to left*, so
//! that each start is a node from which all its matches hang. Chunks overlap, but a start belongs
//! to one, and so does each combination.

use std::collections::VecDeque;
use std::ops::Range;

use super::reporter::Round;
use crate::chain::{Graph, Occurrence, Opening, Prefer, Quality, RangeLists, Shape, StartLists};
use crate::lengths::Gap;
use crate::pattern::Query;

/// So few occurrences are linked again without waiting for a chunk to fill.
const FEW: usize = 1 << 10;

/// An occurrence, in less room. The derived order is by start, and then by end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Held {
    start: u64,
    length: u32,
    quality: Quality,
}

impl Held {
    #[inline]
    fn occurrence(self, string: usize) -> Occurrence {
        let end = self.start + u64::from(self.length) - 1;
        Occurrence::ending_at(end, self.length.into(), string, 0).with_quality(self.quality)
    }
}

/// What tells the occurrences that are held.
enum Relevance {
    /// All are.
    Any,
    Chain(RangeLists),
    /// These lists also tell which starts are still open, however long a repeat may be.
    Network(StartLists),
}

pub struct Chunk {
    reach: u64,
    lead: u64,
    relevance: Relevance,
    /// The occurrences of each string, in order.
    held: Vec<VecDeque<Held>>,
    /// The starts before this have been taken.
    decided: u64,
    /// What the boundary allowed when they were taken.
    longest_match: u64,
    /// The mirrored graph of the matches that start in `linked`.
    graph: Graph,
    linked: Range<u64>,
    /// The shape of the graph, before any boundary narrows it.
    mirrored_shape: Shape,
}

impl Chunk {
    pub fn new(query: &Query) -> Self {
        let (relevance, shape) = match query.has_groups() {
            true => (
                Relevance::Network(StartLists::new(query.network(), Prefer::Earliest)),
                Shape::default(),
            ),
            false => (Relevance::Chain(RangeLists::new(&query.shape)), query.shape.mirrored()),
        };
        Self {
            reach: query.reach(),
            lead: query.lead(),
            relevance,
            held: vec![VecDeque::new(); query.shape.lengths.len()],
            decided: 0,
            longest_match: u64::MAX,
            graph: Graph::new(&shape),
            linked: 0..0,
            mirrored_shape: shape,
        }
    }

    /// A chunk in which an occurrence of any string is a start of its own.
    pub fn with_irrelevant_occurrences(query: &Query) -> Self {
        Self { relevance: Relevance::Any, ..Self::new(query) }
    }

    pub fn decided(&self) -> u64 {
        self.decided
    }

    pub fn len(&self) -> usize {
        self.held.iter().map(VecDeque::len).sum()
    }

    pub fn longest_match(&self) -> u64 {
        self.longest_match
    }

    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The starts that the graph is complete for.
    pub fn linked(&self) -> &Range<u64> {
        &self.linked
    }

    #[inline]
    pub fn visit(&mut self, x: Occurrence) {
        let is_relevant = match &mut self.relevance {
            Relevance::Any => true,
            Relevance::Chain(lists) => lists.visit(x).is_some(),
            Relevance::Network(lists) => lists.visit(x, Opening::Allowed, drop),
        };
        if !is_relevant {
            return;
        }
        let new = Held { start: x.start, length: x.length() as u32, quality: x.quality() };
        let held = &mut self.held[x.string];
        match held.back() {
            Some(&last) if last > new => held.insert(held.partition_point(|&old| old < new), new),
            _ => held.push_back(new),
        }
    }

    /// Lets go of the occurrences that serve only decided starts before `position`.
    pub fn forget_before(&mut self, position: u64) {
        for string in 0..self.held.len() {
            let dead = self.held_before(string, position.min(self.decided));
            self.held[string].drain(..dead);
        }
    }

    /// The starts that can gain no more matches, once they are enough to be worth a chunk.
    pub fn take_decided(&mut self, round: Round) -> Option<Range<u64>> {
        self.take_decided_or_before(0, round)
    }

    /// The same, where the caller has all that it needs of the starts before `settled`.
    pub fn take_decided_or_before(&mut self, mut settled: u64, round: Round) -> Option<Range<u64>> {
        let first_unseen = round.first_unfinished(self.lead);
        if let Relevance::Network(lists) = &mut self.relevance {
            settled = lists.live_starts(round.known.saturating_sub(1)).fold(first_unseen, u64::min);
        }
        let first_possible = self.first_start(self.decided).unwrap_or(u64::MAX).min(first_unseen);
        let until = round.first_unfinished(self.reach).max(first_possible).max(settled);
        let until = until.min(Gap::UNBOUNDED);
        // A chunk is at least as long as its overlap, so that no letter is linked more than twice.
        let is_full = until.saturating_sub(self.decided) >= round.known.saturating_sub(until);
        if until <= self.decided || !is_full && self.len() > FEW {
            return None;
        }
        self.decided = until;
        self.longest_match = round.boundary.longest_match();
        // A start at a repeated position has had its turn.
        let starts = first_possible..until.min(self.longest_match.saturating_add(1));
        (!starts.is_empty()).then_some(starts)
    }

    /// Visits the occurrences that matches from `starts` can have, mirrored, each after those that
    /// can lead to it.
    pub fn visit_mirrored(&self, starts: &Range<u64>, visit: impl FnMut(Occurrence)) {
        if let Relevance::Network(lists) = &self.relevance {
            let all = self.occurrences(starts).into_iter().rev();
            return all.map(|x| x.mirrored(lists.network().last())).for_each(visit);
        }
        mirrored(&self.held, starts.clone(), self.reach.min(self.longest_match)).for_each(visit);
    }

    /// The occurrences that matches from `starts` can have, in order of their starts.
    pub fn occurrences(&self, starts: &Range<u64>) -> Vec<Occurrence> {
        let past_starts = starts.end + self.reach.min(self.longest_match);
        let mut all = Vec::new();
        for (string, held) in self.held.iter().enumerate() {
            let within =
                self.held_before(string, starts.start)..self.held_before(string, past_starts);
            all.extend(held.range(within).map(|held| held.occurrence(string)));
        }
        all.sort_by_key(|x| (x.start, x.end));
        all
    }

    /// Makes the graph hold the matches from `starts`. Some may be longer than the boundary allows.
    pub fn link(&mut self, starts: Range<u64>) {
        self.graph.clear();
        for x in mirrored(&self.held, starts.clone(), self.reach.min(self.longest_match)) {
            self.graph.admit(x);
        }
        self.linked = starts;
    }

    /// Links the first of `starts`, and as many more as leaves every path a match. Takes those from
    /// `starts`, and returns whether there were any.
    pub fn link_next(&mut self, starts: &mut Range<u64>) -> bool {
        let Some(first) = self.first_start(starts.start).filter(|first| starts.contains(first))
        else {
            return false;
        };
        if self.longest_match < self.graph.shape().reach()
            && !matches!(self.relevance, Relevance::Any)
        {
            let Some(shape) = self.graph.shape().within(self.longest_match) else { return false };
            self.graph = Graph::new(&shape);
        }
        let is_limited = self.longest_match < self.graph.shape().reach();
        starts.start = if is_limited { first + 1 } else { starts.end };
        self.link(first..starts.start);
        true
    }

    /// How many occurrences of the first string are held at `starts`.
    pub fn count_starts(&self, starts: &Range<u64>) -> usize {
        self.held_before(0, starts.end) - self.held_before(0, starts.start)
    }

    pub fn clear(&mut self) {
        if *self.graph.shape() != self.mirrored_shape {
            self.graph = Graph::new(&self.mirrored_shape);
        }
        match &mut self.relevance {
            Relevance::Any => {}
            Relevance::Chain(lists) => lists.clear(),
            Relevance::Network(lists) => lists.clear(),
        }
        self.held.iter_mut().for_each(VecDeque::clear);
        self.decided = 0;
        self.linked = 0..0;
    }

    fn first_start(&self, from: u64) -> Option<u64> {
        let strings =
            if matches!(self.relevance, Relevance::Chain(_)) { 1 } else { self.held.len() };
        let first = |string: usize| self.held[string].get(self.held_before(string, from));
        (0..strings).filter_map(first).map(|held| held.start).min()
    }

    /// How many held occurrences of `string` start before `position`.
    fn held_before(&self, string: usize, position: u64) -> usize {
        self.held[string].partition_point(|held| held.start < position)
    }
}

/// The occurrences in `held` that lie within `longest` letters of one of `starts`.
fn mirrored(
    held: &[VecDeque<Held>],
    starts: Range<u64>,
    longest: u64,
) -> impl Iterator<Item = Occurrence> {
    let (last, past_ends) = (held.len() - 1, starts.end - 1 + longest);
    held.iter().enumerate().rev().flat_map(move |(string, held)| {
        let before = |position: u64| held.partition_point(|held| held.start < position);
        // An empty string starts just past its end.
        let past_starts = if string == 0 { starts.end } else { past_ends + 1 };
        let occurrences = held
            .range(before(starts.start)..before(past_starts))
            .rev()
            .map(move |held| held.occurrence(string));
        occurrences.filter(move |x| x.end < past_ends).map(move |x| x.mirrored(last))
    })
}
