//! Chunks: the paper's black-box solution, and the ground of every report placed by its start.
//!
//! Algorithm 1 picks out the relevant occurrences, which are held. Once the text is m + B letters
//! past some starts, the chunk from them on is linked into a gap graph *from right to left*, so
//! that each start is a node from which all its matches hang. Chunks overlap, but a start belongs
//! to one, and so does each combination.

use std::collections::VecDeque;
use std::ops::{ControlFlow, Range};

use super::{Deliver, Round, Row};
use crate::chain::{self, Graph, Links, Occurrence, RangeLists, Reached};
use crate::pattern::{Query, Shape};

/// Positions are mirrored around this, which is past the end of any record.
const MIRROR: u64 = 1 << 59;
/// So few occurrences are linked again without waiting for a chunk to fill.
const FEW: usize = 1 << 10;

/// The position that `position` has when the text is read from right to left, and back.
#[inline]
pub fn mirror(position: u64) -> u64 {
    MIRROR - position
}

pub struct Chunk {
    shape: Shape,
    reach: u64,
    lead: u64,
    /// Where this is `None`, irrelevant occurrences are held too.
    relevance: Option<RangeLists>,
    shortcut: Option<LatestStart>,
    /// The end and the mismatches of the occurrences of each string.
    held: Vec<VecDeque<(u64, u8)>>,
    /// The starts before this have been linked.
    decided: u64,
    /// On a circle shorter than the longest match, its length, which no match may exceed.
    tight_circle: Option<u64>,
    /// The mirrored graph of the matches that start in `starts`.
    pub graph: Graph,
    starts: Range<u64>,
}

impl Chunk {
    pub fn new(query: &Query) -> Self {
        let shape = query.shape.clone();
        Self {
            reach: shape.reach(),
            lead: query.lead(),
            relevance: Some(RangeLists::new(&shape)),
            shortcut: None,
            held: vec![VecDeque::new(); shape.lengths.len()],
            decided: 0,
            tight_circle: None,
            graph: Graph::new(&shape.mirrored()),
            starts: 0..0,
            shape,
        }
    }

    pub fn hold_irrelevant_occurrences(&mut self) {
        self.relevance = None;
    }

    /// Says that one match for each start is enough, so a wide gap need not be waited out.
    pub fn settle_for_one_match(&mut self) {
        let links = vec![Links::default(); self.shape.gaps.len()];
        self.shortcut = (self.reach > 1 << 16).then_some(LatestStart { links, decided: 0 });
    }

    pub fn reach(&self) -> u64 {
        self.reach
    }

    pub fn decided(&self) -> u64 {
        self.decided
    }

    pub fn len(&self) -> usize {
        self.held.iter().map(VecDeque::len).sum()
    }

    #[inline]
    pub fn visit(&mut self, x: Occurrence) {
        if self.relevance.as_mut().is_none_or(|lists| lists.visit(x).is_some()) {
            self.held[x.string].push_back((x.end, x.mismatches));
            if let Some(shortcut) = &mut self.shortcut {
                shortcut.visit(x, &self.shape);
            }
        }
    }

    /// Lets go of the occurrences that serve only decided starts before `position`.
    pub fn forget_before(&mut self, position: u64) {
        for string in 0..self.held.len() {
            let dead = self.held_before(string, position.min(self.decided));
            self.held[string].drain(..dead);
        }
    }

    /// Links the starts that have become decided, and shows each graph to `inspect`.
    pub fn advance(&mut self, round: Round, mut inspect: impl FnMut(&Self)) {
        let until = if round.is_last { MIRROR } else { self.first_undecided(round.known) };
        // A chunk is at least as long as its overlap, so that no letter is linked more than twice.
        let is_full = until.saturating_sub(self.decided) >= round.known.saturating_sub(until);
        if until <= self.decided.max(1) || !is_full && self.len() > FEW {
            return;
        }
        let mut from = std::mem::replace(&mut self.decided, until);
        self.tight_circle = round.circle.filter(|&length| length < self.reach);
        while let Some(start) = self.first_start(from).filter(|&start| start < until) {
            self.link(start, until);
            inspect(self);
            from = self.starts.end;
        }
    }

    /// Makes the graph hold the matches from `start`, and perhaps those up to `horizon`.
    pub fn return_to(&mut self, start: u64, horizon: u64) {
        if !self.starts.contains(&start) {
            self.link(start, horizon.min(self.decided));
        }
    }

    /// Each start in the graph, in order, with its nodes. An overhanging start counts as 1, and so
    /// may share that with another node.
    pub fn starts(&self) -> impl Iterator<Item = (u64, Range<usize>)> {
        let last = self.shape.last();
        let start_of = move |number| mirror(self.graph.node(last, number).end).max(1);
        let mut rest = self.graph.numbers(last);
        std::iter::from_fn(move || {
            let number = rest.next_back()?;
            let is_shared = start_of(number) == 1 && !rest.is_empty() && start_of(number - 1) == 1;
            rest.end -= usize::from(is_shared);
            Some((start_of(number), rest.end..number + 1))
        })
    }

    /// The nodes of `start`, as [`Self::starts`] gives them.
    pub fn nodes_of(&self, start: u64) -> Range<usize> {
        let first = self.graph.find(self.shape.last(), mirror(start));
        first..if start == 1 { self.graph.numbers(self.shape.last()).end } else { first + 1 }
    }

    /// Whether the graph is complete for a node that starts at `position`, and is the one graph
    /// that reports it.
    pub fn decides(&self, position: u64) -> bool {
        self.starts.contains(&position)
    }

    /// Whether some match in the graph may end past `position`.
    pub fn ends_past(&self, position: u64) -> bool {
        self.graph
            .numbers(0)
            .next()
            .is_some_and(|first| self.end_of(self.graph.node(0, first).end) > position)
    }

