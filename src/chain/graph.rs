//! The implicit gap graph: a node for each relevant occurrence, and a path for each combination.

use std::collections::VecDeque;
use std::ops::{ControlFlow, Range};

use super::linker::Linked;
use super::{Linker, Occurrence};
use crate::pattern::Shape;

/// A relevant occurrence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    pub end: u64,
    /// Its own mismatches.
    pub mismatches: u8,
    /// The fewest mismatches on a path from the first string up to and including it.
    pub least: u8,
    /// The numbers of the compatible nodes of the string before; empty for the first string.
    pub before: Range<usize>,
}

/// The nodes of one string, numbered in order of their ends.
#[derive(Clone, Debug, Default)]
struct Layer {
    nodes: VecDeque<Node>,
    /// How many nodes have been removed from the front.
    removed: usize,
}

#[derive(Debug)]
pub struct Graph {
    linker: Linker<usize>,
    layers: Vec<Layer>,
}

impl Graph {
    pub fn new(shape: &Shape) -> Self {
        Self { linker: Linker::new(shape), layers: vec![Layer::default(); shape.lengths.len()] }
    }

    pub fn shape(&self) -> &Shape {
        &self.linker.shape
    }

    /// Adds a node for `x` if it is relevant, and returns its number.
    #[inline]
    pub fn visit(&mut self, x: Occurrence) -> Option<usize> {
        let linked = self.linker.visit(x, self.numbers(x.string).end)?;
        Some(self.add(x, linked))
    }

    #[inline]
    pub fn admit(&mut self, x: Occurrence) -> Option<usize> {
        let linked = self.linker.admit(x, self.numbers(x.string).end)?;
        Some(self.add(x, linked))
    }

    /// The numbers of the live nodes of `string`.
    #[inline]
    pub fn numbers(&self, string: usize) -> Range<usize> {
        let layer = &self.layers[string];
        layer.removed..layer.removed + layer.nodes.len()
    }

    #[inline]
    pub fn node(&self, string: usize, number: usize) -> &Node {
        let layer = &self.layers[string];
        &layer.nodes[number - layer.removed]
    }

    /// The number of the first live node of `string` that ends at `end` or later.
    pub fn find(&self, string: usize, end: u64) -> usize {
        let layer = &self.layers[string];
        layer.removed + layer.nodes.partition_point(|node| node.end < end)
    }

    pub fn len(&self) -> usize {
        self.layers.iter().map(|layer| layer.nodes.len()).sum()
    }

    /// Removes the nodes that lie on no combination that ends at `position` or later.
    pub fn remove_dead(&mut self, position: u64) {
        let shape = &self.linker.shape;
        for (layer, reach) in self.layers.iter_mut().zip(shape.reaches_after()) {
            let dead = layer.nodes.partition_point(|node| node.end + reach < position);
            layer.nodes.drain(..dead);
            layer.removed += dead;
        }
    }

    /// Calls `report` with the ends and the mismatches of each combination that leads to the node
    /// `number` of the last string.
    pub fn combinations<B>(
        &self,
        number: usize,
        report: &mut impl FnMut(&[u64], u8) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut ends = vec![0; self.layers.len()];
        self.descend(self.shape().last(), number, 0, &mut ends, report)
    }

    pub fn clear(&mut self) {
        self.linker.clear();
        for layer in &mut self.layers {
            layer.nodes.clear();
            layer.removed = 0;
        }
    }

    #[inline]
    fn add(&mut self, x: Occurrence, Linked { least, edges }: Linked<usize>) -> usize {
        let before = edges.map_or(0..0, |(first, last)| first..last + 1);
        let node = Node { end: x.end, mismatches: x.mismatches, least, before };
        self.layers[x.string].nodes.push_back(node);
        self.numbers(x.string).end - 1
    }

    /// `spent` counts the mismatches of the later strings. Pruning by `least` leaves no dead ends.
    fn descend<B>(
        &self,
        string: usize,
        number: usize,
        spent: u8,
        ends: &mut [u64],
        report: &mut impl FnMut(&[u64], u8) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let node = self.node(string, number);
        if spent + node.least > self.shape().budget {
            return ControlFlow::Continue(());
        }
        ends[string] = node.end;
        let spent = spent + node.mismatches;
        if string == 0 {
            return report(ends, spent);
        }
        let mut before = node.before.clone();
        before.try_for_each(|number| self.descend(string - 1, number, spent, ends, report))
    }
}
