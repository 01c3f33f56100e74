//! FASTA, and a bare sequence, which is FASTA without its header.

use super::Grammar;
use super::cursor::Cursor;
use crate::input::damage::Cause;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Start,
    Name,
    /// The rest of a header, or a `;` comment.
    Remark,
    Letters,
}

pub struct Fasta {
    state: State,
    has_headers: bool,
}

impl Fasta {
    pub fn with_headers() -> Self {
        Self { state: State::Start, has_headers: true }
    }

    pub fn without_headers() -> Self {
        Self { state: State::Start, has_headers: false }
    }

    /// Takes one step. Returns the next state, or `None` once the bytes have run out.
    #[inline]
    fn step(&self, cursor: &mut Cursor<'_>) -> Result<Option<State>, Cause> {
        let open = |cursor: &mut Cursor<'_>| {
            cursor.open();
            cursor.advance();
            Some(State::Name)
        };
        Ok(match self.state {
            State::Start if !self.has_headers => cursor.peek().map(|_| {
                cursor.open_unnamed();
                State::Letters
            }),
            State::Start => match cursor.skip_invisible()? {
                Some(b'>') => open(cursor),
                Some(_) => return Err(Cause::NoRecords("'>'")),
                None => None,
            },
            State::Name => cursor.read_name()?.then(|| {
                cursor.end_name();
                State::Remark
            }),
            State::Remark => cursor.skip_to_line_end().then_some(State::Letters),
            State::Letters => match cursor.copy_letters(&mut 0)? {
                // Also in mid-line, where `cat` joined a file that lacks its last newline.
                Some(b'>') if self.has_headers => {
                    cursor.close();
                    open(cursor)
                }
                Some(b';') => Some(State::Remark),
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
        if self.state == State::Name {
            cursor.end_name();
        }
        if self.state != State::Start {
            cursor.close();
        }
        Ok(())
    }
}
