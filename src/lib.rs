//! Finds every match of patterns with variable-length gaps, such as `A<6,7>CC<2,6>GT`, in DNA,
//! protein and text. It implements *String Matching with Variable Length Gaps* by Bille, Gørtz,
//! Vildhøj and Wind.
//!
//! Give [`Pattern`]s and [`Options`] to a [`Searcher`], and then any number of [`Input`]s. Hits go
//! to a closure, or to a [`Sink`], as the input streams by.
//!
//! ```
//! use std::ops::ControlFlow;
//! use vlg::{Input, Options, Pattern, Searcher};
//!
//! let searcher = Searcher::new([Pattern::new("A<6,7>CC<2,6>GT")], Options::default())?;
//! let fasta = b">example\nATCGGCTCCAGACCAG\nTACCCGTTCCGTGGT\n";
//! let mut ends = Vec::new();
//! searcher.for_each_hit(Input::from_reader("example", &fasta[..]), |hit| {
//!     ends.push(hit.end);
//!     ControlFlow::Continue(())
//! })?;
//! assert_eq!(ends, [17, 28, 31]);
//! # Ok::<(), vlg::Error>(())
//! ```
//!
//! With `default-features = false`, the crate leaves out the `vlg` command and its dependencies.

// The ground that the rest stands on.
mod alphabet;
mod boundary;
mod encoding;
mod lengths;
mod limits;
mod matrix;
mod options;
mod score;
mod vector;
mod warning;

// The flow of a search: pattern and input → engine → collector → report → sink.
mod chain;
mod collector;
mod engine;
mod hit;
mod input;
mod matcher;
mod pattern;
mod plan;
mod report;
mod sink;

// What drives that flow.
mod doubt;
mod error;
mod explanation;
mod pcr;
mod pipeline;
mod searcher;

pub use alphabet::Alphabet;
pub use error::Error;
pub use explanation::{ExplainedMatrix, ExplainedString, Explanation};
pub use hit::{Extract, Hit, Node, Reading};
pub use input::{Compression, Input, InputError, Progress, allow_mapping};
pub use lengths::Gap;
pub use matcher::Role;
pub use matrix::{Matrix, MatrixFileError};
pub use options::{Engine, InputFormat, Options, Part, Report, Strands};
pub use pattern::{Pattern, PatternError, PatternFileError, PrimerError, PrimerPair, Strand};
pub use pcr::{Amplicon, Pcr};
pub use searcher::{Searcher, Summary};
pub use sink::{Detected, GapCount, Sink, Wants};
pub use vector::CpuLevel;
pub use warning::Warning;
