//! Building a [`Motif`] from the tokens of a pattern.

use std::ops::Range;
use std::sync::Arc;

use super::advice;
use super::error::{Fault, Flaw, PatternError};
use super::motif::{Margin, Motif};
use super::tokens::{Token, Tokens};
use super::written::Pattern;
use crate::alphabet::{Alphabet, CaseRules, ClassId, Classes};
use crate::boundary::Side;
use crate::lengths::Gap;
use crate::limits::{LONGEST_GAP, LONGEST_STRING, MOST_MISMATCHES, MOST_STRINGS};
use crate::matcher::{Letters, Matcher, OrBoundary, Template};
use crate::options::Options;

/// Reads `pattern` in the alphabet of `classes`.
pub fn parse(
    pattern: &Pattern,
    options: &Options,
    classes: &mut Classes,
) -> Result<Motif, PatternError> {
    let read = build(pattern, options, classes);
    match &pattern.second_reading {
        Some(second) if read.is_err() && classes.alphabet() != Alphabet::Text => {
            parse(second, options, classes)
        }
        _ => read.map_err(|flaw| {
            let advice = advice::explain(pattern.text(), &flaw, classes.alphabet());
            PatternError::new(pattern, advice.unwrap_or(flaw))
        }),
    }
}

impl Pattern {
    /// The pattern that is searched for in `alphabet`. That is this one, unless it is a row of a file
    /// that makes sense there only as a name and a pattern: `bc1 GAATTC` is such a row in DNA.
    pub fn reading_in(&self, alphabet: Alphabet) -> &Self {
        let Some(second) = self.second_reading.as_deref().filter(|_| alphabet != Alphabet::Text)
        else {
            return self;
        };
        let mut classes = Classes::new(alphabet, CaseRules::default());
        if build(self, &Options::default(), &mut classes).is_ok() { self } else { second }
    }
}

fn build(pattern: &Pattern, options: &Options, classes: &mut Classes) -> Result<Motif, Flaw> {
    let text = pattern.text();
    let mut builder = MotifBuilder::default();
    let mut tokens = Tokens::new(text, classes);
    while let Some((token, place)) = tokens.next()? {
        let added = match token {
            Token::LetterOrEnd(_) if options.circular => Err(Fault::NoEndOnCircle),
            _ => builder.add(token, &place),
        };
        added.map_err(|fault| {
            // The fault of whatever follows an anchor or a limit is that mark's.
            let marked = matches!(fault, Fault::MisplacedAnchor | Fault::MisplacedMismatches);
            Flaw { fault, place: builder.mark.take().filter(|_| marked).unwrap_or(place) }
        })?;
    }
    builder
        .finish(pattern.mismatches.or(options.mismatches))
        .map_err(|fault| Flaw { fault, place: 0..text.len() })
}

/// A string as it is written.
struct Draft {
    gap_before: Option<Gap>,
    classes: Vec<ClassId>,
    /// The limit that `~` gave it.
    mismatches: Option<u8>,
}

impl Draft {
    /// How many of its classes can mismatch.
    fn letters(&self) -> usize {
        self.classes.iter().filter(|&&id| id != ClassId::ANY).count()
    }

    /// `total` is the most mismatches in a whole match, where that is given.
    fn into_template(self, total: Option<u8>) -> Template {
        let limit = self.mismatches.into_iter().chain(total).min().unwrap_or(0);
        Template { mismatches: self.letters().min(limit.into()) as u8, classes: self.classes }
    }
}

#[derive(Default)]
struct MotifBuilder {
    starts_anchored: bool,
    strings: Vec<Draft>,
    /// The gap since the last string.
    gap: Option<Gap>,
    /// How many classes at the end of the last string a repeat would copy.
    repeatable: usize,
    /// The token that ended the pattern.
    ending: Option<Token>,
    /// The place of the last token, if that allows no letter after it.
    mark: Option<Range<usize>>,
}

impl MotifBuilder {
    fn add(&mut self, token: Token, place: &Range<usize>) -> Result<(), Fault> {
        match (self.ending, token) {
            (None, _) | (Some(Token::LetterOrEnd(_)), Token::Mismatches(_)) => {}
            _ => return Err(Fault::MisplacedAnchor),
        }
        let repeatable = std::mem::take(&mut self.repeatable);
        match token {
            Token::Letter(class) => self.add_letter(class, 1)?,
            Token::Continuation(class) => self.add_letter(class, repeatable + 1)?,
            Token::LetterOrEnd(class) => {
                self.add_letter(class, 0)?;
                self.ending = Some(token);
            }
            Token::Gap(gap) => self.add_gap(gap)?,
            Token::Repeat(count) => self.repeat(repeatable, count)?,
            Token::Mismatches(limit) => self.limit_mismatches(limit)?,
            Token::Start
                if self.starts_anchored || self.gap.is_some() || !self.strings.is_empty() =>
            {
                return Err(Fault::MisplacedAnchor);
            }
            Token::Start => self.starts_anchored = true,
            Token::End => self.ending = Some(token),
        }
        let is_mark = matches!(token, Token::End | Token::LetterOrEnd(_) | Token::Mismatches(_));
        self.mark = is_mark.then(|| place.clone());
        Ok(())
    }

