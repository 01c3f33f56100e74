//! MEME: its minimal format, and the text that MEME, STREME and DREME write. Its background is not used.

use super::entry::{Defect, MatrixEntry, MatrixFault, TextLine};
use crate::matrix::counts::Matrix;

const PROBABILITIES: &str = "letter-probability matrix";

pub fn is_mark(line: &TextLine<'_>) -> bool {
    line.text.starts_with("MEME version") || line.text.starts_with(PROBABILITIES)
}

pub fn read(lines: &[TextLine<'_>], stem: &str) -> Result<Vec<Matrix>, Defect> {
    let is_motif = |line: &TextLine<'_>| line.split().0 == "MOTIF";
    let is_foreign = |line: &&TextLine<'_>| {
        let letters =
            line.text.strip_prefix("ALPHABET").and_then(|rest| rest.trim_start().strip_prefix('='));
        letters.is_some_and(|letters| !["ACGT", "ACGU"].contains(&letters.trim()))
    };
    let (foreign, mut matrices) = (lines.iter().find(is_foreign), Vec::new());
    for motif in lines.chunk_by(|_, next| !is_motif(next)).filter(|motif| is_motif(&motif[0])) {
        let names = motif[0]
            .split()
            .1
            .split_whitespace()
            .take(2)
            .take_while(|word| !word.starts_with("width"));
        let entry = MatrixEntry::new(motif[0], names, stem);
        if let Some(&line) = foreign {
            return Err(entry.defect(line, MatrixFault::NotDna));
        }
        matrices.push(read_motif(entry, motif)?);
    }
    let stray = lines
        .iter()
        .take_while(|line| !is_motif(line))
        .find(|line| line.text.starts_with(PROBABILITIES));
    stray.map_or(Ok(matrices), |line| Err(MatrixFault::Nameless.at(line.number)))
}

fn read_motif(mut entry: MatrixEntry, lines: &[TextLine<'_>]) -> Result<Matrix, Defect> {
    let mut sections = lines.chunk_by(|_, next| !next.text.starts_with(PROBABILITIES)).skip(1);
    let Some([header, rest @ ..]) = sections.next() else {
        return Err(entry.whole_defect(MatrixFault::Empty));
    };
    if let Some(second) = sections.next() {
        return Err(MatrixFault::Nameless.at(second[0].number));
    }
    let spaced = header.text.replace('=', " ");
    let value = |key| {
        entry
            .counts(*header, spaced.split_whitespace().skip_while(|&word| word != key).nth(1))
            .map(|mut value| value.pop())
    };
    let (width, sites) = (value("w")?, value("nsites")?);
    // A damaged row still holds a number; what follows the rows starts with words or a rule.
    let is_row = |line: &&TextLine<'_>| {
        line.text.split_whitespace().take(2).any(|word| word.parse::<f64>().is_ok())
            && !["URL", "Motif", "Time"].contains(&line.split().0)
    };
    rest.iter().take_while(is_row).try_for_each(|&line| entry.add_probabilities(line))?;
    match (width, entry.columns.len()) {
        (Some(declared), found) if declared != found as f64 => {
            Err(entry.defect(*header, MatrixFault::WrongWidth { declared, found }))
        }
        _ => entry.finish_probabilities(sites),
    }
}
