//! Patterns: as written ([`Pattern`]), as read in an alphabet ([`Motif`]), and as searched on one
//! strand ([`Query`]).

mod advice;
mod doubts;
mod draft;
mod error;
mod file;
mod matrices;
mod motif;
mod parse;
mod parts;
mod pasted;
mod primer;
mod query;
mod row;
mod terms;
mod tokens;
mod weave;
mod written;

pub use error::PatternError;
pub use file::PatternFileError;
pub(crate) use matrices::{Expanded, expand};
pub(crate) use motif::{Margin, Motif};
pub(crate) use parse::parse;
pub(crate) use parts::Landmark;
pub use primer::{PrimerError, PrimerPair};
pub(crate) use query::Query;
pub use query::Strand;
pub(crate) use terms::spell as spell_terms;
pub use written::Pattern;
