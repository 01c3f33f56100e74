//! A table of patterns: with a title, a header and columns of notes, or without.

use super::cells::{is_like_dna, name_and_pattern, name_title_rank, pattern_title_rank};
use super::lines::{FileFault, FileResult, Numbered};
use super::sheet::{Cells, LONGEST_TITLE, Sheet};
use crate::pattern::written::Pattern;

const SEVERAL: &str =
    "several columns look like DNA, and only one is read as the pattern; give each pattern a row";
const TITLE: &str =
    "the rows above this one are skipped as a title; add a header row, or start them with #";
const MISMATCHES: &str =
    "the column of mismatches is not read; write them in the pattern, as in GAATTC~1";

/// The columns that a header names.
struct Header {
    row: usize,
    pattern: usize,
    name: Option<usize>,
}

impl Sheet {
    /// Whether a header names both columns, so that the file cannot be meant as a plain list.
    pub fn names_its_columns(&self) -> bool {
        self.header().is_some_and(|header| {
            let titles = &self.rows[header.row].item;
            let is_short = |title: &Vec<u8>| title.split(|&byte| byte == b' ').count() <= 3;
            let has_name = header.name.is_some_and(|name| name_title_rank(&titles[name]).is_some());
            has_name && titles.len() == 2 && titles.iter().all(is_short)
        })
    }

    pub fn read(&self) -> FileResult {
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

    fn read_below(&self, header: &Header) -> FileResult {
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
    fn read_by_position(&self) -> FileResult {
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
