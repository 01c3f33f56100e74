//! Compressing test input.

use std::io::Write;

use sirocco::Format;
use sirocco::deflate::Level;

/// Each compression, by the word that errors use for it, with what packs one member of it.
pub type Packer = (&'static str, fn(&[u8]) -> Vec<u8>);

pub const PACKERS: [Packer; 5] =
    [("gzip", gzip), ("BGZF", bgzf), ("zstd", zstd), ("xz", xz), ("bzip2", bzip2)];

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    sirocco::compress(Format::Gzip, Level::DEFAULT, bytes)
}

/// Blocks of 40 bytes, and the empty one that ends a file.
pub fn bgzf(bytes: &[u8]) -> Vec<u8> {
    let block = |bytes: &[u8]| {
        let body = &gzip(bytes)[10..];
        [
            b"\x1F\x8B\x08\x04\0\0\0\0\0\xFF\x06\0BC\x02\0",
            &(body.len() as u16 + 17).to_le_bytes()[..],
            body,
        ]
        .concat()
    };
    bytes.chunks(40).chain([&[][..]]).flat_map(block).collect()
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.include_checksum(true).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    liblzma::encode_all(bytes, 0).unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}
