//! Reading matrix files: JASPAR, HOMER, MEME and TRANSFAC, told apart by content.

mod entry;
mod homer;
mod jaspar;
mod meme;
mod transfac;

use std::path::Path;

use super::counts::Matrix;
use crate::encoding::{self, printable};
use crate::limits::MOST_MATRICES;
use entry::{Defect, MatrixEntry, MatrixFault, TextLine};

/// A file that does not hold DNA matrices. Its message names the file, the line, the matrix and the
/// cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{file}, line {line}: {matrix}{cause}")]
pub struct MatrixFileError {
    file: String,
    line: usize,
    /// The words that name the matrix, if the fault lies in one.
    matrix: String,
    cause: MatrixFault,
}

impl Matrix {
    /// Reads the matrices in `content`: JASPAR, MEME, TRANSFAC or HOMER. Errors name `file`, and so
    /// does a matrix without a header.
    ///
    /// ```
    /// let matrices = vlg::Matrix::from_file("tata.pfm", b"0 9 0 9\n0 0 0 0\n0 0 0 0\n9 0 9 0\n")?;
    /// assert_eq!(matrices[0].name(), "tata");
    /// # Ok::<(), vlg::MatrixFileError>(())
    /// ```
    pub fn from_file(file: &str, content: &[u8]) -> Result<Vec<Self>, MatrixFileError> {
        let stem = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
        read(&encoding::decode_all(content), &stem).map_err(|Defect { line, matrix, cause }| {
            let matrix = matrix.map(|name| format!("matrix '{}': ", printable(name.as_bytes())));
            MatrixFileError {
                file: file.to_owned(),
                line,
                matrix: matrix.unwrap_or_default(),
                cause,
            }
        })
    }
}

fn read(content: &[u8], stem: &str) -> Result<Vec<Matrix>, Defect> {
    if content.contains(&0) {
        return Err(MatrixFault::Binary.at(1));
    }
    let texts: Vec<_> = encoding::lines(content).map(String::from_utf8_lossy).collect();
    let lines = (1..).zip(&texts).map(|(number, text)| TextLine {
        number,
        text: text.trim_matches(|each: char| each.is_whitespace() || each == '\x1A'),
    });
    let lines: Vec<_> =
        lines.filter(|line| !line.text.is_empty() && !line.text.starts_with('#')).collect();
    let matrices = if lines.iter().any(meme::is_mark) {
        meme::read(&lines, stem)?
    } else if lines.iter().any(transfac::is_mark) {
        transfac::read(&lines, stem)?
    } else {
        let read_one = |lines: &[TextLine<'_>]| match lines[0].text.strip_prefix('>') {
            Some(header) if let Some(names) = homer::names(header) => {
                homer::read(MatrixEntry::new(lines[0], names, stem), &lines[1..])
            }
            Some(header) => {
                jaspar::read(MatrixEntry::new(lines[0], jaspar::names(header), stem), &lines[1..])
            }
            None if jaspar::is_row(lines[0]) => {
                jaspar::read(MatrixEntry::new(lines[0], [], stem), lines)
            }
            None => Err(MatrixFault::UnknownFormat.at(lines[0].number)),
        };
        lines
            .chunk_by(|_, next| !next.text.starts_with('>'))
            .map(read_one)
            .collect::<Result<_, _>>()?
    };
    match matrices.len() {
        0 => Err(MatrixFault::UnknownFormat.at(1)),
        1..=MOST_MATRICES => Ok(matrices),
        _ => Err(MatrixFault::TooMany.at(1)),
    }
}
