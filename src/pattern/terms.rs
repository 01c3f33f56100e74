//! A pattern as a tree: its tokens, within groups and repeats. What can be written without either
//! is, so that `(A|T)(CG){2}` is a plain string.

use std::ops::Range;
use std::sync::Arc;

use super::error::{Fault, Flaw};
use super::tokens::{Token, Tokens};
use crate::alphabet::{ClassId, Classes};
use crate::boundary::Side;
use crate::lengths::Gap;
use crate::limits::{DEEPEST_NESTING, LONGEST_STRING};
use crate::matcher::{Matcher, spell_class};

/// The most terms that writing out fixed repeats may give a pattern.
const MOST_WRITTEN_OUT: u64 = 20 * LONGEST_STRING as u64;

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    /// The bytes of the pattern that it came from.
    pub place: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    Letter(ClassId),
    /// PROSITE's `[<M]` and `[G>]`.
    LetterOrSide(ClassId, Side),
    Matrix(Arc<dyn Matcher>),
    Gap(Gap),
    Anchor(Side),
    /// The limit on the mismatches of the string that it ends.
    Limit(u64),
    Choice(Vec<Vec<Term>>),
    /// With the least and the greatest number of times.
    Repeat(Vec<Term>, Gap),
}

impl Term {
    pub fn flaw(&self, fault: Fault) -> Flaw {
        Flaw { fault, place: self.place.clone() }
    }

    /// How many terms it is, with those within it.
    fn size(&self) -> u64 {
        match &self.kind {
            TermKind::Choice(alternatives) => {
                1 + alternatives.iter().flatten().map(Self::size).sum::<u64>()
            }
            TermKind::Repeat(body, _) => 1 + body.iter().map(Self::size).sum::<u64>(),
            _ => 1,
        }
    }
}

/// A group that is being read, or the whole pattern.
#[derive(Default)]
struct OpenGroup {
    /// The index of its bracket.
    start: usize,
    alternatives: Vec<Vec<Term>>,
    terms: Vec<Term>,
}

impl OpenGroup {
    fn close(mut self, end: usize, classes: &mut Classes) -> Vec<Term> {
        if self.alternatives.is_empty() {
            return self.terms;
        }
        self.alternatives.push(self.terms);
        let letter = |terms: &Vec<Term>| match terms[..] {
            [Term { kind: TermKind::Letter(class), .. }] => Some(class),
            _ => None,
        };
        let kind = match self.alternatives.iter().map(letter).collect::<Option<Vec<_>>>() {
            Some(letters) => TermKind::Letter(classes.union(letters.into_iter())),
            None => TermKind::Choice(self.alternatives),
        };
        vec![Term { kind, place: self.start..end }]
    }
}

/// What a repeat would apply to.
#[derive(Clone, Copy)]
enum Unit {
    None,
    /// The terms from this index on.
    From(usize),
    /// A repeat or a gap, after which `?` and `+` mean something else in other tools.
    Repeated,
}

pub fn read(mut tokens: Tokens<'_>) -> Result<Vec<Term>, Flaw> {
    let (mut group, mut outer, mut unit) = (OpenGroup::default(), Vec::new(), Unit::None);
    let (mut allowance, mut end) = (MOST_WRITTEN_OUT, 0);
    while let Some((token, place)) = tokens.next()? {
        let flaw = |fault| Flaw { fault, place: place.clone() };
        let here = Unit::From(group.terms.len());
        let mut add = |kind, unit| {
            group.terms.push(Term { kind, place: place.clone() });
            unit
        };
        end = place.end;
        unit = match token {
            Token::Letter(class) => add(TermKind::Letter(class), here),
            Token::Continuation(class) => {
                add(TermKind::Letter(class), if let Unit::From(_) = unit { unit } else { here })
            }
            Token::LetterOrSide(class, side) => {
                add(TermKind::LetterOrSide(class, side), Unit::None)
            }
            Token::Matrix(matrix) => add(TermKind::Matrix(matrix), here),
            Token::Gap(gap) => add(TermKind::Gap(gap), Unit::Repeated),
            Token::Start => add(TermKind::Anchor(Side::Start), Unit::None),
            Token::End => add(TermKind::Anchor(Side::End), Unit::None),
            Token::Mismatches(limit) => add(TermKind::Limit(limit), Unit::None),
            Token::Open if outer.len() == DEEPEST_NESTING => return Err(flaw(Fault::TooDeep)),
            Token::Open => {
                outer.push(std::mem::replace(
                    &mut group,
                    OpenGroup { start: place.start, ..OpenGroup::default() },
                ));
                Unit::None
            }
            Token::Bar => {
                group.alternatives.push(std::mem::take(&mut group.terms));
                Unit::None
            }
            Token::Close => {
                let inner =
                    std::mem::replace(&mut group, outer.pop().ok_or(flaw(Fault::Unopened))?);
                let first = group.terms.len();
                group.terms.extend(inner.close(place.end, tokens.classes()));
                Unit::From(first)
            }
            Token::Repeat(times) => {
                let first = match unit {
                    Unit::From(first) => first,
                    Unit::Repeated if place.len() == 1 => return Err(flaw(Fault::LazyRepeat)),
                    _ => return Err(flaw(Fault::NothingToRepeat)),
                };
                let body = group.terms.split_off(first);
                group.terms.extend(repeat(body, times, &place, &mut allowance).map_err(flaw)?);
                Unit::Repeated
            }
        };
    }
    if !outer.is_empty() {
        return Err(Flaw { fault: Fault::Unclosed('(', ')'), place: group.start..group.start + 1 });
    }
    Ok(group.close(end, tokens.classes()))
}

