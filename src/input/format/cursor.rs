//! The steps that every parser takes: over bytes, and into a block.

use std::ops::Range;

use memchr::{memchr, memchr2, memchr3};

use super::preview::Preview;
use crate::alphabet::Alphabet;
use crate::input::block::Block;
use crate::input::damage::Cause;
use crate::input::layout::Layout;
use crate::options::InputFormat;
use crate::vector::{ByteKind, Copied, Kernels, copy_plain_letters};
use crate::warning::Warning;

const LONGEST_NAME: usize = 64 << 10;

/// What a cursor keeps from one parcel to the next.
pub struct Bookmark {
    kernels: Kernels,
    /// The byte by which lines are counted.
    newline: u8,
    alphabet: Option<Alphabet>,
    /// The letters that are dropped where they end a record.
    pub stops: &'static [u8],
    ungap: bool,
    warns_of_gaps: bool,
    pub line: u64,
    /// The name of the latest record, or as much of it as has been read.
    name: Vec<u8>,
    /// The rest of a character that is being passed over.
    mark: &'static [u8],
}

impl Bookmark {
    pub fn new(layout: &Layout, kernels: Kernels) -> Self {
        let has_stops =
            layout.alphabet == Some(Alphabet::Protein) && layout.format != InputFormat::Text;
        Self {
            kernels,
            newline: layout.newline,
            alphabet: layout.alphabet,
            stops: if has_stops { b"*." } else { b"" },
            ungap: layout.ungap,
            warns_of_gaps: layout.alphabet == Some(Alphabet::Dna) && !layout.ungap,
            line: layout.lines_before + 1,
            name: Vec::new(),
            mark: &[],
        }
    }

    pub fn record(&self) -> Option<Vec<u8>> {
        (!self.name.is_empty()).then(|| self.name.clone())
    }
}

/// Where the parts of a record lie in a parcel.
pub struct WholeRecord {
    pub name: Range<usize>,
    pub letters: Range<usize>,
    pub end: usize,
    pub lines: u64,
}

pub struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
    /// What is left of the [`Preview`].
    first_letters: Option<Copied>,
    blanks: &'a [u32],
    block: &'a mut Block,
    bookmark: &'a mut Bookmark,
}

impl<'a> Cursor<'a> {
    pub fn new(
        bytes: &'a [u8],
        preview: &'a Preview,
        block: &'a mut Block,
        bookmark: &'a mut Bookmark,
    ) -> Self {
        Self {
            bytes,
            at: 0,
            first_letters: preview.letters,
            blanks: &preview.blanks,
            block,
            bookmark,
        }
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.bytes.get(self.at).copied()
    }

    /// Passes over one byte.
    #[inline]
    pub fn advance(&mut self) {
        self.bookmark.line += u64::from(self.peek() == Some(self.bookmark.newline));
        self.at += 1;
    }

    /// Passes over at most `count` bytes, and returns how many.
    pub fn skip_bytes(&mut self, count: usize) -> usize {
        let count = count.min(self.bytes.len() - self.at);
        (0..count).for_each(|_| self.advance());
        count
    }

    /// Moves to the CR or LF that ends the line. Returns whether that is in these bytes.
    #[inline]
    pub fn skip_to_line_end(&mut self) -> bool {
        let end = memchr2(b'\n', b'\r', &self.bytes[self.at..]);
        self.at = end.map_or(self.bytes.len(), |end| self.at + end);
        end.is_some()
    }

    /// The same, while `line` takes what is passed, up to `most` bytes in all.
    pub fn read_to_line_end(&mut self, line: &mut Vec<u8>, most: usize) -> bool {
        let start = self.at;
        let has_ended = self.skip_to_line_end();
        line.extend(self.bytes[start..self.at].iter().take(most - line.len()));
        has_ended
    }

    /// The rest of the line with its newline, or as much as is here, and whether that is all.
    /// The line's number moves on only with [`Self::count_line`].
    #[inline]
    pub fn take_line(&mut self) -> (&'a [u8], bool) {
        let rest = &self.bytes[self.at..];
        let end = memchr(self.bookmark.newline, rest);
        let line = &rest[..end.map_or(rest.len(), |end| end + 1)];
        self.at += line.len();
        (line, end.is_some())
    }

    #[inline]
    pub fn count_line(&mut self) {
        self.bookmark.line += 1;
    }

    /// Passes over white space and the invisible marks that editors leave: a byte order mark, a
    /// no-break space, Ctrl-Z. Returns the byte after them, if that is here.
    #[inline]
    pub fn skip_invisible(&mut self) -> Result<Option<u8>, Cause> {
        while let Some(byte) = self.peek() {
            self.bookmark.mark = match (self.bookmark.mark, byte) {
                ([expected, rest @ ..], _) if byte == *expected => rest,
                ([_, ..], _) => return Err(Cause::Stray(byte)),
                (_, 0xEF) => b"\xBB\xBF",
                (_, 0xC2) => b"\xA0",
                (_, b'\t'..=b'\r' | b' ' | 0x1A) => b"",
                _ => return Ok(Some(byte)),
            };
            self.advance();
        }
        Ok(None)
    }

