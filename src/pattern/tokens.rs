//! Cutting the text of a pattern into tokens. Every spelling is known here and nowhere else.

use std::ops::Range;
use std::sync::Arc;

use super::error::{Fault, Flaw};
use super::matrices::{self, Mention};
use super::pasted::{prime_length, separator_length};
use super::written::Pattern;
use crate::alphabet::{Alphabet, ClassId, Classes, Listing};
use crate::boundary::Side;
use crate::encoding::printable;
use crate::lengths::Gap;
use crate::limits::LONGEST_GAP;
use crate::matcher::Matcher;
use crate::options::Options;

#[derive(Debug)]
pub enum Token {
    /// A letter, a class or a wildcard.
    Letter(ClassId),
    /// A later byte of a UTF-8 character, which repeats together with those before.
    Continuation(ClassId),
    /// A class that also matches one side of the record: `[<M]`, `[G>]`.
    LetterOrSide(ClassId, Side),
    Matrix(Arc<dyn Matcher>),
    Gap(Gap),
    /// The least and the greatest number of times.
    Repeat(Gap),
    Mismatches(u64),
    Start,
    End,
    Open,
    Bar,
    Close,
}

pub struct Tokens<'a> {
    text: &'a [u8],
    at: usize,
    classes: &'a mut Classes,
    alphabet: Alphabet,
    /// Whether every operator is one in every alphabet.
    is_regex: bool,
    options: &'a Options,
    /// The matrix that `[:*:]` stands for, until that is read.
    chosen_matrix: Option<usize>,
}

impl<'a> Tokens<'a> {
    pub fn new(pattern: &'a Pattern, options: &'a Options, classes: &'a mut Classes) -> Self {
        let (mut text, alphabet) = (pattern.text(), classes.alphabet());
        // A full stop ends a pattern in PROSITE's spelling; in any other it is a wildcard.
        if alphabet != Alphabet::Text
            && let Some(body) = text.trim_ascii_end().strip_suffix(b".")
            && is_prosite(body)
            && !matrices::is_in(body)
        {
            text = body;
        }
        Self {
            text,
            at: 0,
            classes,
            alphabet,
            is_regex: options.regex || is_without_class(text) && alphabet == Alphabet::Protein,
            options,
            chosen_matrix: pattern.matrix,
        }
    }

    pub fn classes(&mut self) -> &mut Classes {
        self.classes
    }

    /// Passes over all that parts the elements of a sequence, and over `5'` and `3'` at its ends.
    fn skip_separators(&mut self) -> Result<(), Flaw> {
        loop {
            let start = self.at;
            self.at += separator_length(&self.text[start..]);
            let prime = self.text.get(self.at + 1..).and_then(prime_length);
            let (Some(digit @ (b'5' | b'3')), Some(prime)) = (self.peek(), prime) else {
                return Ok(());
            };
            let is_first = start == 0;
            let end = self.at + 1 + prime;
            let is_last = end + separator_length(&self.text[end..]) == self.text.len();
            if self.alphabet != Alphabet::Dna || !is_first && !is_last {
                return Ok(());
            }
            self.at = end;
            if is_first != (digit == b'5') {
                return Err(self.flaw(start, Fault::Backwards));
            }
        }
    }

    /// The next token and its place.
    pub fn next(&mut self) -> Result<Option<(Token, Range<usize>)>, Flaw> {
        if self.is_sequence() {
            self.skip_separators()?;
        }
        let start = self.at;
        let Some(byte) = self.take() else { return Ok(None) };
        let (sequence, number_follows) = (self.is_sequence(), self.number_follows());
        let has_operators = sequence || self.is_regex;
        let token = match byte {
            b'^' => Token::Start,
            b'$' => Token::End,
            b'<' if sequence && !number_follows && self.opens_alternative(start) => Token::Start,
            b'>' if sequence => Token::End,
            b'<' => Token::Gap(self.bounds(start, b'>')?),
            b'[' if self.peek() == Some(b':')
                && (sequence || !self.options.matrices.is_empty()) =>
            {
                self.matrix(start)?
            }
            b'[' => self.class(start, b']')?,
            b'{' if sequence && !number_follows => self.class(start, b'}')?,
            b'(' if has_operators && !self.count_follows() => self.open(start)?,
            b'{' | b'(' if number_follows => Token::Repeat(self.bounds(start, closing(byte))?),
            b')' if has_operators => Token::Close,
            b'|' if has_operators => Token::Bar,
            b'?' if has_operators => Token::Repeat(Gap { min: 0, max: 1 }),
            b'+' if has_operators => Token::Repeat(Gap { min: 1, max: Gap::UNBOUNDED }),
            b'*' if self.is_regex
                || self.alphabet == Alphabet::Dna
                || sequence && self.text[..start].ends_with(b".") =>
            {
                Token::Repeat(Gap { min: 0, max: Gap::UNBOUNDED })
            }
            b'\\' if let Some(mask) = self.mask() => Token::Letter(
                self.classes.list(Listing { literals: vec![mask], ..Listing::default() }),
            ),
            b'~' if sequence || number_follows => Token::Mismatches(self.number()?),
            b'.' => self.wildcard()?,
            b'x' | b'X' if sequence => self.wildcard()?,
            b'n' | b'N' if self.alphabet == Alphabet::Dna => self.wildcard()?,
            b'x' if self.peek() == Some(b'(') && self.range_follows() => self.wildcard()?,
            0x80..=0xBF if !sequence => Token::Continuation(self.classes.letter(byte)),
            _ => {
                let letter = self.letter(start, byte)?;
                Token::Letter(self.classes.letter(letter))
            }
        };
        Ok(Some((token, start..self.at)))
    }

