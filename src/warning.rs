//! What a search took for granted, where a user may have meant something else.

use crate::alphabet::Alphabet;
use crate::encoding::printable;

/// A doubt that does not stop a search. Without one, no hits mean that there is no match.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// The letters allow two alphabets, in which some pattern means different things.
    #[error("searched as {taken}, but it may be {other}, where the pattern means something else")]
    DoubtfulAlphabet {
        /// The alphabet of the search.
        taken: Alphabet,
        /// The one that the input may be in.
        other: Alphabet,
    },
    /// A record of a flat file is in another alphabet than the search.
    #[error("record '{}' says that it is {declared}, but is not searched as that", printable(.record))]
    MixedAlphabets {
        /// The name of the record.
        record: Vec<u8>,
        /// What its first line says.
        declared: Alphabet,
    },
    /// DNA holds `-` or `.`.
    #[error("alignment gaps (- and .) take a position, and part the letters of a match")]
    AlignmentGaps,
    /// A record of a flat file has more or fewer letters than its first line says.
    #[error("record '{}' declares {declared} letters but has {found}", printable(.record))]
    WrongLength {
        /// The name of the record.
        record: Vec<u8>,
        /// The length that its first line gives.
        declared: u64,
        /// Its letters.
        found: u64,
    },
    /// A segment of GFA has `*` in place of its letters.
    #[error("segment '{}' has no letters in this file", printable(.record))]
    SegmentWithoutLetters {
        /// The name of the segment.
        record: Vec<u8>,
    },
    /// The input is binary, and of no known kind.
    #[error("this is binary data of no kind that vlg knows, and is searched as text")]
    Binary,
    /// The input is GFF3 without `##FASTA`.
    #[error("this is annotation without sequences, and is searched as text")]
    OnlyAnnotation,
    /// A pattern, or the row of a file that it came from, may have been meant otherwise.
    #[error("{place}: {doubt}")]
    Pattern {
        /// The file and the line, or the pattern.
        place: String,
        /// How it was read, and how to say the other thing.
        doubt: &'static str,
    },
}
