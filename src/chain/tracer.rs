//! The spans of a network. Its paths keep no order, so each start is traced on its own, through the
//! occurrences that lead to some end.

use std::ops::Range;

use super::network::Network;
use super::occurrence::{Occurrence, Span};
use super::start_lists::{Opening, Prefer, StartLists};

/// With no more ends than this, overlapping matches may be traced from their ends.
const FEW_ENDS: usize = 64;

/// Matches that overlap one another, and no others.
#[derive(Clone, Debug)]
pub struct Cluster {
    /// The indices of its starts among the longest spans.
    starts: Range<usize>,
    /// The indices of its occurrences.
    occurrences: Range<usize>,
}

impl Cluster {
    pub fn len(&self) -> usize {
        self.occurrences.len()
    }
}

#[derive(Debug)]
pub struct Tracer {
    forwards: StartLists,
    backwards: StartLists,
    /// Those that lead to an end, in order of their starts.
    occurrences: Vec<Occurrence>,
    /// The longest span from each start, in order.
    longest: Vec<Span>,
    /// The most letters in a span that is given out.
    limit: u64,
}

impl Tracer {
    /// Each string has one length.
    pub fn new(network: &Network) -> Self {
        Self {
            forwards: StartLists::new(network.clone(), Prefer::Earliest),
            backwards: StartLists::new(network.mirrored(), Prefer::Earliest),
            occurrences: Vec::new(),
            longest: Vec::new(),
            limit: 0,
        }
    }

    /// Takes the matches from `starts` that have at most `limit` letters. Their `occurrences` are in
    /// order of their starts.
    pub fn load(&mut self, mut occurrences: Vec<Occurrence>, starts: &Range<u64>, limit: u64) {
        let (last, longest) = (self.forwards.network().last(), &mut self.longest);
        longest.clear();
        self.backwards.clear();
        occurrences.reverse();
        occurrences.retain(|x| {
            self.backwards
                .admit(x.mirrored(last), Opening::Allowed, |span| longest.push(span.mirrored()))
        });
        occurrences.reverse();
        longest.retain(|span| starts.contains(&span.start));
        longest.sort_by_key(|span| (span.start, !span.end, span.cost));
        longest.dedup_by_key(|span| span.start);
        (self.occurrences, self.limit) = (occurrences, limit);
    }

    pub fn clusters(&self) -> Vec<Cluster> {
        let (mut clusters, mut next) = (Vec::new(), 0);
        while let Some(&Span { start, mut end, .. }) = self.longest.get(next) {
            let first = next;
            while let Some(span) = self.longest.get(next).filter(|span| span.start <= end) {
                (next, end) = (next + 1, end.max(span.end));
            }
            clusters.push(Cluster { starts: first..next, occurrences: self.within(start, end) });
        }
        clusters
    }

    pub fn starts(&self, cluster: &Cluster) -> Vec<u64> {
        self.longest[cluster.starts.clone()].iter().map(|span| span.start).collect()
    }

    /// The spans from `start`, from the shortest to the longest.
    pub fn spans_from(&mut self, start: u64) -> Vec<Span> {
        let Ok(index) = self.longest.binary_search_by_key(&start, |span| span.start) else {
            return Vec::new();
        };
        let end = self.longest[index].end.min((start - 1).saturating_add(self.limit));
        let (within, mut spans) = (self.within(start, end), Vec::new());
        self.forwards.clear();
        for &x in self.occurrences[within].iter().filter(|x| x.end <= end) {
            self.forwards.admit(x, Opening::allowed_if(x.start == start), |span| spans.push(span));
        }
        distinct(spans)
    }

    /// All spans of `cluster`, if it has so few ends that they are sooner traced from there.
    pub fn spans_to_few_ends(&mut self, cluster: &Cluster) -> Option<Vec<Span>> {
        let (network, occurrences) =
            (self.forwards.network(), &self.occurrences[cluster.occurrences.clone()]);
        let mut ends: Vec<_> = occurrences
            .iter()
            .filter(|x| network.strings[x.string].is_last)
            .map(|x| x.end)
            .collect();
        ends.sort_unstable();
        ends.dedup();
        if ends.len() > FEW_ENDS.min(cluster.starts.len() / 4) {
            return None;
        }
        let (longest, mut spans) = (&self.longest[cluster.starts.clone()], Vec::new());
        for end in ends {
            self.backwards.clear();
            for x in occurrences.iter().rev().filter(|x| x.end <= end) {
                let opening = Opening::allowed_if(x.end == end);
                self.backwards
                    .admit(x.mirrored(network.last()), opening, |span| spans.push(span.mirrored()));
            }
        }
        let starts = longest[0].start..=longest[longest.len() - 1].start;
        spans.retain(|span| starts.contains(&span.start) && span.end - span.start < self.limit);
        Some(distinct(spans))
    }

    /// The longest span from each start, in order.
    pub fn longest_from_starts(&mut self) -> Vec<Span> {
        let longest = self.longest.clone();
        let allowed = |span: Span| match span.end - span.start < self.limit {
            true => Some(span),
            false => self.spans_from(span.start).pop(),
        };
        longest.into_iter().filter_map(allowed).collect()
    }

    /// The longest span to each end, in order.
    pub fn longest_to_ends(&mut self) -> Vec<Span> {
        let (longest, mut spans) = (self.longest.clone(), Vec::new());
        if longest.iter().all(|span| span.end - span.start < self.limit) {
            let last_start = longest.last().map_or(0, |span| span.start);
            self.forwards.clear();
            for &x in &self.occurrences {
                self.forwards
                    .admit(x, Opening::allowed_if(x.start <= last_start), |span| spans.push(span));
            }
        } else {
            let mut ends = std::collections::HashSet::new();
            for span in longest {
                spans.extend(
                    self.spans_from(span.start).into_iter().filter(|span| ends.insert(span.end)),
                );
            }
        }
        spans.sort_unstable_by_key(|span| (span.end, span.start, span.cost));
        spans.dedup_by_key(|span| span.end);
        spans
    }

    /// The indices of the occurrences that start from `start` to just past `end`, where an empty
    /// one may.
    fn within(&self, start: u64, end: u64) -> Range<usize> {
        let before = |position: u64| self.occurrences.partition_point(|x| x.start < position);
        before(start)..before(end + 2)
    }
}

/// Each span once, with its least cost, in order.
fn distinct(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_unstable();
    spans.dedup_by_key(|span| (span.start, span.end));
    spans
}
