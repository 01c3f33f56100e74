//! Compressing output, as the ending of its name asks.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use super::bgzf::BgzfWriter;

pub enum Packer {
    Plain(File),
    /// gzip in its blocked form, which every gzip reader takes and `tabix` can index.
    Bgzf(BgzfWriter),
    Zstd(zstd::Encoder<'static, File>),
    Xz(liblzma::write::XzEncoder<File>),
    Bzip2(bzip2::write::BzEncoder<File>),
}

impl Packer {
    pub fn new(file: File, path: &Path, threads: usize) -> io::Result<Self> {
        Ok(match path.extension().unwrap_or_default().to_ascii_lowercase().as_encoded_bytes() {
            b"gz" | b"bgz" => Self::Bgzf(BgzfWriter::new(file, threads)),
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
            Self::Bgzf(writer) => writer.write_all(bytes),
            Self::Zstd(encoder) => encoder.write_all(bytes),
            Self::Xz(encoder) => encoder.write_all(bytes),
            Self::Bzip2(encoder) => encoder.write_all(bytes),
        }
    }

    pub fn finish(self) -> io::Result<()> {
        match self {
            Self::Plain(_) => Ok(()),
            Self::Bgzf(writer) => writer.finish(),
            Self::Zstd(encoder) => encoder.finish().map(drop),
            Self::Xz(encoder) => encoder.finish().map(drop),
            Self::Bzip2(encoder) => encoder.finish().map(drop),
        }
    }
}
