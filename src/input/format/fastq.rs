//! FASTQ, wrapped or not. A quality line may start with `@`, so only their number tells where the
//! qualities end.

use super::Grammar;
use super::cursor::Cursor;
use crate::input::damage::Cause;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Between,
    Name,
    Remark,
    Letters,
    Separator,
    Qualities,
}

#[derive(Default)]
pub struct Fastq {
    state: State,
    letters: u64,
    qualities: u64,
    /// The qualities on the whole lines so far.
    earlier_qualities: u64,
}

impl Fastq {
    /// Reads on in one record, from the state that it is in. Returns whether it has ended.
    #[inline]
    fn read_record(&mut self, cursor: &mut Cursor<'_>) -> Result<bool, Cause> {
        if self.state == State::Between {
            match cursor.skip_invisible()? {
                Some(b'@') => cursor.open(),
                Some(_) => return Err(Cause::NoHeader),
                None => return Ok(false),
            }
            cursor.advance();
            *self = Self { state: State::Name, ..Self::default() };
        }
        if self.state == State::Name && cursor.read_name()? {
            cursor.end_name();
            self.state = State::Remark;
        }
        if self.state == State::Remark && cursor.skip_to_line_end() {
            self.state = State::Letters;
        }
        if self.state == State::Letters {
            match cursor.copy_letters(&mut self.letters)? {
                Some(b'+') => self.state = State::Separator,
                Some(b'@') => return Err(Cause::NoQualities),
                Some(byte) => return Err(Cause::Stray(byte)),
                None => {}
            }
        }
        if self.state == State::Separator && cursor.take_line().1 {
            cursor.count_line();
            self.state = State::Qualities;
        }
        while self.state == State::Qualities {
            // An empty record may lack its empty line of qualities.
            if self.letters == 0 && self.qualities == 0 && cursor.peek() == Some(b'@') {
                return self.close(cursor).map(|()| true);
            }
            let (line, is_whole) = cursor.take_line();
            self.qualities += count_qualities(line);
            if !is_whole {
                break;
            }
            let is_last = self.qualities >= self.letters;
            if is_last {
                self.close(cursor)?;
            }
            cursor.count_line();
            self.earlier_qualities = self.qualities;
            if is_last {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline]
    fn close(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause> {
        if self.qualities != self.letters {
            // A line that overshoots after others is most likely the next header.
            let overshoots = self.qualities > self.letters && self.earlier_qualities > 0;
            let qualities = if overshoots { self.earlier_qualities } else { self.qualities };
            return Err(Cause::WrongQualities { letters: self.letters, qualities });
        }
        cursor.close();
        self.state = State::Between;
        Ok(())
    }
}

/// The bytes of `line` that are not white space.
#[inline]
fn count_qualities(line: &[u8]) -> u64 {
    // Counting in bytes lets the compiler use whole vectors.
    let count =
        |chunk: &[u8]| u64::from(chunk.iter().map(|&byte| u8::from(byte > b' ')).sum::<u8>());
    line.chunks(128).map(count).sum()
}

impl Grammar for Fastq {
    fn read(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause> {
        while self.read_record(cursor)? {}
        Ok(())
    }

    fn finish(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause> {
        match self.state {
            State::Between => Ok(()),
            State::Qualities => self.close(cursor),
            State::Separator if self.letters == 0 => self.close(cursor),
            _ => Err(Cause::Unfinished("its qualities")),
        }
    }
}
