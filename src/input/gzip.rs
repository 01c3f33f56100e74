//! gzip, member after member. Members that are BGZF blocks state their length, so they are handed
//! on packed, for each thread to inflate its own.

use std::io::{self, BufRead, ErrorKind};

use sirocco::Format;
use sirocco::inflate::Decoder;

use super::lookahead::Lookahead;
use super::stream::{Parcel, Stream};

/// The bytes of a BGZF block up to the end of its length field.
const BLOCK_HEADER: usize = 18;
/// The most that a BGZF block unpacks to.
const LARGEST_BLOCK: usize = 64 << 10;
/// The 32 KiB of history that inflating needs, and room to inflate into.
const WINDOW: usize = 256 << 10;

/// The length of the BGZF block that `head` starts with.
pub fn block_length(head: &[u8]) -> Option<usize> {
    match *head {
        [0x1F, 0x8B, 8, 4, _, _, _, _, _, _, 6, 0, b'B', b'C', 2, 0, low, high, ..] => {
            Some(usize::from(u16::from_le_bytes([low, high])) + 1)
                .filter(|&length| length > BLOCK_HEADER + 8)
        }
        _ => None,
    }
}

/// The length that the whole member `block` says it unpacks to.
fn unpacked_length(block: &[u8]) -> usize {
    block.last_chunk().map_or(0, |&bytes| u32::from_le_bytes(bytes) as usize)
}

/// Inflates whole BGZF blocks.
pub struct Inflater(Box<Decoder>);

impl Default for Inflater {
    fn default() -> Self {
        Self(Box::new(Decoder::new(Format::Gzip)))
    }
}

impl Inflater {
    /// Appends the content of `blocks` to `bytes[..*filled]`, up to the first that is corrupt.
    pub fn inflate(
        &mut self,
        mut blocks: &[u8],
        bytes: &mut Vec<u8>,
        filled: &mut usize,
    ) -> io::Result<()> {
        while let Some((block, rest)) = block_length(blocks).map(|length| blocks.split_at(length)) {
            bytes.resize(bytes.len().max(*filled + LARGEST_BLOCK + 1), 0);
            self.0.reset();
            let progress = self
                .0
                .decompress(block, &mut bytes[*filled..], true)
                .map_err(|_| corrupt_block())?;
            if !progress.done || progress.consumed != block.len() {
                return Err(corrupt_block());
            }
            *filled += progress.output.len();
            blocks = rest;
        }
        Ok(())
    }
}

fn corrupt_block() -> io::Error {
    io::Error::new(ErrorKind::InvalidData, "a block does not match its length or checksum")
}

pub struct Gzip<'a> {
    reader: Lookahead<'a>,
    inflater: Inflater,
    window: Vec<u8>,
    is_inside_member: bool,
    /// A BGZF file ends in an empty block; cut between blocks, it would otherwise look whole.
    awaits_end_marker: bool,
}

impl<'a> Gzip<'a> {
    pub fn new(reader: Lookahead<'a>) -> Self {
        let inflater = Inflater::default();
        Self {
            reader,
            inflater,
            window: Vec::new(),
            is_inside_member: false,
            awaits_end_marker: false,
        }
    }

    /// Inflates some of the current member.
    fn inflate(&mut self, parcel: &mut Parcel) -> io::Result<()> {
        self.window.resize(WINDOW, 0);
        let input = self.reader.fill_buf()?;
        let progress = self.inflater.0.decompress(input, &mut self.window, input.is_empty())?;
        parcel.set(progress.output);
        let (consumed, is_full) = (progress.consumed, progress.full);
        self.is_inside_member = !progress.done;
        self.reader.consume(consumed);
        if is_full {
            self.inflater.0.make_room(&mut self.window);
        }
        Ok(())
    }

    /// Takes one block, and then those that have already arrived, up to about `size` unpacked.
    fn take_blocks(
        &mut self,
        first_length: usize,
        parcel: &mut Parcel,
        size: usize,
    ) -> io::Result<()> {
        if self.reader.peek(first_length)?.len() < first_length {
            return Err(ErrorKind::UnexpectedEof.into());
        }
        let mut taken = 0;
        while taken + LARGEST_BLOCK / 2 <= size.max(LARGEST_BLOCK / 2)
            && let buffered = self.reader.buffered()
            && let Some(block) = block_length(buffered).and_then(|length| buffered.get(..length))
        {
            parcel.packed.extend(block);
            taken += unpacked_length(block).max(block.len());
            self.awaits_end_marker = unpacked_length(block) > 0;
            self.reader.consume(block.len());
        }
        Ok(())
    }

    /// Skips the zeros with which tapes and some servers pad a file.
    fn skip_padding(&mut self) -> io::Result<()> {
        while let zeros @ 1.. =
            self.reader.fill_buf()?.iter().take_while(|&&byte| byte == 0).count()
        {
            self.reader.consume(zeros);
        }
        Ok(())
    }
}

impl Stream for Gzip<'_> {
    fn fetch(&mut self, parcel: &mut Parcel, size: usize) -> io::Result<bool> {
        if !self.is_inside_member {
            self.skip_padding()?;
            let head = self.reader.peek(BLOCK_HEADER)?;
            if let Some(length) = block_length(head) {
                return self.take_blocks(length, parcel, size).map(|()| true);
            } else if self.awaits_end_marker {
                return Err(io::Error::new(
                    ErrorKind::UnexpectedEof,
                    "the end marker of BGZF is missing",
                ));
            } else if head.is_empty() {
                return Ok(false);
            }
        }
        self.inflate(parcel).map(|()| true)
    }
}
