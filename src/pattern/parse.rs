//! Building a [`Motif`] from the tokens of a pattern.

use std::ops::Range;

use super::error::{Fault, Flaw};
use super::tokens::{Token, Tokens};
use super::{Gap, Margin, Motif, Pattern, PatternError, PatternString};
use crate::alphabet::{ClassId, Classes};
use crate::limits::{LONGEST_GAP, LONGEST_STRING, MOST_MISMATCHES, MOST_STRINGS};
use crate::options::Options;

/// Reads `pattern` in the alphabet of `classes`.
pub fn parse(
    pattern: &Pattern,
    options: &Options,
    classes: &mut Classes,
) -> Result<Motif, PatternError> {
    build(pattern.text(), options, classes).map_err(|flaw| PatternError::new(pattern, flaw))
}

fn build(text: &[u8], options: &Options, classes: &mut Classes) -> Result<Motif, Flaw> {
    let mut builder = Builder::default();
    let mut tokens = Tokens::new(text, classes);
    while let Some((token, place)) = tokens.next()? {
        let added = match token {
            Token::LetterOrEnd(_) if options.circular => Err(Fault::OverhangOnCircle),
            _ => builder.add(token, &place),
        };
        added.map_err(|fault| {
            // The fault of whatever follows an anchor or a limit is that mark's.
            let marked = matches!(fault, Fault::MisplacedAnchor | Fault::MisplacedMismatches);
            Flaw { fault, place: builder.mark.take().filter(|_| marked).unwrap_or(place) }
        })?;
    }
    builder.finish(options.mismatches).map_err(|fault| Flaw { fault, place: 0..text.len() })
}

#[derive(Default)]
struct Builder {
    starts_anchored: bool,
    /// Each string, with the gap before it and the limit that `~` gave it.
    strings: Vec<(Option<Gap>, Vec<ClassId>, Option<u8>)>,
    /// The gap since the last string.
    gap: Option<Gap>,
    /// How many classes at the end of the last string a repeat would copy.
    repeatable: usize,
    /// The token that ended the pattern.
    ending: Option<Token>,
    /// The place of the last token, if that allows no letter after it.
    mark: Option<Range<usize>>,
}

impl Builder {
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
            (None, Some((_, _, Some(_)))) => return Err(Fault::MisplacedMismatches),
            (None, Some((_, classes, _))) if classes.len() == LONGEST_STRING => {
                return Err(Fault::StringTooLong);
            }
            (None, Some((_, classes, _))) => classes.push(class),
            _ if is_full => return Err(Fault::TooManyStrings),
            (gap, _) => self.strings.push((gap, vec![class], None)),
        }
        Ok(())
    }

    fn add_gap(&mut self, gap: Gap) -> Result<(), Fault> {
        let sum = self.gap.insert(self.gap.unwrap_or(Gap::EMPTY).plus(gap));
        if sum.max().unwrap_or(sum.min) > LONGEST_GAP { Err(Fault::GapTooLong) } else { Ok(()) }
    }

    fn repeat(&mut self, unit: usize, count: u64) -> Result<(), Fault> {
        let (gap, classes, _) =
            self.strings.last_mut().filter(|_| unit > 0).ok_or(Fault::NothingToRepeat)?;
        let unit = classes.split_off(classes.len() - unit);
        if classes.len() as u64 + count * unit.len() as u64 > LONGEST_STRING as u64 {
            return Err(Fault::StringTooLong);
        }
        classes.extend(unit.repeat(count as usize));
        if classes.is_empty() {
            self.gap = *gap;
            self.strings.pop();
        }
        Ok(())
    }

    fn limit_mismatches(&mut self, limit: u64) -> Result<(), Fault> {
        let limit = u8::try_from(limit).ok().filter(|&limit| limit <= MOST_MISMATCHES);
        match self.strings.last_mut() {
            Some((_, _, slot @ None)) if self.gap.is_none() => {
                *slot = Some(limit.ok_or(Fault::TooManyMismatches)?);
                Ok(())
            }
            _ => Err(Fault::MisplacedMismatches),
        }
    }

    /// `total` is the most mismatches in a whole match, where that is given.
    fn finish(self, total: Option<u8>) -> Result<Motif, Fault> {
        let letters =
            |classes: &[ClassId]| classes.iter().filter(|&&id| id != ClassId::ANY).count();
        let overhangs = matches!(self.ending, Some(Token::LetterOrEnd(_)));
        match &self.strings[..] {
            [] if self.gap.is_none() => return Err(Fault::Empty),
            // Alone, `[G>]` would match no letter at all at the end of each record.
            [(_, classes, _)] if overhangs && classes.len() == 1 => {
                return Err(Fault::OnlyWildcards);
            }
            all if all.iter().all(|(_, classes, _)| letters(classes) == 0) => {
                return Err(Fault::OnlyWildcards);
            }
            _ => {}
        }
        let before = margin(self.strings[0].0, self.starts_anchored);
        let after = match self.ending {
            _ if overhangs => Margin::Overhanging,
            ending => margin(self.gap, ending.is_some()),
        };
        let gaps = self.strings[1..].iter().filter_map(|(gap, ..)| *gap).collect();
        let strings = self.strings.into_iter().map(|(_, classes, own)| {
            let limit = own.into_iter().chain(total).min().unwrap_or(0);
            PatternString { mismatches: letters(&classes).min(limit.into()) as u8, classes }
        });
        let strings: Vec<_> = strings.collect();
        let together: usize = strings.iter().map(|string| usize::from(string.mismatches)).sum();
        let budget = together.min(total.map_or(usize::MAX, usize::from));
        if budget > MOST_MISMATCHES.into() {
            return Err(Fault::TooManyMismatches);
        }
        Ok(Motif { before, strings, gaps, after, budget: budget as u8 })
    }
}

fn margin(gap: Option<Gap>, anchored: bool) -> Margin {
    match gap.unwrap_or(Gap::EMPTY) {
        gap if anchored => Margin::Anchored(gap),
        Gap::EMPTY => Margin::None,
        gap => Margin::Free(gap),
    }
}
