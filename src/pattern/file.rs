//! Reading pattern files: a list, FASTA or `prosite.dat`, as editors and spreadsheets save them.

use std::sync::Arc;

use super::written::{Origin, Pattern};
use crate::encoding::{self, BYTE_ORDER_MARK};

/// A file that is not a list of patterns. Its message names the file, the line and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{file}, line {line}: {cause}")]
pub struct PatternFileError {
    file: String,
    line: usize,
    cause: FileFault,
}

#[derive(Clone, Copy, Debug, thiserror::Error)]
enum FileFault {
    #[error("the file holds no patterns")]
    Empty,
    #[error("this is not a text file; unpack it, or save it as tab-separated text")]
    Binary,
    #[error("this name has no pattern")]
    NoPattern,
    #[error("this row has more than two columns; write PATTERN, or NAME<tab>PATTERN")]
    ExtraColumns,
    #[error("the columns are parted by '{0}'; save the file with tabs between name and pattern")]
    WrongSeparator(char),
    #[error("this row has no tab, though others do; put a tab between name and pattern")]
    LostTab,
    #[error("this entry has a pattern but no AC line to name it")]
    NoAccession,
    #[error("the file ends inside this entry, before its '//'; it may be cut short")]
    Unfinished,
}

/// A line's number, and its text without the line end.
type NumberedLine<'a> = (usize, &'a [u8]);
/// The patterns of a file, each with its line; or the line where the file is wrong.
type Reading = Result<Vec<(usize, Pattern)>, (usize, FileFault)>;

impl Pattern {
    /// Reads the patterns in `content`: a list, FASTA or `prosite.dat`. Errors, now and when the
    /// patterns are searched, name `file` and the line.
    ///
    /// ```
    /// let patterns = vlg::Pattern::from_file("sites.tsv", b"# panel\nbox\tTTGACA<17>TATAAT\n")?;
    /// assert_eq!(patterns[0].name(), b"box");
    /// # Ok::<(), vlg::PatternFileError>(())
    /// ```
    pub fn from_file(file: &str, content: &[u8]) -> Result<Vec<Self>, PatternFileError> {
        read(file, content)
    }
}

fn read(file: &str, content: &[u8]) -> Result<Vec<Pattern>, PatternFileError> {
    let fail = |(line, cause)| PatternFileError { file: file.to_owned(), line, cause };
    let content = encoding::decode_all(content);
    if content.contains(&0) {
        return Err(fail((1, FileFault::Binary)));
    }
    let lines = lines(&content);
    let patterns = match lines.first() {
        Some((_, first)) if first.trim_ascii_start().starts_with(b">") => read_fasta(&lines),
        _ if lines.iter().any(|(_, line)| line.starts_with(b"ID   ")) => read_prosite(&lines),
        _ => read_list(&lines),
    };
    let patterns = patterns.map_err(fail)?;
    if patterns.is_empty() {
        return Err(fail((1, FileFault::Empty)));
    }
    let file = Arc::<str>::from(file);
    let place =
        |(line, pattern)| Pattern { origin: Some(Origin { file: file.clone(), line }), ..pattern };
    Ok(patterns.into_iter().map(place).collect())
}

/// The lines that are neither blank nor comments.
fn lines(content: &[u8]) -> Vec<NumberedLine<'_>> {
    let lines = content
        .split(|&byte| byte == b'\n')
        .flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r'));
    let lines = lines.map(|line| line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line));
    let is_content = |line: &[u8]| !matches!(trim(line), [] | [b'#', ..] | [b'"', b'#', ..]);
    (1..).zip(lines).filter(|(_, line)| is_content(line)).collect()
}

/// `text` without the white space around it, which may be no-break spaces or Ctrl-Z.
fn trim(mut text: &[u8]) -> &[u8] {
    loop {
        text = match text.trim_ascii() {
            [0xC2, 0xA0, rest @ ..] | [rest @ .., 0xC2, 0xA0] | [rest @ .., 0x1A] => rest,
            trimmed => return trimmed,
        };
    }
}

