//! `prosite.dat`. Only the entries with `PA` lines are patterns; the others are profiles and rules.

use super::lines::{FileFault, FileResult, Numbered, trim};
use crate::pattern::written::Pattern;

pub fn read(lines: &[Numbered<&[u8]>]) -> FileResult {
    let is_end = |line: &Numbered<&[u8]>| trim(line.item) == b"//";
    let mut patterns = Vec::new();
    for entry in lines.split_inclusive(is_end) {
        let values = |code: &'static [u8]| {
            entry.iter().filter_map(move |&Numbered { line, item }| {
                Some(Numbered { line, item: trim(trim(item).strip_prefix(code)?) })
            })
        };
        let mut names = values(b"ID ");
        if let Some(first) = names.next()
            && (names.next().is_some() || !entry.last().is_some_and(is_end))
        {
            return Err(FileFault::Unfinished.at(first.line));
        }
        let Some(Numbered { line, .. }) = values(b"PA ").next() else { continue };
        let accession = values(b"AC ").next().ok_or(FileFault::NoAccession.at(line))?.item;
        let name = accession.strip_suffix(b";").unwrap_or(accession);
        let text: Vec<u8> = values(b"PA ").flat_map(|part| part.item).copied().collect();
        let frequent = values(b"CC ")
            .any(|note| memchr::memmem::find(note.item, b"/SKIP-FLAG=TRUE").is_some());
        patterns.push(Numbered { line, item: Pattern { frequent, ..Pattern::named(name, text) } });
    }
    Ok(patterns)
}