    fn matrix(&mut self, start: usize) -> Result<Token, Flaw> {
        let mention = Mention::read(self.text, start, self.options)?;
        self.at = mention.end;
        let matcher = mention.matcher(&mut self.chosen_matrix, self.options, self.classes);
        matcher.map(Token::Matrix).map_err(|fault| self.flaw(start, fault))
    }

    /// Reads the rest of `(` or `(?:`.
    fn open(&mut self, start: usize) -> Result<Token, Flaw> {
        let (length, fault) = match self.text[self.at..] {
            [b'?', b':', ..] => (2, None),
            [b'?', b'=' | b'!', ..] => (2, Some(Fault::LookAround)),
            [b'?', b'<', b'=' | b'!', ..] => (3, Some(Fault::LookAround)),
            [b'?', ..] => (1, Some(Fault::GroupOption)),
            _ => (0, None),
        };
        self.at += length;
        fault.map_or(Ok(Token::Open), |fault| Err(self.flaw(start, fault)))
    }

    /// Takes the letter of `\N` or `\X`, if that comes next in a sequence.
    fn mask(&mut self) -> Option<u8> {
        let mask = self.peek().filter(|byte| self.is_sequence() && b"NX".contains(byte))?;
        self.at += 1;
        Some(mask)
    }

    /// A wildcard, or the gap that it makes with a range after it.
    fn wildcard(&mut self) -> Result<Token, Flaw> {
        if !self.range_follows() {
            return Ok(Token::Letter(ClassId::ANY));
        }
        let start = self.at;
        self.at += 1;
        Ok(Token::Gap(self.bounds(start, closing(self.text[start]))?))
    }

    /// Reads `a`, `a,` or `a,b` and then `close`.
    fn bounds(&mut self, start: usize, close: u8) -> Result<Gap, Flaw> {
        let min = if self.peek() == Some(b',') { 0 } else { self.number()? };
        let ranged = self.skip(b',');
        let max = match ranged {
            false => min,
            true if self.number_follows() => self.number()?,
            true => Gap::UNBOUNDED,
        };
        if !self.skip(close) {
            return Err(self.flaw(start, Fault::Unclosed(self.text[start].into(), close.into())));
        }
        if min > max {
            let reversed =
                format!("{}{max},{min}{}", char::from(self.text[start]), char::from(close));
            return Err(self.flaw(start, Fault::ReversedBounds(reversed)));
        }
        Ok(Gap { min, max })
    }

