//! What to search for besides the patterns, and with which means.

use std::fmt;
use std::num::NonZeroUsize;

use crate::alphabet::Alphabet;
use crate::limits::MOST_HELD;
use crate::matrix::Matrix;
use crate::vector::CpuLevel;

/// The settings of a search. Start from the default and set the fields that you need.
///
/// ```
/// let mut options = vlg::Options::default();
/// options.strands = vlg::Strands::Both;
/// options.mismatches = Some(1);
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// What counts as a hit.
    pub report: Report,
    /// The strands to search.
    pub strands: Strands,
    /// The most mismatches in a whole match.
    pub mismatches: Option<u8>,
    /// Whether mismatches may be insertions and deletions as well as substitutions.
    pub indels: bool,
    /// The weight matrices that patterns may name.
    pub matrices: Vec<Matrix>,
    /// The threshold of a matrix for which its pattern gives none.
    pub pvalue: f64,
    /// The share of G and C in the background that matrices are scored against.
    pub gc: f64,
    /// The part of each match that [`Reading::extract`](crate::Reading::extract) gives. Every pattern must have it.
    pub extract: Option<Part>,
    /// Whether a row of [`Report::Ends`] has a [reading](crate::Hit::reading) too. The letters
    /// that lead up to it are then held. It is implied by `extract`.
    pub reads_ends: bool,
    /// Whether a match may cross from the end of a record to its start.
    pub circular: bool,
    /// Whether `( ) | ? + *` are operators in text too, and `*` in protein.
    pub regex: bool,
    /// Whether text ignores ASCII case, as DNA and protein always do.
    pub ignore_case: bool,
    /// Whether lower-case letters of the input match only wildcards and gaps.
    pub skip_masked: bool,
    /// Whether `-` and `.` are dropped from sequences, so that positions count letters alone.
    pub ungap: bool,
    /// The alphabet, or `None` to detect it for each input.
    pub alphabet: Option<Alphabet>,
    /// The format, or `None` to detect it for each input.
    pub format: Option<InputFormat>,
    /// The engine, or `None` for the fastest for each pattern. It never changes the hits. A
    /// pattern that it cannot take goes to the automaton.
    pub engine: Option<Engine>,
    /// The highest vector instructions to use. They never change the hits.
    pub cpu_level: CpuLevel,
    /// The most threads to use, or `None` for one a core, up to 8. They never change the hits.
    pub threads: Option<NonZeroUsize>,
    /// The bytes of input that a thread takes at a time, or `None` for a size that suits the
    /// processor's cache. It never changes the hits.
    pub block_size: Option<NonZeroUsize>,
    /// [`MOST_HELD`], unless a test lowers it.
    pub(crate) most_held: usize,
}

impl Options {
    /// The most threads that a search uses.
    pub fn thread_count(&self) -> usize {
        // Past this many, the stages taken in turn leave little to gain.
        const USUAL: usize = 8;
        const MOST: usize = 256;
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        self.threads.map_or_else(|| cores().min(USUAL), |threads| threads.get().min(MOST))
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            report: Report::Ends,
            strands: Strands::Forward,
            mismatches: None,
            indels: false,
            matrices: Vec::new(),
            pvalue: 1e-4,
            gc: 0.5,
            extract: None,
            reads_ends: false,
            circular: false,
            regex: false,
            ignore_case: false,
            skip_masked: false,
            ungap: false,
            alphabet: None,
            format: None,
            engine: None,
            cpu_level: CpuLevel::Avx512,
            threads: None,
            block_size: None,
            most_held: MOST_HELD,
        }
    }
}

/// What a search reports, for each record, pattern and strand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Report {
    /// Each position where a match ends: the paper's VLG problem.
    Ends,
    /// Each distinct start and end.
    Spans,
    /// Each span that lies inside no other.
    Maximal,
    /// Leftmost-longest spans that do not overlap.
    Disjoint,
    /// Each tuple of occurrences that makes a match, on the fly as its last string is read.
    Combinations,
    /// The same tuples in order of their start, from the paper's black-box reporter.
    CombinationsByStart,
    /// The nodes of the implicit gap graph, through [`Sink::node`](crate::Sink::node).
    Graph,
    /// How many combinations give each gap each length, through [`Sink::gap`](crate::Sink::gap).
    Gaps,
    /// The best span, then the best that does not overlap it, and so on. Better is: fewer mismatches,
    /// fewer indels among them, a higher score, an earlier start on its strand, and shorter.
    Best,
    /// For the patterns of a [`Pcr`](crate::Pcr): each span whose two strings stand
    /// at sites that [`Report::Best`] would give for them alone.
    Products,
}

impl Report {
    /// Whether even the occurrences that are part of no match bear on its rows.
    pub(crate) fn needs_every_occurrence(self) -> bool {
        matches!(self, Self::Graph | Self::Products)
    }
}

/// A part of a match. Numbers count from 1, in the pattern's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// The gap after the string with this number. One before the first string is 0, and also 1 if
    /// there is no other.
    Gap(usize),
    /// A string. In a pattern with groups, that is all between two gaps that no group holds.
    String(usize),
    /// From the end of the first string to the start of the last.
    Inner,
}

/// The strands of DNA to search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strands {
    /// The letters as they are in the input.
    Forward,
    /// Their reverse complement.
    Reverse,
    /// Both.
    Both,
}

/// A way to find matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Aho-Corasick and range lists, as in the paper. It takes any pattern.
    Automaton,
    /// The same recurrence on bit planes. Best for short strings.
    Bitset,
    /// Hash tables of the strings' parts. Best for many patterns, with mismatches or without.
    Index,
}

impl fmt::Display for Engine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Automaton => "automaton",
            Self::Bitset => "bitset",
            Self::Index => "index",
        })
    }
}

/// How an input lays out its records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// FASTA.
    Fasta,
    /// FASTQ.
    Fastq,
    /// GenBank and GenPept flat files.
    GenBank,
    /// EMBL and UniProt flat files.
    Embl,
    /// One sequence without a header; white space and digits take no position.
    Sequence,
    /// One record in which every byte takes a position.
    Text,
    /// GFF3, of which the sequences after `##FASTA` are searched.
    Gff3,
    /// GFA 1 or 2, of which the segments are searched.
    Gfa,
}

impl InputFormat {
    /// Whether its records have names.
    pub fn has_headers(self) -> bool {
        !matches!(self, Self::Sequence | Self::Text)
    }
}

impl fmt::Display for InputFormat {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Fasta => "FASTA",
            Self::Fastq => "FASTQ",
            Self::GenBank => "GenBank",
            Self::Embl => "EMBL",
            Self::Gff3 => "GFF3",
            Self::Gfa => "GFA",
            Self::Sequence => "sequence",
            Self::Text => "text",
        })
    }
}
