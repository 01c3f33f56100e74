//! gzip, member after member. Members that are BGZF blocks state their length, so they are handed
//! on packed, for each thread to inflate its own.

use std::io::{self, BufRead, ErrorKind};

use super::bgzf::{BLOCK_HEADER, Inflater, LARGEST_BLOCK, block_length, unpacked_length};
use super::lookahead::Lookahead;
use super::stream::{Parcel, Stream};

/// The 32 KiB of history that inflating needs, and room to inflate into.
const WINDOW: usize = 256 << 10;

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

    /// Skips the zeros with which tapes and some servers pad the end of a file. Anywhere else they
    /// stand in place of lost data.
    fn skip_padding(&mut self) -> io::Result<()> {
        if self.reader.fill_buf()?.first() != Some(&0) {
            return Ok(());
        }
        while let bytes @ [_, ..] = self.reader.fill_buf()? {
            if bytes.iter().any(|&byte| byte != 0) {
                return Err(io::Error::new(
                    ErrorKind::InvalidData,
                    "zeros lie between two members",
                ));
            }
            let zeros = bytes.len();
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
