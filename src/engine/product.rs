//! How much of the chaining an engine may do for a query. Finding all occurrences is always right;
//! each shortcut here states when it is too.

use crate::input::Overlap;
use crate::options::{Options, Report};
use crate::pattern::{Motif, Query, Strand};

/// The letters searched at a time: few enough for their planes to stay in the processor's cache.
pub const TILE: usize = 32 << 10;
/// The longest match that is chained on planes: blocks overlap by that much.
const LONGEST_ON_PLANES: u64 = 16 << 10;

/// How much of the chaining an engine does for a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    /// None: it finds every occurrence.
    Occurrences,
    /// It drops occurrences that are part of no match, as the paper's black box drops chunks.
    UsefulOccurrences,
    /// All: it finds the last letter of each match.
    Ends,
    /// All: it finds the first letter of each match.
    Starts,
    /// All: it finds each start with each of its lengths. Matches are exact, and fit in a word.
    Spans,
}

impl Product {
    /// The most that planes can do for `query`, if that is more than to find its occurrences.
    pub fn on_planes(query: &Query, options: &Options) -> Option<Self> {
        let motif = &query.motif;
        if !Self::may_drop_occurrences(motif, options.report) {
            return None;
        }
        let fits_a_word = motif.budget == 0 && motif.extent().max <= 64;
        match (options.report, query.strand) {
            _ if motif.has_margins() => Some(Self::UsefulOccurrences),
            (Report::Spans, _) if fits_a_word => Some(Self::Spans),
            (Report::Ends, Strand::Forward) => Some(Self::Ends),
            (Report::Ends, Strand::Reverse) => Some(Self::Starts),
            _ => Some(Self::UsefulOccurrences),
        }
    }

    /// Whether the letters around a tile can tell that an occurrence is of no use.
    pub fn may_drop_occurrences(motif: &Motif, report: Report) -> bool {
        let is_rigid = motif.strings.iter().all(|string| string.lengths().is_fixed());
        // The graph shows occurrences that are part of no match.
        is_rigid && motif.extent().max <= LONGEST_ON_PLANES && report != Report::Graph
    }

    pub fn is_hits(self) -> bool {
        matches!(self, Self::Ends | Self::Starts | Self::Spans)
    }

    /// The letters around a finding that decide it.
    pub fn overlap(self, motif: &Motif) -> Overlap {
        let (string, rest) = (motif.longest_string() - 1, motif.extent().max as usize - 1);
        match self {
            Self::Occurrences => Overlap { behind: string, ahead: 0 },
            Self::UsefulOccurrences => Overlap { behind: rest, ahead: rest },
            Self::Ends => Overlap { behind: rest, ahead: 0 },
            Self::Starts | Self::Spans => Overlap { behind: 0, ahead: rest },
        }
    }
}

/// A string of which the first and last occurrence in each 64 letters say all. That holds of the one
/// that a match begins with, if a wider gap follows and only ends are asked for.
pub fn sampled_string(query: &Query, options: &Options) -> Option<usize> {
    let Query { motif, strand, shape, .. } = query;
    let (string, gap) = match strand {
        Strand::Forward => (0, motif.gaps.first()?),
        Strand::Reverse => (motif.gaps.len(), motif.gaps.last()?),
    };
    let is_plain = options.report == Report::Ends && !options.circular && !motif.has_margins();
    let is_exact = motif.strings[string].most_cost() == 0 && shape.has_fixed_lengths();
    (is_plain && is_exact && gap.width() > 64).then_some(string)
}
