//! A table of primer pairs: a name, two primers, and perhaps the least and the greatest size.

use std::sync::Arc;

use super::cells::name_title_rank;
use super::lines::{self, FileFault, Numbered};
use super::sheet::{Cells, LONGEST_TITLE, Sheet};
use crate::encoding::{self, printable};
use crate::limits::LONGEST_GAP;
use crate::pattern::primer::{PrimerError, PrimerFault, PrimerPair, bases};
use crate::pattern::written::Origin;

const FORWARD_TITLES: &[&str] =
    &["forward", "fwd", "fw", "for", "f", "left", "sense", "primer1", "1", "a"];
const REVERSE_TITLES: &[&str] =
    &["reverse", "rev", "rv", "r", "right", "antisense", "primer2", "2", "b"];
const LEAST_TITLES: &[&str] = &["min", "minimum", "least"];
const GREATEST_TITLES: &[&str] = &["max", "maximum", "greatest"];
/// A shorter word may be all IUPAC codes by chance.
const SHORTEST_EVIDENT: usize = 8;

/// The index of each column.
struct PrimerColumns {
    name: Option<usize>,
    primers: [usize; 2],
    least: Option<usize>,
    greatest: Option<usize>,
}

impl PrimerPair {
    /// Reads the table in `content`. Errors name `file`, the line and the column.
    ///
    /// ```
    /// let pairs = vlg::PrimerPair::from_file("16s.txt", b"V4 GTGYCAGCMGCCGCGGTAA GGACTACNVGGGTWTCTAAT")?;
    /// assert_eq!(pairs[0].name(), b"V4");
    /// # Ok::<(), vlg::PrimerError>(())
    /// ```
    pub fn from_file(file: &str, content: &[u8]) -> Result<Vec<Self>, PrimerError> {
        let refuse =
            |line, cause: PrimerFault| PrimerError { place: format!("{file}, line {line}"), cause };
        let content = encoding::decode_all(content);
        if content.contains(&0) {
            return Err(refuse(1, PrimerFault::Table(FileFault::Binary.to_string())));
        }
        let sheet = Sheet::new(&lines::split(&content));
        if let Some(line) = sheet.unclosed_quote {
            return Err(refuse(line, PrimerFault::Table(FileFault::UnclosedQuote.to_string())));
        }
        let above = sheet
            .rows
            .iter()
            .take(LONGEST_TITLE + 1)
            .take_while(|row| !row.item.iter().any(|cell| is_primer(cell)));
        let header = (0..above.clone().count())
            .find_map(|row| Some((row + 1, PrimerColumns::titled(&sheet.rows[row..])?)));
        let title = above
            .take_while(|row| row.item.iter().filter(|cell| !cell.is_empty()).count() == 1)
            .count();
        let rows = &sheet.rows[header.as_ref().map_or(title, |&(below, _)| below)..];
        if rows.is_empty() {
            return Err(refuse(
                sheet.rows.first().map_or(1, |row| row.line),
                PrimerFault::MissingColumn,
            ));
        }
        let (file, has_sizes) =
            (Arc::<str>::from(file), rows.iter().any(|row| has_number(&row.item)));
        let read = |&Numbered { line, item: ref cells }: &Numbered<Cells>| {
            let origin = Origin { file: file.clone(), line };
            match &header {
                Some((_, columns)) => columns.read(cells, origin),
                None => PrimerColumns::by_position(cells, has_sizes).read(cells, origin),
            }
        };
        rows.iter().map(read).collect()
    }
}

