//! Why a pattern cannot be read, shown with a caret at the place.

use std::fmt;
use std::ops::Range;

use super::written::{Origin, Pattern};
use crate::alphabet::Alphabet;
use crate::encoding::printable;
use crate::limits::{
    DEEPEST_NESTING, LONGEST_GAP, LONGEST_STRING, MOST_LINKS, MOST_MISMATCHES, MOST_NODES,
    MOST_STRINGS,
};
use crate::matrix::LookupFault;

/// What is wrong, and the way to mend it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("the pattern is empty; write letters and gaps, as in A<6,7>CC")]
    Empty,
    #[error("a pattern of wildcards and gaps alone matches everywhere; add a letter")]
    OnlyWildcards,
    #[error("this '{0}' is never closed; add '{1}'")]
    Unclosed(char, char),
    #[error("expected a number; a gap is <6,7>, <6> or <6,>, and the character '<' is \\<")]
    ExpectedNumber,
    #[error("the lower bound is above the upper bound; write {0}")]
    ReversedBounds(String),
    #[error("this length is past the limit of {LONGEST_GAP}; write <a,> for a gap without a bound")]
    GapTooLong,
    #[error(
        "a string holds at most {LONGEST_STRING} letters; write a long run of wildcards as <n>"
    )]
    StringTooLong,
    #[error("a pattern holds at most {MOST_STRINGS} strings; split it")]
    TooManyStrings,
    #[error("a pattern allows at most {MOST_MISMATCHES} mismatches; allow fewer")]
    TooManyMismatches,
    #[error("there is nothing here to repeat; put the count after a letter, a class or a group")]
    NothingToRepeat,
    #[error(
        "lazy and possessive repeats are not supported, since every match is reported; remove this"
    )]
    LazyRepeat,
    #[error("look-around is not supported; make its letters part of the pattern")]
    LookAround,
    #[error("back-references are not supported; write out each case as an alternative")]
    BackReference,
    #[error("named groups and flags are not supported; write a plain (...)")]
    GroupOption,
    #[error("this ')' closes no group; remove it, or add '('")]
    Unopened,
    #[error(
        "the pattern can match no letters at all, and so matches everywhere; write + for *, or add a letter"
    )]
    MatchesNothing,
    #[error("the pattern can never match, since letters lie beyond an anchor; move the anchor")]
    NeverMatches,
    #[error("groups nest at most {DEEPEST_NESTING} deep; remove some brackets")]
    TooDeep,
    #[error(
        "with its repeats written out, a pattern has at most {MOST_NODES} strings and {MOST_LINKS} links between them; write a wide range as open, such as {{3,}}"
    )]
    TooLarge,
    #[error(
        "combinations, graph and gaps need strings of one length, and no gap inside a group; report spans, or give a pattern for each alternative"
    )]
    NeedsRow,
    #[error(
        "in a pattern with groups, a mismatch limit ends a plain string that no open repeat holds; use -m for the whole match"
    )]
    MismatchesInGroup,
    #[error("a mismatch limit ends a string, as in TTGACA~1<17>TATAAT; move it there")]
    MisplacedMismatches,
    #[error("an anchor stands at an end of the pattern; move it, or escape it with \\")]
    MisplacedAnchor,
    #[error("a class needs a letter, as in [ACG]")]
    EmptyClass,
    #[error("this range runs backwards; swap its ends")]
    ReversedRange,
    #[error("a class holds single bytes; write a pattern for each such character")]
    WideCharacter,
    #[error("unknown escape; write \\x and two hex digits, or \\ before punctuation")]
    BadEscape,
    #[error("'{0}' is not a letter of the {1} alphabet; remove it, or choose another alphabet")]
    Foreign(String, Alphabet),
    #[error("I, for inosine, pairs with any base; write N")]
    Inosine,
    #[error("a mark for where an enzyme cuts is no part of its site; remove it")]
    CutMark,
    #[error("a choice of letters is a class; write [{0}]")]
    Choice(String),
    #[error("write a gap of any letters as <{0}>, and a count of one letter as in G{{3}}")]
    Count(String),
    #[error("this looks like several patterns; give each with its own -e")]
    SeveralPatterns,
    #[error("patterns read from 5' to 3'; write this one from its other end")]
    Backwards,
    #[error("a circular record has no end for this class to match; drop the '<' or '>'")]
    NoEndOnCircle,
    #[error(
        "a string with as many edits as letters matches everywhere; allow it fewer, as in GG~0"
    )]
    EditsEverywhere,
    #[error(
        "insertions and deletions are not supported in groups, ranged repeats or [G>]; give a pattern for each alternative, or drop --indels"
    )]
    IndelsInGroup,
    #[error(transparent)]
    Lookup(#[from] LookupFault),
    #[error("a weight matrix matches only dna")]
    MatrixNeedsDna,
    #[error("this matrix's name is never closed; add ':]'")]
    UnclosedMatrix,
    #[error("[:*:] stands once in a pattern; name the other matrix")]
    SecondWildcard,
    #[error(
        "a matrix takes no mismatches, but a threshold: a p-value such as ~1e-5, or a score such as ~12bits"
    )]
    BadThreshold,
    #[error("the matrix {0}; lower its threshold")]
    Unreachable(String),
    #[error("the pattern has no such part to extract; {0}")]
    NoSuchPart(String),
}

impl Fault {
    /// Whether the tokens themselves are in doubt, so that the text may be another tool's.
    pub fn may_be_foreign_spelling(&self) -> bool {
        matches!(
            self,
            Self::Foreign(..)
                | Self::Unclosed(..)
                | Self::ExpectedNumber
                | Self::MisplacedAnchor
                | Self::NothingToRepeat
                | Self::NeverMatches
                | Self::Unopened
        )
    }
}

/// A fault and the bytes of the pattern where it lies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flaw {
    pub fault: Fault,
    pub place: Range<usize>,
}

/// A pattern that cannot be read. Its message echoes the pattern, marks the place and says how to
/// mend it.
#[derive(Clone, Debug)]
pub struct PatternError {
    pattern: Box<Pattern>,
    flaw: Flaw,
}

impl PatternError {
    pub(crate) fn new(pattern: &Pattern, flaw: Flaw) -> Self {
        Self { pattern: Box::new(pattern.clone()), flaw }
    }

    /// Whether the pattern holds a letter that its alphabet lacks.
    pub(crate) fn is_foreign_letter(&self) -> bool {
        matches!(self.flaw.fault, Fault::Foreign(..) | Fault::Inosine | Fault::MatrixNeedsDna)
    }
}

impl fmt::Display for PatternError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// How much of a long pattern is echoed on each side of the place.
        const CONTEXT: usize = 60;
        let Pattern { text, origin, .. } = &*self.pattern;
        let Flaw { fault, place } = &self.flaw;
        if let Some(Origin { file, line }) = origin {
            write!(formatter, "{file}, line {line}: ")?;
        }
        let end = place.end.min(place.start + CONTEXT);
        let (from, to) = (place.start.saturating_sub(CONTEXT), text.len().min(end + CONTEXT));
        let dots = |cut| if cut { "..." } else { "" };
        let before = dots(from > 0).to_owned() + &printable(&text[from..place.start]);
        let (marked, after) = (printable(&text[place.start..end]), printable(&text[end..to]));
        writeln!(formatter, "bad pattern: {fault}")?;
        writeln!(formatter, "    {before}{marked}{after}{}", dots(to < text.len()))?;
        let carets = "^".repeat(marked.chars().count().max(1));
        write!(formatter, "    {}{carets}", " ".repeat(before.chars().count()))
    }
}

impl std::error::Error for PatternError {}
