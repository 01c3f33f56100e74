//! FASTQ, wrapped or not. A quality line may start with `@`, so only their number tells where the
//! qualities end.

use super::Grammar;
use super::cursor::{Cursor, WholeRecord};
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
            cursor.take_records(usual_record);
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
            self.qualities += line.iter().filter(|&&byte| byte > b' ').count() as u64;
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

/// The record at `start`, if it has the usual form: four lines that end in LF, with no blanks among
/// the letters or the qualities. The state machine reads these the same, but takes twice as long.
#[inline]
fn usual_record(bytes: &[u8], start: usize, blanks: &mut &[u32]) -> Option<WholeRecord> {
    let mut next_blank =
        || blanks.split_off_first().map(|&index| (index as usize, bytes[index as usize]));
    // Returns the first blank of a line and its newline.
    let mut line = || {
        let (first, mut last) = next_blank().map(|blank| (blank.0, blank))?;
        while last.1 == b' ' {
            last = next_blank()?;
        }
        (last.1 == b'\n').then_some((first, last.0))
    };
    let ((name_end, header), letters, (_, separator), qualities) =
        (line()?, line()?, line()?, line()?);
    let is_usual = bytes[start] == b'@'
        && name_end > start + 1
        && (letters.0, qualities.0) == (letters.1, qualities.1)
        && bytes[letters.1 + 1] == b'+'
        && letters.1 - header == qualities.1 - separator;
    is_usual.then(|| WholeRecord {
        name: start + 1..name_end,
        letters: header + 1..letters.1,
        end: qualities.1 + 1,
    })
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
