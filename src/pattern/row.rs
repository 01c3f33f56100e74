//! Building the motif of a pattern whose strings stand in a row, as in the paper.

use std::ops::Range;

use super::draft::{Draft, Tolerance};
use super::error::{Fault, Flaw};
use super::motif::{Margin, Motif};
use super::terms::{Term, TermKind};
use crate::alphabet::Classes;
use crate::boundary::Side;
use crate::lengths::Gap;
use crate::limits::{LONGEST_GAP, MOST_STRINGS};
use crate::matcher::Ways;

/// The most ways to write out one group.
const MOST_WAYS: usize = 4096;

/// `whole` is the place of the whole pattern.
pub fn build(
    terms: &[Term],
    tolerance: Tolerance,
    classes: &mut Classes,
    whole: Range<usize>,
) -> Result<Motif, Flaw> {
    let (mut builder, mut mark) = (RowBuilder::default(), None::<&Term>);
    for term in terms {
        builder.add(&term.kind).map_err(|fault| {
            // The fault of whatever follows an anchor or a limit is that mark's.
            let is_marked = matches!(fault, Fault::MisplacedAnchor | Fault::MisplacedMismatches);
            mark.filter(|_| is_marked).unwrap_or(term).flaw(fault)
        })?;
        let is_mark = matches!(
            term.kind,
            TermKind::Anchor(Side::End) | TermKind::LetterOrSide(..) | TermKind::Limit(_)
        );
        mark = is_mark.then_some(term);
    }
    builder.finish(tolerance, classes).map_err(|fault| Flaw { fault, place: whole })
}

/// Whether `term` is letters and groups alone, of one length.
pub fn is_fixed(term: &Term) -> bool {
    ways(std::slice::from_ref(term)).is_some()
}

/// The ways to write `terms` with letters alone, if they have one length and are few.
fn ways(terms: &[Term]) -> Option<Ways> {
    let mut all = vec![Vec::new()];
    for term in terms {
        match &term.kind {
            &TermKind::Letter(class) => all.iter_mut().for_each(|way| way.push(class)),
            TermKind::Choice(alternatives) => all = followed_by(&all, &choice(alternatives)?)?,
            _ => return None,
        }
    }
    Some(all)
}

fn choice(alternatives: &[Vec<Term>]) -> Option<Ways> {
    let all = alternatives.iter().map(|terms| ways(terms)).collect::<Option<Vec<_>>>()?.concat();
    all.iter().all(|way| !way.is_empty() && way.len() == all[0].len()).then_some(all)
}

fn followed_by(heads: &Ways, tails: &Ways) -> Option<Ways> {
    let each =
        heads.iter().flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat()));
    (heads.len() * tails.len() <= MOST_WAYS).then(|| each.collect())
}

#[derive(Default)]
struct RowBuilder {
    starts_anchored: bool,
    ends_anchored: bool,
    /// Each with the gap before it.
    strings: Vec<(Option<Gap>, Draft)>,
    /// The gap since the last string.
    gap: Option<Gap>,
}

impl RowBuilder {
    fn add(&mut self, term: &TermKind) -> Result<(), Fault> {
        let overhangs = self.strings.last().is_some_and(|(_, last)| last.may_overhang);
        if self.ends_anchored || overhangs && !matches!(term, TermKind::Limit(_)) {
            return Err(Fault::MisplacedAnchor);
        }
        match *term {
            TermKind::Letter(class) => self.string()?.add_letter(class)?,
            TermKind::LetterOrSide(class, Side::End) => {
                let string = self.string()?;
                string.add_letter(class)?;
                string.may_overhang = true;
            }
            TermKind::Matrix(ref matrix) => {
                if !self.strings.is_empty() {
                    self.gap.get_or_insert(Gap::EMPTY);
                }
                self.string()?.matrix = Some(matrix.clone());
            }
            TermKind::Choice(ref all) => {
                self.string()?.add_group(choice(all).ok_or(Fault::NeedsRow)?)?
            }
            TermKind::Repeat(..) | TermKind::LetterOrSide(_, Side::Start) => {
                return Err(Fault::NeedsRow);
            }
            TermKind::Gap(gap) => {
                let sum = self.gap.insert(self.gap.unwrap_or(Gap::EMPTY).plus(gap));
                if sum.max().unwrap_or(sum.min) > LONGEST_GAP {
                    return Err(Fault::GapTooLong);
                }
            }
            TermKind::Limit(limit) => match self.strings.last_mut() {
                Some((_, last)) if self.gap.is_none() => last.set_limit(limit)?,
                _ => return Err(Fault::MisplacedMismatches),
            },
            TermKind::Anchor(Side::End) => self.ends_anchored = true,
            TermKind::Anchor(Side::Start) => {
                if self.starts_anchored || self.gap.is_some() || !self.strings.is_empty() {
                    return Err(Fault::MisplacedAnchor);
                }
                self.starts_anchored = true;
            }
        }
        Ok(())
    }

    /// The string that the next letter belongs to.
    fn string(&mut self) -> Result<&mut Draft, Fault> {
        if self.strings.last().is_some_and(|(_, last)| last.matrix.is_some()) {
            self.gap.get_or_insert(Gap::EMPTY);
        }
        if self.gap.is_some() || self.strings.is_empty() {
            if self.strings.len() == MOST_STRINGS {
                return Err(Fault::TooManyStrings);
            }
            self.strings.push((self.gap.take(), Draft::default()));
        }
        let last = self.strings.len() - 1;
        Ok(&mut self.strings[last].1)
    }

    fn finish(self, tolerance: Tolerance, classes: &mut Classes) -> Result<Motif, Fault> {
        match &self.strings[..] {
            [] if self.gap.is_none() => return Err(Fault::Empty),
            // Alone, `[G>]` would match no letter at all at the end of each record.
            [(_, only)] if only.may_overhang && only.len() == 1 => {
                return Err(Fault::OnlyWildcards);
            }
            all if all
                .iter()
                .all(|(_, string)| string.fallible() == 0 && string.matrix.is_none()) =>
            {
                return Err(Fault::OnlyWildcards);
            }
            _ => {}
        }
        let (before, after) =
            (margin(self.strings[0].0, self.starts_anchored), margin(self.gap, self.ends_anchored));
        let gaps = self.strings[1..].iter().filter_map(|&(gap, _)| gap).collect();
        let strings =
            self.strings.into_iter().map(|(_, draft)| draft.into_matcher(tolerance, classes));
        let strings = strings.collect::<Result<Vec<_>, _>>()?;
        Ok(Motif {
            before,
            budget: tolerance.budget(&strings)?,
            strings,
            gaps,
            after,
            groups: None,
        })
    }
}

fn margin(gap: Option<Gap>, is_anchored: bool) -> Margin {
    match gap.unwrap_or(Gap::EMPTY) {
        gap if is_anchored => Margin::Anchored(gap),
        Gap::EMPTY => Margin::None,
        gap => Margin::Free(gap),
    }
}
