//! A buffered reader that can look ahead by any number of bytes.

use std::io::{self, BufRead, Read};

use super::progress::Progress;

/// A small first read keeps a tiny input cheap; later ones grow to this.
const LARGEST_READ: usize = 128 << 10;

pub const ALIGNMENT: usize = 64;

/// The first index of `buffer` on a cache line. Some AMD processors take five times as long to read
/// into a buffer that starts just past one, as a large allocation does.
pub fn aligned_start(buffer: &[u8]) -> usize {
    buffer.as_ptr().addr().wrapping_neg() % ALIGNMENT
}

pub struct Lookahead<'a> {
    reader: Box<dyn Read + Send + 'a>,
    buffer: Vec<u8>,
    /// The part of `buffer` that is read and not yet consumed.
    start: usize,
    end: usize,
    /// A terminal reports its end only once.
    is_at_end: bool,
    progress: Progress,
}

impl<'a> Lookahead<'a> {
    pub fn new(reader: Box<dyn Read + Send + 'a>, progress: Progress) -> Self {
        Self { reader, buffer: vec![0; 4 << 10], start: 0, end: 0, is_at_end: false, progress }
    }

    /// What is buffered, without waiting.
    pub fn buffered(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// At least `wanted` bytes, unless the input ends first.
    pub fn peek(&mut self, wanted: usize) -> io::Result<&[u8]> {
        while self.end - self.start < wanted && !self.is_at_end {
            let size = if self.end == self.buffer.len() { LARGEST_READ } else { self.buffer.len() };
            let mut buffer = std::mem::take(&mut self.buffer);
            buffer.resize(size.max(wanted + ALIGNMENT).max(buffer.len()), 0);
            let start = aligned_start(&buffer);
            buffer.copy_within(self.start..self.end, start);
            (self.start, self.end) = (start, start + self.end - self.start);
            let count = self.read_directly(&mut buffer[self.end..]);
            self.buffer = buffer;
            self.end += count?;
        }
        Ok(self.buffered())
    }

    fn read_directly(&mut self, target: &mut [u8]) -> io::Result<usize> {
        while !self.is_at_end {
            match self.reader.read(target) {
                Ok(0) => self.is_at_end = true,
                Ok(count) => {
                    self.progress.add(count);
                    return Ok(count);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(0)
    }
}

impl Read for Lookahead<'_> {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        if self.start == self.end && !target.is_empty() {
            return self.read_directly(target);
        }
        let count = self.buffered().read(target)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Lookahead<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek(1)
    }

    fn consume(&mut self, count: usize) {
        self.start += count;
    }
}