    /// Adds letters to the open record, and their number to `count`. Returns the first byte that
    /// has no place in a sequence, if that is here.
    #[inline]
    pub fn copy_letters(&mut self, count: &mut u64) -> Result<Option<u8>, Cause> {
        loop {
            if self.bookmark.mark.is_empty() {
                let copied =
                    self.first_letters.take().filter(|_| self.at == 0).unwrap_or_else(|| {
                        self.bookmark.kernels.copy_letters(
                            &self.bytes[self.at..],
                            self.block.room(),
                            self.bookmark.newline,
                        )
                    });
                self.block.add(copied.written);
                self.at += copied.read;
                self.bookmark.line += copied.newlines as u64;
                *count += copied.written as u64;
            }
            let before = self.at;
            match self.skip_invisible()? {
                Some(b'-' | b'.') => *count += self.take_alignment_gaps(),
                Some(_) if self.at > before => {}
                next => return Ok(next),
            }
        }
    }

    /// Like [`Self::copy_letters`], up to the end of a tab-separated field. Returns whether that
    /// is here.
    pub fn copy_field(&mut self, count: &mut u64) -> Result<bool, Cause> {
        let all = self.bytes;
        let end = memchr3(b'\t', b'\n', b'\r', &all[self.at..]);
        self.bytes = &all[..end.map_or(all.len(), |end| self.at + end)];
        let stray = self.copy_letters(count);
        self.bytes = all;
        stray?.map_or(Ok(end.is_some()), |byte| Err(Cause::Stray(byte)))
    }

    /// Keeps or drops a run of `-` and `.`, and returns its length.
    fn take_alignment_gaps(&mut self) -> u64 {
        let rest = &self.bytes[self.at..];
        let count =
            rest.iter().take_while(|&&byte| ByteKind::of(byte) == ByteKind::AlignmentGap).count();
        if !self.bookmark.ungap {
            self.block.room()[..count].copy_from_slice(&rest[..count]);
            self.block.add(count);
        }
        if self.bookmark.warns_of_gaps {
            self.bookmark.warns_of_gaps = false;
            self.warn(|_| Warning::AlignmentGaps);
        }
        self.at += count;
        count as u64
    }

    /// Adds the warning that `about` makes of the record's name.
    pub fn warn(&mut self, about: impl FnOnce(Vec<u8>) -> Warning) {
        self.block.warnings.push(about(self.bookmark.name.clone()));
    }

    pub fn kernels(&self) -> Kernels {
        self.bookmark.kernels
    }

    /// The alphabet of the search.
    pub fn alphabet(&self) -> Option<Alphabet> {
        self.bookmark.alphabet
    }

    pub fn copy_bytes(&mut self) {
        let rest = &self.bytes[self.at..];
        self.block.room()[..rest.len()].copy_from_slice(rest);
        self.block.add(rest.len());
        self.at = self.bytes.len();
    }

    /// All bytes of the parcel, and the index of the next; unless that is inside a character.
    #[inline]
    pub fn bytes_and_index(&self) -> Option<(&'a [u8], usize)> {
        self.bookmark.mark.is_empty().then_some((self.bytes, self.at))
    }

    /// The previewed indices of the blanks that are still to come.
    #[inline]
    pub fn blanks(&self) -> &'a [u32] {
        &self.blanks[self.blanks.partition_point(|&blank| (blank as usize) < self.at)..]
    }

    /// Takes a record that starts at the next byte, unless its name or its letters need a look.
    #[inline(always)]
    pub fn take_record(&mut self, record: &WholeRecord) -> bool {
        let letters = &self.bytes[record.letters.clone()];
        if record.name.len() > LONGEST_NAME || !copy_plain_letters(letters, self.block.room()) {
            return false;
        }
        let name = &self.bytes[record.name.clone()];
        self.block.add_record(name, letters.len(), self.at..record.end);
        self.bookmark.line += record.lines;
        self.at = record.end;
        true
    }

    /// Makes errors name `record`, which was the last to be taken whole.
    pub fn remember(&mut self, record: &WholeRecord) {
        self.bytes[record.name.clone()].clone_into(&mut self.bookmark.name);
    }

    /// Opens a record that starts at the next byte.
    #[inline]
    pub fn open(&mut self) {
        self.block.open(self.at);
        self.bookmark.name.clear();
    }

    pub fn open_unnamed(&mut self) {
        self.open();
        self.end_name();
    }

    /// Reads on in the first word of the line. Returns whether it has ended.
    #[inline]
    pub fn read_name(&mut self) -> Result<bool, Cause> {
        while self.bookmark.name.is_empty() && matches!(self.peek(), Some(b' ' | b'\t')) {
            self.at += 1;
        }
        let rest = &self.bytes[self.at..];
        let end = rest.iter().position(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
        let word = &rest[..end.unwrap_or(rest.len())];
        if self.bookmark.name.len() + word.len() > LONGEST_NAME {
            return Err(Cause::LongName(LONGEST_NAME));
        }
        self.bookmark.name.extend_from_slice(word);
        self.at += word.len();
        Ok(end.is_some())
    }

    /// Gives the open record the name read so far.
    #[inline]
    pub fn end_name(&mut self) {
        self.block.set_name(&self.bookmark.name);
    }

    /// Drops `mark` from the end of the name read so far.
    pub fn trim_name(&mut self, mark: u8) {
        self.bookmark.name.pop_if(|last| *last == mark);
    }

    /// Closes the open record before the next byte.
    #[inline]
    pub fn close(&mut self) {
        self.block.close(self.at, self.bookmark.stops);
    }
}
