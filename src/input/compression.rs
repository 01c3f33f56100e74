//! Telling compression by content, and unpacking every member of it.

use std::fmt;
use std::io;

use super::gzip::{self, Gzip};
use super::lookahead::Lookahead;
use super::stream::{Plain, Stream};

/// A compression that an input may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Compression {
    /// gzip.
    Gzip,
    /// The blocked gzip of `bgzip`, which threads unpack side by side.
    Bgzf,
    /// Zstandard.
    Zstd,
    /// xz.
    Xz,
    /// bzip2.
    Bzip2,
}

impl Compression {
    /// The most bytes that [`Self::of`] looks at.
    pub(super) const SIGNATURE: usize = 18;

    pub(super) fn detect(reader: &mut Lookahead<'_>) -> io::Result<Option<Self>> {
        // Only what starts like a signature is worth waiting for.
        let is_suspect = matches!(reader.peek(1)?, [0x1F | 0x28 | 0x50..=0x5F | 0xFD | b'B', ..]);
        let is_suspect = is_suspect
            && !matches!(reader.buffered(), [0x50..=0x5F, second, ..] if *second != 0x2A);
        Ok(if is_suspect { Self::of(reader.peek(Self::SIGNATURE)?) } else { None })
    }

    /// The compression that `head` starts with, even if that is cut short.
    pub(super) fn of(head: &[u8]) -> Option<Self> {
        let starts_like = |signature: &[u8], least: usize| {
            head.starts_with(signature) || head.len() >= least && signature.starts_with(head)
        };
        let is_bzip2 = |rest: &[u8]| {
            let marks = [b"1AY&SY", b"\x17\x72\x45\x38\x50\x90"];
            marks.iter().any(|mark| mark.iter().zip(rest).all(|(a, b)| a == b))
        };
        match head {
            _ if gzip::block_length(head).is_some() => Some(Self::Bgzf),
            _ if starts_like(b"\x1F\x8B", 1) => Some(Self::Gzip),
            _ if starts_like(b"\x28\xB5\x2F\xFD", 2) => Some(Self::Zstd),
            // A skippable frame, which parallel compressors write first.
            [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Some(Self::Zstd),
            _ if starts_like(b"\xFD7zXZ\0", 1) => Some(Self::Xz),
            [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..] if is_bzip2(rest) => Some(Self::Bzip2),
            b"BZh" => Some(Self::Bzip2),
            _ => None,
        }
    }
}

impl fmt::Display for Compression {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Gzip => "gzip",
            Self::Bgzf => "BGZF (gzip)",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
        })
    }
}

pub fn unpack<'a>(
    compression: Option<Compression>,
    reader: Lookahead<'a>,
) -> io::Result<Box<dyn Stream + 'a>> {
    Ok(match compression {
        None => Box::new(Plain(reader)),
        Some(Compression::Gzip | Compression::Bgzf) => Box::new(Gzip::new(reader)),
        Some(Compression::Zstd) => {
            let mut decoder = zstd::Decoder::with_buffer(reader)?;
            // Genomes are often packed with `--long`, past the default limit on the window.
            decoder.window_log_max(if cfg!(target_pointer_width = "64") { 31 } else { 30 })?;
            Box::new(Plain(decoder))
        }
        Some(Compression::Xz) => {
            Box::new(Plain(liblzma::bufread::XzDecoder::new_multi_decoder(reader)))
        }
        Some(Compression::Bzip2) => Box::new(Plain(bzip2::bufread::MultiBzDecoder::new(reader))),
    })
}
