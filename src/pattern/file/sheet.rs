//! The cells of a table as spreadsheets save it, with any separator and with quotes.

use super::lines::{Numbered, is_content, trim};

/// Stands for a comma within bounds while the cells are parted. No pattern file holds this byte.
const INNER_COMMA: u8 = 0;
/// The most rows of a title.
pub const LONGEST_TITLE: usize = 10;

pub type Cells = Vec<Vec<u8>>;

pub struct Sheet {
    /// Each has a cell that is not empty.
    pub rows: Vec<Numbered<Cells>>,
    pub unclosed_quote: Option<usize>,
}

impl Sheet {
    pub fn new(lines: &[Numbered<&[u8]>]) -> Self {
        let is_row = |line: &[u8]| is_content(line) && !line.starts_with(b"sep=");
        let lines: Vec<_> = lines
            .iter()
            .map(|line| if is_row(line.item) { hide_inner_commas(line.item) } else { Vec::new() })
            .collect();
        let (separator, text) = (separator(&lines), lines.join(&b'\n'));
        let mut reader = csv::ReaderBuilder::new();
        let mut reader =
            reader.has_headers(false).flexible(true).delimiter(separator).from_reader(&text[..]);
        let (mut rows, mut last_start) = (Vec::new(), 0);
        // With rows of any length, reading bytes from memory cannot fail.
        for record in reader.byte_records().flatten() {
            let Some(position) = record.position() else { continue };
            last_start = position.byte() as usize;
            let blank_lines = text[last_start..].iter().take_while(|&&byte| byte == b'\n').count();
            let restore = |cell: &[u8]| {
                trim(cell)
                    .iter()
                    .map(|&byte| if byte == INNER_COMMA { b',' } else { byte })
                    .collect()
            };
            let mut cells: Cells = record.iter().map(restore).collect();
            if separator == b' ' {
                cells.retain(|cell| !cell.is_empty());
            }
            if cells.iter().any(|cell| !cell.is_empty()) {
                rows.push(Numbered { line: position.line() as usize + blank_lines, item: cells });
            }
        }
        // Such a quote takes all the rows below it into one cell.
        let has_odd_quotes =
            text[last_start..].iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
        let last = rows
            .last()
            .filter(|row| has_odd_quotes && row.item.iter().any(|cell| cell.contains(&b'\n')));
        Self { unclosed_quote: last.map(|row| row.line), rows }
    }
}

/// The byte that parts the most rows; a tab where there is a tie, and a space where there is none.
fn separator(lines: &[Vec<u8>]) -> u8 {
    let rows_with = |separator: &u8| {
        let is_unquoted_in = |line: &&Vec<u8>| {
            line.split(|&byte| byte == b'"').step_by(2).any(|part| part.contains(separator))
        };
        lines.iter().filter(is_unquoted_in).count()
    };
    let best = [b',', b';', b'\t'].into_iter().max_by_key(rows_with);
    let filled = lines.iter().filter(|line| !line.is_empty()).count();
    best.filter(|best| *best == b'\t' && rows_with(best) > 0 || 3 * rows_with(best) > filled)
        .unwrap_or(b' ')
}

/// `line`, with [`INNER_COMMA`] for the comma of each `<1,2>`, `(1,2)` and `{1,2}`.
fn hide_inner_commas(line: &[u8]) -> Vec<u8> {
    let is_mark = |byte: &&u8| !byte.is_ascii_digit() && **byte != b' ';
    let mut hidden = line.to_vec();
    for comma in memchr::memchr_iter(b',', line) {
        let marks = (line[..comma].iter().rfind(is_mark), line[comma + 1..].iter().find(is_mark));
        if let (Some(b'<'), Some(b'>')) | (Some(b'('), Some(b')')) | (Some(b'{'), Some(b'}')) =
            marks
        {
            hidden[comma] = INNER_COMMA;
        }
    }
    hidden
}