/// `body` so many `times`. Writing it out takes from the `allowance`.
fn repeat(
    body: Vec<Term>,
    times: Gap,
    place: &Range<usize>,
    allowance: &mut u64,
) -> Result<Vec<Term>, Fault> {
    let term = |kind| vec![Term { kind, place: place.clone() }];
    let is_plain = body.iter().all(|term| matches!(term.kind, TermKind::Letter(_)));
    match body[..] {
        [] => Ok(body),
        [Term { kind: TermKind::Letter(ClassId::ANY), .. }] if times.width() > 1 => {
            Ok(term(TermKind::Gap(times)))
        }
        _ if times.width() > 1 => Ok(term(TermKind::Repeat(body, times))),
        _ => {
            let size = times.min.saturating_mul(body.iter().map(Term::size).sum());
            if is_plain && size > LONGEST_STRING as u64 {
                return Err(Fault::StringTooLong);
            }
            *allowance = allowance.checked_sub(size).ok_or(Fault::TooLarge)?;

            Ok(std::iter::repeat_n(body, times.min as usize).flatten().collect())
        }
    }
}

/// The terms that match the forward strand wherever `terms` match the reverse strand.
pub fn reverse_complement(terms: &[Term], classes: &mut Classes) -> Vec<Term> {
    let (mut turned, mut limit) = (Vec::new(), None);
    for term in terms.iter().rev() {
        let kind = match &term.kind {
            &TermKind::Letter(class) => TermKind::Letter(classes.complement(class)),
            &TermKind::LetterOrSide(class, side) => {
                TermKind::LetterOrSide(classes.complement(class), side.opposite())
            }
            TermKind::Matrix(matrix) => TermKind::Matrix(matrix.reverse_complement(classes)),
            TermKind::Anchor(side) => TermKind::Anchor(side.opposite()),
            TermKind::Choice(all) => TermKind::Choice(
                all.iter().map(|terms| reverse_complement(terms, classes)).collect(),
            ),
            TermKind::Repeat(body, times) => {
                TermKind::Repeat(reverse_complement(body, classes), *times)
            }
            TermKind::Gap(_) | TermKind::Limit(_) => term.kind.clone(),
        };
        // A limit stays after its string.
        if !matches!(kind, TermKind::Letter(_)) {
            turned.extend(limit.take());
        }
        match kind {
            TermKind::Limit(_) => limit = Some(term.clone()),
            kind => turned.push(Term { kind, place: term.place.clone() }),
        }
    }
    turned.extend(limit);
    turned
}

/// The standard spelling of `terms`.
pub fn spell(terms: &[Term], classes: &mut Classes) -> String {
    let anchor = |side| if side == Side::Start { "^" } else { "$" };
    let mut spell_term = |term: &Term| match &term.kind {
        &TermKind::Letter(class) => spell_class(class, classes),
        &TermKind::LetterOrSide(class, side) => {
            format!("({}|{})", spell_class(class, classes), anchor(side))
        }
        TermKind::Matrix(matrix) => matrix.spell(classes),
        TermKind::Gap(gap) => gap.to_string(),
        &TermKind::Anchor(side) => anchor(side).to_owned(),
        TermKind::Limit(limit) => format!("~{limit}"),
        TermKind::Choice(all) => format!(
            "({})",
            all.iter().map(|terms| spell(terms, classes)).collect::<Vec<_>>().join("|")
        ),
        TermKind::Repeat(body, times) => {
            let most = times.max().map(|most| most.to_string()).unwrap_or_default();
            match &body[..] {
                [Term { kind: TermKind::Letter(_) | TermKind::Choice(_), .. }] => {
                    format!("{}{{{},{most}}}", spell(body, classes), times.min)
                }
                _ => format!("({}){{{},{most}}}", spell(body, classes), times.min),
            }
        }
    };
    terms.iter().map(&mut spell_term).collect()
}
