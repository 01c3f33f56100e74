//! The start of a stream, read ahead to tell what it is.

use std::io::{self, ErrorKind};
use std::ops::Range;

use super::stream::{Parcel, Plain, Stream};
use crate::encoding::Utf16;

/// How much of a line is read to tell what it is.
pub const LINE_SAMPLE: usize = 1 << 10;
/// The most bytes that are kept to tell what a stream is.
pub const LONGEST_HEAD: usize = 16 << 20;

/// A stream whose first bytes can be looked at before it is fetched from its start.
pub struct Head<'a> {
    pub bytes: Vec<u8>,
    /// How many bytes before those have been dropped.
    pub dropped: usize,
    replayed: usize,
    rest: Option<Box<dyn Stream + 'a>>,
    /// The error that ended the stream early; it is given after the bytes before it.
    cut: Option<io::Error>,
}

impl<'a> Head<'a> {
    pub fn new(stream: Box<dyn Stream + 'a>) -> Self {
        Self { bytes: Vec::new(), dropped: 0, replayed: 0, rest: Some(stream), cut: None }
    }

    /// Adds to `bytes`, unless the stream is at its end.
    pub fn grow(&mut self) -> io::Result<bool> {
        let Some(rest) = &mut self.rest else { return Ok(false) };
        let mut parcel = Parcel::default();
        match rest.fetch(&mut parcel, 16 << 10).and_then(|more| parcel.unpack().map(|()| more)) {
            Ok(true) => self.bytes.extend(parcel.bytes()),
            Ok(false) => self.rest = None,
            // What precedes a cut is sound, and tells where the cut is.
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
                (self.rest, self.cut) = (None, Some(error))
            }
            Err(error) => return Err(error),
        }
        Ok(self.rest.is_some())
    }

    /// Grows `bytes` to `length`, or as far as the stream goes.
    pub fn grow_to(&mut self, length: usize) -> io::Result<()> {
        while self.bytes.len() < length && self.grow()? {}
        Ok(())
    }

    /// The line that starts at `start`, without its end, or the first [`LINE_SAMPLE`] bytes of it.
    pub fn line_at(&mut self, start: usize) -> io::Result<Range<usize>> {
        loop {
            let line = &self.bytes[start..self.bytes.len().min(start + LINE_SAMPLE)];
            let (length, end) = (line.len(), memchr::memchr2(b'\n', b'\r', line));
            if end.is_some() || length == LINE_SAMPLE || !self.grow()? {
                return Ok(start..start + end.unwrap_or(length));
            }
        }
    }

    /// Drops the first `count` bytes from the stream, and returns how many lines they held.
    pub fn drop_first(&mut self, count: usize) -> u64 {
        self.dropped += count;
        memchr::memchr_iter(b'\n', self.bytes.drain(..count).as_slice()).count() as u64
    }

    /// Turns the stream into UTF-8 if it is UTF-16, and says whether it was.
    pub fn decode_utf16(&mut self) -> io::Result<bool> {
        self.grow_to(Utf16::SIGNATURE)?;
        let Some(decoder) = Utf16::detect(&self.bytes) else { return Ok(false) };
        let empty = Self::new(Box::new(Plain(io::empty())));
        let stream = Box::new(std::mem::replace(self, empty));
        self.rest = Some(Box::new(Decoded { stream, decoder }));
        Ok(true)
    }
}

impl Stream for Head<'_> {
    fn fetch(&mut self, parcel: &mut Parcel, size: usize) -> io::Result<bool> {
        if let unread @ [_, ..] = &self.bytes[self.replayed..] {
            parcel.set(&unread[..size.min(unread.len())]);
            self.replayed += parcel.bytes().len();
            return Ok(true);
        }
        match &mut self.rest {
            Some(rest) => rest.fetch(parcel, size),
            None => self.cut.take().map_or(Ok(false), Err),
        }
    }
}

/// A stream of UTF-16, as UTF-8.
struct Decoded<'a> {
    stream: Box<dyn Stream + 'a>,
    decoder: Utf16,
}

impl Stream for Decoded<'_> {
    fn fetch(&mut self, parcel: &mut Parcel, size: usize) -> io::Result<bool> {
        if !self.stream.fetch(parcel, size)? {
            let cut =
                || io::Error::new(ErrorKind::UnexpectedEof, "a UTF-16 character is not whole");
            return if self.decoder.is_whole() { Ok(false) } else { Err(cut()) };
        }
        parcel.unpack()?;
        let mut text = Vec::new();
        self.decoder.decode(parcel.bytes(), &mut text);
        parcel.clear();
        parcel.set(&text);
        Ok(true)
    }
}
