//! Reading pattern files: a list, a table, FASTA or `prosite.dat`.

mod cells;
mod fasta;
mod lines;
mod list;
mod primers;
mod prosite;
mod sheet;
mod table;

use std::sync::Arc;

use super::written::{Origin, Pattern};
use crate::encoding;
use lines::{FileFault, FileResult, Numbered};
use sheet::Sheet;

/// The lines that are looked at for a header, before a file is taken for a plain list.
const HEADER_LINES: usize = 100;

/// A file that is not a list of patterns. Its message names the file, the line and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{file}, line {line}: {cause}")]
pub struct PatternFileError {
    file: String,
    line: usize,
    cause: FileFault,
}

impl Pattern {
    /// Reads the patterns in `content`: a list, a table, FASTA or `prosite.dat`. Errors, now and when the
    /// patterns are searched, name `file` and the line.
    ///
    /// ```
    /// let patterns = vlg::Pattern::from_file("sites.tsv", b"# panel\nbox\tTTGACA<17>TATAAT\n")?;
    /// assert_eq!(patterns[0].name(), b"box");
    /// # Ok::<(), vlg::PatternFileError>(())
    /// ```
    pub fn from_file(file: &str, content: &[u8]) -> Result<Vec<Self>, PatternFileError> {
        let patterns =
            read(&encoding::decode_all(content)).map_err(|Numbered { line, item }| {
                PatternFileError { file: file.to_owned(), line, cause: item }
            })?;
        let file = Arc::<str>::from(file);
        let locate = |Numbered { line, mut item }: Numbered<Self>| {
            item.origin = Some(Origin { file: file.clone(), line });
            if let Some(second) = &mut item.second_reading {
                second.origin = item.origin.clone();
            }
            item
        };
        Ok(patterns.into_iter().map(locate).collect())
    }
}

fn read(content: &[u8]) -> FileResult {
    if content.contains(&0) {
        return Err(FileFault::Binary.at(1));
    }
    let all = lines::split(content);
    let filled: Vec<_> = all.iter().copied().filter(|line| lines::is_content(line.item)).collect();
    let patterns = match filled.first() {
        Some(first) if first.item.trim_ascii_start().starts_with(b">") => fasta::read(&filled),
        _ if filled.iter().any(|line| line.item.starts_with(b"ID   "))
            && !is_aligned_table(&filled) =>
        {
            prosite::read(&filled)
        }
        _ if Sheet::new(&all[..all.len().min(HEADER_LINES)]).names_its_columns() => {
            Sheet::new(&all).read()
        }
        _ => list::read(&filled).unwrap_or_else(|| Sheet::new(&all).read()),
    }?;
    if patterns.is_empty() { Err(FileFault::Empty.at(1)) } else { Ok(patterns) }
}

/// Whether `ID   ` is the title of a column, since no line ends an entry of PROSITE.
fn is_aligned_table(lines: &[Numbered<&[u8]>]) -> bool {
    Sheet::new(&lines[..1]).names_its_columns()
        && !lines.iter().any(|line| line.item.starts_with(b"//"))
}
