//! The nodes of the implicit gap graph: Algorithm 2.

use std::ops::Range;

use super::chunk::Chunk;
use super::merger::Outlet;
use super::reporter::{Reporter, Round};
use crate::chain::{Edges, Linker, Occurrence, mirror};
use crate::pattern::{Query, Strand};

pub fn reporter(query: &Query) -> Box<dyn Reporter> {
    match query.strand {
        Strand::Forward => {
            Box::new(Nodes { linker: Linker::new(&query.shape), strings: query.strings() })
        }
        Strand::Reverse => Box::new(ReverseNodes {
            chunk: Chunk::with_irrelevant_occurrences(query),
            strings: query.mirrored_strings(),
        }),
    }
}

struct Nodes {
    linker: Linker<u64>,
    /// The pattern's own strings in the shape.
    strings: Range<usize>,
}

impl Reporter for Nodes {
    fn visit(&mut self, x: Occurrence, outlet: &mut Outlet<'_>) {
        if let Some(linked) = self.linker.visit(x, x.end)
            && self.strings.contains(&x.string)
        {
            outlet.node(x.end, x.string - self.strings.start, linked.edges);
        }
    }

    fn clear(&mut self) {
        self.linker.clear();
    }
}

/// The graph of the reverse strand is a chunk's mirrored graph itself.
struct ReverseNodes {
    chunk: Chunk,
    /// The pattern's own strings in the mirrored shape.
    strings: Range<usize>,
}

impl ReverseNodes {
    fn post_linked(&self, outlet: &mut Outlet<'_>) {
        let graph = self.chunk.graph();
        for string in self.strings.clone() {
            for node in graph.numbers(string).map(|number| graph.node(string, number)) {
                let position = mirror(node.end);
                if !self.chunk.linked().contains(&position) || outlet.boundary().repeats(position) {
                    continue;
                }
                let end = |number| mirror(graph.node(string - 1, number).end);
                let edges =
                    || Edges { first: end(node.before.start), last: end(node.before.end - 1) };
                outlet.node(position, string - self.strings.start, (string > 0).then(edges));
            }
        }
    }
}

impl Reporter for ReverseNodes {
    fn visit(&mut self, x: Occurrence, _: &mut Outlet<'_>) {
        self.chunk.visit(x);
    }

    fn advance(&mut self, round: Round, outlet: &mut Outlet<'_>) -> u64 {
        let mut starts = self.chunk.take_decided(round).unwrap_or_default();
        while self.chunk.link_next(&mut starts) {
            self.post_linked(outlet);
        }
        self.chunk.forget_before(self.chunk.decided());
        self.chunk.decided()
    }

    fn held(&self) -> usize {
        self.chunk.len()
    }

    fn clear(&mut self) {
        self.chunk.clear();
    }
}
