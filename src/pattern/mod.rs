//! Patterns: as written ([`Pattern`]), as read in an alphabet ([`Motif`]), and as searched on one
//! strand ([`Query`]).

mod error;
mod file;
mod motif;
mod parse;
mod query;
mod tokens;

use std::sync::Arc;

pub use error::PatternError;
pub(crate) use error::printable;
pub use file::PatternFileError;
pub(crate) use motif::{Margin, Motif};
pub(crate) use parse::parse;
pub(crate) use query::Query;
pub use query::Strand;

/// A pattern as it was written, with its name.
///
/// What the text means depends on the alphabet (`N` is a wildcard in DNA and a letter in protein),
/// so it is checked when a [`Searcher`](crate::Searcher) is built.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    text: Vec<u8>,
    name: Option<Vec<u8>>,
    frequent: bool,
    /// The file and the line that it came from.
    origin: Option<(Arc<str>, usize)>,
}

impl Pattern {
    /// A pattern whose name is its text.
    pub fn new(text: impl Into<Vec<u8>>) -> Self {
        Self { text: text.into(), name: None, frequent: false, origin: None }
    }

    /// A pattern with a name of its own.
    pub fn named(name: impl Into<Vec<u8>>, text: impl Into<Vec<u8>>) -> Self {
        Self { name: Some(name.into()), ..Self::new(text) }
    }

    /// Reads the patterns in `content`: a list, FASTA or `prosite.dat`. Errors, now and when the
    /// patterns are searched, name `file` and the line.
    ///
    /// ```
    /// let patterns = vlg::Pattern::from_file("sites.tsv", b"# panel\nbox\tTTGACA<17>TATAAT\n")?;
    /// assert_eq!(patterns[0].name(), b"box");
    /// # Ok::<(), vlg::PatternFileError>(())
    /// ```
    pub fn from_file(file: &str, content: &[u8]) -> Result<Vec<Self>, PatternFileError> {
        file::read(file, content)
    }

    /// The pattern as written.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// Its name, or its text if it has none.
    pub fn name(&self) -> &[u8] {
        self.name.as_deref().unwrap_or(&self.text)
    }

    /// Whether PROSITE flags it as too frequent to be worth reporting.
    pub fn is_frequent(&self) -> bool {
        self.frequent
    }
}
