//! The reports that are read off the graph of a [`Chunk`].

use std::ops::{ControlFlow, Range};

use super::chunk::{Chunk, mirror};
use super::outbox::Post;
use super::{Deliver, Reporter, Round, Row, Task};
use crate::chain::{Counter, Occurrence};
use crate::pattern::{Query, Strand};

/// What one report makes of each chunk.
pub trait Reading: Send + 'static {
    /// Whether, on a circle, matches over the origin bear on the rows at the record's start.
    const AWAITS_ORIGIN: bool = false;
    /// Whether it posts bundles, whose occurrences must then be kept until they are listed.
    const POSTS_BUNDLES: bool = false;

    fn prepare(&self, _chunk: &mut Chunk) {}

    fn read(&mut self, chunk: &Chunk, round: Round, post: Post<'_>);

    /// Posts what it kept back and is now certain. Returns the horizon.
    fn settle(&mut self, decided: u64, _round: Round, _post: Post<'_>) -> u64 {
        decided
    }

    /// Lists the bundle that it posted for `start`.
    fn list(&self, _chunk: &Chunk, _start: u64, _deliver: Deliver<'_>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// How many rows it keeps back.
    fn held(&self) -> usize {
        0
    }

    fn clear(&mut self) {}
}

struct ByStart<R> {
    chunk: Chunk,
    reading: R,
    awaits_origin: bool,
}

pub fn reporter<R: Reading>(query: &Query, task: Task, reading: R) -> Box<dyn Reporter> {
    let mut chunk = Chunk::new(query);
    reading.prepare(&mut chunk);
    Box::new(ByStart { chunk, reading, awaits_origin: task.wraps && R::AWAITS_ORIGIN })
}

impl<R: Reading> Reporter for ByStart<R> {
    fn visit(&mut self, x: Occurrence, _: Post<'_>) {
        self.chunk.visit(x);
    }

    fn advance(&mut self, round: Round, mut post: Post<'_>) -> u64 {
        if self.awaits_origin && !round.is_last {
            return 0;
        }
        self.chunk.forget_before(if R::POSTS_BUNDLES { round.delivered } else { u64::MAX });
        self.chunk.advance(round, |chunk| self.reading.read(chunk, round, post.reborrow()));
        self.reading.settle(self.chunk.decided(), round, post)
    }

    fn list(&mut self, start: u64, horizon: u64, deliver: Deliver<'_>) -> ControlFlow<()> {
        self.chunk.return_to(start, horizon);
        self.reading.list(&self.chunk, start, deliver)
    }

    fn held(&self) -> usize {
        self.chunk.len() + self.reading.held()
    }

    fn clear(&mut self) {
        self.chunk.clear();
        self.reading.clear();
    }
}

/// Where matches start, which is where they end on the reverse strand.
pub struct Starts;

impl Reading for Starts {
    fn prepare(&self, chunk: &mut Chunk) {
        chunk.settle_for_one_match();
    }

    fn read(&mut self, chunk: &Chunk, _: Round, mut post: Post<'_>) {
        let last = chunk.graph.shape().last();
        for (start, nodes) in chunk.starts() {
            nodes.for_each(|number| post.span(start, start, chunk.graph.node(last, number).least));
        }
    }
}

/// Each distinct start and end.
pub struct Spans {
    pub counts: bool,
}

impl Reading for Spans {
    const POSTS_BUNDLES: bool = true;

    fn read(&mut self, chunk: &Chunk, _: Round, mut post: Post<'_>) {
        /// With no more ends than this, a start's spans are posted at once.
        const FEW: usize = 4;
        let overhang = post.outbox.length.filter(|&length| chunk.ends_past(length));
        for (start, nodes) in chunk.starts() {
            let reached = chunk.graph.reach_back(nodes.clone());
            if self.counts && overhang.is_none() {
                post.count(reached.count() as u128);
            } else if reached.numbers.len() <= FEW || overhang.is_some() {
                // The outbox merges an overhanging end with the one before it.
                chunk
                    .ends(reached, 0)
                    .for_each(|(end, mismatches)| post.span(start, end, mismatches));
            } else {
                post.bundle(start, start);
            }
        }
    }

    fn list(&self, chunk: &Chunk, start: u64, deliver: Deliver<'_>) -> ControlFlow<()> {
        let mut ends = chunk.ends(chunk.graph.reach_back(chunk.nodes_of(start)), 0);
        ends.try_for_each(|(end, mismatches)| deliver(Row { start, end, mismatches, ends: &[] }))
    }
}

/// Every combination: the paper's black-box solution.
pub struct Combinations;

impl Reading for Combinations {
    const POSTS_BUNDLES: bool = true;

    fn read(&mut self, chunk: &Chunk, _: Round, mut post: Post<'_>) {
        chunk.starts().for_each(|(start, _)| post.bundle(start, start));
    }

    fn list(&self, chunk: &Chunk, start: u64, deliver: Deliver<'_>) -> ControlFlow<()> {
        chunk.list_combinations(start, deliver)
    }
}

/// The number of combinations.
pub struct Count(Counter);

impl Count {
    pub fn new(query: &Query) -> Self {
        Self(Counter::new(&query.shape.mirrored()))
    }
}

impl Reading for Count {
    fn read(&mut self, Chunk { graph, .. }: &Chunk, _: Round, mut post: Post<'_>) {
        self.0.clear();
        for string in 0..=graph.shape().last() {
            for node in graph.numbers(string).map(|number| graph.node(string, number)) {
                post.count(self.0.admit(Occurrence {
                    string,
                    end: node.end,
                    mismatches: node.mismatches,
                }));
            }
        }
    }
}

/// Where the pattern's own strings stand in the mirrored shape.
fn mirrored_strings(query: &Query) -> Range<usize> {
    query.shape.lengths.len() - query.strings().end
        ..query.shape.lengths.len() - query.strings().start
}

/// The gap graph of the reverse strand, which is the mirrored graph itself.
pub struct Nodes(Range<usize>);

impl Nodes {
    pub fn new(query: &Query) -> Self {
        Self(mirrored_strings(query))
    }
}

impl Reading for Nodes {
    fn prepare(&self, chunk: &mut Chunk) {
        chunk.hold_irrelevant_occurrences();
    }

    fn read(&mut self, chunk: &Chunk, round: Round, mut post: Post<'_>) {
        let graph = &chunk.graph;
        for string in self.0.clone() {
            for node in graph.numbers(string).map(|number| graph.node(string, number)) {
                let position = mirror(node.end);
                if chunk.decides(position) && round.circle.is_none_or(|length| position <= length) {
                    let end = |number| mirror(graph.node(string - 1, number).end);
                    let edges =
                        (string > 0).then(|| (end(node.before.start), end(node.before.end - 1)));
                    post.node(position, string - self.0.start, edges.unwrap_or_default());
                }
            }
        }
    }
}

/// How many combinations give each gap each length.
pub struct Gaps {
    pattern: usize,
    /// For each gap of the mirrored shape, its place in the pattern, unless it is a margin.
    places: Vec<Option<usize>>,
}

impl Gaps {
    pub fn new(query: &Query) -> Self {
        let strings = mirrored_strings(query);
        let place = |gap: usize| {
            (strings.start..strings.end - 1).contains(&gap).then(|| match query.strand {
                Strand::Forward => strings.end - 2 - gap,
                Strand::Reverse => gap - strings.start,
            })
        };
        Self { pattern: query.pattern, places: (0..query.shape.gaps.len()).map(place).collect() }
    }
}

impl Reading for Gaps {
    fn read(&mut self, chunk: &Chunk, _: Round, post: Post<'_>) {
        let histograms = post.outbox.histograms.entry(self.pattern).or_default();
        histograms.resize_with(self.places.iter().flatten().count(), Default::default);
        chunk.graph.gap_lengths(|gap, length, combinations| {
            if let Some(place) = self.places[gap].filter(|_| combinations > 0) {
                histograms[place].add(length, combinations);
            }
        });
    }
}
