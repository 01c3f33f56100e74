//! Unpacking every member of a compressed input.

use std::io;

use super::compression::Compression;
use super::gzip::Gzip;
use super::lookahead::Lookahead;
use super::stream::{Plain, Stream};

pub fn detect(reader: &mut Lookahead<'_>) -> io::Result<Option<Compression>> {
    // Only what starts like a signature is worth waiting for.
    let is_suspect = matches!(reader.peek(1)?, [0x1F | 0x28 | 0x50..=0x5F | 0xFD | b'B', ..]);
    let is_suspect =
        is_suspect && !matches!(reader.buffered(), [0x50..=0x5F, second, ..] if *second != 0x2A);
    Ok(if is_suspect { Compression::of(reader.peek(Compression::SIGNATURE)?) } else { None })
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