impl PrimerColumns {
    /// The columns that the first of `rows` names, if it is a header.
    fn titled(rows: &[Numbered<Cells>]) -> Option<Self> {
        let titles = &rows[0].item;
        let with_title =
            |words| (0..titles.len()).filter(move |&column| has_word(&titles[column], words));
        // Names and melting points may have a forward and a reverse column too.
        let holds_primer = |&column: &usize| {
            rows.get(1).and_then(|row| row.item.get(column)).is_some_and(|cell| is_primer(cell))
        };
        let primer = |words| with_title(words).find(holds_primer).or(with_title(words).next());
        let primers = [primer(FORWARD_TITLES)?, primer(REVERSE_TITLES)?];
        let (least, greatest) =
            (with_title(LEAST_TITLES).next(), with_title(GREATEST_TITLES).next());
        let mut others = (0..titles.len()).filter(|&column| {
            !primers.contains(&column) && ![least, greatest].contains(&Some(column))
        });
        let is_of_one_primer = |column: usize| {
            has_word(&titles[column], FORWARD_TITLES) || has_word(&titles[column], REVERSE_TITLES)
        };
        let named = others
            .clone()
            .filter_map(|column| {
                Some((is_of_one_primer(column), name_title_rank(&titles[column])?, column))
            })
            .min();
        let name = named.map(|(.., column)| column).or(others.next());
        (primers[0] != primers[1]).then_some(Self { name, primers, least, greatest })
    }

    /// One size is the greatest, as isPcr has it. Unless some row `has_sizes`, the rest are notes.
    fn by_position(cells: &Cells, has_sizes: bool) -> Self {
        let first =
            usize::from(!matches!(&cells[..], [one, other] if is_primer(one) && is_primer(other)));
        let (least, greatest) = match cells.len() {
            _ if !has_sizes => (None, None),
            ..=4 => (None, Some(3)),
            _ => (Some(3), Some(4)),
        };
        Self { name: (first > 0).then_some(0), primers: [first, first + 1], least, greatest }
    }

    fn read(&self, cells: &Cells, origin: Origin) -> Result<PrimerPair, PrimerError> {
        let refuse = |column: usize, cause| PrimerError {
            place: format!("{}, line {}, column {}", origin.file, origin.line, column + 1),
            cause,
        };
        let cell = |column: usize| cells.get(column).filter(|cell| !cell.is_empty());
        let primer = |column| {
            cell(column)
                .ok_or(PrimerFault::MissingColumn)
                .and_then(|cell| bases(cell))
                .map_err(|cause| refuse(column, cause))
        };
        let size = |column: Option<usize>| match column.zip(column.and_then(cell)) {
            Some((column, cell)) => size(cell)
                .map(Some)
                .ok_or_else(|| refuse(column, PrimerFault::BadSize(printable(cell)))),
            None => Ok(None),
        };
        let pair = PrimerPair {
            name: self
                .name
                .and_then(cell)
                .cloned()
                .unwrap_or_else(|| format!("line{}", origin.line).into_bytes()),
            primers: [primer(self.primers[0])?, primer(self.primers[1])?],
            least_size: size(self.least)?,
            greatest_size: size(self.greatest)?,
            origin: Some(origin.clone()),
        };
        if let Some(column) = self.greatest.filter(|_| pair.greatest_size.is_some()) {
            pair.check(&pair.sizes(&(0..=0))).map_err(|error| refuse(column, error.cause))?;
        }
        Ok(pair)
    }
}

fn is_primer(cell: &[u8]) -> bool {
    bases(cell).is_ok_and(|bases| bases.len() >= SHORTEST_EVIDENT)
}

fn has_word(title: &[u8], words: &[&str]) -> bool {
    title
        .split(|byte| !byte.is_ascii_alphanumeric())
        .any(|own| words.iter().any(|word| own.eq_ignore_ascii_case(word.as_bytes())))
}

/// Whether a cell where sizes stand starts as a number does.
fn has_number(cells: &Cells) -> bool {
    cells
        .iter()
        .skip(3)
        .take(2)
        .any(|cell| matches!(cell[..], [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..]))
}

fn size(cell: &[u8]) -> Option<u64> {
    let digits = cell.strip_suffix(b"bp").unwrap_or(cell).trim_ascii_end();
    // Spreadsheets also write 200.0 and 2.00E+02.
    let size: f64 = str::from_utf8(digits).ok()?.parse().ok()?;
    (size.fract() == 0.0 && (0.0..=LONGEST_GAP as f64).contains(&size)).then_some(size as u64)
}