fn read_list(lines: &[NumberedLine<'_>]) -> Reading {
    let mut rows: Vec<_> = lines.iter().map(|&(line, text)| (line, text, cells(text))).collect();
    rows.retain(|(_, text, _)| !text.iter().all(|byte| b"\t\",; ".contains(byte)));
    if rows.first().is_some_and(|(_, _, cells)| is_header(cells)) {
        rows.remove(0);
    }
    let has_names = rows.iter().any(|(_, _, cells)| cells.len() == 2);
    let read = |(line, text, mut cells): (usize, &[u8], Vec<Vec<u8>>)| {
        let pattern = match (cells.pop().unwrap_or_default(), cells.pop()) {
            _ if !cells.is_empty() => return Err((line, FileFault::ExtraColumns)),
            (text, Some(name)) if !name.is_empty() => Pattern::named(name, text),
            (cell, _) => match stray_separator(text) {
                Some(separator) => return Err((line, FileFault::WrongSeparator(separator))),
                None if has_names && cell.contains(&b' ') => {
                    return Err((line, FileFault::LostTab));
                }
                None if has_names && text.contains(&b'\t') && !text.starts_with(b"\t") => {
                    return Err((line, FileFault::NoPattern));
                }
                None => Pattern::new(cell),
            },
        };
        Ok((line, pattern))
    };
    rows.into_iter().map(read).collect()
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

/// The mark of a CSV row, `name,PATTERN`: a comma or semicolon outside any bounds, with no space
/// after it as prose would have.
fn stray_separator(row: &[u8]) -> Option<char> {
    let first = row.iter().position(|byte| b",;<([{\\".contains(byte))?;
    let is_separator = b",;".contains(&row[first]) && row.get(first + 1) != Some(&b' ');
    is_separator.then(|| row[first].into())
}

fn read_fasta(lines: &[NumberedLine<'_>]) -> Reading {
    let mut patterns: Vec<(usize, Pattern)> = Vec::new();
    for &(line, text) in lines {
        match (trim(text), patterns.last_mut()) {
            ([b'>', header @ ..], _) if !header.is_empty() => {
                let name = trim(header).split(u8::is_ascii_whitespace).next().unwrap_or_default();
                patterns.push((line, Pattern::named(name, [])));
            }
            (b">", last) if last.as_ref().is_none_or(|(_, last)| !last.text.contains(&b'<')) => {
                patterns.push((line, Pattern::new([])));
            }
            ([b';', ..], _) | (_, None) => {}
            (text, Some((place, pattern))) => {
                if pattern.text.is_empty() {
                    *place = line;
                }
                pattern.text.extend(text);
            }
        }
    }
    match patterns.iter().find(|(_, pattern)| pattern.text.is_empty()) {
        Some(&(line, _)) => Err((line, FileFault::NoPattern)),
        None => Ok(patterns),
    }
}

/// Reads the entries that have `PA` lines; the others are profiles and rules.
fn read_prosite(lines: &[NumberedLine<'_>]) -> Reading {
    let mut patterns = Vec::new();
    for entry in lines.split_inclusive(|(_, text)| trim(text) == b"//") {
        let values = |code: &'static [u8]| {
            let lines = entry.iter();
            lines
                .filter_map(move |(line, text)| Some((*line, trim(trim(text).strip_prefix(code)?))))
        };
        let is_closed = entry.last().is_some_and(|(_, text)| trim(text) == b"//");
        match values(b"ID ").map(|(line, _)| line).collect::<Vec<_>>()[..] {
            [line] if !is_closed => return Err((line, FileFault::Unfinished)),
            [line, _, ..] => return Err((line, FileFault::Unfinished)),
            _ => {}
        }
        let Some((line, _)) = values(b"PA ").next() else { continue };
        let (_, accession) = values(b"AC ").next().ok_or((line, FileFault::NoAccession))?;
        let name = accession.strip_suffix(b";").unwrap_or(accession);
        let text: Vec<u8> = values(b"PA ").flat_map(|(_, text)| text).copied().collect();
        let is_flag = |text| memchr::memmem::find(text, b"/SKIP-FLAG=TRUE").is_some();
        let frequent = values(b"CC ").any(|(_, text)| is_flag(text));
        patterns.push((line, Pattern { frequent, ..Pattern::named(name, text) }));
    }
    Ok(patterns)
}
