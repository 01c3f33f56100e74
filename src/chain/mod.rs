//! The paper's algorithms, which chain occurrences of strings into matches.
//!
//! They see only a [`Shape`] or a [`Network`], and a stream of [`Occurrence`]s, and nothing of letters, records or
//! strands. Strings count from 0 here and from 1 in the paper.
//!
//! Each has a `visit`, which takes occurrences in order of their ends as the paper does, and an
//! `admit`, which frees nothing early and so can also take them one whole string after another.

mod bit_lists;
pub mod bits;
mod correlation;
mod counter;
mod frontier;
mod gap_lengths;
mod graph;
mod linker;
mod network;
mod occurrence;
mod paths;
mod range_lists;
mod ranked_list;
mod reading;
mod shape;
mod start_lists;
#[cfg(test)]
mod tests;
mod tracer;

pub use bit_lists::{BitLists, Ladder};
pub use bits::Bits;
pub use counter::{Counter, TOO_MANY};
pub use frontier::{Frontier, PathStart};
pub use gap_lengths::GapLengths;
pub use graph::Graph;
pub use linker::{Edges, Linker};
pub use network::{Link, Network, Station};
pub use occurrence::{Occurrence, Quality, Span, mirror};
pub use range_lists::RangeLists;
pub use reading::best_path;
pub use shape::Shape;
pub use start_lists::{Opening, Prefer, StartLists};
pub use tracer::Tracer;
