//! A pattern with groups, as a graph: strings are its nodes, and gaps its links. A match is a path
//! from a first string to a last. The paper's pattern is the graph with one path.

use super::shape::Shape;
use crate::lengths::{Gap, Lengths};

/// Says that the string `to` may follow the string `from`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub gap: Gap,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Station {
    pub lengths: Lengths,
    /// Whether a match may start with it, and whether one may end with it.
    pub is_first: bool,
    pub is_last: bool,
    /// The indices of its links.
    pub incoming: Vec<usize>,
    pub outgoing: Vec<usize>,
}

impl Station {
    pub fn new(lengths: Lengths) -> Self {
        Self {
            lengths,
            is_first: false,
            is_last: false,
            incoming: Vec::new(),
            outgoing: Vec::new(),
        }
    }
}

/// Invariant: each string lies on a path, and only a link that closes a loop leads to a string that
/// is not later.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Network {
    pub strings: Vec<Station>,
    pub links: Vec<Link>,
    /// The greatest cost of a match.
    pub budget: u8,
}

impl Network {
    /// The strings of `shape` in a row.
    pub fn chain(shape: &Shape) -> Self {
        let mut strings: Vec<_> = shape.lengths.iter().copied().map(Station::new).collect();
        strings[0].is_first = true;
        strings[shape.last()].is_last = true;
        let links =
            shape.gaps.iter().enumerate().map(|(from, &gap)| Link { from, to: from + 1, gap });
        Self::linked(strings, links.collect(), shape.budget)
    }

    /// Keeps the strings that lie on a path, and puts them in order. Returns their old indices too.
    pub fn ordered(strings: Vec<Station>, links: Vec<Link>, budget: u8) -> (Self, Vec<usize>) {
        let all = Self::linked(strings, links, budget);
        let mut leads_to_last = vec![false; all.strings.len()];
        for mirrored in all.mirrored().reachable() {
            leads_to_last[all.last() - mirrored] = true;
        }
        let mut order = all.reachable();
        order.retain(|&string| leads_to_last[string]);
        let mut numbers = vec![None; all.strings.len()];
        order.iter().enumerate().for_each(|(new, &old)| numbers[old] = Some(new));
        let renumber =
            |link: &Link| Some(Link { from: numbers[link.from]?, to: numbers[link.to]?, ..*link });
        let mut links: Vec<_> = all.links.iter().filter_map(renumber).collect();
        links.sort_by_key(|link| (link.to, link.from, link.gap.min, link.gap.max));
        links.dedup();
        let strings = order.iter().map(|&old| all.strings[old].clone()).collect();
        (Self::linked(strings, links, budget), order)
    }

    /// The index of the last string in order.
    pub fn last(&self) -> usize {
        self.strings.len().saturating_sub(1)
    }

    /// How many total costs a match can have.
    #[inline]
    pub fn levels(&self) -> usize {
        usize::from(self.budget) + 1
    }

    /// The earliest start of an occurrence of `string` that ends at `end` or later.
    #[inline]
    pub fn earliest_start(&self, string: usize, end: u64) -> u64 {
        (end + 1).saturating_sub(self.strings[string].lengths.max)
    }

    /// The least and the greatest length of a match.
    pub fn extent(&self) -> Gap {
        let lasts =
            self.strings.iter().zip(self.lengths_through()).filter(|(string, _)| string.is_last);
        lasts.map(|(_, through)| through).reduce(Gap::hull).unwrap_or(Gap::EMPTY)
    }

    /// For each string, the letters from the start of a match to its end.
    pub fn lengths_through(&self) -> Vec<Gap> {
        // A link that leads back leaves no greatest length, but may lower the least in a later sweep.
        let mut through = vec![Gap::exactly(Gap::UNBOUNDED); self.strings.len()];
        let mut is_first_sweep = true;
        loop {
            let mut is_stable = true;
            for (index, string) in self.strings.iter().enumerate() {
                let links = string.incoming.iter().map(|&link| self.links[link]);
                let befores = links.map(|link| through[link.from].plus(link.gap));
                let before = befores.chain(string.is_first.then_some(Gap::EMPTY)).reduce(Gap::hull);
                let lengths = before.unwrap_or(Gap::EMPTY).plus(string.lengths.into());
                if is_first_sweep || lengths.min < through[index].min {
                    through[index] = Gap { min: lengths.min.min(Gap::UNBOUNDED), ..lengths };
                    is_stable = false;
                }
            }
            if is_stable {
                return through;
            }
            is_first_sweep = false;
        }
    }

    /// The network read from right to left.
    pub fn mirrored(&self) -> Self {
        let turn = |string: &Station| Station {
            is_first: string.is_last,
            is_last: string.is_first,
            ..Station::new(string.lengths)
        };
        let links = self.links.iter().map(|link| Link {
            from: self.last() - link.to,
            to: self.last() - link.from,
            gap: link.gap,
        });
        Self::linked(self.strings.iter().rev().map(turn).collect(), links.collect(), self.budget)
    }

    fn linked(mut strings: Vec<Station>, links: Vec<Link>, budget: u8) -> Self {
        for string in &mut strings {
            string.incoming.clear();
            string.outgoing.clear();
        }
        for (index, link) in links.iter().enumerate() {
            strings[link.to].incoming.push(index);
            strings[link.from].outgoing.push(index);
        }
        Self { strings, links, budget }
    }

    /// The strings that a first leads to, each before those that follow it other than by a loop.
    fn reachable(&self) -> Vec<usize> {
        let (mut is_seen, mut finished) = (vec![false; self.strings.len()], Vec::new());
        let firsts = (0..self.strings.len()).filter(|&string| self.strings[string].is_first);
        let mut stack: Vec<_> = firsts.map(|string| (string, false)).collect();
        while let Some((string, is_finished)) = stack.pop() {
            if is_finished {
                finished.push(string);
            } else if !std::mem::replace(&mut is_seen[string], true) {
                stack.push((string, true));
                stack.extend(
                    self.strings[string].outgoing.iter().map(|&link| (self.links[link].to, false)),
                );
            }
        }
        finished.reverse();
        finished
    }
}
