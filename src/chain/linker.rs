//! Algorithm 2: finding the first and the last compatible occurrence of the string before.
//!
//! All relevant occurrences between those two are compatible as well, so two edges stand for all.

use std::collections::VecDeque;

use super::occurrence::{Occurrence, Range};
use super::range_lists::RangeLists;
use super::shape::Shape;

/// What stands for the first and the last compatible occurrence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edges<T> {
    pub first: T,
    pub last: T,
}

/// The paper's L^f and L^l for one gap. Each range has an *owner*, of any type, that stands for
/// the occurrence that it came from.
///
/// Invariant: both lists ascend and cover the same positions. A position's owner is the first
/// occurrence whose range holds it in `firsts`, and the last in `lasts`.
#[derive(Clone, Debug)]
pub struct Links<T> {
    pub(super) firsts: VecDeque<(Range, T)>,
    pub(super) lasts: VecDeque<(Range, T)>,
}

impl<T> Default for Links<T> {
    fn default() -> Self {
        Self { firsts: VecDeque::new(), lasts: VecDeque::new() }
    }
}

impl<T: Copy> Links<T> {
    /// Step 2(a).
    #[inline]
    pub fn remove_dead(&mut self, earliest: u64) {
        while self.firsts.pop_front_if(|(range, _)| range.high < earliest).is_some() {}
        while self.lasts.pop_front_if(|(range, _)| range.high < earliest).is_some() {}
    }

    /// Step 2(b)ii: the owners of `start` in both lists.
    #[inline]
    pub fn owners(&mut self, start: u64, earliest: u64) -> Option<Edges<T>> {
        self.remove_dead(earliest);
        let reaches = |(range, _): &&(Range, T)| range.high >= start;
        let &(range, first) = self.firsts.iter().find(reaches)?;
        let &(_, last) = self.lasts.iter().find(reaches)?;
        (range.low <= start).then_some(Edges { first, last })
    }

    /// Step 2(b)iii. It works on the *last* range of each list, where the paper says the first.
    #[inline]
    pub fn append(&mut self, range: Range, owners: Edges<T>) {
        debug_assert!(self.lasts.back().is_none_or(|(last, _)| last.low <= range.low));
        let low = self.firsts.back().map_or(range.low, |(last, _)| range.low.max(last.high + 1));
        if low <= range.high {
            self.firsts.push_back((Range { low, ..range }, owners.first));
        }
        if let Some((last, _)) = self.lasts.back_mut() {
            last.high = last.high.min(range.low - 1);
        }
        self.lasts.push_back((range, owners.last));
    }

    pub fn clear(&mut self) {
        self.firsts.clear();
        self.lasts.clear();
    }
}

/// What is known of a relevant occurrence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Linked<T> {
    /// The least cost up to and including it.
    pub least: u8,
    /// The first and the last compatible occurrence, unless it is of the first string.
    pub edges: Option<Edges<T>>,
}

/// The lists of Algorithm 2 for one pattern.
#[derive(Debug)]
pub struct Linker<T> {
    pub(super) shape: Shape,
    pub(super) links: Vec<Links<T>>,
    /// Where mismatches are allowed, an occurrence is relevant only within the budget.
    budget: Option<RangeLists>,
}

impl<T: Copy> Linker<T> {
    pub fn new(shape: &Shape) -> Self {
        Self {
            shape: shape.clone(),
            links: vec![Links::default(); shape.gaps.len()],
            budget: (shape.budget > 0).then(|| RangeLists::new(shape)),
        }
    }

    /// Step 2. If `x` is relevant, later edges to it will name `owner`.
    #[inline]
    pub fn visit(&mut self, x: Occurrence, owner: T) -> Option<Linked<T>> {
        if let Some(links) = self.links.get_mut(x.string) {
            links.remove_dead(self.shape.earliest_start(x.string + 1, x.end));
        }
        let least = self.budget.as_mut().map_or(Some(0), |lists| lists.visit(x))?;
        self.link(x, least, owner)
    }

    /// Step 2(b).
    #[inline]
    pub fn admit(&mut self, x: Occurrence, owner: T) -> Option<Linked<T>> {
        let least = self.budget.as_mut().map_or(Some(0), |lists| lists.admit(x))?;
        self.link(x, least, owner)
    }

    pub fn clear(&mut self) {
        self.links.iter_mut().for_each(Links::clear);
        self.budget.iter_mut().for_each(RangeLists::clear);
    }

    #[inline]
    fn link(&mut self, x: Occurrence, least: u8, owner: T) -> Option<Linked<T>> {
        let earliest = self.shape.earliest_start(x.string, x.end);
        let edges = match x.string {
            0 => None,
            _ => Some(self.links[x.string - 1].owners(x.start, earliest)?),
        };
        if let Some(links) = self.links.get_mut(x.string) {
            let range = Range::after(x.end, self.shape.gaps[x.string]);
            links.append(range, Edges { first: owner, last: owner });
        }
        Some(Linked { least, edges })
    }
}
