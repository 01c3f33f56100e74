//! Each tuple of occurrences that makes a match: listed on the fly, listed by start, or counted.

use std::ops::ControlFlow;

use super::chunk::Chunk;
use super::merger::Outlet;
use super::reporter::{Deliver, Reporter, Round, Row, Task};
use crate::chain::{Counter, Graph, Occurrence, Span, mirror};
use crate::options::Report;
use crate::pattern::Query;

pub fn reporter(query: &Query, task: Task) -> Box<dyn Reporter> {
    let shape = &query.shape;
    if task.only_counts && task.limits_length {
        Box::new(CountByStart {
            chunk: Chunk::new(query),
            counter: Counter::new(&shape.mirrored()),
        })
    } else if task.only_counts {
        Box::new(CountOnTheFly(Counter::new(shape)))
    } else if task.limits_length || task.report == Report::CombinationsByStart {
        Box::new(ListByStart(Chunk::new(query)))
    } else {
        Box::new(ListOnTheFly(Graph::new(shape)))
    }
}

fn row(combination: &[Occurrence], cost: u8) -> Row<'_> {
    let (first, last) = (combination[0], combination[combination.len() - 1]);
    Row { span: Span { start: first.start, end: last.end, cost }, combination }
}

/// The paper's third solution: a graph that keeps only its live nodes. Rows are placed by their end.
struct ListOnTheFly(Graph);

impl Reporter for ListOnTheFly {
    fn visit(&mut self, x: Occurrence, outlet: &mut Outlet<'_>) {
        if let Some(number) = self.0.visit(x)
            && x.string == self.0.shape().last()
        {
            outlet.bundle(x.end, number as u64);
        }
    }

    fn advance(&mut self, round: Round, _: &mut Outlet<'_>) -> u64 {
        self.0.remove_dead(round.delivered);
        round.known + 1
    }

    fn list(&mut self, number: u64, _: u64, deliver: Deliver<'_>) -> ControlFlow<()> {
        self.0
            .combinations(number as usize, &mut |combination, cost| deliver(row(combination, cost)))
    }

    fn held(&self) -> usize {
        self.0.len()
    }

    fn clear(&mut self) {
        self.0.clear();
    }
}

/// The paper's black-box solution.
struct ListByStart(Chunk);

impl Reporter for ListByStart {
    fn visit(&mut self, x: Occurrence, _: &mut Outlet<'_>) {
        self.0.visit(x);
    }

    fn advance(&mut self, round: Round, outlet: &mut Outlet<'_>) -> u64 {
        self.0.forget_before(round.delivered);
        let mut starts = self.0.take_decided(round).unwrap_or_default();
        while self.0.link_next(&mut starts) {
            let graph = self.0.graph();
            for start in graph.occurrences(graph.shape().last()).map(|x| mirror(x.end)) {
                outlet.bundle(start, start);
            }
        }
        self.0.decided()
    }

    fn list(&mut self, start: u64, horizon: u64, deliver: Deliver<'_>) -> ControlFlow<()> {
        if !self.0.linked().contains(&start) {
            self.0.link_next(&mut (start..horizon.min(self.0.decided())));
        }
        let (graph, end) = (self.0.graph(), mirror(start));
        let (last, mut combination) = (graph.shape().last(), Vec::new());
        (graph.find(last, end)..graph.find(last, end + 1)).try_for_each(|number| {
            graph.combinations(number, &mut |mirrored, cost| {
                combination.clear();
                combination.extend(mirrored.iter().rev().map(|x| x.mirrored(last)));
                deliver(row(&combination, cost))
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

struct CountOnTheFly(Counter);

impl Reporter for CountOnTheFly {
    fn visit(&mut self, x: Occurrence, outlet: &mut Outlet<'_>) {
        outlet.count(self.0.visit(x));
    }

    fn clear(&mut self) {
        self.0.clear();
    }
}

struct CountByStart {
    chunk: Chunk,
    counter: Counter,
}

impl Reporter for CountByStart {
    fn visit(&mut self, x: Occurrence, _: &mut Outlet<'_>) {
        self.chunk.visit(x);
    }

    fn advance(&mut self, round: Round, outlet: &mut Outlet<'_>) -> u64 {
        let mut starts = self.chunk.take_decided(round).unwrap_or_default();
        while self.chunk.link_next(&mut starts) {
            let graph = self.chunk.graph();
            if self.counter.shape() == graph.shape() {
                self.counter.clear();
            } else {
                self.counter = Counter::new(graph.shape());
            }
            for x in (0..=graph.shape().last()).flat_map(|string| graph.occurrences(string)) {
                outlet.count(self.counter.admit(x));
            }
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
