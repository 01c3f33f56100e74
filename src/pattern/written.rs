//! A pattern as the user wrote it.

use std::sync::Arc;

/// The line of a file that a pattern came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    pub file: Arc<str>,
    pub line: usize,
}

/// A pattern as it was written, with its name.
///
/// What the text means depends on the alphabet (`N` is a wildcard in DNA and a letter in protein),
/// so it is checked when a [`Searcher`](crate::Searcher) is built.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub(super) text: Vec<u8>,
    pub(super) name: Option<Vec<u8>>,
    pub(super) frequent: bool,
    pub(super) origin: Option<Origin>,
    /// The most mismatches in a match, where its file gives it a limit of its own.
    pub(super) mismatches: Option<u8>,
    /// The index of the matrix that its `[:*:]` stands for.
    pub(super) matrix: Option<usize>,
    /// What its row means in a sequence alphabet in which this reading is no pattern.
    pub(super) second_reading: Option<Box<Pattern>>,
    /// Why its row may have been meant otherwise.
    pub(super) doubt: Option<&'static str>,
}

impl Pattern {
    /// A pattern whose name is its text.
    pub fn new(text: impl Into<Vec<u8>>) -> Self {
        Self {
            text: text.into(),
            name: None,
            frequent: false,
            origin: None,
            mismatches: None,
            matrix: None,
            second_reading: None,
            doubt: None,
        }
    }

    /// A pattern with a name of its own.
    pub fn named(name: impl Into<Vec<u8>>, text: impl Into<Vec<u8>>) -> Self {
        Self { name: Some(name.into()), ..Self::new(text) }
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
