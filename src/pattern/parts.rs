//! Where a [`Part`] lies in any match of a motif.

use super::error::Fault;
use super::motif::Motif;
use super::terms::{Term, TermKind};
use crate::boundary::Side;
use crate::lengths::Gap;
use crate::options::Part;

const LOOSE_GROUP: &str =
    "between its gaps, a group may be empty, or start or end with a gap; move that gap out";

/// A place between two letters of a match. Strings count from 0, in the pattern's order.
#[derive(Clone, Copy, Debug)]
pub enum Landmark {
    MatchStart,
    StringStart(usize),
    StringEnd(usize),
    MatchEnd,
}

/// A motif as a row of strings, each of which may hold groups.
struct Outline {
    strings: usize,
    has_gap_before: bool,
    has_gap_after: bool,
}

impl Motif {
    /// Where `part` starts and ends. The motif reads as its pattern does.
    pub fn landmarks(&self, part: Part) -> Result<[Landmark; 2], Fault> {
        let Outline { strings, has_gap_before, has_gap_after } = self.outline()?;
        let gaps = strings - 1 + usize::from(has_gap_after);
        let refusal = match part {
            Part::String(number) if (1..=strings).contains(&number) => {
                return Ok([Landmark::StringStart(number - 1), Landmark::StringEnd(number - 1)]);
            }
            Part::Inner if strings > 1 => {
                return Ok([Landmark::StringEnd(0), Landmark::StringStart(strings - 1)]);
            }
            Part::Gap(number) if (1..=gaps).contains(&number) => {
                let end = if number < strings {
                    Landmark::StringStart(number)
                } else {
                    Landmark::MatchEnd
                };
                return Ok([Landmark::StringEnd(number - 1), end]);
            }
            Part::Gap(number @ (0 | 1)) if has_gap_before && (number == 0 || gaps == 0) => {
                return Ok([Landmark::MatchStart, Landmark::StringStart(0)]);
            }
            Part::Gap(_) if gaps == 0 && !has_gap_before => {
                "it has no gap, such as <8>, outside groups".into()
            }
            Part::Gap(_) => {
                format!("its gaps are gap{} to gap{}", usize::from(!has_gap_before), gaps.max(1))
            }
            Part::String(_) | Part::Inner => format!("its last string is string{strings}"),
        };
        Err(Fault::NoSuchPart(refusal))
    }

    /// What the strings of a match must share to count as one, unless `string` has no letters of its own.
    pub fn section(&self, string: usize) -> Option<usize> {
        self.groups.as_ref().map_or(Some(string), |groups| groups.sections[string])
    }

    fn outline(&self) -> Result<Outline, Fault> {
        let Some(groups) = &self.groups else {
            let [has_gap_before, has_gap_after] = [self.before, self.after]
                .map(|margin| margin.gap().is_some_and(|gap| gap != Gap::EMPTY));
            return Ok(Outline { strings: self.strings.len(), has_gap_before, has_gap_after });
        };
        let sections: Vec<_> =
            groups.terms.split(|term| matches!(term.kind, TermKind::Gap(_))).collect();
        let is_blank =
            |terms: &[Term]| terms.iter().all(|term| matches!(term.kind, TermKind::Anchor(_)));
        let strings: Vec<_> = sections.iter().filter(|terms| !is_blank(terms)).collect();
        let is_firm = |terms: &[Term]| {
            [Side::Start, Side::End].iter().all(|&side| edge(terms, side) == Edge::Letter)
        };
        if strings.is_empty() || !strings.iter().all(|terms| is_firm(terms)) {
            return Err(Fault::NoSuchPart(LOOSE_GROUP.into()));
        }
        Ok(Outline {
            strings: strings.len(),
            has_gap_before: is_blank(sections[0]),
            has_gap_after: is_blank(sections[sections.len() - 1]),
        })
    }
}

/// What may come first in some terms, from one side. The worst counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Edge {
    Letter,
    Nothing,
    Gap,
}

fn edge(terms: &[Term], side: Side) -> Edge {
    let of_term = |term: &Term| match &term.kind {
        TermKind::Letter(_) | TermKind::Matrix(_) => Edge::Letter,
        TermKind::LetterOrSide(..) | TermKind::Anchor(_) | TermKind::Limit(_) => Edge::Nothing,
        TermKind::Gap(_) => Edge::Gap,
        TermKind::Choice(all) => {
            all.iter().map(|terms| edge(terms, side)).max().unwrap_or(Edge::Nothing)
        }
        TermKind::Repeat(body, times) if times.min == 0 => edge(body, side).max(Edge::Nothing),
        TermKind::Repeat(body, _) => edge(body, side),
    };
    let mut edges = terms.iter().map(of_term).filter(|&edge| edge != Edge::Nothing);
    if side == Side::Start { edges.next() } else { edges.next_back() }.unwrap_or(Edge::Nothing)
}
