//! Telling compression by content.

use std::fmt;

use super::bgzf;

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
            _ if bgzf::block_length(head).is_some() => Some(Self::Bgzf),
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
