//! The reports that are known on the fly, as soon as a match's last string has been read.

use std::ops::{ControlFlow, Range};

use super::outbox::Post;
use super::{Deliver, Reporter, Round, Row};
use crate::chain::{self, Counter, Graph, Linked, Linker, Occurrence, RangeLists};
use crate::pattern::Query;

/// Where matches end: Algorithm 1.
pub struct Ends {
    lists: RangeLists,
    last: usize,
}

impl Ends {
    pub fn new(query: &Query) -> Self {
        Self { lists: RangeLists::new(&query.shape), last: query.shape.last() }
    }
}

impl Reporter for Ends {
    fn visit(&mut self, x: Occurrence, mut post: Post<'_>) {
        // Step 2(b)ii.
        if let Some(mismatches) = self.lists.visit(x).filter(|_| x.string == self.last) {
            post.span(x.end, x.end, mismatches);
        }
    }

    fn clear(&mut self) {
        self.lists.clear();
    }
}

/// The nodes of the gap graph: Algorithm 2.
pub struct Nodes {
    linker: Linker<u64>,
    strings: Range<usize>,
}

impl Nodes {
    pub fn new(query: &Query) -> Self {
        Self { linker: Linker::new(&query.shape), strings: query.strings() }
    }
}

impl Reporter for Nodes {
    fn visit(&mut self, x: Occurrence, mut post: Post<'_>) {
        if let Some(Linked { edges, .. }) = self.linker.visit(x, x.end)
            && self.strings.contains(&x.string)
        {
            post.node(x.end, x.string - self.strings.start, edges.unwrap_or_default());
        }
    }

    fn clear(&mut self) {
        self.linker.clear();
    }
}

/// Every combination, from a graph that keeps only its live nodes: the paper's third solution.
pub struct Combinations(Graph);

impl Combinations {
    pub fn new(query: &Query) -> Self {
        Self(Graph::new(&query.shape))
    }
}

impl Reporter for Combinations {
    fn visit(&mut self, x: Occurrence, mut post: Post<'_>) {
        if let Some(number) = self.0.visit(x).filter(|_| x.string == self.0.shape().last()) {
            post.bundle(x.end, number as u64);
        }
    }

    fn advance(&mut self, round: Round, _: Post<'_>) -> u64 {
        self.0.remove_dead(round.delivered);
        round.known + 1
    }

    fn list(&mut self, number: u64, _: u64, deliver: Deliver<'_>) -> ControlFlow<()> {
        let first_length = self.0.shape().lengths[0];
        self.0.combinations(number as usize, &mut |ends, mismatches| {
            deliver(Row {
                start: chain::start(ends[0], first_length),
                end: ends[ends.len() - 1],
                mismatches,
                ends,
            })
        })
    }

    fn held(&self) -> usize {
        self.0.len()
    }

    fn clear(&mut self) {
        self.0.clear();
    }
}

/// The number of combinations.
pub struct Count(Counter);

impl Count {
    pub fn new(query: &Query) -> Self {
        Self(Counter::new(&query.shape))
    }
}

impl Reporter for Count {
    fn visit(&mut self, x: Occurrence, mut post: Post<'_>) {
        post.count(self.0.visit(x));
    }

    fn clear(&mut self) {
        self.0.clear();
    }
}
