//! Patterns as FASTA, which is also the pattern file of EMBOSS.

use super::lines::{FileFault, FileResult, Numbered, trim};
use crate::limits::MOST_MISMATCHES;
use crate::pattern::written::Pattern;

pub fn read(lines: &[Numbered<&[u8]>]) -> FileResult {
    let mut patterns: Vec<Numbered<Pattern>> = Vec::new();
    for &Numbered { line, item } in lines {
        match (trim(item), patterns.last_mut()) {
            ([b'>', header @ ..], _) if !header.is_empty() => {
                let name = trim(header).split(u8::is_ascii_whitespace).next().unwrap_or_default();
                let mismatches = mismatches(header).map_err(|fault| fault.at(line))?;
                patterns.push(Numbered {
                    line,
                    item: Pattern { mismatches, ..Pattern::named(name, []) },
                });
            }
            // Alone on a line, `>` may close a gap.
            (b">", last) if last.as_ref().is_none_or(|last| !last.item.text.contains(&b'<')) => {
                patterns.push(Numbered { line, item: Pattern::new([]) });
            }
            ([b';', ..], _) | (_, None) => {}
            (text, Some(last)) => {
                if last.item.text.is_empty() {
                    last.line = line;
                }
                last.item.text.extend(text);
            }
        }
    }
    match patterns.iter().find(|pattern| pattern.item.text.is_empty()) {
        Some(empty) => Err(FileFault::NoPattern.at(empty.line)),
        None => Ok(patterns),
    }
}

/// The number in EMBOSS's `<mismatch=1>`.
fn mismatches(header: &[u8]) -> Result<Option<u8>, FileFault> {
    let header = String::from_utf8_lossy(header).to_ascii_lowercase().replace(' ', "");
    let Some((_, rest)) = header.split_once("<mismatch=") else { return Ok(None) };
    let count = rest.split_once('>').and_then(|(count, _)| count.parse().ok());
    count.filter(|&count| count <= MOST_MISMATCHES).map(Some).ok_or(FileFault::BadMismatches)
}
