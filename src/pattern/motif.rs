//! A pattern once it is read: strings, the gaps between them, and what lies at its two ends.

use std::sync::Arc;

use super::terms::{self, Term};
use crate::alphabet::Classes;
use crate::chain::{Network, Shape};
use crate::lengths::Gap;
use crate::matcher::{Matcher, Sieve, Template};

/// What lies between the outermost string and that end of the match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Margin {
    None,
    /// A gap.
    Free(Gap),
    /// A gap, perhaps empty, that reaches the boundary of the record.
    Anchored(Gap),
}

impl Margin {
    pub fn gap(self) -> Option<Gap> {
        match self {
            Self::Free(gap) | Self::Anchored(gap) => Some(gap),
            Self::None => None,
        }
    }

    pub fn is_anchored(self) -> bool {
        matches!(self, Self::Anchored(_))
    }

    /// The same margin with only its least length, for reports that ask just whether it fits.
    pub fn tightened(self) -> Self {
        match self {
            Self::Free(Gap { min: 0, .. }) => Self::None,
            Self::Free(gap) => Self::Free(Gap::exactly(gap.min)),
            other => other,
        }
    }
}

/// A pattern read in one alphabet. Without groups, there is one gap fewer than there are strings.
#[derive(Clone, Debug)]
pub struct Motif {
    pub before: Margin,
    pub strings: Vec<Arc<dyn Matcher>>,
    pub gaps: Vec<Gap>,
    pub after: Margin,
    /// The greatest cost of a whole match; never more than the strings allow together.
    pub budget: u8,
    /// What joins the strings in place of gaps and margins, if they do not stand in a row.
    pub groups: Option<Arc<Groups>>,
}

#[derive(Debug)]
pub struct Groups {
    pub network: Network,
    /// The pattern as it is written, for spelling it.
    pub terms: Vec<Term>,
    /// For each string with letters, how many gaps outside all groups are written before it.
    pub sections: Vec<Option<usize>>,
}

impl Motif {
    /// The motif that matches the forward strand wherever this one matches the reverse strand.
    pub fn reverse_complement(&self, classes: &mut Classes) -> Self {
        let strings = self.strings.iter().rev().map(|string| string.reverse_complement(classes));
        let strings = strings.collect();
        let groups = self.groups.as_ref().map(|groups| Groups {
            network: groups.network.mirrored(),
            terms: terms::reverse_complement(&groups.terms, classes),
            sections: groups.sections.iter().rev().copied().collect(),
        });
        Self {
            before: self.after,
            strings,
            groups: groups.map(Arc::new),
            gaps: self.gaps.iter().rev().copied().collect(),
            after: self.before,
            budget: self.budget,
        }
    }

    pub fn longest_string(&self) -> usize {
        self.strings.iter().map(|string| string.lengths().max as usize).max().unwrap_or(0)
    }

    /// The letters from the start of the first string to the end of the last: m + A to m + B.
    pub fn extent(&self) -> Gap {
        match &self.groups {
            Some(groups) => groups.network.extent(),
            None => self.between(0, self.gaps.len()).plus(self.strings[0].lengths().into()),
        }
    }

    /// Its strings and what joins them, without its margins.
    pub fn network(&self) -> Network {
        match &self.groups {
            Some(groups) => groups.network.clone(),
            None => {
                let lengths = self.strings.iter().map(|string| string.lengths()).collect();
                Network::chain(&Shape { lengths, gaps: self.gaps.clone(), budget: self.budget })
            }
        }
    }

    /// A motif with the same ends, whose matches start as late as they can.
    pub fn shortened(self) -> Self {
        let Some(Groups { network, terms, sections }) = self.groups.as_deref() else {
            return Self { before: self.before.tightened(), ..self };
        };
        let links = network.links.iter().filter(|link| !network.strings[link.to].is_first);
        let (network, kept) =
            Network::ordered(network.strings.clone(), links.copied().collect(), self.budget);
        let strings = kept.iter().map(|&string| self.strings[string].clone()).collect();
        let sections = kept.iter().map(|&string| sections[string]).collect();
        Self {
            strings,
            groups: Some(Arc::new(Groups { network, terms: terms.clone(), sections })),
            ..self
        }
    }

    /// The letters from the end of the string `earlier` to the end of the string `later`.
    pub fn between(&self, earlier: usize, later: usize) -> Gap {
        let step = |gap: usize| self.gaps[gap].plus(self.strings[gap + 1].lengths().into());
        (earlier..later).map(step).fold(Gap::EMPTY, Gap::plus)
    }

    pub fn has_margins(&self) -> bool {
        self.before != Margin::None || self.after != Margin::None
    }

    /// Whether the first letter of its first string must be that of the record.
    pub fn starts_its_record(&self) -> bool {
        self.before == Margin::Anchored(Gap::EMPTY)
    }

    /// Whether its only string is a matrix.
    pub fn is_lone_matrix(&self) -> bool {
        matches!(&self.strings[..], [only] if matches!(only.sieve(), Some(Sieve::Scores { .. })))
    }

    /// The template of each string, if all have one and stand in a row.
    pub fn templates(&self) -> Option<Vec<&Template>> {
        self.strings
            .iter()
            .map(|string| string.template().filter(|_| self.groups.is_none()))
            .collect()
    }
}