    fn add_letter(&mut self, class: ClassId, repeatable: usize) -> Result<(), Fault> {
        self.repeatable = repeatable;
        let is_full = self.strings.len() == MOST_STRINGS;
        match (self.gap.take(), self.strings.last_mut()) {
            (None, Some(last)) if last.mismatches.is_some() => {
                return Err(Fault::MisplacedMismatches);
            }
            (None, Some(last)) if last.classes.len() == LONGEST_STRING => {
                return Err(Fault::StringTooLong);
            }
            (None, Some(last)) => last.classes.push(class),
            _ if is_full => return Err(Fault::TooManyStrings),
            (gap_before, _) => {
                self.strings.push(Draft { gap_before, classes: vec![class], mismatches: None });
            }
        }
        Ok(())
    }

    fn add_gap(&mut self, gap: Gap) -> Result<(), Fault> {
        let sum = self.gap.insert(self.gap.unwrap_or(Gap::EMPTY).plus(gap));
        if sum.max().unwrap_or(sum.min) > LONGEST_GAP { Err(Fault::GapTooLong) } else { Ok(()) }
    }

    fn repeat(&mut self, unit: usize, count: u64) -> Result<(), Fault> {
        let Draft { gap_before, classes, .. } =
            self.strings.last_mut().filter(|_| unit > 0).ok_or(Fault::NothingToRepeat)?;
        let unit = classes.split_off(classes.len() - unit);
        if classes.len() as u64 + count * unit.len() as u64 > LONGEST_STRING as u64 {
            return Err(Fault::StringTooLong);
        }
        classes.extend(unit.repeat(count as usize));
        if classes.is_empty() {
            self.gap = *gap_before;
            self.strings.pop();
        }
        Ok(())
    }

    fn limit_mismatches(&mut self, limit: u64) -> Result<(), Fault> {
        let limit = u8::try_from(limit).ok().filter(|&limit| limit <= MOST_MISMATCHES);
        match self.strings.last_mut() {
            Some(last) if last.mismatches.is_none() && self.gap.is_none() => {
                last.mismatches = Some(limit.ok_or(Fault::TooManyMismatches)?);
                Ok(())
            }
            _ => Err(Fault::MisplacedMismatches),
        }
    }

    /// `total` is the most mismatches in a whole match, where that is given.
    fn finish(self, total: Option<u8>) -> Result<Motif, Fault> {
        let ends_in_choice = matches!(self.ending, Some(Token::LetterOrEnd(_)));
        match &self.strings[..] {
            [] if self.gap.is_none() => return Err(Fault::Empty),
            // Alone, `[G>]` would match no letter at all at the end of each record.
            [only] if ends_in_choice && only.classes.len() == 1 => {
                return Err(Fault::OnlyWildcards);
            }
            all if all.iter().all(|string| string.letters() == 0) => {
                return Err(Fault::OnlyWildcards);
            }
            _ => {}
        }
        let before = match self.strings[0].gap_before {
            gap if self.starts_anchored => Margin::Anchored(gap.unwrap_or(Gap::EMPTY)),
            gap => free_margin(gap),
        };
        let after = match self.ending {
            Some(Token::End) => Margin::Anchored(self.gap.unwrap_or(Gap::EMPTY)),
            _ => free_margin(self.gap),
        };
        let gaps: Vec<_> =
            self.strings[1..].iter().filter_map(|string| string.gap_before).collect();
        let mut strings: Vec<Arc<dyn Matcher>> = Vec::new();
        for (index, draft) in self.strings.into_iter().enumerate() {
            let template = draft.into_template(total);
            if ends_in_choice && index == gaps.len() {
                strings.push(Arc::new(OrBoundary::new(template, Side::End)));
            } else {
                strings.push(Arc::new(Letters(template)));
            }
        }
        let together: usize = strings.iter().map(|string| usize::from(string.most_cost())).sum();
        let budget = together.min(total.map_or(usize::MAX, usize::from));
        if budget > MOST_MISMATCHES.into() {
            return Err(Fault::TooManyMismatches);
        }
        Ok(Motif { before, strings, gaps, after, budget: budget as u8 })
    }
}

fn free_margin(gap: Option<Gap>) -> Margin {
    gap.filter(|&gap| gap != Gap::EMPTY).map_or(Margin::None, Margin::Free)
}
