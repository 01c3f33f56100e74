//! Why an input cannot be searched, and where.

use std::fmt;
use std::io::{self, ErrorKind};

use super::compression::Compression;
use crate::encoding::printable;
use crate::options::InputFormat;

#[derive(Debug, thiserror::Error)]
pub enum Cause {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("this is a directory; name the files in it, as in DIRECTORY/*.fa")]
    Directory,
    #[error("this is {0}, which vlg does not search; {1}")]
    Refused(&'static str, &'static str),
    #[error("the file shrank, or could not be read, during the search")]
    Shrunk,
    #[error("'{}' is not a letter of a sequence; mend it, or search the input as text", [*.0].escape_ascii())]
    Stray(u8),
    #[error("no record starts with {0}")]
    NoRecords(&'static str),
    #[error("expected a header that starts with '@'")]
    NoHeader,
    #[error("a new header comes before the '+' line and the qualities")]
    NoQualities,
    #[error("the record has {letters} letters but {qualities} qualities")]
    WrongQualities { letters: u64, qualities: u64 },
    #[error("the input ends inside the record, before {0}; it may be cut short")]
    Unfinished(&'static str),
    #[error("a new record starts before this one's '//'")]
    Unclosed,
    #[error(
        "the record has no letters, only a list of the contigs that it is made of; fetch it with its sequence, as NCBI's `gbwithparts`"
    )]
    OnlyContigs,
    #[error(
        "this is annotation without sequences; search the genome's FASTA, or this input as text"
    )]
    OnlyAnnotation,
    #[error("this segment lacks its letters; expected S, a name and a sequence, parted by tabs")]
    ShortSegment,
    #[error("a record's name is longer than the limit of {0} bytes")]
    LongName(usize),
}

/// A cause, with as much of its place as is known.
#[derive(Debug)]
pub struct Damage {
    pub cause: Cause,
    pub format: Option<InputFormat>,
    pub record: Option<Vec<u8>>,
    pub line: Option<u64>,
}

impl<C: Into<Cause>> From<C> for Damage {
    fn from(cause: C) -> Self {
        Self { cause: cause.into(), format: None, record: None, line: None }
    }
}

/// An input that cannot be read, is damaged, or is of a kind that is not searched. Its message
/// names the input and, where they are known, the format, the record and the line.
#[derive(Debug)]
pub struct InputError {
    name: String,
    compression: Option<Compression>,
    damage: Box<Damage>,
}

impl InputError {
    pub(crate) fn new(name: String, compression: Option<Compression>, damage: Damage) -> Self {
        Self { name, compression, damage: Box::new(damage) }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, compression, damage } = self;
        let Damage { cause, format, record, line } = &**damage;
        let place = [
            compression.map(|compression| compression.to_string()),
            format.map(|format| format.to_string()),
            record
                .as_ref()
                .map(|name| format!("record '{}'", printable(&name[..name.len().min(100)]))),
            line.map(|line| format!("line {line}")),
        ];
        write!(formatter, "{}: ", printable(name.as_bytes()))?;
        if let place @ [_, ..] = &place.into_iter().flatten().collect::<Vec<_>>()[..] {
            write!(formatter, "{}: ", place.join(", "))?;
        }
        match cause {
            Cause::Io(error) if error.kind() == ErrorKind::UnexpectedEof => {
                write!(formatter, "the data is cut short ({error})")
            }
            Cause::Io(error) if compression.is_some() && error.raw_os_error().is_none() => {
                write!(formatter, "the data is corrupt ({error})")
            }
            cause => cause.fmt(formatter),
        }
    }
}

impl std::error::Error for InputError {}
