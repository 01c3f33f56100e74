//! The blocks of BGZF: gzip members that state their length.

use std::io::{self, ErrorKind};

use sirocco::Format;
use sirocco::inflate::Decoder;

/// The bytes of a BGZF block up to the end of its length field.
pub const BLOCK_HEADER: usize = 18;
/// The most that a BGZF block unpacks to.
pub const LARGEST_BLOCK: usize = 64 << 10;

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
pub fn unpacked_length(block: &[u8]) -> usize {
    block.last_chunk().map_or(0, |&bytes| u32::from_le_bytes(bytes) as usize)
}

/// Inflates whole BGZF blocks.
pub struct Inflater(pub Box<Decoder>);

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
