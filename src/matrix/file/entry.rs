//! A matrix while it is read, and what can be wrong with it in any format.

use crate::encoding::printable;
use crate::limits::{GREATEST_COUNT, MOST_MATRICES, WIDEST_MATRIX};
use crate::matrix::counts::{Column, Matrix};

/// The sites behind probabilities, where a file does not say.
const USUAL_SITES: f64 = 20.0;
/// How far from 1 rounded probabilities may sum.
const ROUNDING: f64 = 0.05;

#[derive(Clone, Debug, thiserror::Error)]
pub enum MatrixFault {
    #[error("this is not a text file; unpack it first")]
    Binary,
    #[error("expected matrices in the format of JASPAR, MEME (as text), TRANSFAC or HOMER")]
    UnknownFormat,
    #[error("a file holds at most {MOST_MATRICES} matrices; split it")]
    TooMany,
    #[error("it has more than the limit of {WIDEST_MATRIX} positions")]
    TooWide,
    #[error("this matrix has no MOTIF line of its own")]
    Nameless,
    #[error("a second matrix starts here; end the first with //")]
    Unparted,
    #[error("it has no counts")]
    Empty,
    #[error(
        "'{0}' is not a count from 0 to {GREATEST_COUNT:e}; vlg takes counts or probabilities, not weights"
    )]
    BadCount(String),
    #[error(
        "its letters are not A, C, G and T; matrices of proteins and other alphabets are not supported"
    )]
    NotDna,
    #[error("expected {expected} numbers in this row, but found {found}")]
    RowLength { expected: usize, found: usize },
    #[error("expected one row for each of A, C, G and T")]
    Rows,
    #[error("this row's '[' is never closed; the file may be cut short")]
    Unclosed,
    #[error("these probabilities do not sum to 1")]
    BadSum,
    #[error("it declares {declared} positions but has {found}")]
    WrongWidth { declared: f64, found: usize },
    #[error("the position before this one is missing, or they are out of order")]
    Misnumbered,
    #[error("the file ends inside it; it may be cut short")]
    Unfinished,
}

impl MatrixFault {
    pub fn at(self, line: usize) -> Defect {
        Defect { line, matrix: None, cause: self }
    }
}

/// A fault and its place.
pub struct Defect {
    pub line: usize,
    pub matrix: Option<String>,
    pub cause: MatrixFault,
}

/// A line that is not blank, without the white space around it.
#[derive(Clone, Copy)]
pub struct TextLine<'a> {
    pub number: usize,
    pub text: &'a str,
}

impl<'a> TextLine<'a> {
    /// Its first word, and the rest.
    pub fn split(self) -> (&'a str, &'a str) {
        let (first, rest) = self.text.split_once(char::is_whitespace).unwrap_or((self.text, ""));
        (first, rest.trim_start())
    }
}

pub struct MatrixEntry {
    line: usize,
    names: Vec<String>,
    pub columns: Vec<Column>,
}

impl MatrixEntry {
    /// It starts at `line`. Without `names`, it goes by the `stem` of its file's name.
    pub fn new<'a>(
        line: TextLine<'_>,
        names: impl IntoIterator<Item = &'a str>,
        stem: &str,
    ) -> Self {
        let mut names: Vec<_> =
            names.into_iter().filter(|name| !name.is_empty()).map(str::to_owned).collect();
        if names.is_empty() {
            names.push(stem.to_owned());
        }
        Self { line: line.number, names, columns: Vec::new() }
    }

    pub fn defect(&self, line: TextLine<'_>, cause: MatrixFault) -> Defect {
        Defect { line: line.number, ..self.whole_defect(cause) }
    }

    pub fn whole_defect(&self, cause: MatrixFault) -> Defect {
        Defect { line: self.line, matrix: Some(self.names[0].clone()), cause }
    }

    pub fn counts<'a>(
        &self,
        line: TextLine<'_>,
        words: impl IntoIterator<Item = &'a str>,
    ) -> Result<Vec<f64>, Defect> {
        let count = |word: &str| {
            let count = word.parse().ok().filter(|count| (0.0..=GREATEST_COUNT).contains(count));
            count
                .ok_or_else(|| self.defect(line, MatrixFault::BadCount(printable(word.as_bytes()))))
        };
        words.into_iter().map(count).collect()
    }

    /// The four counts of one position.
    pub fn column<'a>(
        &self,
        line: TextLine<'_>,
        words: impl IntoIterator<Item = &'a str>,
    ) -> Result<Column, Defect> {
        self.counts(line, words)?.try_into().map_err(|counts: Vec<_>| match counts.len() {
            20.. => self.defect(line, MatrixFault::NotDna),
            found => self.defect(line, MatrixFault::RowLength { expected: 4, found }),
        })
    }

    /// Adds a line with the probabilities of one position.
    pub fn add_probabilities(&mut self, line: TextLine<'_>) -> Result<(), Defect> {
        let column = self.column(line, line.text.split_whitespace())?;
        if !sums_to_one(&column) {
            return Err(self.defect(line, MatrixFault::BadSum));
        }
        self.columns.push(column);
        Ok(())
    }

    /// For a format that may hold counts or probabilities.
    pub fn finish_either(self, sites: Option<f64>) -> Result<Matrix, Defect> {
        let has_fraction = self.columns.as_flattened().iter().any(|count| count.fract() > 0.0);
        if has_fraction && self.columns.iter().all(sums_to_one) {
            self.finish_probabilities(sites)
        } else {
            self.finish()
        }
    }

    pub fn finish_probabilities(mut self, sites: Option<f64>) -> Result<Matrix, Defect> {
        let sites = sites.filter(|&sites| sites > 0.0).unwrap_or(USUAL_SITES);
        self.columns.as_flattened_mut().iter_mut().for_each(|share| *share *= sites);
        self.finish()
    }

    fn finish(self) -> Result<Matrix, Defect> {
        if self.columns.as_flattened().iter().all(|&count| count == 0.0) {
            return Err(self.whole_defect(MatrixFault::Empty));
        } else if self.columns.len() > WIDEST_MATRIX {
            return Err(self.whole_defect(MatrixFault::TooWide));
        }
        Ok(Matrix { names: self.names.into(), columns: self.columns.into() })
    }
}

/// The place of the base `label` in a [`Column`].
pub fn base_index(label: &str) -> Option<usize> {
    let label = label.to_ascii_uppercase().replace('U', "T");
    ["A", "C", "G", "T"].iter().position(|&base| base == label)
}

fn sums_to_one(column: &Column) -> bool {
    (column.iter().sum::<f64>() - 1.0).abs() <= ROUNDING
}
