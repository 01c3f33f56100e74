//! Algorithm 1: telling the relevant occurrences with sorted lists of disjoint ranges.
//!
//! An occurrence of the first string is *relevant*. One of a later string is relevant if it starts
//! in the range of a relevant occurrence of the string before. A relevant occurrence of the last
//! string ends a match.

use std::collections::VecDeque;

use super::{Occurrence, Range, start};
use crate::pattern::Shape;

/// One of the paper's L_i. Invariant: the ranges ascend, and no two overlap or adjoin.
#[derive(Clone, Debug, Default)]
pub(super) struct RangeList(pub(super) VecDeque<Range>);

impl RangeList {
    /// Step 2(a): a range is dead once no occurrence can start in it any more.
    #[inline]
    fn remove_dead(&mut self, start: u64) {
        while self.0.pop_front_if(|range| range.high < start).is_some() {}
    }

    /// The test of step 2(b). With the dead ranges gone, only the first can hold `start`.
    #[inline]
    fn holds(&mut self, start: u64) -> bool {
        self.remove_dead(start);
        self.0.front().is_some_and(|range| range.low <= start)
    }

    /// Step 2(b)i.
    #[inline]
    fn append(&mut self, range: Range) {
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
    /// For each gap, a list for each total of mismatches before it. The paper has just one.
    pub(super) lists: Vec<RangeList>,
}

impl RangeLists {
    pub fn new(shape: &Shape) -> Self {
        let lists = vec![RangeList::default(); shape.gaps.len() * shape.levels()];
        Self { shape: shape.clone(), lists }
    }

    /// Step 2. If `x` is relevant, returns the fewest mismatches up to and including it.
    #[inline]
    pub fn visit(&mut self, x: Occurrence) -> Option<u8> {
        if let Some(&length) = self.shape.lengths.get(x.string + 1) {
            for list in self.after(x.string) {
                list.remove_dead(start(x.end, length));
            }
        }
        self.admit(x)
    }

    /// Step 2(b).
    #[inline]
    pub fn admit(&mut self, x: Occurrence) -> Option<u8> {
        let mut total = x.mismatches;
        if x.string > 0 {
            let start = start(x.end, self.shape.lengths[x.string]);
            total += self.after(x.string - 1).iter_mut().position(|list| list.holds(start))? as u8;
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
