//! HOMER: a header with the consensus, the name and a threshold, and a row of probabilities for each
//! position. Its threshold is for HOMER's own scores, and is not used.

use super::entry::{Defect, MatrixEntry, TextLine};
use crate::alphabet::Alphabet;
use crate::matrix::counts::Matrix;

/// If `header` is HOMER's: the whole name, the factor that it starts with, and the consensus.
pub fn names(header: &str) -> Option<[&str; 3]> {
    let fields: Vec<_> = if header.contains('\t') {
        header.split('\t').map(str::trim).collect()
    } else {
        header.split_whitespace().collect()
    };
    let [consensus, name, threshold, ..] = fields[..] else { return None };
    let is_homer = threshold.parse::<f64>().is_ok()
        && consensus.bytes().all(|letter| Alphabet::Dna.has(letter));
    is_homer.then(|| [name, name.split(['(', '/', ',']).next().unwrap_or(name), consensus])
}

pub fn read(mut entry: MatrixEntry, lines: &[TextLine<'_>]) -> Result<Matrix, Defect> {
    lines.iter().try_for_each(|&line| entry.add_probabilities(line))?;
    entry.finish_probabilities(None)
}
