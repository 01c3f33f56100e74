//! For each end, the matches that no other beats both in quality and in shortness. Only those can
//! ever be the best that is left at a site.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::Network;
use super::occurrence::{Occurrence, Quality, Range};
use super::start_lists::Opening;

/// The start of a path and its quality so far. The derived order puts the best and then the shortest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PathStart {
    pub quality: Quality,
    pub start: Reverse<u64>,
}

impl PathStart {
    fn is_as_good_as(self, other: Self) -> bool {
        self.quality <= other.quality && self.start <= other.start
    }
}

/// The ranges of one link, each with the start of its path.
#[derive(Clone, Debug, Default)]
struct LinkRanges {
    /// Those that have not begun, with their first and last position.
    waiting: BinaryHeap<Reverse<(u64, u64, PathStart)>>,
    /// Those that have, with their last position.
    open: Vec<(u64, PathStart)>,
}

impl LinkRanges {
    fn move_to(&mut self, position: u64) {
        self.open.retain(|&(high, _)| high >= position);
        while let Some(&Reverse((_, high, path_start))) =
            self.waiting.peek().filter(|next| next.0.0 <= position)
        {
            self.waiting.pop();
            let is_needless = |&(other_high, other): &(u64, PathStart)| {
                other_high >= high && other.is_as_good_as(path_start)
            };
            if high >= position && !self.open.iter().any(is_needless) {
                // A range that begins later ends no earlier.
                self.open.retain(|&(_, other)| !path_start.is_as_good_as(other));
                self.open.push((high, path_start));
            }
        }
    }
}

#[derive(Debug)]
pub struct Frontier {
    network: Network,
    links: Vec<LinkRanges>,
    path_starts: Vec<PathStart>,
}

impl Frontier {
    pub fn new(network: Network) -> Self {
        Self {
            links: vec![LinkRanges::default(); network.links.len()],
            network,
            path_starts: Vec::new(),
        }
    }

    /// Takes the occurrences in order of their starts, an empty one before the others there.
    /// Returns the unbeaten matches that `x` ends.
    pub fn visit(&mut self, x: Occurrence, opening: Opening) -> &[PathStart] {
        let (string, path_starts) = (&self.network.strings[x.string], &mut self.path_starts);
        path_starts.clear();
        if string.is_first && opening == Opening::Allowed {
            path_starts.push(PathStart { quality: Quality::default(), start: Reverse(x.start) });
        }
        for &link in &string.incoming {
            self.links[link].move_to(x.start);
            path_starts.extend(self.links[link].open.iter().map(|&(_, path_start)| path_start));
        }
        path_starts.retain_mut(|path_start| {
            path_start.quality = path_start.quality.plus(x.quality());
            path_start.quality.cost <= self.network.budget
        });
        path_starts.sort_unstable();
        path_starts.dedup_by(|worse, better| better.is_as_good_as(*worse));
        for &link in &string.outgoing {
            let Range { low, high } = Range::after(x.end, self.network.links[link].gap);
            self.links[link]
                .waiting
                .extend(path_starts.iter().map(|&path_start| Reverse((low, high, path_start))));
        }
        if string.is_last { path_starts } else { &[] }
    }

    pub fn clear(&mut self) {
        for link in &mut self.links {
            link.waiting.clear();
            link.open.clear();
        }
    }
}
