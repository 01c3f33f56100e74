//! From the bytes of a file or a pipe to [`Block`]s of letters.
//!
//! ```text
//! Input → Stream (mapped, or unpacked and decoded) → Parcel of bytes → Parser → Block
//! ```

mod annotation;
mod bgzf;
mod block;
mod compression;
mod damage;
mod evidence;
mod format;
mod gzip;
mod head;
mod headerless;
mod layout;
mod lookahead;
mod mapped;
mod mapping;
mod pipe;
mod progress;
mod refusal;
mod regular;
mod sniff;
mod stream;
mod unpack;

use std::fs::File;
use std::io::{Cursor, Read, Seek};
use std::path::Path;
use std::sync::atomic::AtomicBool;

pub(crate) use block::{Block, Overlap, Piece};
pub use compression::Compression;
pub(crate) use damage::Damage;
pub use damage::InputError;
pub(crate) use evidence::Doubt;
pub(crate) use format::{Parser, Preview, Sequel};
pub(crate) use layout::Layout;
pub use mapping::allow_mapping;
pub use progress::Progress;
pub(crate) use stream::{Parcel, Stream};

use crate::options::{InputFormat, Options};
use damage::Cause;
use head::Head;
use lookahead::Lookahead;
use mapped::Mapped;
use mapping::Mapping;
use pipe::Pipe;
use regular::RegularFile;

/// A file this small is read: mapping it would cost more than it saves.
const SMALLEST_MAPPED: u64 = 64 << 10;

/// Something to search. Its compression and format are told by its content.
pub struct Input<'a> {
    name: String,
    source: Source<'a>,
    progress: Progress,
}

enum Source<'a> {
    File(File),
    Reader(Box<dyn Read + Send + 'a>),
    /// All the bytes of a file that was compressed so.
    Unpacked(Compression, Vec<u8>),
}

/// An input whose layout is known, ready to be read from its start.
pub(crate) struct Opened<'a> {
    pub name: String,
    pub stream: Box<dyn Stream + 'a>,
    pub layout: Layout,
}

impl<'a> Input<'a> {
    /// The file at `path`. After [`allow_mapping`], a regular file is mapped into memory.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, InputError> {
        let name = path.as_ref().display().to_string();
        match File::open(path) {
            Ok(file) => Ok(Self::from_file(name, file)),
            Err(error) => Err(InputError::new(name, None, error.into())),
        }
    }

    /// An open file or pipe, from its current position. Errors call it `name`.
    pub fn from_file(name: impl Into<String>, file: File) -> Self {
        Self { name: name.into(), source: Source::File(file), progress: Progress::default() }
    }

    /// Any reader, such as a `&[u8]`. Errors call it `name`. A search that stops early may first
    /// wait for one more read.
    pub fn from_reader(name: impl Into<String>, reader: impl Read + Send + 'a) -> Self {
        Self {
            name: name.into(),
            source: Source::Reader(Box::new(reader)),
            progress: Progress::default(),
        }
    }

    /// Unpacks a small compressed file now, so that one thread can do that while another searches
    /// the file before it. Any other input stays as it is, and so does a damaged one.
    pub fn unpack_ahead(mut self) -> Self {
        if let Source::File(file) = &self.source
            && let Some((compression, bytes)) = unpack::small_file(file)
        {
            self.source = Source::Unpacked(compression, bytes);
        }
        self
    }

    /// A handle that tells how much of this input has been read.
    pub fn progress(&self) -> Progress {
        self.progress.clone()
    }

    /// Reads enough to tell the layout. Setting `halted` ends a wait on a pipe.
    pub(crate) fn sniff(
        self,
        options: &Options,
        halted: &'a AtomicBool,
    ) -> Result<Opened<'a>, InputError> {
        let Self { name, source, progress } = self;
        let fail = |compression, damage| InputError::new(name.clone(), compression, damage);
        let unpacked = if let Source::Unpacked(from, _) = source { Some(from) } else { None };
        let (reader, mapping) = source.split(halted).map_err(|damage| fail(None, damage))?;
        let mut reader = Lookahead::new(reader, progress.clone());
        let packing = match unpacked {
            Some(_) => None,
            None => unpack::detect(&mut reader).map_err(|error| fail(None, error.into()))?,
        };
        let compression = unpacked.or(packing);
        let open = || {
            let mut head = Head::new(unpack::unpack(packing, reader)?);
            let is_decoded = options.format != Some(InputFormat::Text) && head.decode_utf16()?;
            let layout = Layout { compression, ..sniff::layout(&mut head, options)? };
            let stream: Box<dyn Stream> =
                match mapping.filter(|_| compression.is_none() && !is_decoded) {
                    Some(mapping) => Box::new(Mapped::new(mapping, head.dropped, progress)),
                    None => Box::new(head),
                };
            Ok(Opened { name: name.clone(), stream, layout })
        };
        open().map_err(|damage| fail(compression, damage))
    }
}

impl<'a> Source<'a> {
    /// A reader of the source and, where it can be mapped, a mapping of the same bytes.
    fn split(
        self,
        halted: &'a AtomicBool,
    ) -> Result<(Box<dyn Read + Send + 'a>, Option<Mapping>), Damage> {
        let mut file = match self {
            Self::Reader(reader) => return Ok((reader, None)),
            Self::Unpacked(_, bytes) => return Ok((Box::new(Cursor::new(bytes)), None)),
            Self::File(file) => file,
        };
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(Cause::Directory.into());
        }
        if !metadata.is_file() {
            return Ok((Box::new(Pipe::new(file, halted)), None));
        }
        let start = file.stream_position()?;
        // Some file systems cannot map, and are read instead.
        let is_large = metadata.len().saturating_sub(start) >= SMALLEST_MAPPED;
        let mapping = is_large.then(|| Mapping::new(&file, start).ok()).flatten();
        Ok((Box::new(RegularFile { file, first_size: metadata.len() }), mapping))
    }
}
