//! Assembly graphs. Each segment is a record: `S`, a name, in GFA 2 a length, and the letters.

use super::cursor::Cursor;
use super::grammar::Grammar;
use crate::input::damage::Cause;
use crate::warning::Warning;

/// Whether `line` is one that a GFA file may start with: its header, a segment or a link.
pub fn is_gfa_line(line: &[u8]) -> bool {
    let fields: Vec<_> = line.split(|&byte| byte == b'\t').collect();
    let is_number = |field: &[u8]| field.iter().all(u8::is_ascii_digit);
    let is_dna = |field: &[u8]| {
        field == b"*"
            || !field.is_empty()
                && field.iter().all(|byte| b"acgtunryswkmbdhv".contains(&(byte | 0x20)))
    };
    match fields[..] {
        [b"H", [_, _, b':', _, b':', ..], ..] | [b"L", _, b"+" | b"-", _, b"+" | b"-", ..] => true,
        [b"S", _, length, letters, ..] if is_number(length) => is_dna(letters),
        [b"S", _, letters, ..] => is_dna(letters),
        _ => false,
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum GfaState {
    #[default]
    LineStart,
    OtherLine,
    /// After the `S`.
    Type,
    Name,
    /// In the tabs, and the length, before the letters.
    Length,
    Letters,
    Tags,
    LineEnd,
}

#[derive(Default)]
pub struct Gfa {
    state: GfaState,
}

impl Gfa {
    /// Takes one step. Returns the next state, or `None` once the bytes have run out.
    fn step(&self, cursor: &mut Cursor<'_>) -> Result<Option<GfaState>, Cause> {
        use GfaState::*;
        Ok(match self.state {
            LineStart => match cursor.skip_invisible()? {
                Some(b'S') => {
                    cursor.open();
                    cursor.advance();
                    Some(Type)
                }
                Some(b'A'..=b'Z' | b'a'..=b'z' | b'#') => Some(OtherLine),
                Some(_) => return Err(Cause::NoRecords("'S'")),
                None => None,
            },
            OtherLine => cursor.skip_to_line_end().then_some(LineStart),
            Type => match cursor.peek() {
                Some(b'\t') => Some(Name),
                Some(_) => return Err(Cause::ShortSegment),
                None => None,
            },
            Name => cursor.read_name()?.then(|| {
                cursor.end_name();
                Length
            }),
            Length => match cursor.peek() {
                Some(b'\t' | b'0'..=b'9') => {
                    cursor.advance();
                    Some(Length)
                }
                Some(b'*') => {
                    cursor.warn(|record| Warning::SegmentWithoutLetters { record });
                    Some(Tags)
                }
                Some(b'\r' | b'\n' | b' ') => return Err(Cause::ShortSegment),
                Some(_) => Some(Letters),
                None => None,
            },
            Letters => cursor.copy_field(&mut 0)?.then_some(Tags),
            Tags => cursor.skip_to_line_end().then_some(LineEnd),
            LineEnd => cursor.peek().map(|byte| {
                if matches!(byte, b'\r' | b'\n') {
                    cursor.advance();
                }
                if byte == b'\r' {
                    return LineEnd;
                }
                cursor.close();
                LineStart
            }),
        })
    }
}

impl Grammar for Gfa {
    fn read(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause> {
        while let Some(state) = self.step(cursor)? {
            self.state = state;
        }
        Ok(())
    }

    fn finish(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause> {
        match self.state {
            GfaState::LineStart | GfaState::OtherLine => {}
            GfaState::Letters | GfaState::Tags | GfaState::LineEnd => cursor.close(),
            _ => return Err(Cause::Unfinished("its letters")),
        }
        Ok(())
    }
}
