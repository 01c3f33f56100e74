//! Unpacking every member of a compressed input.

use std::fs::File;
use std::io::{self, Seek, SeekFrom};

use super::compression::Compression;
use super::gzip::Gzip;
use super::lookahead::Lookahead;
use super::progress::Progress;
use super::stream::{Parcel, Plain, Stream};

/// The most bytes of a file that is unpacked whole, and the most that they may become.
const SMALL_PACKED: u64 = 4 << 20;
const SMALL_UNPACKED: usize = 24 << 20;

/// The compression and the bytes of a regular file, if it is small, compressed and sound. If not,
/// it is left where it was.
pub fn small_file(mut file: &File) -> Option<(Compression, Vec<u8>)> {
    file.metadata().ok().filter(|file| file.is_file() && file.len() <= SMALL_PACKED)?;
    let start = file.stream_position().ok()?;
    let unpack_whole = || {
        let mut reader = Lookahead::new(Box::new(file), Progress::default());
        let compression = detect(&mut reader).ok()??;
        let mut stream = unpack(Some(compression), reader).ok()?;
        let (mut bytes, mut parcel) = (Vec::new(), Parcel::default());
        while bytes.len() <= SMALL_UNPACKED {
            parcel.clear();
            let has_more = stream.fetch(&mut parcel, 128 << 10).ok()?;
            parcel.unpack().ok()?;
            bytes.extend(parcel.bytes());
            if !has_more {
                return Some((compression, bytes));
            }
        }
        None
    };
    let unpacked = unpack_whole();
    if unpacked.is_none() {
        file.seek(SeekFrom::Start(start)).expect("a regular file can be rewound");
    }
    unpacked
}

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
