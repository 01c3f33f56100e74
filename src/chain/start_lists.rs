//! Algorithm 1, with each range carrying the start of the match that opened it.
//!
//! Where ranges overlap, the preferred start keeps the positions. So each end learns its earliest or
//! its latest start on the fly, without a graph.

use std::collections::VecDeque;

use super::occurrence::{Occurrence, Range, Span};
use super::shape::Shape;

/// Which of the starts that lead to a position is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefer {
    Earliest,
    Latest,
}

impl Prefer {
    #[inline]
    fn over(self, one: u64, other: u64) -> bool {
        match self {
            Self::Earliest => one < other,
            Self::Latest => one > other,
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct StartedRange {
    range: Range,
    match_start: u64,
}

/// Invariant: the ranges ascend, and no two overlap.
#[derive(Clone, Debug, Default)]
struct StartList(VecDeque<StartedRange>);

impl StartList {
    #[inline]
    fn remove_dead(&mut self, earliest: u64) {
        while self.0.pop_front_if(|entry| entry.range.high < earliest).is_some() {}
    }

    /// The start of the match whose range holds `start`.
    #[inline]
    fn match_start(&mut self, start: u64, earliest: u64) -> Option<u64> {
        self.remove_dead(earliest);
        let entry = self.0.iter().find(|entry| entry.range.high >= start)?;
        (entry.range.low <= start).then_some(entry.match_start)
    }

    #[inline]
    fn append(&mut self, mut range: Range, match_start: u64, prefer: Prefer) {
        while let Some(last) = self.0.back_mut().filter(|last| last.range.high >= range.low) {
            debug_assert!(last.range.high <= range.high, "ends must ascend");
            if last.match_start == match_start {
                last.range.high = range.high;
                return;
            } else if prefer.over(last.match_start, match_start) {
                range.low = last.range.high + 1;
            } else if last.range.low < range.low {
                last.range.high = range.low - 1;
            } else {
                self.0.pop_back();
            }
        }
        if range.low <= range.high {
            self.0.push_back(StartedRange { range, match_start });
        }
    }
}

#[derive(Debug)]
pub struct StartLists {
    shape: Shape,
    prefer: Prefer,
    /// For each gap, a list for each total cost before it.
    lists: Vec<StartList>,
}

impl StartLists {
    pub fn new(shape: &Shape, prefer: Prefer) -> Self {
        let lists = vec![StartList::default(); shape.gaps.len() * shape.levels()];
        Self { shape: shape.clone(), prefer, lists }
    }

    /// If `x` ends matches, calls `report` with the preferred span for each cost, the least first.
    #[inline]
    pub fn visit(&mut self, x: Occurrence, report: impl FnMut(Span)) {
        if x.string < self.shape.last() {
            self.remove_dead_after(x.string, x.end);
        }
        self.admit(x, report);
    }

    #[inline]
    pub fn admit(&mut self, x: Occurrence, mut report: impl FnMut(Span)) {
        let (levels, own) = (self.shape.levels(), usize::from(x.cost));
        let earliest = self.shape.earliest_start(x.string, x.end);
        for total in own..if x.string == 0 { own + 1 } else { levels } {
            let start = match x.string.checked_sub(1) {
                Some(gap) => self.lists[gap * levels + total - own].match_start(x.start, earliest),
                None => Some(x.start),
            };
            let Some(start) = start else { continue };
            match self.shape.gaps.get(x.string) {
                Some(&gap) => {
                    let list = &mut self.lists[x.string * levels + total];
                    list.append(Range::after(x.end, gap), start, self.prefer);
                }
                None => report(Span { start, end: x.end, cost: total as u8 }),
            }
        }
    }

    /// The starts that can still lead to a match, once all is visited up to `known`.
    pub fn live_starts(&mut self, known: u64) -> impl Iterator<Item = u64> {
        for string in 0..self.shape.last() {
            self.remove_dead_after(string, known + 1);
        }
        self.lists.iter().flat_map(|list| &list.0).map(|entry| entry.match_start)
    }

    /// Gives up the matches that start after `start`. Earlier starts must be preferred, so that
    /// none of those has lost a position to these.
    pub fn give_up_after(&mut self, start: u64) {
        debug_assert_eq!(self.prefer, Prefer::Earliest);
        for StartList(entries) in &mut self.lists {
            while entries.pop_back_if(|entry| entry.match_start > start).is_some() {}
            // Starts ascend along a list, unless lengths or costs vary.
            if self.shape.budget > 0 || !self.shape.has_fixed_lengths() {
                entries.retain(|entry| entry.match_start <= start);
            }
        }
    }

    pub fn len(&self) -> usize {
        self.lists.iter().map(|list| list.0.len()).sum()
    }

    pub fn clear(&mut self) {
        self.lists.iter_mut().for_each(|list| list.0.clear());
    }

    /// Step 2(a) for the lists after `string`, where the next string ends at `end` or later.
    #[inline]
    fn remove_dead_after(&mut self, string: usize, end: u64) {
        let (levels, earliest) = (self.shape.levels(), self.shape.earliest_start(string + 1, end));
        for list in &mut self.lists[string * levels..][..levels] {
            list.remove_dead(earliest);
        }
    }
}
