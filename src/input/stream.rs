//! Streams of bytes, fetched by one thread at a time and then unpacked by all side by side.

use std::io::{self, Read};

use super::bgzf::Inflater;
use super::damage::Damage;
use super::lookahead::{ALIGNMENT, aligned_start};
use super::mapping::Window;

pub trait Stream: Send {
    /// Fills the empty `parcel` with about `size` bytes, or fewer rather than wait for more.
    /// Returns `false` at the end.
    fn fetch(&mut self, parcel: &mut Parcel, size: usize) -> io::Result<bool>;
}

/// The bytes of one fetch.
#[derive(Default)]
pub struct Parcel {
    /// The bytes are `buffer[start..filled]`.
    buffer: Vec<u8>,
    start: usize,
    filled: usize,
    /// Whole BGZF blocks, which [`Self::unpack`] turns into bytes.
    pub(super) packed: Vec<u8>,
    inflater: Option<Inflater>,
    /// Part of a mapped file, in place of `buffer`.
    pub(super) window: Option<Window>,
}

impl Parcel {
    pub fn clear(&mut self) {
        (self.start, self.filled) = (0, 0);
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

    /// The bytes, which can be trusted only if [`Self::release`] passes after they were read.
    pub fn bytes(&self) -> &[u8] {
        self.window.as_ref().map_or(&self.buffer[self.start..self.filled], Window::bytes)
    }

    /// Lets go of mapped bytes, on the thread that read them, and says whether they were the file's.
    pub fn release(&mut self) -> Result<(), Damage> {
        self.window.take().as_ref().map_or(Ok(()), Window::check)
    }

    /// Copies mapped bytes, so that they can still be read after the release.
    pub fn keep(&mut self) -> Result<(), Damage> {
        let Some(window) = self.window.take() else { return Ok(()) };
        self.set(window.bytes());
        window.check()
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
        if parcel.buffer.len() < size + ALIGNMENT {
            parcel.buffer = vec![0; size + ALIGNMENT];
        }
        let start = aligned_start(&parcel.buffer);
        let count = self.0.read(&mut parcel.buffer[start..][..size])?;
        (parcel.start, parcel.filled) = (start, start + count);
        Ok(count > 0)
    }
}
