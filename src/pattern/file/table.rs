//! Tables as spreadsheets save them: any separator, quotes, a title, a header and columns of notes.

use super::cells::{is_like_dna, name_and_pattern, name_title_rank, pattern_title_rank};
use super::lines::{FileFault, Numbered, Reading, is_content, trim};
use crate::pattern::written::Pattern;

/// Stands for a comma within bounds while the cells are parted. No pattern file holds this byte.
const INNER_COMMA: u8 = 0;
/// The most rows of a title.
const LONGEST_TITLE: usize = 10;

const SEVERAL: &str =
    "several columns look like DNA, and only one is read as the pattern; give each pattern a row";
const TITLE: &str =
    "the rows above this one are skipped as a title; add a header row, or start them with #";
const MISMATCHES: &str =
    "the column of mismatches is not read; write them in the pattern, as in GAATTC~1";

type Cells = Vec<Vec<u8>>;

/// The columns that a header names.
struct Header {
    row: usize,
    pattern: usize,
    name: Option<usize>,
}

pub struct Sheet {
    /// Each has a cell that is not empty.
    rows: Vec<Numbered<Cells>>,
    unclosed_quote: Option<usize>,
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

    /// Whether a header names both columns, so that the file cannot be meant as a plain list.
    pub fn names_its_columns(&self) -> bool {
        self.header().is_some_and(|header| {
            let titles = &self.rows[header.row].item;
            let is_short = |title: &Vec<u8>| title.split(|&byte| byte == b' ').count() <= 3;
            let has_name = header.name.is_some_and(|name| name_title_rank(&titles[name]).is_some());
            has_name && titles.len() == 2 && titles.iter().all(is_short)
        })
    }

    pub fn read(&self) -> Reading {
        if let Some(line) = self.unclosed_quote {
            return Err(FileFault::UnclosedQuote.at(line));
        }
        match self.header() {
            Some(header) => self.read_below(&header),
            None => self.read_by_position(),
        }
    }

    fn header(&self) -> Option<Header> {
        let mut header = None;
        for (row, Numbered { item: cells, .. }) in
            self.rows.iter().take(LONGEST_TITLE + 1).enumerate()
        {
            if cells.iter().any(|cell| is_like_dna(cell)) {
                break;
            }
            let best = |rank: fn(&[u8]) -> Option<usize>| {
                (0..cells.len())
                    .filter_map(|column| Some((rank(&cells[column])?, column)))
                    .min()
                    .map(|(_, column)| column)
            };
            let Some(pattern) = best(pattern_title_rank) else { continue };
            let others =
                (0..cells.len()).filter(|&column| column != pattern && !cells[column].is_empty());
            let name = best(name_title_rank).or(others.clone().find(|&column| column < pattern));
            let titled = cells
                .iter()
                .filter(|cell| pattern_title_rank(cell).or(name_title_rank(cell)).is_some());
            // A title may hold such a word too, and so may the name of a pattern.
            if titled.count() > 1
                || header.is_none() && row + 1 < self.rows.len() && self.holds_dna(row + 1, pattern)
            {
                return Some(Header { row, pattern, name });
            } else if row == 0 && (others.count() == 0 && cells.len() == 1 || pattern > 0) {
                header = Some(Header { row, pattern, name });
            }
        }
        header
            .filter(|header| self.rows.iter().all(|row| header.pattern > 0 || row.item.len() == 1))
    }

    fn holds_dna(&self, row: usize, column: usize) -> bool {
        self.rows[row].item.get(column).is_some_and(|cell| is_like_dna(cell))
    }

    fn read_below(&self, header: &Header) -> Reading {
        let is_mismatches = |title: &Vec<u8>| title.to_ascii_lowercase().starts_with(b"mismatch");
        let has_mismatches = self.rows[header.row].item.iter().any(is_mismatches);
        let read = |&Numbered { line, item: ref cells }: &Numbered<Cells>| {
            let cell = |column: usize| cells.get(column).filter(|cell| !cell.is_empty()).cloned();
            let text = cell(header.pattern).ok_or(FileFault::NoPattern.at(line))?;
            let mut item = match header.name.and_then(cell) {
                Some(name) => Pattern::named(name, text),
                None => Pattern::new(text),
            };
            item.doubt = has_mismatches.then_some(MISMATCHES).or(several(cells, header.name));
            Ok(Numbered { line, item })
        };
        self.rows[header.row + 1..].iter().map(read).collect()
    }

    /// Without a header, a name comes first, then the pattern, and then notes.
    fn read_by_position(&self) -> Reading {
        let is_title = |row: &&Numbered<Cells>| {
            row.item[1..].iter().all(Vec::is_empty) && !is_like_dna(&row.item[0])
        };
        let title = self.rows.iter().take_while(is_title).count();
        let title = if title < self.rows.len() { title } else { 0 };
        let mut patterns = Vec::new();
        for &Numbered { line, item: ref cells } in &self.rows[title..] {
            let mut item = match &cells[..] {
                [text] if text.contains(&b' ') => return Err(FileFault::LostSeparator.at(line)),
                [text] => Pattern::new(text.clone()),
                [text, rest @ ..] if is_like_dna(text) && rest.iter().all(Vec::is_empty) => {
                    Pattern::new(text.clone())
                }
                [name, text, ..] if !text.is_empty() && name.is_empty() => {
                    Pattern::new(text.clone())
                }
                [name, text, ..] if !text.is_empty() => name_and_pattern(name, text),
                _ => return Err(FileFault::NoPattern.at(line)),
            };
            let follows_title = title > 0 && patterns.is_empty();
            item.doubt = item.doubt.or(several(cells, None)).or(follows_title.then_some(TITLE));
            patterns.push(Numbered { line, item });
        }
        Ok(patterns)
    }
}

fn several(cells: &Cells, name: Option<usize>) -> Option<&'static str> {
    let sequences =
        (0..cells.len()).filter(|&column| Some(column) != name && is_like_dna(&cells[column]));
    (sequences.count() > 1).then_some(SEVERAL)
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
