//! A range list whose ranges each carry a label. Where they overlap, the least label keeps the
//! positions.

use std::collections::VecDeque;

use super::occurrence::Range;

/// Invariant: the ranges ascend, and no two overlap.
#[derive(Clone, Debug)]
pub struct RankedList<T>(pub(super) VecDeque<(Range, T)>);

impl<T> Default for RankedList<T> {
    fn default() -> Self {
        Self(VecDeque::new())
    }
}

impl<T: Copy + Ord> RankedList<T> {
    #[inline]
    pub fn remove_dead(&mut self, earliest: u64) {
        while self.0.pop_front_if(|(range, _)| range.high < earliest).is_some() {}
    }

    /// The label at `start`, where no start before `earliest` is still to come.
    #[inline]
    pub fn label_at(&mut self, start: u64, earliest: u64) -> Option<T> {
        self.remove_dead(earliest);
        let &(range, label) = self.0.iter().find(|(range, _)| range.high >= start)?;
        (range.low <= start).then_some(label)
    }

    #[inline]
    pub fn append(&mut self, mut range: Range, label: T) {
        while let Some((last, other)) = self.0.back_mut().filter(|(last, _)| last.high >= range.low)
        {
            debug_assert!(last.high <= range.high, "ends must ascend");
            if *other == label {
                last.high = range.high;
                return;
            } else if *other < label {
                range.low = last.high + 1;
            } else if last.low < range.low {
                last.high = range.low - 1;
            } else {
                self.0.pop_back();
            }
        }
        if range.low <= range.high {
            self.0.push_back((range, label));
        }
    }
}
