//! FASTA, and a bare sequence, which is FASTA without its header.

use super::cursor::Cursor;
use super::grammar::Grammar;
use crate::input::damage::Cause;

#[derive(Clone, Copy, PartialEq, Eq)]
enum FastaState {
    Start,
    Name,
    /// The rest of a header, or a `;` comment.
    Remark,
    Letters,
}

pub struct Fasta {
    state: FastaState,
    has_headers: bool,
}

impl Fasta {
    pub fn with_headers() -> Self {
        Self { state: FastaState::Start, has_headers: true }
    }

    pub fn without_headers() -> Self {
        Self { state: FastaState::Start, has_headers: false }
    }

    /// Takes one step. Returns the next state, or `None` once the bytes have run out.
    #[inline]
    fn step(&self, cursor: &mut Cursor<'_>) -> Result<Option<FastaState>, Cause> {
        let open = |cursor: &mut Cursor<'_>| {
            cursor.open();
            cursor.advance();
            Some(FastaState::Name)
        };
        Ok(match self.state {
            FastaState::Start if !self.has_headers => cursor.peek().map(|_| {
                cursor.open_unnamed();
                FastaState::Letters
            }),
            FastaState::Start => match cursor.skip_invisible()? {
                Some(b'>') => open(cursor),
                Some(_) => return Err(Cause::NoRecords("'>'")),
                None => None,
            },
            FastaState::Name => cursor.read_name()?.then(|| {
                cursor.end_name();
                FastaState::Remark
            }),
            FastaState::Remark => cursor.skip_to_line_end().then_some(FastaState::Letters),
            FastaState::Letters => match cursor.copy_letters(&mut 0)? {
                // Also in mid-line, where `cat` joined a file that lacks its last newline.
                Some(b'>') if self.has_headers => {
                    cursor.close();
                    open(cursor)
                }
                Some(b';') => Some(FastaState::Remark),
                Some(byte) => return Err(Cause::Stray(byte)),
                None => None,
            },
        })
    }
}

impl Grammar for Fasta {
    fn read(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause> {
        while let Some(state) = self.step(cursor)? {
            self.state = state;
        }
        Ok(())
    }

    fn finish(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause> {
        if self.state == FastaState::Name {
            cursor.end_name();
        }
        if self.state != FastaState::Start {
            cursor.close();
        }
        Ok(())
    }
}
