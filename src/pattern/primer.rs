//! Primers as they are ordered, and the patterns of their products.

use std::ops::RangeInclusive;

use super::pasted::{prime_length, separator_length};
use super::written::{Origin, Pattern};
use crate::alphabet::{Alphabet, complement};
use crate::encoding::printable;
use crate::limits::{LONGEST_GAP, LONGEST_STRING};

/// The marks of vendors that stand for a base, without the 5, i or 3 for their place.
const MODIFIED_BASES: [(&str, u8); 5] =
    [("deoxyI", b'N'), ("deoxyU", b'T'), ("Me-dC", b'C'), ("BiodT", b'T'), ("FluorT", b'T')];

#[derive(Clone, Debug, thiserror::Error)]
pub enum PrimerFault {
    #[error("a primer needs from 1 to {LONGEST_STRING} bases, of which one is not N")]
    Length,
    #[error("'{0}' is neither an IUPAC code nor I, for inosine")]
    Foreign(String),
    #[error(
        "vlg cannot tell whether the mark {0} stands for a base; write that base, or remove it"
    )]
    UnknownMark(String),
    #[error("primers read from 5' to 3'; write this one from its other end")]
    Backwards,
    #[error(
        "'{0}' is not a size; write a whole number, or give a column of notes a title of its own"
    )]
    BadSize(String),
    #[error("the least size is above the greatest; swap them")]
    ReversedSizes,
    #[error(
        "a product of at most {greatest} bases cannot hold primers of {primers}; allow a greater size"
    )]
    NoRoom { greatest: u64, primers: u64 },
    #[error("expected a name, a forward primer and a reverse primer")]
    MissingColumn,
    #[error("{0}")]
    Table(String),
}

/// A primer or a size that cannot be used. Its message names the place and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{place}: {cause}")]
pub struct PrimerError {
    pub(super) place: String,
    pub(super) cause: PrimerFault,
}

/// Two primers for a [`Pcr`](crate::Pcr), each written 5' to 3'.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrimerPair {
    pub(super) name: Vec<u8>,
    /// The forward and the reverse primer, in IUPAC codes.
    pub(crate) primers: [Vec<u8>; 2],
    pub(super) least_size: Option<u64>,
    pub(super) greatest_size: Option<u64>,
    pub(super) origin: Option<Origin>,
}

impl PrimerPair {
    /// The primers may hold IUPAC codes, I for inosine, and a vendor's marks.
    pub fn new(
        name: impl Into<Vec<u8>>,
        forward: &[u8],
        reverse: &[u8],
    ) -> Result<Self, PrimerError> {
        let read = |which, text| {
            bases(text).map_err(|cause| PrimerError { place: format!("the {which} primer"), cause })
        };
        let primers = [read("forward", forward)?, read("reverse", reverse)?];
        Ok(Self { name: name.into(), primers, least_size: None, greatest_size: None, origin: None })
    }

    /// Its name.
    pub fn name(&self) -> &[u8] {
        &self.name
    }

    /// The sizes that its table gave it, and otherwise the `usual`.
    pub(crate) fn sizes(&self, usual: &RangeInclusive<u64>) -> RangeInclusive<u64> {
        self.least_size.unwrap_or(*usual.start())..=self.greatest_size.unwrap_or(*usual.end())
    }

    /// The pattern of what its primers `left` and `right` make, each with so many `mismatches`. The
    /// gap allows for `slack` more letters, or fewer, in the primers' sites.
    pub(crate) fn pattern(
        &self,
        [left, right]: [usize; 2],
        sizes: RangeInclusive<u64>,
        mismatches: u8,
        slack: u64,
    ) -> Pattern {
        let (left, right) = (&self.primers[left], &self.primers[right]);
        let primers = (left.len() + right.len()) as u64;
        let least = sizes.start().saturating_sub(primers + slack);
        let gap = format!(
            "~{mismatches}<{least},{}>",
            sizes.end().saturating_add(slack).saturating_sub(primers).min(LONGEST_GAP)
        );
        let mut text = [left, gap.as_bytes()].concat();
        text.extend(right.iter().rev().map(|&base| complement(base)));
        text.extend(format!("~{mismatches}").bytes());
        Pattern { origin: self.origin.clone(), ..Pattern::named(self.name.clone(), text) }
    }

    /// Checks that a product can have one of `sizes`.
    pub(crate) fn check(&self, sizes: &RangeInclusive<u64>) -> Result<(), PrimerError> {
        let (greatest, primers) =
            (*sizes.end(), self.primers.iter().map(|primer| primer.len() as u64).sum());
        let cause = if sizes.is_empty() {
            PrimerFault::ReversedSizes
        } else if greatest < primers {
            PrimerFault::NoRoom { greatest, primers }
        } else {
            return Ok(());
        };
        let place = match &self.origin {
            Some(Origin { file, line }) => format!("{file}, line {line}"),
            None => printable(&self.name),
        };
        Err(PrimerError { place, cause })
    }
}

/// The IUPAC codes of a primer as it is ordered.
pub(super) fn bases(text: &[u8]) -> Result<Vec<u8>, PrimerFault> {
    let (mut bases, mut rest, mut has_ended) = (Vec::new(), text, false);
    loop {
        rest = &rest[separator_length(rest)..];
        let length = match *rest {
            [] => break,
            [end @ (b'5' | b'3'), ref after @ ..] if let Some(length) = prime_length(after) => {
                if bases.is_empty() != (end == b'5') {
                    return Err(PrimerFault::Backwards);
                }
                has_ended = end == b'3';
                1 + length
            }
            [b'/', ref after @ ..]
                if let Some(length) = after.iter().position(|&byte| byte == b'/') =>
            {
                bases.extend(base_of_mark(&after[..length])?);
                length + 2
            }
            // A phosphorothioate bond, and a locked base.
            [b'*' | b'+', ..] => 1,
            [letter, ..] if !has_ended && let Some(code) = code(letter) => {
                bases.push(code);
                1
            }
            _ => {
                let first: String = String::from_utf8_lossy(rest).chars().take(1).collect();
                return Err(PrimerFault::Foreign(printable(first.as_bytes())));
            }
        };
        rest = &rest[length..];
    }
    let is_usable = bases.len() <= LONGEST_STRING && bases.iter().any(|&base| base != b'N');
    if is_usable { Ok(bases) } else { Err(PrimerFault::Length) }
}

fn code(letter: u8) -> Option<u8> {
    match letter.to_ascii_uppercase() {
        b'I' | b'X' => Some(b'N'),
        b'U' => Some(b'T'),
        code => Alphabet::Dna.has(code).then_some(code),
    }
}

/// The base that a mark such as `/ideoxyI/` stands for. Other marks at an end are labels.
fn base_of_mark(mark: &[u8]) -> Result<Option<u8>, PrimerFault> {
    let known = MODIFIED_BASES.iter().find(|(name, _)| {
        mark.get(1..).is_some_and(|own| own.eq_ignore_ascii_case(name.as_bytes()))
    });
    match (known, mark) {
        (Some(&(_, base)), _) => Ok(Some(base)),
        (None, [b'5' | b'3', ..]) => Ok(None),
        _ => Err(PrimerFault::UnknownMark(format!("/{}/", printable(mark)))),
    }
}
