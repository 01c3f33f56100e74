//! Flat files: GenBank, EMBL and UniProt. A keyword at the start of a line opens a record, another
//! opens its sequence, and `//` closes it.

use super::cursor::Cursor;
use super::grammar::Grammar;
use crate::input::damage::Cause;

#[derive(Clone, Copy, PartialEq, Eq)]
enum FlatState {
    Between,
    /// In the first word of a line.
    Keyword,
    Name,
    /// In a line of annotation.
    Remark,
    /// In the line that opens the sequence.
    SequenceRemark,
    Letters,
    /// In the line that starts with `//`.
    Closing,
}

pub struct Flat {
    opens_record: &'static [u8],
    opens_sequence: &'static [u8],
    state: FlatState,
    keyword: Vec<u8>,
    is_named: bool,
}

impl Flat {
    pub fn new(opens_record: &'static [u8], opens_sequence: &'static [u8]) -> Self {
        Self {
            opens_record,
            opens_sequence,
            state: FlatState::Between,
            keyword: Vec::new(),
            is_named: false,
        }
    }

    /// Takes one step. Returns the next state, or `None` once the bytes have run out.
    fn step(&mut self, cursor: &mut Cursor<'_>) -> Result<Option<FlatState>, Cause> {
        Ok(match self.state {
            FlatState::Between => cursor.skip_invisible()?.map(|_| {
                cursor.open();
                self.is_named = false;
                FlatState::Keyword
            }),
            FlatState::Keyword => match cursor.peek() {
                Some(byte) if byte.is_ascii_whitespace() || self.keyword.len() > 16 => {
                    Some(self.after_keyword()?)
                }
                Some(byte) => {
                    self.keyword.push(byte);
                    cursor.advance();
                    Some(if self.keyword == b"//" {
                        self.after_keyword()?
                    } else {
                        FlatState::Keyword
                    })
                }
                None => None,
            },
            FlatState::Name => cursor.read_name()?.then(|| {
                cursor.trim_name(b';');
                cursor.end_name();
                FlatState::Remark
            }),
            FlatState::Remark => cursor.skip_to_line_end().then(|| {
                cursor.advance();
                FlatState::Keyword
            }),
            FlatState::SequenceRemark => cursor.skip_to_line_end().then_some(FlatState::Letters),
            FlatState::Letters => match cursor.copy_letters(&mut 0)? {
                Some(b'/') => Some(FlatState::Closing),
                Some(byte) => return Err(Cause::Stray(byte)),
                None => None,
            },
            FlatState::Closing => self.read_closing(cursor),
        })
    }

    fn after_keyword(&mut self) -> Result<FlatState, Cause> {
        let state = match (&self.keyword[..], self.is_named) {
            (keyword, false) if keyword == self.opens_record => FlatState::Name,
            (_, false) => {
                return Err(Cause::NoRecords(if self.opens_record == b"ID" {
                    "'ID'"
                } else {
                    "'LOCUS'"
                }));
            }
            (keyword, true) if keyword == self.opens_record => return Err(Cause::Unclosed),
            (keyword, true) if keyword == self.opens_sequence => FlatState::SequenceRemark,
            (b"//", true) => FlatState::Closing,
            _ => FlatState::Remark,
        };
        self.is_named = true;
        self.keyword.clear();
        Ok(state)
    }

    /// The record's bytes run to the end of the line, unless `cat` put the next record on it.
    fn read_closing(&mut self, cursor: &mut Cursor<'_>) -> Option<FlatState> {
        let byte = cursor.peek()?;
        let is_part = matches!(byte, b'/' | b' ' | b'\t' | b'\r' | b'\n');
        if is_part {
            cursor.advance();
        }
        if is_part && byte != b'\n' {
            return Some(FlatState::Closing);
        }
        cursor.close();
        Some(FlatState::Between)
    }
}

impl Grammar for Flat {
    fn read(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause> {
        while let Some(state) = self.step(cursor)? {
            self.state = state;
        }
        Ok(())
    }

    fn finish(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause> {
        match self.state {
            FlatState::Between => {}
            FlatState::Closing => cursor.close(),
            _ => return Err(Cause::Unfinished("its '//'")),
        }
        Ok(())
    }
}
