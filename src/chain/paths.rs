//! The spans of a gap graph, found without walking each path.

use std::ops::Range;

use super::graph::Graph;
use super::network::Network;
use super::occurrence::Span;
use super::start_lists::{Opening, Prefer, StartLists};

/// Marks a node that no path within the budget reaches.
const UNREACHED: u8 = u8::MAX;

/// The distinct spans that share one end, from the longest to the shortest.
pub struct SpansToEnd<'a> {
    graph: &'a Graph,
    end: u64,
    starts: Starts,
}

enum Starts {
    /// Those of these nodes of the first string, at no cost.
    Unbroken(Range<usize>),
    Listed(Vec<Span>),
}

impl SpansToEnd<'_> {
    pub fn end(&self) -> u64 {
        self.end
    }

    pub fn len(&self) -> usize {
        match &self.starts {
            Starts::Unbroken(numbers) => numbers.len(),
            Starts::Listed(spans) => spans.len(),
        }
    }

    #[inline]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Span> {
        (0..self.len()).map(|index| match &self.starts {
            Starts::Unbroken(numbers) => {
                let start = self.graph.node(0, numbers.start + index).start();
                Span { start, end: self.end, cost: 0 }
            }
            Starts::Listed(spans) => spans[index],
        })
    }
}

impl Graph {
    /// Calls `visit` with the spans of at most `longest` letters to each end, in order.
    ///
    /// Every node must be compatible with some occurrence of the next string *and* of the one
    /// before, as they are in a [mirrored](Self::mirrored) graph.
    #[inline]
    pub fn visit_spans(&self, longest: u64, mut visit: impl FnMut(SpansToEnd<'_>)) {
        let last = self.shape().last();
        let mut rest = self.numbers(last);
        while let Some(first) = rest.next() {
            let end = self.node(last, first).end;
            while rest.start < rest.end && self.node(last, rest.start).end == end {
                rest.start += 1;
            }
            visit(self.spans_to_nodes(first..rest.start, longest));
        }
    }

    /// The spans that [`Self::visit_spans`] gives for `end`.
    pub fn spans_to(&self, end: u64, longest: u64) -> SpansToEnd<'_> {
        let last = self.shape().last();
        self.spans_to_nodes(self.find(last, end)..self.find(last, end + 1), longest)
    }

    /// The longest span of at most `longest` letters to each end, in order. The nodes must be as
    /// [`Self::visit_spans`] needs them.
    pub fn longest_spans(&self, longest: u64) -> Vec<Span> {
        let mut spans: Vec<Span> = Vec::new();
        if longest < self.shape().reach() {
            self.visit_spans(longest, |to_end| spans.extend(to_end.iter().next()));
            return spans;
        }
        let mut lists = StartLists::new(Network::chain(self.shape()), Prefer::Earliest);
        for x in (0..=self.shape().last()).flat_map(|string| self.occurrences(string)) {
            lists.admit(x, Opening::Allowed, |span| match spans.last_mut() {
                Some(last) if last.end == span.end => *last = span.min(*last),
                _ => spans.push(span),
            });
        }
        spans
    }

    /// `numbers` are the nodes of the last string that have one end.
    #[inline]
    fn spans_to_nodes(&self, numbers: Range<usize>, longest: u64) -> SpansToEnd<'_> {
        debug_assert!(!numbers.is_empty());
        let end = self.node(self.shape().last(), numbers.start).end;
        let first_start = (end + 1).saturating_sub(longest);
        let starts = if self.shape().budget == 0 && self.shape().has_fixed_lengths() {
            Starts::Unbroken(self.unbroken_starts(numbers, first_start))
        } else {
            Starts::Listed(self.listed_starts(numbers, first_start, end))
        };
        SpansToEnd { graph: self, end, starts }
    }

    /// With one length and one cost for each string, neighbours lead back to neighbours.
    #[inline]
    fn unbroken_starts(&self, mut numbers: Range<usize>, first_start: u64) -> Range<usize> {
        for string in (1..=self.shape().last()).rev() {
            let first = self.node(string, numbers.start).before.start;
            numbers = first..self.node(string, numbers.end - 1).before.end;
        }
        if self.node(0, numbers.start).start() < first_start {
            let first_end = first_start + self.shape().lengths[0].max - 1;
            numbers.start = self.find(0, first_end).min(numbers.end);
        }
        numbers
    }

    fn listed_starts(&self, mut numbers: Range<usize>, first_start: u64, end: u64) -> Vec<Span> {
        let last = self.shape().last();
        let mut totals: Vec<_> =
            numbers.clone().map(|number| self.node(last, number).cost).collect();
        for string in (1..=last).rev() {
            (numbers, totals) = self.totals_before(string, numbers, &totals);
        }
        let reached = numbers.zip(totals).filter(|&(_, cost)| cost != UNREACHED);
        let spans =
            reached.map(|(number, cost)| Span { start: self.node(0, number).start(), end, cost });
        let mut spans: Vec<_> = spans.filter(|span| span.start >= first_start).collect();
        if !self.shape().lengths[0].is_fixed() {
            spans.sort_unstable();
            spans.dedup_by_key(|span| span.start);
        }
        spans
    }

    /// Takes the least costs from the nodes `numbers` of `string` on, to those of the string before.
    fn totals_before(
        &self,
        string: usize,
        numbers: Range<usize>,
        totals: &[u8],
    ) -> (Range<usize>, Vec<u8>) {
        let reached = numbers.zip(totals).filter(|&(_, &spent)| spent != UNREACHED);
        let edges = reached.map(|(number, &spent)| (&self.node(string, number).before, spent));
        let first = edges.clone().map(|(before, _)| before.start).min().unwrap_or(0);
        let past_last = edges.clone().map(|(before, _)| before.end).max().unwrap_or(0);
        let mut earlier = vec![UNREACHED; past_last - first];
        // The nodes last taken with each total. Edges mostly move rightwards, so few come twice.
        let mut taken = vec![0..0; self.shape().levels()];
        for (before, spent) in edges {
            let taken = &mut taken[usize::from(spent)];
            if !(taken.start..=taken.end).contains(&before.start) {
                *taken = before.start..before.start;
            }
            for number in taken.end..before.end {
                let node = self.node(string - 1, number);
                if spent + node.least <= self.shape().budget {
                    earlier[number - first] = earlier[number - first].min(spent + node.cost);
                }
            }
            taken.end = taken.end.max(before.end);
        }
        (first..past_last, earlier)
    }
}
