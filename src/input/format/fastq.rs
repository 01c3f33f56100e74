//! FASTQ, wrapped or not. A quality line may start with `@`, so only their number tells where the
//! qualities end.

use super::cursor::{Cursor, WholeRecord};
use super::grammar::Grammar;
use crate::input::damage::Cause;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum FastqState {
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
    state: FastqState,
    letters: u64,
    qualities: u64,
    /// The qualities on the whole lines so far.
    earlier_qualities: u64,
}

impl Fastq {
    /// Reads on in one record, from the state that it is in. Returns whether it has ended.
    #[inline]
    fn read_record(&mut self, cursor: &mut Cursor<'_>) -> Result<bool, Cause> {
        if self.state == FastqState::Between {
            cursor.kernels().accelerate(
                #[inline(always)]
                || take_usual_records(cursor),
            );
            match cursor.skip_invisible()? {
                Some(b'@') => cursor.open(),
                Some(_) => return Err(Cause::NoHeader),
                None => return Ok(false),
            }
            cursor.advance();
            *self = Self { state: FastqState::Name, ..Self::default() };
        }
        if self.state == FastqState::Name && cursor.read_name()? {
            cursor.end_name();
            self.state = FastqState::Remark;
        }
        if self.state == FastqState::Remark && cursor.skip_to_line_end() {
            self.state = FastqState::Letters;
        }
        if self.state == FastqState::Letters {
            match cursor.copy_letters(&mut self.letters)? {
                Some(b'+') => self.state = FastqState::Separator,
                Some(b'@') => return Err(Cause::NoQualities),
                Some(byte) => return Err(Cause::Stray(byte)),
                None => {}
            }
        }
        if self.state == FastqState::Separator && cursor.take_line().1 {
            cursor.count_line();
            self.state = FastqState::Qualities;
        }
        while self.state == FastqState::Qualities {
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
        self.state = FastqState::Between;
        Ok(())
    }
}

/// Takes records for as long as they have the usual form: four lines that end in LF, with no blanks
/// among the letters or the qualities. The state machine reads these the same, but takes twice as long.
#[inline(always)]
fn take_usual_records(cursor: &mut Cursor<'_>) {
    let (mut blanks, mut last) = (cursor.blanks(), None);
    while let Some((bytes, start)) = cursor.bytes_and_index()
        && let Some(record) = usual_record(bytes, start, &mut blanks)
        && cursor.take_record(&record)
    {
        last = Some(record);
    }
    if let Some(record) = last {
        cursor.remember(&record);
    }
}

/// The indices of a line's first blank and of its newline.
struct LineBlanks {
    first: usize,
    newline: usize,
}

/// Takes the `blanks` of one line, unless one is neither a space nor LF.
#[inline(always)]
fn usual_line(bytes: &[u8], blanks: &mut &[u32]) -> Option<LineBlanks> {
    let first = *blanks.split_off_first()? as usize;
    let mut newline = first;
    while bytes[newline] == b' ' {
        newline = *blanks.split_off_first()? as usize;
    }
    (bytes[newline] == b'\n').then_some(LineBlanks { first, newline })
}

#[inline(always)]
fn usual_record(bytes: &[u8], start: usize, blanks: &mut &[u32]) -> Option<WholeRecord> {
    let header = usual_line(bytes, blanks)?;
    let letters = usual_line(bytes, blanks)?;
    let separator = usual_line(bytes, blanks)?;
    let qualities = usual_line(bytes, blanks)?;
    let is_usual = bytes[start] == b'@'
        && header.first > start + 1
        && letters.first == letters.newline
        && qualities.first == qualities.newline
        && bytes[letters.newline + 1] == b'+'
        && letters.newline - header.newline == qualities.newline - separator.newline;
    is_usual.then(|| WholeRecord {
        name: start + 1..header.first,
        letters: header.newline + 1..letters.newline,
        end: qualities.newline + 1,
        lines: 4,
    })
}

impl Grammar for Fastq {
    fn read(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause> {
        while self.read_record(cursor)? {}
        Ok(())
    }

    fn finish(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause> {
        match self.state {
            FastqState::Between => Ok(()),
            FastqState::Qualities => self.close(cursor),
            FastqState::Separator if self.letters == 0 => self.close(cursor),
            _ => Err(Cause::Unfinished("its qualities")),
        }
    }
}