    /// Each end past `beyond` among the nodes `reached`, in order, with its fewest mismatches.
    #[inline]
    pub fn ends(&self, reached: Reached, beyond: u64) -> impl Iterator<Item = (u64, u8)> {
        let mut numbers = reached.numbers.clone();
        if beyond > 0 {
            numbers.end = numbers
                .end
                .min(self.graph.find(0, (mirror(beyond) + self.last_length()).saturating_sub(1)));
        }
        numbers.rev().filter_map(move |number| {
            Some((self.end_of(self.graph.node(0, number).end), reached.mismatches(number)?))
        })
    }

    /// The longest span from each start, with its fewest mismatches. None ends past `length`.
    pub fn longest_spans(&self, length: Option<u64>) -> impl Iterator<Item = (u64, u64, u8)> {
        let floor = length.map_or(0, |length| mirror(chain::start(length, self.last_length())));
        let (earliest, levels) = (self.graph.earliest(floor), self.shape.levels());
        self.starts().filter_map(move |(start, nodes)| {
            let (end, mismatches) = nodes
                .flat_map(|number| earliest[number * levels..][..levels].iter().zip(0..))
                .min()?;
            Some((start, self.end_of(*end), mismatches))
        })
    }

    pub fn list_combinations(&self, start: u64, deliver: Deliver<'_>) -> ControlFlow<()> {
        let mut ends = vec![0; self.held.len()];
        self.nodes_of(start).try_for_each(|number| {
            self.graph.combinations(number, &mut |mirrored, mismatches| {
                for ((end, &mirrored), length) in
                    ends.iter_mut().zip(mirrored.iter().rev()).zip(&self.shape.lengths)
                {
                    *end = mirror(mirrored) + length - 1;
                }
                deliver(Row { start, end: ends[ends.len() - 1], mismatches, ends: &ends })
            })
        })
    }

    pub fn clear(&mut self) {
        self.relevance.iter_mut().for_each(RangeLists::clear);
        self.held.iter_mut().for_each(VecDeque::clear);
        if let Some(LatestStart { links, decided }) = &mut self.shortcut {
            links.iter_mut().for_each(Links::clear);
            *decided = 0;
        }
        (self.decided, self.starts) = (0, 0..0);
    }

    /// The first start that could still gain a match.
    fn first_undecided(&self, known: u64) -> u64 {
        let first_unseen = (known + 2).saturating_sub(self.lead);
        let first_possible =
            self.first_start(self.decided).map_or(first_unseen, |start| start.min(first_unseen));
        let shortcut = self.shortcut.as_ref().map_or(0, |shortcut| shortcut.decided.min(known + 1));
        (known + 2).saturating_sub(self.reach).max(first_possible).max(shortcut)
    }

    fn first_start(&self, from: u64) -> Option<u64> {
        // Without the test of relevance, an occurrence of any string may be a node of its own.
        let strings = if self.relevance.is_some() { 1 } else { self.held.len() };
        let first = |string: usize| {
            let &(end, _) = self.held[string].get(self.held_before(string, from))?;
            Some(chain::start(end, self.shape.lengths[string]))
        };
        (0..strings).filter_map(first).min()
    }

    /// How many held occurrences of `string` start before `position`; an overhanging start is 1.
    fn held_before(&self, string: usize, position: u64) -> usize {
        let length = self.shape.lengths[string];
        self.held[string].partition_point(|&(end, _)| chain::start(end, length).max(1) < position)
    }

    fn link(&mut self, from: u64, until: u64) {
        let from = if from == 1 { 0 } else { from };
        let until = if self.tight_circle.is_some() { from.max(1) + 1 } else { until };
        let past_ends = until - 1 + self.tight_circle.unwrap_or(self.reach);
        self.graph.clear();
        for (mirrored, string) in (0..self.held.len()).rev().enumerate() {
            let held = &self.held[string];
            let fitting = held.partition_point(|&(end, _)| end < past_ends);
            let fitting =
                if string == 0 { fitting.min(self.held_before(0, until)) } else { fitting };
            for &(end, mismatches) in
                held.range(self.held_before(string, from).min(fitting)..fitting).rev()
            {
                let end = mirror(chain::start(end, self.shape.lengths[string]));
                self.graph.admit(Occurrence { string: mirrored, end, mismatches });
            }
        }
        self.starts = from..until;
    }

    fn last_length(&self) -> u64 {
        self.shape.lengths[self.shape.last()]
    }

    /// The end of a match whose last string has the node that ends at `mirrored`.
    fn end_of(&self, mirrored: u64) -> u64 {
        mirror(mirrored) + self.last_length() - 1
    }
}

/// Follows the latest start that has a match without mismatches.
///
/// A match from an earlier start that ends later must cross that one, and can follow it from there
/// at no cost. So no earlier start has anything left to gain.
struct LatestStart {
    links: Vec<Links<u64>>,
    decided: u64,
}

impl LatestStart {
    fn visit(&mut self, x: Occurrence, shape: &Shape) {
        let start = chain::start(x.end, shape.lengths[x.string]);
        let latest = match x.string {
            _ if x.mismatches > 0 => None,
            0 => Some(start),
            _ => self.links[x.string - 1].owners(start).map(|(_, last)| last),
        };
        match (latest, self.links.get_mut(x.string)) {
            (Some(latest), Some(links)) => {
                links.remove_dead(chain::start(x.end, shape.lengths[x.string + 1]));
                links.append(x.end, shape.gaps[x.string], (latest, latest));
            }
            (Some(latest), None) => self.decided = latest + 1,
            (None, _) => {}
        }
    }
}
