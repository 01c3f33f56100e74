//! A plain list: `PATTERN` or `NAME<tab>PATTERN` on each line. A file of this form always keeps this
//! meaning; any other is a [table](super::table).

use super::cells::{is_like_dna, name_and_pattern};
use super::lines::{FileFault, FileResult, Numbered, trim};
use crate::pattern::written::Pattern;

const SPACED: &str = "the whole line is read as one pattern, without its spaces; if the first word is a name, put a tab after it";

/// The patterns, unless `lines` are no plain list.
pub fn read(lines: &[Numbered<&[u8]>]) -> Option<FileResult> {
    let filled =
        lines.iter().filter(|line| !line.item.iter().all(|byte| b"\t\",; ".contains(byte)));
    let mut rows: Vec<_> = filled.map(|line| (line, cells(line.item))).collect();
    if rows.first().is_some_and(|(_, cells)| is_header(cells)) {
        rows.remove(0);
    }
    let has_names = rows.iter().any(|(_, cells)| cells.len() == 2);
    let mut patterns = Vec::new();
    for (&Numbered { line, item: row }, cells) in rows {
        let item = match &cells[..] {
            [name, text] if !name.is_empty() => name_and_pattern(name, text),
            [text] | [_, text] => {
                if has_separator(row) || has_names && text.contains(&b' ') {
                    return None;
                } else if has_names && row.contains(&b'\t') && !row.starts_with(b"\t") {
                    return Some(Err(FileFault::NoPattern.at(line)));
                }
                unnamed(text)
            }
            [] => Pattern::new([]),
            _ => return None,
        };
        patterns.push(Numbered { line, item });
    }
    Some(Ok(patterns))
}

/// A line without a tab, whose first word may yet be a name.
fn unnamed(text: &[u8]) -> Pattern {
    let mut pattern = Pattern::new(text);
    let Some(space) = text.iter().position(|&byte| byte == b' ') else { return pattern };
    let (word, rest) = (&text[..space], trim(&text[space..]));
    let name = word
        .strip_suffix(b",")
        .or(word.strip_suffix(b";"))
        .or(word.strip_suffix(b":"))
        .unwrap_or(word);
    let is_name = name
        .iter()
        .all(|&byte| byte.is_ascii_alphanumeric() || b"_-.|/".contains(&byte) || !byte.is_ascii());
    let is_bases = name.iter().all(|byte| b"ACGTUNacgtun".contains(byte));
    if is_name && !is_bases && !is_like_dna(name) {
        pattern.second_reading = Some(Box::new(Pattern::named(name, rest)));
        pattern.doubt = (!rest.contains(&b' ')).then_some(SPACED);
    }
    pattern
}

/// The tab-separated cells of `row`, unquoted, up to the last that is not empty.
fn cells(row: &[u8]) -> Vec<Vec<u8>> {
    let unquote = |cell| match trim(cell) {
        [b'"', inner @ .., b'"'] => {
            let mut bytes = trim(inner).to_vec();
            let mut is_second = false;
            bytes.retain(|&byte| {
                is_second = byte == b'"' && !is_second;
                byte != b'"' || is_second
            });
            bytes
        }
        plain => plain.to_vec(),
    };
    let mut cells: Vec<_> = row.split(|&byte| byte == b'\t').map(unquote).collect();
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

/// Whether the last of `cells` is a column title. Each of these words is also a protein pattern,
/// which would find nothing and hide the mistake.
fn is_header(cells: &[Vec<u8>]) -> bool {
    const TITLES: [&str; 6] = ["pattern", "motif", "sequence", "regex", "primer", "consensus"];
    cells.last().is_some_and(|cell| {
        let cell = cell.strip_suffix(b"s").filter(|_| !cell.ends_with(b"us")).unwrap_or(cell);
        TITLES.iter().any(|title| cell.eq_ignore_ascii_case(title.as_bytes()))
    })
}

/// Whether `row` has the mark of CSV, as in `name,PATTERN`: a comma or semicolon outside any bounds,
/// with no space after it as prose would have.
fn has_separator(row: &[u8]) -> bool {
    let first = row.iter().position(|byte| b",;<([{\\".contains(byte));
    first.is_some_and(|first| b",;".contains(&row[first]) && row.get(first + 1) != Some(&b' '))
}
