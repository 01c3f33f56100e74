//! The steps that every parser takes: over bytes, and into a block.

use std::ops::Range;

use memchr::{memchr, memchr2};

use super::Preview;
use crate::input::block::Block;
use crate::input::damage::Cause;
use crate::vector::{Copied, Kernels};

const LONGEST_NAME: usize = 64 << 10;

/// What a cursor keeps from one parcel to the next.
pub struct Place {
    kernels: Kernels,
    /// The byte by which lines are counted.
    newline: u8,
    /// The letter that lies beyond a record's end, if it comes last.
    pub stop: Option<u8>,
    pub line: u64,
    /// The name of the latest record, or as much of it as has been read.
    name: Vec<u8>,
    /// The rest of a character that is being passed over.
    mark: &'static [u8],
}

impl Place {
    pub fn new(kernels: Kernels, newline: u8, stop: Option<u8>) -> Self {
        Self { kernels, newline, stop, line: 1, name: Vec::new(), mark: &[] }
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
}

pub struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
    /// What is left of the [`Preview`].
    first_letters: Option<Copied>,
    blanks: &'a [u32],
    block: &'a mut Block,
    place: &'a mut Place,
}

impl<'a> Cursor<'a> {
    pub fn new(
        bytes: &'a [u8],
        preview: &'a Preview,
        block: &'a mut Block,
        place: &'a mut Place,
    ) -> Self {
        Self { bytes, at: 0, first_letters: preview.letters, blanks: &preview.blanks, block, place }
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.bytes.get(self.at).copied()
    }

    /// Passes over one byte.
    #[inline]
    pub fn advance(&mut self) {
        self.place.line += u64::from(self.peek() == Some(self.place.newline));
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

    /// The rest of the line with its newline, or as much as is here, and whether that is all.
    /// The line's number moves on only with [`Self::count_line`].
    #[inline]
    pub fn take_line(&mut self) -> (&'a [u8], bool) {
        let rest = &self.bytes[self.at..];
        let end = memchr(self.place.newline, rest);
        let line = &rest[..end.map_or(rest.len(), |end| end + 1)];
        self.at += line.len();
        (line, end.is_some())
    }

    #[inline]
    pub fn count_line(&mut self) {
        self.place.line += 1;
    }

    /// Passes over white space and the invisible marks that editors leave: a byte order mark, a
    /// no-break space, Ctrl-Z. Returns the byte after them, if that is here.
    #[inline]
    pub fn skip_invisible(&mut self) -> Result<Option<u8>, Cause> {
        while let Some(byte) = self.peek() {
            self.place.mark = match (self.place.mark, byte) {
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
            if self.place.mark.is_empty() {
                let copied =
                    self.first_letters.take().filter(|_| self.at == 0).unwrap_or_else(|| {
                        self.place.kernels.copy_letters(
                            &self.bytes[self.at..],
                            self.block.room(),
                            self.place.newline,
                        )
                    });
                self.block.add(copied.written);
                self.at += copied.read;
                self.place.line += copied.newlines as u64;
                *count += copied.written as u64;
            }
            let before = self.at;
            match self.skip_invisible()? {
                Some(_) if self.at > before => {}
                next => return Ok(next),
            }
        }
    }

    pub fn copy_bytes(&mut self) {
        let rest = &self.bytes[self.at..];
        self.block.room()[..rest.len()].copy_from_slice(rest);
        self.block.add(rest.len());
        self.at = self.bytes.len();
    }

    /// Takes whole records for as long as `recognise` finds one of four lines. It is given the
    /// bytes, the index to start at, and the blanks from there on, of which it drops those that it
    /// passes.
    #[inline]
    pub fn take_records(
        &mut self,
        recognise: impl Fn(&[u8], usize, &mut &[u32]) -> Option<WholeRecord>,
    ) {
        let (bytes, &Place { kernels, newline, mark, .. }) = (self.bytes, &*self.place);
        let mut blanks =
            &self.blanks[self.blanks.partition_point(|&blank| (blank as usize) < self.at)..];
        let mut last_name = None;
        while mark.is_empty()
            && let Some(WholeRecord { name, letters, end }) = recognise(bytes, self.at, &mut blanks)
            && name.len() <= LONGEST_NAME
            && kernels.copy_letters(&bytes[letters.start..], self.block.room(), newline).written
                == letters.len()
        {
            self.block.open(self.at);
            self.block.set_name(&bytes[name.clone()]);
            self.block.add(letters.len());
            self.block.close(end, self.place.stop);
            self.place.line += 4;
            (self.at, last_name) = (end, Some(name));
        }
        last_name.into_iter().for_each(|name| bytes[name].clone_into(&mut self.place.name));
    }

    /// Opens a record that starts at the next byte.
    #[inline]
    pub fn open(&mut self) {
        self.block.open(self.at);
        self.place.name.clear();
    }

    pub fn open_unnamed(&mut self) {
        self.open();
        self.end_name();
    }

    /// Reads on in the first word of the line. Returns whether it has ended.
    #[inline]
    pub fn read_name(&mut self) -> Result<bool, Cause> {
        while self.place.name.is_empty() && matches!(self.peek(), Some(b' ' | b'\t')) {
            self.at += 1;
        }
        let rest = &self.bytes[self.at..];
        let end = rest.iter().position(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
        let word = &rest[..end.unwrap_or(rest.len())];
        if self.place.name.len() + word.len() > LONGEST_NAME {
            return Err(Cause::LongName(LONGEST_NAME));
        }
        self.place.name.extend_from_slice(word);
        self.at += word.len();
        Ok(end.is_some())
    }

    /// Gives the open record the name read so far.
    #[inline]
    pub fn end_name(&mut self) {
        self.block.set_name(&self.place.name);
    }

    /// Drops `mark` from the end of the name read so far.
    pub fn trim_name(&mut self, mark: u8) {
        self.place.name.pop_if(|last| *last == mark);
    }

    /// Closes the open record before the next byte.
    #[inline]
    pub fn close(&mut self) {
        self.block.close(self.at, self.place.stop);
    }
}
