//! JASPAR: `>MA0004.1 Arnt`, and a row for each base, with or without its letter and brackets.

use super::entry::{Defect, MatrixEntry, MatrixFault, TextLine, base_index};
use crate::matrix::counts::Matrix;

pub fn names(header: &str) -> [&str; 2] {
    let (accession, name) = TextLine { number: 0, text: header.trim_start() }.split();
    [accession, name]
}

/// Whether `line` can start a file without a header.
pub fn is_row(line: TextLine<'_>) -> bool {
    words(line).take(2).any(|word| word.parse::<f64>().is_ok())
}

pub fn read(mut entry: MatrixEntry, lines: &[TextLine<'_>]) -> Result<Matrix, Defect> {
    let label = |line| {
        words(line).next().filter(|word| word.len() == 1 && word.starts_with(char::is_alphabetic))
    };
    if let Some(&line) =
        lines.iter().find(|&&line| label(line).is_some_and(|label| base_index(label).is_none()))
    {
        return Err(entry.defect(line, MatrixFault::NotDna));
    }
    let (mut rows, mut width) = ([const { None }; 4], None);
    for (place, &line) in lines.iter().enumerate() {
        let counts = entry.counts(line, words(line).skip(label(line).is_some().into()))?;
        let (expected, found) = (*width.get_or_insert(counts.len()), counts.len());
        if line.text.contains('[') && !line.text.contains(']') {
            return Err(entry.defect(line, MatrixFault::Unclosed));
        } else if found != expected {
            return Err(entry.defect(line, MatrixFault::RowLength { expected, found }));
        }
        match rows.get_mut(label(line).and_then(base_index).unwrap_or(place)) {
            Some(row @ None) => *row = Some(counts),
            _ if lines.len() == 20 => return Err(entry.defect(line, MatrixFault::NotDna)),
            _ => return Err(entry.defect(line, MatrixFault::Rows)),
        }
    }
    let [Some(a), Some(c), Some(g), Some(t)] = rows else {
        return Err(entry.whole_defect(MatrixFault::Rows));
    };
    entry.columns = (0..a.len()).map(|index| [a[index], c[index], g[index], t[index]]).collect();
    entry.finish_either(None)
}

fn words<'a>(line: TextLine<'a>) -> impl Iterator<Item = &'a str> {
    line.text
        .split(|each: char| each.is_whitespace() || "[]|:".contains(each))
        .filter(|word| !word.is_empty())
}
