//! Why a search cannot start or finish.

use crate::alphabet::Alphabet;
use crate::input::InputError;
use crate::limits::{MOST_GAP_STEPS, MOST_HELD, MOST_LETTERS, WIDEST_SCOPE};
use crate::pattern::PatternError;

/// Why a search cannot start or finish. The messages say how to mend it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A pattern cannot be read.
    #[error(transparent)]
    Pattern(#[from] PatternError),
    /// A pattern can be read in some alphabet, but not in that of the input.
    #[error("the input looks like {alphabet}: {error}")]
    WrongAlphabet {
        /// The alphabet of the input.
        alphabet: Alphabet,
        /// What is wrong with the pattern in that alphabet.
        error: PatternError,
    },
    /// The reverse strand was asked for in this alphabet, which has none.
    #[error("{0} has no reverse strand; only dna has")]
    NoReverseStrand(Alphabet),
    /// The p-value of the options is no chance.
    #[error("the p-value {0} is not above 0 and at most 1")]
    BadPvalue(f64),
    /// The background of the options lacks some bases.
    #[error("the share of G and C, {0}, is not from 0.01 to 0.99; write 41% as 0.41")]
    BadGc(f64),
    /// The patterns are too many.
    #[error(
        "the patterns hold more than the limit of {MOST_LETTERS} letters, counting each strand; split them"
    )]
    TooManyLetters,
    /// An input cannot be read, or is damaged. The hits before the damage have been reported.
    #[error(transparent)]
    Input(#[from] InputError),
    /// A count does not fit in 128 bits.
    #[error("the count is too large: it passes the limit of 2^128 - 2")]
    CountOverflow,
    /// The report needs more memory than is reasonable.
    #[error(
        "this report must hold more than the limit of {MOST_HELD} occurrences; narrow the widest gap"
    )]
    TooMuchHeld,
    /// Each row of [`Report::Ends`](crate::Report::Ends) would be read over too many letters.
    #[error(
        "the cigar, score or part of an end is sought in at most {WIDEST_SCOPE} letters; report best or spans, or narrow the widest gap"
    )]
    ScopeTooWide,
    /// Counting the lengths of the gaps would take hours.
    #[error(
        "counting these gaps takes more than the limit of {MOST_GAP_STEPS} steps; narrow the widest gap"
    )]
    TooManyGapSteps,
}
