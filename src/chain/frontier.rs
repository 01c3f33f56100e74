//! For each end, the matches that no other beats both in quality and in shortness. Only those can
//! ever be the best that is left at a site.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::Network;
use super::occurrence::{Occurrence, Quality, Range};
use super::start_lists::Opening;

/// The start of a path and its quality so far. The derived order puts the best and then the shortest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin {
    pub quality: Quality,
    pub start: Reverse<u64>,
}

impl Origin {
    fn is_as_good_as(self, other: Self) -> bool {
        self.quality <= other.quality && self.start <= other.start
    }
}

/// The ranges of one link, each with its origin.
#[derive(Clone, Debug, Default)]
struct Window {
    /// Those that have not begun, with their first and last position.
    waiting: BinaryHeap<Reverse<(u64, u64, Origin)>>,
    /// Those that have, with their last position.
    open: Vec<(u64, Origin)>,
}

impl Window {
    fn move_to(&mut self, position: u64) {
        self.open.retain(|&(high, _)| high >= position);
        while let Some(&Reverse((_, high, origin))) =
            self.waiting.peek().filter(|next| next.0.0 <= position)
        {
            self.waiting.pop();
            let is_needless = |&(other_high, other): &(u64, Origin)| {
                other_high >= high && other.is_as_good_as(origin)
            };
            if high >= position && !self.open.iter().any(is_needless) {
                // A range that begins later ends no earlier.
                self.open.retain(|&(_, other)| !origin.is_as_good_as(other));
                self.open.push((high, origin));
            }
        }
    }
}

#[derive(Debug)]
pub struct Frontier {
    network: Network,
    windows: Vec<Window>,
    origins: Vec<Origin>,
}

impl Frontier {
    pub fn new(network: Network) -> Self {
        Self { windows: vec![Window::default(); network.links.len()], network, origins: Vec::new() }
    }

    /// Takes the occurrences in order of their starts, an empty one before the others there.
    /// Returns the unbeaten matches that `x` ends.
    pub fn visit(&mut self, x: Occurrence, opening: Opening) -> &[Origin] {
        let (string, origins) = (&self.network.strings[x.string], &mut self.origins);
        origins.clear();
        if string.is_first && opening == Opening::Allowed {
            origins.push(Origin { quality: Quality::default(), start: Reverse(x.start) });
        }
        for &link in &string.incoming {
            self.windows[link].move_to(x.start);
            origins.extend(self.windows[link].open.iter().map(|&(_, origin)| origin));
        }
        origins.retain_mut(|origin| {
            origin.quality = origin.quality.plus(x.quality());
            origin.quality.cost <= self.network.budget
        });
        origins.sort_unstable();
        origins.dedup_by(|worse, better| better.is_as_good_as(*worse));
        for &link in &string.outgoing {
            let Range { low, high } = Range::after(x.end, self.network.links[link].gap);
            self.windows[link]
                .waiting
                .extend(origins.iter().map(|&origin| Reverse((low, high, origin))));
        }
        if string.is_last { origins } else { &[] }
    }

    pub fn clear(&mut self) {
        for window in &mut self.windows {
            window.waiting.clear();
            window.open.clear();
        }
    }
}
