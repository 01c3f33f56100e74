//! Where the results of a search go.

use std::ops::ControlFlow::{self, Continue};

use crate::alphabet::Alphabet;
use crate::hit::{Hit, Node};
use crate::input::Compression;
use crate::options::InputFormat;
use crate::warning::Warning;

/// Receives results as they become known, in order, from one thread at a time.
///
/// Most methods may end the search by returning `Break`; by default they do nothing.
#[expect(unused_variables, reason = "the names document the methods")]
pub trait Sink {
    /// What the search should hand over. It is asked as each input begins.
    fn wants(&self) -> Wants {
        Wants::Hits
    }

    /// An input begins.
    fn begin_input(&mut self, detected: &Detected) -> ControlFlow<()> {
        Continue(())
    }

    /// The search goes on, but perhaps not as it was meant. Each kind comes at most once an input,
    /// except for those that name a record or a pattern.
    fn warn(&mut self, warning: &Warning) {}

    /// A hit. Within a record, ends and spans come in order of [`Hit::start`].
    fn hit(&mut self, hit: &Hit<'_>) -> ControlFlow<()> {
        Continue(())
    }

    /// The pattern with this index has that many more hits in the current record, and at least one.
    fn count(&mut self, pattern: usize, hits: u128) -> ControlFlow<()> {
        Continue(())
    }

    /// A node of the gap graph.
    fn node(&mut self, node: &Node<'_>) -> ControlFlow<()> {
        Continue(())
    }

    /// One length of one gap. These come in order, at the end of each input.
    fn gap(&mut self, count: GapCount) -> ControlFlow<()> {
        Continue(())
    }

    /// The next bytes of the current record, as they were in the unpacked input.
    fn bytes(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        Continue(())
    }

    /// The record with this name has ended, and was whole.
    fn end_record(&mut self, name: &[u8]) -> ControlFlow<()> {
        Continue(())
    }

    /// More input is needed for more results, and may be slow to come.
    fn flush(&mut self) -> ControlFlow<()> {
        Continue(())
    }
}

/// What a [`Sink`] wants of the hits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wants {
    /// Each hit, without its letters.
    Hits,
    /// Each hit, with its letters.
    Text {
        /// How many letters on each side of it are wanted too, up to 2^20.
        context: usize,
    },
    /// Only their number, through [`Sink::count`]. Combinations are then counted without being
    /// listed.
    Counts,
    /// Their number, and each record through [`Sink::bytes`].
    Records,
}

/// What an input turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Detected {
    /// Its compression, if it has one.
    pub compression: Option<Compression>,
    /// Its format.
    pub format: InputFormat,
    /// The alphabet in which the patterns are read.
    pub alphabet: Alphabet,
    /// Whether some text above the first header is skipped.
    pub skips_title: bool,
}

/// How many combinations of a pattern give one of its gaps one length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GapCount {
    /// The index of the pattern.
    pub pattern: usize,
    /// The index of the gap between the pattern's strings, from 0.
    pub gap: usize,
    /// The length of the gap.
    pub length: u64,
    /// The number of combinations, over all records and strands.
    pub combinations: u128,
}
