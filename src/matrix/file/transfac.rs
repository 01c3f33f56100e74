//! TRANSFAC: tagged lines, `P0` above a numbered row for each position, and `//` after each entry.

use super::entry::{Defect, MatrixEntry, MatrixFault, TextLine, base_index};
use crate::matrix::counts::Matrix;

/// Whether `line` names the columns. Many files have the letter O for the zero.
pub fn is_mark(line: &TextLine<'_>) -> bool {
    matches!(line.split().0, "P0" | "PO")
}

pub fn read(lines: &[TextLine<'_>], stem: &str) -> Result<Vec<Matrix>, Defect> {
    let is_matrix = |lines: &&[TextLine<'_>]| {
        lines.iter().any(|line| is_mark(line) || is_row(line) || line.split().0 == "AC")
    };
    let entries = lines.split_inclusive(|line| line.text.starts_with("//")).filter(is_matrix);
    entries.map(|lines| read_entry(lines, stem)).collect()
}

fn is_row(line: &TextLine<'_>) -> bool {
    line.text.starts_with(|first: char| first.is_ascii_digit())
}

fn read_entry(lines: &[TextLine<'_>], stem: &str) -> Result<Matrix, Defect> {
    let tagged = |tag| {
        lines.iter().map(|line| line.split()).find(|&(own, _)| own == tag).map(|(_, rest)| rest)
    };
    let first_word = |tag| tagged(tag).and_then(|rest| rest.split_whitespace().next());
    let accession = first_word("AC").or(first_word("ID")).or(first_word("NA")).or(first_word("DE"));
    let mut entry = MatrixEntry::new(
        lines[0],
        [accession, tagged("NA"), tagged("ID")].into_iter().flatten(),
        stem,
    );
    let mut marks = lines.iter().filter(|line| is_mark(line));
    let Some(&header) = marks.next() else { return Err(entry.whole_defect(MatrixFault::Empty)) };
    if let Some(&second) = marks.next() {
        return Err(entry.defect(second, MatrixFault::Unparted));
    }
    let order: Vec<_> = header.split().1.split_whitespace().map(base_index).collect();
    if order.len() != 4 || (0..4).any(|base| !order.contains(&Some(base))) {
        return Err(entry.defect(header, MatrixFault::NotDna));
    }
    let mut before = None;
    for &line in lines.iter().filter(|line| is_row(line)) {
        let (number, rest) = line.split();
        let number = number.parse::<u16>().ok().map(u32::from);
        if number.is_none_or(|number| before.map_or(number > 1, |before| number != before + 1)) {
            return Err(entry.defect(line, MatrixFault::Misnumbered));
        }
        before = number;
        let mut words: Vec<_> = rest.split_whitespace().collect();
        // The consensus letter.
        words.pop_if(|last| last.len() == 1 && last.starts_with(char::is_alphabetic));
        let (counts, mut column) = (entry.column(line, words)?, [0.0; 4]);
        order.iter().flatten().zip(counts).for_each(|(&base, count)| column[base] = count);
        entry.columns.push(column);
    }
    if let Some(&last) = lines.last().filter(|last| is_row(last)) {
        return Err(entry.defect(last, MatrixFault::Unfinished));
    }
    let sites = first_word("BA").and_then(|word| word.parse::<u32>().ok());
    entry.finish_either(sites.map(f64::from))
}
