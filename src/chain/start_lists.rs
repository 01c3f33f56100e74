//! Algorithm 1 on a network, with each range carrying the start of the match that opened it.
//!
//! Where ranges overlap, the preferred start keeps the positions. So each end learns its earliest or
//! its latest start on the fly, without a graph.

use super::network::Network;
use super::occurrence::{Occurrence, Range, Span};
use super::ranked_list::RankedList;

/// Which of the starts that lead to a position is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefer {
    Earliest,
    Latest,
}

impl Prefer {
    /// Turns a start into a label that is less if it is preferred, and back.
    #[inline]
    pub fn turn(self, position: u64) -> u64 {
        match self {
            Self::Earliest => position,
            Self::Latest => !position,
        }
    }
}

/// Whether an occurrence of a first string starts a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opening {
    Allowed,
    /// It only carries on the matches that have started.
    Barred,
}

impl Opening {
    #[inline]
    pub fn allowed_if(is_allowed: bool) -> Self {
        if is_allowed { Self::Allowed } else { Self::Barred }
    }
}

#[derive(Debug)]
pub struct StartLists {
    network: Network,
    prefer: Prefer,
    /// For each link, a list for each total cost before it.
    lists: Vec<RankedList<u64>>,
    /// Whether starts ascend along each list. They do unless paths, lengths or costs vary.
    is_orderly: bool,
}

impl StartLists {
    pub fn new(network: Network, prefer: Prefer) -> Self {
        let lists = vec![RankedList::default(); network.links.len() * network.levels()];
        let is_orderly = network.budget == 0
            && network.strings.iter().all(|string| {
                string.lengths.is_fixed()
                    && string.incoming.len() + usize::from(string.is_first) == 1
            });
        Self { network, prefer, lists, is_orderly }
    }

    pub fn network(&self) -> &Network {
        &self.network
    }

    /// Returns whether `x` is relevant. If it ends matches, calls `report` with the preferred span
    /// for each cost, the least first.
    #[inline]
    pub fn visit(&mut self, x: Occurrence, opening: Opening, report: impl FnMut(Span)) -> bool {
        self.remove_dead_after(x.string, x.end);
        self.admit(x, opening, report)
    }

    #[inline]
    pub fn admit(&mut self, x: Occurrence, opening: Opening, mut report: impl FnMut(Span)) -> bool {
        let (levels, own) = (self.network.levels(), usize::from(x.cost));
        let (string, earliest) =
            (&self.network.strings[x.string], self.network.earliest_start(x.string, x.end));
        let mut opened =
            (string.is_first && opening == Opening::Allowed).then(|| self.prefer.turn(x.start));
        let mut is_relevant = false;
        for total in own..levels {
            let carried = string.incoming.iter().filter_map(|link| {
                self.lists[link * levels + total - own].label_at(x.start, earliest)
            });
            let Some(label) = carried.chain(opened.take()).min() else { continue };
            is_relevant = true;
            for &link in &string.outgoing {
                self.lists[link * levels + total]
                    .append(Range::after(x.end, self.network.links[link].gap), label);
            }
            if string.is_last {
                report(Span { start: self.prefer.turn(label), end: x.end, cost: total as u8 });
            }
        }
        is_relevant
    }

    /// The starts that can still lead to a match, once all is visited up to `known`.
    pub fn live_starts(&mut self, known: u64) -> impl Iterator<Item = u64> {
        for string in 0..self.network.strings.len() {
            self.remove_dead_after(string, known + 1);
        }
        self.lists.iter().flat_map(|list| &list.0).map(|&(_, label)| self.prefer.turn(label))
    }

    /// Gives up the matches that start after `start`. Earlier starts must be preferred, so that
    /// none of those has lost a position to these.
    pub fn give_up_after(&mut self, start: u64) {
        debug_assert_eq!(self.prefer, Prefer::Earliest);
        for RankedList(entries) in &mut self.lists {
            while entries.pop_back_if(|&mut (_, label)| label > start).is_some() {}
            if !self.is_orderly {
                entries.retain(|&(_, label)| label <= start);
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
        let levels = self.network.levels();
        for &link in &self.network.strings[string].outgoing {
            let earliest = self.network.earliest_start(self.network.links[link].to, end);
            for list in &mut self.lists[link * levels..][..levels] {
                list.remove_dead(earliest);
            }
        }
    }
}
