//! How much of the chaining an engine may do for a query. Finding all occurrences is always right;
//! each shortcut here states when it is too.

use crate::input::Overlap;
use crate::options::{Options, Report};
use crate::pattern::{Margin, Motif, Query, Strand};

/// The letters searched at a time: few enough for their planes to stay in the processor's cache.
pub const TILE: usize = 32 << 10;
/// The longest match that is chained on planes: blocks overlap by that much.
const LONGEST_ON_PLANES: u64 = 16 << 10;

/// The widest link that thins a pattern whose matches may be longer than that.
const WIDEST_OPEN_LINK: u64 = 1 << 9;
/// The most letters that a plane waits for the next string: 8 MiB of bits.
const LONGEST_DELAY: u64 = 64 << 20;

/// How much of the chaining an engine does for a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    /// None: it finds every occurrence.
    Occurrences,
    /// None, and it hands them on as planes, which the ordered stage chains a word at a time.
    Planes,
    /// It drops occurrences that are part of no match, as the paper's black box drops chunks.
    UsefulOccurrences,
    /// It drops most of those. This one holds for any pattern, and needs no search of a junction's tail.
    Thinned,
    /// All: it finds the last letter of each match.
    Ends,
    /// All: it finds the first letter of each match.
    Starts,
    /// All: it finds each start with each of its lengths.
    Spans,
    /// All but the choice among them: it finds the longest match from each start, as an occurrence of
    /// the [joined](Query::joined) query. Matches are exact, and fit in a word.
    LongestFromStarts,
    /// The same, with the longest match to each end.
    LongestToEnds,
}

impl Product {
    /// The most that planes can do for `query`, if that is more than to find its occurrences.
    pub fn on_planes(query: &Query, options: &Options) -> Option<Self> {
        let motif = &query.motif;
        if !Self::may_drop_occurrences(motif, options.report) {
            return None;
        }
        let fits_a_word = motif.budget == 0 && motif.extent().max <= 64;
        // The search of a junction finds strings.
        let may_join = fits_a_word && !options.circular;
        match (options.report, query.strand) {
            _ if motif.has_margins() => Some(Self::UsefulOccurrences),
            (Report::Spans, _) if fits_a_word => Some(Self::Spans),
            (Report::Disjoint, Strand::Reverse) if may_join => Some(Self::LongestToEnds),
            (Report::Disjoint | Report::Maximal, _) if may_join => Some(Self::LongestFromStarts),
            (Report::Ends, Strand::Forward) => Some(Self::Ends),
            (Report::Ends, Strand::Reverse) => Some(Self::Starts),
            _ => Some(Self::UsefulOccurrences),
        }
    }

    /// The hits of `query`, if all its matches have one length and can be verified one by one.
    pub fn of_rigid(query: &Query, options: &Options) -> Option<Self> {
        let motif = &query.motif;
        let has_templates = motif.templates().is_some();
        let is_rigid = motif.extent().width() == 1 && (has_templates || motif.strings.len() == 1);
        // Where a record starts is known at once, but not where it ends.
        let has_known_margins = !motif.has_margins()
            || has_templates && motif.starts_its_record() && motif.after == Margin::None;
        // The search of a junction finds strings.
        if !is_rigid
            || !has_known_margins
            || options.circular
            || !Self::may_drop_occurrences(motif, options.report)
        {
            return None;
        }
        match (options.report, query.strand) {
            (Report::Ends, Strand::Forward) => Some(Self::Ends),
            (Report::Ends, Strand::Reverse) => Some(Self::Starts),
            (Report::Spans | Report::Maximal, _) => Some(Self::Spans),
            _ => None,
        }
    }

    /// Whether the letters around a tile can tell that an occurrence is of no use.
    pub fn may_drop_occurrences(motif: &Motif, report: Report) -> bool {
        let is_rigid = motif.groups.is_none()
            && motif.strings.iter().all(|string| string.lengths().is_fixed());
        is_rigid && motif.extent().max <= LONGEST_ON_PLANES && !report.needs_every_occurrence()
    }

    /// Whether the occurrences of `query` may be handed on as planes.
    pub fn may_be_planes(query: &Query, options: &Options) -> bool {
        let is_plain = !options.circular && !query.has_groups() && !query.motif.has_margins();
        let may_wait = query.motif.extent().min <= LONGEST_DELAY;
        options.report == Report::Ends && is_plain && may_wait && query.shape.has_fixed_lengths()
    }

    pub fn is_joined(self) -> bool {
        matches!(self, Self::LongestFromStarts | Self::LongestToEnds)
    }

    /// Whether it is made by following each start to its ends.
    pub fn follows_starts(self) -> bool {
        self == Self::Spans || self.is_joined()
    }

    pub fn is_hits(self) -> bool {
        matches!(self, Self::Ends | Self::Starts | Self::Spans)
    }

    /// The letters around a finding that decide it.
    pub fn overlap(self, motif: &Motif) -> Overlap {
        let (string, rest) = (motif.longest_string() - 1, motif.extent().max as usize - 1);
        match self {
            Self::Occurrences | Self::Planes => Overlap { behind: string, ahead: 0 },
            Self::Thinned => {
                let around = if rest < LONGEST_ON_PLANES as usize {
                    rest
                } else {
                    WIDEST_OPEN_LINK as usize + string
                };
                Overlap { behind: around, ahead: around }
            }
            Self::UsefulOccurrences => Overlap { behind: rest, ahead: rest },
            Self::Ends | Self::LongestFromStarts | Self::LongestToEnds => {
                Overlap { behind: rest, ahead: 0 }
            }
            Self::Starts | Self::Spans => Overlap { behind: 0, ahead: rest },
        }
    }
}

/// The greatest distance between the ends of two strings that thinning takes into account.
pub fn widest_thinned_link(motif: &Motif) -> u64 {
    Product::Thinned.overlap(motif).behind as u64
}
