//! Cutting the text of a pattern into tokens. Every spelling is known here and nowhere else.

use std::ops::Range;

use super::error::{Fault, Flaw};
use crate::alphabet::{Alphabet, ClassId, Classes, Listing};
use crate::encoding::printable;
use crate::lengths::Gap;
use crate::limits::LONGEST_GAP;

/// The marks after 5 and 3.
const PRIMES: [&str; 6] = ["'", "′", "’", "‘", "´", "`"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    /// A letter, a class or a wildcard.
    Letter(ClassId),
    /// A later byte of a UTF-8 character, which repeats together with those before.
    Continuation(ClassId),
    /// A class that also matches the end of the record: `[G>]`.
    LetterOrEnd(ClassId),
    Gap(Gap),
    Repeat(u64),
    Mismatches(u64),
    Start,
    End,
}

struct Bounds {
    gap: Gap,
    has_comma: bool,
}

pub struct Tokens<'a> {
    text: &'a [u8],
    at: usize,
    classes: &'a mut Classes,
    alphabet: Alphabet,
}

impl<'a> Tokens<'a> {
    pub fn new(mut text: &'a [u8], classes: &'a mut Classes) -> Self {
        let alphabet = classes.alphabet();
        // A full stop ends a pattern in PROSITE's spelling; in any other it is a wildcard.
        if alphabet != Alphabet::Text
            && let Some(body) = text.trim_ascii_end().strip_suffix(b".")
            && is_prosite(body)
        {
            text = body;
        }
        Self { text, at: 0, classes, alphabet }
    }

    /// Passes over all that parts the elements of a sequence, and over `5'` and `3'` at its ends.
    fn skip_separators(&mut self) -> Result<(), Flaw> {
        loop {
            let start = self.at;
            self.at += separator_length(&self.text[start..]);
            let prime = PRIMES.iter().find(|prime| {
                self.text.get(self.at + 1..).is_some_and(|rest| rest.starts_with(prime.as_bytes()))
            });
            let (Some(digit @ (b'5' | b'3')), Some(prime)) = (self.peek(), prime) else {
                return Ok(());
            };
            let is_first = start == 0;
            let end = self.at + 1 + prime.len();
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
        let token = match byte {
            b'^' => Token::Start,
            b'$' => Token::End,
            b'<' if sequence && !number_follows && self.text[..start].trim_ascii().is_empty() => {
                Token::Start
            }
            b'>' if sequence => Token::End,
            b'<' => Token::Gap(self.bounds(start, b'>')?.gap),
            b'[' => self.class(start, b']')?,
            b'{' if sequence && !number_follows => self.class(start, b'}')?,
            b'{' | b'(' if number_follows => match self.bounds(start, closing(byte))? {
                Bounds { has_comma: true, .. } => return Err(self.flaw(start, Fault::RangedRepeat)),
                Bounds { gap, .. } => Token::Repeat(gap.min),
            },
            b'~' if sequence || number_follows => Token::Mismatches(self.number()?),
            b'.' => self.wildcard()?,
            b'x' | b'X' if sequence => self.wildcard()?,
            b'n' | b'N' if self.alphabet == Alphabet::Dna => self.wildcard()?,
            b'x' if self.peek() == Some(b'(') && self.range_follows() => self.wildcard()?,
            b'*' if sequence && self.text[..start].ends_with(b".") => {
                return Err(self.flaw(start, Fault::Operator('*')));
            }
            0x80..=0xBF if !sequence => Token::Continuation(self.classes.letter(byte)),
            _ => {
                let letter = self.letter(start, byte)?;
                Token::Letter(self.classes.letter(letter))
            }
        };
        Ok(Some((token, start..self.at)))
    }

    /// A wildcard, or the gap that it makes with a range after it.
    fn wildcard(&mut self) -> Result<Token, Flaw> {
        if !self.range_follows() {
            return Ok(Token::Letter(ClassId::ANY));
        }
        let start = self.at;
        self.at += 1;
        Ok(Token::Gap(self.bounds(start, closing(self.text[start]))?.gap))
    }

    /// Reads `a`, `a,` or `a,b` and then `close`.
    fn bounds(&mut self, start: usize, close: u8) -> Result<Bounds, Flaw> {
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
            return Err(self.flaw(start, Fault::ReversedGap(min, max)));
        }
        Ok(Bounds { gap: Gap { min, max }, has_comma: ranged })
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
        let (mut letters, mut or_end) = (Vec::new(), false);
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
                Some(b'>') if self.is_sequence() && !negated => or_end = true,
                Some(0x80..) if !self.is_sequence() => {
                    return Err(self.flaw(place, Fault::WideCharacter));
                }
                Some(byte) => letters.extend(self.letters(place, byte)?),
            }
        }
        if letters.is_empty() {
            return Err(self.flaw(start, Fault::EmptyClass));
        }
        let class = self.classes.list(Listing { letters, negated });
        Ok(if or_end { Token::LetterOrEnd(class) } else { Token::Letter(class) })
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
            b'\\' => self.escape().ok_or_else(|| self.flaw(start, Fault::BadEscape))?,
            _ => byte,
        };
        if self.alphabet.has(letter) {
            return Ok(letter);
        }
        while matches!(self.peek(), Some(0x80..=0xBF)) {
            self.at += 1;
        }
        let fault = match byte {
            b'+' | b'?' | b'|' | b'(' => Fault::Operator(byte.into()),
            _ => Fault::Foreign(printable(&self.text[start..self.at]), self.alphabet),
        };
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

/// Whether `text` parts its elements with dashes, or ends in PROSITE's anchor.
fn is_prosite(text: &[u8]) -> bool {
    text.contains(&b'-')
        || text.ends_with(b">]")
        || matches!(text, [.., last, b'>'] if !last.is_ascii_digit() && !b", ".contains(last))
}

/// The dashes and the spaces that `text` starts with, in bytes. Word processors and web pages have
/// several of each, some of them invisible.
fn separator_length(text: &[u8]) -> usize {
    if text.first().is_none_or(u8::is_ascii_alphabetic) {
        return 0;
    }
    let is_separator = |character: char| {
        character.is_whitespace()
            || matches!(
                character,
                '-' | '\u{AD}' | '\u{200B}'..='\u{2015}' | '\u{2060}' | '\u{2212}' | '\u{FEFF}'
            )
    };
    let mut length = 0;
    while let Some(chunk) = text[length..text.len().min(length + 4)].utf8_chunks().next()
        && let Some(character) =
            chunk.valid().chars().next().filter(|&character| is_separator(character))
    {
        length += character.len_utf8();
    }
    length
}

fn closing(open: u8) -> u8 {
    if open == b'(' { b')' } else { b'}' }
}
