//! The implicit gap graph: a node for each relevant occurrence, and a path for each combination.

use std::collections::VecDeque;
use std::ops::{ControlFlow, Range};

use super::linker::{Linked, Linker};
use super::occurrence::Occurrence;
use super::shape::Shape;

/// A node: a relevant occurrence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Vertex {
    pub end: u64,
    length: u32,
    /// Its own cost.
    pub cost: u8,
    /// The least cost of a path from the first string up to and including it.
    pub least: u8,
    /// The numbers of the compatible nodes of the string before; empty for the first string.
    pub before: Range<usize>,
}

impl Vertex {
    #[inline]
    pub fn start(&self) -> u64 {
        self.end + 1 - u64::from(self.length)
    }

    #[inline]
    fn occurrence(&self, string: usize) -> Occurrence {
        Occurrence::ending_at(self.end, self.length.into(), string, self.cost)
    }
}

/// The nodes of one string, numbered in order of their ends.
#[derive(Clone, Debug, Default)]
struct Layer {
    nodes: VecDeque<Vertex>,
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
    pub fn node(&self, string: usize, number: usize) -> &Vertex {
        let layer = &self.layers[string];
        &layer.nodes[number - layer.removed]
    }

    /// The number of the first live node of `string` that ends at `end` or later.
    pub fn find(&self, string: usize, end: u64) -> usize {
        let layer = &self.layers[string];
        layer.removed + layer.nodes.partition_point(|node| node.end < end)
    }

    /// The live nodes of `string`, as occurrences.
    pub fn occurrences(&self, string: usize) -> impl DoubleEndedIterator<Item = Occurrence> {
        self.layers[string].nodes.iter().map(move |node| node.occurrence(string))
    }

    /// The graph of the same matches, read from right to left.
    pub fn mirrored(&self) -> Self {
        let (mut mirrored, last) = (Self::new(&self.shape().mirrored()), self.shape().last());
        for string in (0..=last).rev() {
            let mut layer: Vec<_> =
                self.occurrences(string).rev().map(|x| x.mirrored(last)).collect();
            layer.sort_by_key(|x| x.end);
            for x in layer {
                mirrored.admit(x);
            }
        }
        mirrored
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

    /// Calls `report` with each combination that leads to the node `number` of the last string, and
    /// with its cost.
    pub fn combinations<B>(
        &self,
        number: usize,
        report: &mut impl FnMut(&[Occurrence], u8) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let last = self.shape().last();
        let mut path = vec![self.node(last, number).occurrence(last); last + 1];
        self.descend(last, number, 0, &mut path, report)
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
        let before = edges.map_or(0..0, |edges| edges.first..edges.last + 1);
        let node = Vertex { end: x.end, length: x.length() as u32, cost: x.cost, least, before };
        self.layers[x.string].nodes.push_back(node);
        self.numbers(x.string).end - 1
    }

    /// `spent` is the cost of the later strings. Pruning by `least` leaves no dead ends.
    fn descend<B>(
        &self,
        string: usize,
        number: usize,
        spent: u8,
        path: &mut [Occurrence],
        report: &mut impl FnMut(&[Occurrence], u8) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let node = self.node(string, number);
        if spent + node.least > self.shape().budget {
            return ControlFlow::Continue(());
        }
        path[string] = node.occurrence(string);
        let spent = spent + node.cost;
        if string == 0 {
            return report(path, spent);
        }
        let mut before = node.before.clone();
        before.try_for_each(|number| self.descend(string - 1, number, spent, path, report))
    }
}
