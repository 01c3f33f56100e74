//! Compressing output, as the ending of its name asks.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use sirocco::Format;
use sirocco::deflate::Level;

/// The bytes in a BGZF block: few enough that it fits its 64 KiB even if they do not shrink.
const BLOCK: usize = 0xFF00;
/// A gzip header with an extra field for the block's length, which follows it.
const BLOCK_HEADER: &[u8] = b"\x1F\x8B\x08\x04\0\0\0\0\0\xFF\x06\0BC\x02\0";
/// What follows that header in the empty block that ends a file.
const END_MARKER: &[u8] = b"\x1B\0\x03\0\0\0\0\0\0\0\0\0";

pub enum Packer {
    Plain(File),
    /// gzip in its blocked form, which every gzip reader takes and `tabix` can index.
    Bgzf(File, Vec<u8>),
    Zstd(zstd::Encoder<'static, File>),
    Xz(liblzma::write::XzEncoder<File>),
    Bzip2(bzip2::write::BzEncoder<File>),
}

impl Packer {
    pub fn new(file: File, path: &Path) -> io::Result<Self> {
        Ok(match path.extension().unwrap_or_default().to_ascii_lowercase().as_encoded_bytes() {
            b"gz" | b"bgz" => Self::Bgzf(file, Vec::new()),
            b"zst" | b"zstd" => {
                let mut encoder = zstd::Encoder::new(file, 0)?;
                encoder.include_checksum(true)?;
                Self::Zstd(encoder)
            }
            b"xz" => Self::Xz(liblzma::write::XzEncoder::new(file, 3)),
            b"bz2" => {
                Self::Bzip2(bzip2::write::BzEncoder::new(file, bzip2::Compression::default()))
            }
            _ => Self::Plain(file),
        })
    }

    pub fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Plain(file) => file.write_all(bytes),
            Self::Bgzf(file, pending) => bytes.chunks(BLOCK).try_for_each(|chunk| {
                pending.extend(chunk);
                if pending.len() >= BLOCK {
                    write_block(file, pending.drain(..BLOCK).as_slice())?;
                }
                Ok(())
            }),
            Self::Zstd(encoder) => encoder.write_all(bytes),
            Self::Xz(encoder) => encoder.write_all(bytes),
            Self::Bzip2(encoder) => encoder.write_all(bytes),
        }
    }

    pub fn finish(self) -> io::Result<()> {
        match self {
            Self::Plain(_) => Ok(()),
            Self::Bgzf(mut file, pending) => {
                pending.chunks(BLOCK).try_for_each(|rest| write_block(&mut file, rest))?;
                file.write_all(&[BLOCK_HEADER, END_MARKER].concat())
            }
            Self::Zstd(encoder) => encoder.finish().map(drop),
            Self::Xz(encoder) => encoder.finish().map(drop),
            Self::Bzip2(encoder) => encoder.finish().map(drop),
        }
    }
}

fn write_block(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    const PLAIN_HEADER: usize = 10;
    let member = sirocco::compress(Format::Gzip, Level::DEFAULT, bytes);
    let body = &member[PLAIN_HEADER..];
    let last_index =
        u16::try_from(BLOCK_HEADER.len() + 1 + body.len()).map_err(io::Error::other)?;
    file.write_all(&[BLOCK_HEADER, &last_index.to_le_bytes(), body].concat())
}
