//! Writing BGZF, whose blocks are compressed side by side.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Write};
use std::thread::{self, JoinHandle};

use sirocco::Format;
use sirocco::deflate::Level;

/// The bytes in a block: few enough that it fits its 64 KiB even if they do not shrink.
const BLOCK: usize = 0xFF00;
/// The bytes that are worth starting a thread for.
const BATCH: usize = 16 * BLOCK;
/// A gzip header with an extra field for the block's length, which follows it.
const BLOCK_HEADER: &[u8] = b"\x1F\x8B\x08\x04\0\0\0\0\0\xFF\x06\0BC\x02\0";
/// What follows that header in the empty block that ends a file.
const END_MARKER: &[u8] = b"\x1B\0\x03\0\0\0\0\0\0\0\0\0";

pub struct BgzfWriter {
    file: File,
    threads: usize,
    pending: Vec<u8>,
    /// The batches that are being compressed, in order.
    under_way: VecDeque<JoinHandle<io::Result<Vec<u8>>>>,
}

impl BgzfWriter {
    pub fn new(file: File, threads: usize) -> Self {
        Self { file, threads, pending: Vec::new(), under_way: VecDeque::new() }
    }

    pub fn write_all(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while let Some(filling) = bytes.split_off(..BATCH - self.pending.len()) {
            self.pending.extend(filling);
            self.write_until_left(self.threads - 1)?;
            let batch = self.pending.clone();
            let start = || thread::Builder::new().spawn(move || compress(&batch)).ok();
            match (self.threads > 1).then(start).flatten() {
                Some(thread) => self.under_way.push_back(thread),
                None => self.write_pending()?,
            }
            self.pending.clear();
        }
        self.pending.extend(bytes);
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.write_pending()?;
        self.file.write_all(&[BLOCK_HEADER, END_MARKER].concat())
    }

    fn write_pending(&mut self) -> io::Result<()> {
        let blocks = compress(&self.pending)?;
        self.write_until_left(0)?;
        self.file.write_all(&blocks)
    }

    /// Writes the oldest batches, until no more than `count` are under way.
    fn write_until_left(&mut self, count: usize) -> io::Result<()> {
        for thread in self.under_way.drain(..self.under_way.len().saturating_sub(count)) {
            let blocks = thread.join().map_err(|_| io::Error::other("compression failed"))??;
            self.file.write_all(&blocks)?;
        }
        Ok(())
    }
}

fn compress(bytes: &[u8]) -> io::Result<Vec<u8>> {
    const PLAIN_HEADER: usize = 10;
    let mut blocks = Vec::new();
    for block in bytes.chunks(BLOCK) {
        let member = sirocco::compress(Format::Gzip, Level::DEFAULT, block);
        let body = &member[PLAIN_HEADER..];
        let last_index =
            u16::try_from(BLOCK_HEADER.len() + 1 + body.len()).map_err(io::Error::other)?;
        blocks.extend([BLOCK_HEADER, &last_index.to_le_bytes(), body].concat());
    }
    Ok(blocks)
}
