//! Algorithm 1: telling the relevant occurrences with sorted lists of disjoint ranges.
//!
//! An occurrence of the first string is *relevant*. One of a later string is relevant if it starts
//! in the range of a relevant occurrence of the string before. A relevant occurrence of the last
//! string ends a match.

use std::collections::VecDeque;

use super::occurrence::{Occurrence, Range};
use super::shape::Shape;

/// One of the paper's L_i. Invariant: the ranges ascend, and no two overlap or adjoin.
#[derive(Clone, Debug, Default)]
pub(super) struct RangeList(pub(super) VecDeque<Range>);

impl RangeList {
    /// Step 2(a): a range is dead once it ends before the earliest start that is still to come.
    #[inline]
    fn remove_dead(&mut self, earliest: u64) {
        while self.0.pop_front_if(|range| range.high < earliest).is_some() {}
    }

    /// The test of step 2(b). With the dead ranges gone, a string of one length needs only the first.
    #[inline]
    fn holds(&mut self, start: u64, earliest: u64) -> bool {
        self.remove_dead(earliest);
        self.0.iter().find(|range| range.high >= start).is_some_and(|range| range.low <= start)
    }

    /// Step 2(b)i.
    #[inline]
    fn append(&mut self, range: Range) {
        debug_assert!(self.0.back().is_none_or(|last| last.high <= range.high), "ends must ascend");
        match self.0.back_mut() {
            Some(last) if range.low <= last.high + 1 => last.high = range.high,
            _ => self.0.push_back(range),
        }
    }
}

/// The lists L_2 to L_k of one pattern.
#[derive(Debug)]
pub struct RangeLists {
    shape: Shape,
    /// For each gap, a list for each total cost before it. The paper has just one.
    pub(super) lists: Vec<RangeList>,
}

impl RangeLists {
    pub fn new(shape: &Shape) -> Self {
        let lists = vec![RangeList::default(); shape.gaps.len() * shape.levels()];
        Self { shape: shape.clone(), lists }
    }

    /// Step 2. If `x` is relevant, returns the least cost up to and including it.
    #[inline]
    pub fn visit(&mut self, x: Occurrence) -> Option<u8> {
        if x.string < self.shape.last() {
            let earliest = self.shape.earliest_start(x.string + 1, x.end);
            for list in self.after(x.string) {
                list.remove_dead(earliest);
            }
        }
        self.admit(x)
    }

    /// Step 2(b).
    #[inline]
    pub fn admit(&mut self, x: Occurrence) -> Option<u8> {
        let mut total = x.cost;
        if x.string > 0 {
            let earliest = self.shape.earliest_start(x.string, x.end);
            let mut lists = self.after(x.string - 1).iter_mut();
            total += lists.position(|list| list.holds(x.start, earliest))? as u8;
        }
        if total > self.shape.budget {
            return None;
        }
        if let Some(&gap) = self.shape.gaps.get(x.string) {
            self.after(x.string)[usize::from(total)].append(Range::after(x.end, gap));
        }
        Some(total)
    }

    pub fn clear(&mut self) {
        self.lists.iter_mut().for_each(|list| list.0.clear());
    }

    /// The lists that say where the string after `string` may start.
    #[inline]
    fn after(&mut self, string: usize) -> &mut [RangeList] {
        let levels = self.shape.levels();
        &mut self.lists[string * levels..][..levels]
    }
}