    fn number(&mut self) -> Result<u64, Flaw> {
        self.skip_spaces();
        let (start, mut value) = (self.at, 0_u64);
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            value = value.saturating_mul(10).saturating_add(u64::from(digit - b'0'));
            self.at += 1;
        }
        match value {
            _ if self.at == start => Err(self.flaw(start, Fault::ExpectedNumber)),
            0..=LONGEST_GAP => Ok(value),
            _ => Err(self.flaw(start, Fault::GapTooLong)),
        }
    }

    /// Reads the rest of `[…]`, `[^…]` or `{…}`.
    fn class(&mut self, start: usize, close: u8) -> Result<Token, Flaw> {
        let negated = close == b'}' || self.peek() == Some(b'^');
        self.at += usize::from(negated && close == b']');
        let (mut listing, mut side) = (Listing { negated, ..Listing::default() }, None);
        loop {
            let place = self.at;
            match self.take() {
                None => {
                    let fault = Fault::Unclosed(self.text[start].into(), close.into());
                    return Err(self.flaw(start, fault));
                }
                Some(byte) if byte == close => break,
                Some(b' ') if self.is_sequence() => {}
                Some(0x80..)
                    if self.is_sequence()
                        && let length @ 1.. = separator_length(&self.text[place..]) =>
                {
                    self.at = place + length
                }
                Some(b'>') if self.is_sequence() && !negated && side != Some(Side::Start) => {
                    side = Some(Side::End)
                }
                Some(b'<') if self.is_sequence() && !negated && side.is_none() => {
                    side = Some(Side::Start)
                }
                Some(b'\\') if let Some(mask) = self.mask() => listing.literals.push(mask),
                Some(0x80..) if !self.is_sequence() => {
                    return Err(self.flaw(place, Fault::WideCharacter));
                }
                Some(byte) => listing.letters.extend(self.letters(place, byte)?),
            }
        }
        if listing.letters.is_empty() && listing.literals.is_empty() {
            return Err(self.flaw(start, Fault::EmptyClass));
        }
        let class = self.classes.list(listing);
        Ok(side.map_or(Token::Letter(class), |side| Token::LetterOrSide(class, side)))
    }

    /// One letter of a class or, in text, a range such as `a-z`.
    fn letters(&mut self, start: usize, byte: u8) -> Result<std::ops::RangeInclusive<u8>, Flaw> {
        let low = self.letter(start, byte)?;
        match self.text[self.at..] {
            [b'-', next, ..] if next != b']' && !self.is_sequence() => {
                self.at += 2;
                let high = self.letter(self.at - 1, next)?;
                (low <= high).then_some(low..=high).ok_or(self.flaw(start, Fault::ReversedRange))
            }
            _ => Ok(low..=low),
        }
    }

    /// The letter that `byte`, or the escape that it opens, stands for.
    fn letter(&mut self, start: usize, byte: u8) -> Result<u8, Flaw> {
        let letter = match byte {
            b'\\' if matches!(self.peek(), Some(b'1'..=b'9')) => {
                self.at += 1;
                return Err(self.flaw(start, Fault::BackReference));
            }
            b'\\' => self.escape().ok_or_else(|| self.flaw(start, Fault::BadEscape))?,
            _ => byte,
        };
        if self.alphabet.has(letter) {
            return Ok(letter);
        }
        while matches!(self.peek(), Some(0x80..=0xBF)) {
            self.at += 1;
        }
        let fault = Fault::Foreign(printable(&self.text[start..self.at]), self.alphabet);
        Err(self.flaw(start, fault))
    }

    fn escape(&mut self) -> Option<u8> {
        match self.take()? {
            b'x' => {
                let mut digit = || char::from(self.take()?).to_digit(16);
                Some((digit()? * 16 + digit()?) as u8)
            }
            b'n' => Some(b'\n'),
            b'r' => Some(b'\r'),
            b't' => Some(b'\t'),
            mask @ (b'N' | b'X') => Some(mask),
            byte => (byte.is_ascii_punctuation() || byte == b' ').then_some(byte),
        }
    }

    fn is_sequence(&self) -> bool {
        self.alphabet != Alphabet::Text
    }

    fn number_follows(&self) -> bool {
        let rest = &self.text[self.at..];
        let rest = if self.is_sequence() { rest.trim_ascii_start() } else { rest };
        matches!(rest, [b'0'..=b'9', ..] | [b',' | b' ', b'0'..=b'9', ..])
    }

    /// Whether a number comes next that is no part of a group.
    fn count_follows(&self) -> bool {
        let mut rest = self.text[self.at..].iter();
        self.number_follows()
            && (self.is_sequence()
                || rest.find(|byte| !b"0123456789, ".contains(byte)) == Some(&b')'))
    }

    /// Whether the byte `start` is the first of the pattern or of an alternative.
    fn opens_alternative(&self, start: usize) -> bool {
        matches!(self.text[..start].trim_ascii(), [] | [.., b'(' | b'|' | b':'])
    }

    /// Whether `{a,` or `(a,` comes next.
    fn range_follows(&self) -> bool {
        let [b'{' | b'(', rest @ ..] = &self.text[self.at..] else { return false };
        rest.iter().find(|&&byte| !byte.is_ascii_digit() && byte != b' ') == Some(&b',')
    }

    fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    fn take(&mut self) -> Option<u8> {
        self.peek().inspect(|_| self.at += 1)
    }

    /// Takes `byte` if it comes next, after any spaces.
    fn skip(&mut self, byte: u8) -> bool {
        self.skip_spaces();
        self.peek() == Some(byte) && self.take().is_some()
    }

    fn skip_spaces(&mut self) {
        while self.peek() == Some(b' ') {
            self.at += 1;
        }
    }

    fn flaw(&self, start: usize, fault: Fault) -> Flaw {
        Flaw { fault, place: start..self.at }
    }
}

/// Whether `text` is ScanProsite's `<{C}*>`: a whole sequence without some letters.
pub fn is_without_class(text: &[u8]) -> bool {
    let text = text.trim_ascii();
    let letters = text
        .strip_suffix(b".")
        .unwrap_or(text)
        .strip_prefix(b"<{")
        .and_then(|rest| rest.strip_suffix(b"}*>"));
    letters.is_some_and(|letters| letters.iter().all(u8::is_ascii_alphabetic))
}

/// Whether `text` parts its elements with dashes, or ends in PROSITE's anchor.
fn is_prosite(text: &[u8]) -> bool {
    text.contains(&b'-')
        || text.ends_with(b">]")
        || matches!(text, [.., last, b'>'] if !last.is_ascii_digit() && !b", ".contains(last))
}

fn closing(open: u8) -> u8 {
    if open == b'(' { b')' } else { b'}' }
}
