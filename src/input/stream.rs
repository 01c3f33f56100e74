//! Streams of bytes, fetched by one thread at a time and then unpacked by all side by side.

use std::io::{self, ErrorKind, Read};

use super::damage::Damage;
use super::gzip::Inflater;
use super::mapping::Window;
use crate::encoding::Utf16;

pub trait Stream: Send {
    /// Fills the empty `parcel` with about `size` bytes, or fewer rather than wait for more.
    /// Returns `false` at the end.
    fn fetch(&mut self, parcel: &mut Parcel, size: usize) -> io::Result<bool>;
}

/// The bytes of one fetch.
#[derive(Default)]
pub struct Parcel {
    buffer: Vec<u8>,
    filled: usize,
    /// Whole BGZF blocks, which [`Self::unpack`] turns into bytes.
    pub(super) packed: Vec<u8>,
    inflater: Option<Inflater>,
    /// Part of a mapped file, in place of `buffer`.
    pub(super) window: Option<Window>,
}

impl Parcel {
    pub fn clear(&mut self) {
        self.filled = 0;
        self.packed.clear();
        self.window = None;
    }

    /// On an error, the parcel holds the bytes before the damage.
    pub fn unpack(&mut self) -> io::Result<()> {
        if self.packed.is_empty() {
            return Ok(());
        }
        self.inflater.get_or_insert_default().inflate(
            &self.packed,
            &mut self.buffer,
            &mut self.filled,
        )
    }

    /// The bytes, which can be trusted only if [`Self::check`] passes after they were read.
    pub fn bytes(&self) -> &[u8] {
        self.window.as_ref().map_or(&self.buffer[..self.filled], Window::bytes)
    }

    pub fn check(&self) -> Result<(), Damage> {
        self.window.as_ref().map_or(Ok(()), Window::check)
    }

    pub(super) fn set(&mut self, bytes: &[u8]) {
        self.buffer.clear();
        self.buffer.extend(bytes);
        self.filled = bytes.len();
    }
}

/// A reader, of which each fetch is one read.
pub struct Plain<R>(pub R);

impl<R: Read + Send> Stream for Plain<R> {
    fn fetch(&mut self, parcel: &mut Parcel, size: usize) -> io::Result<bool> {
        if parcel.buffer.len() < size {
            parcel.buffer = vec![0; size];
        }
        parcel.filled = self.0.read(&mut parcel.buffer[..size])?;
        Ok(parcel.filled > 0)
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

/// A stream whose first bytes can be looked at before it is fetched from its start.
pub struct Head<'a> {
    pub bytes: Vec<u8>,
    replayed: usize,
    rest: Option<Box<dyn Stream + 'a>>,
    /// The error that ended the stream early; it is given after the bytes before it.
    cut: Option<io::Error>,
}

impl<'a> Head<'a> {
    pub fn new(stream: Box<dyn Stream + 'a>) -> Self {
        Self { bytes: Vec::new(), replayed: 0, rest: Some(stream), cut: None }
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

    /// The error that ended the stream early, if one did.
    pub fn take_cut(&mut self) -> io::Result<()> {
        self.cut.take().map_or(Ok(()), Err)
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
            self.replayed += parcel.filled;
            return Ok(true);
        }
        match &mut self.rest {
            Some(rest) => rest.fetch(parcel, size),
            None => self.take_cut().map(|()| false),
        }
    }
}
