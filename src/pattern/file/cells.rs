//! What a cell of a pattern file looks like: the title of a column, or DNA.

use crate::pattern::written::Pattern;

/// The titles of the column of patterns. Where a table has several, the earlier counts.
const PATTERN_TITLES: [&str; 16] = [
    "pattern",
    "regex",
    "consensus",
    "sequence",
    "seq",
    "motif",
    "site",
    "spacer",
    "barcode",
    "index",
    "adapter",
    "oligo",
    "primer",
    "probe",
    "guide",
    "peptide",
];
const NAME_TITLES: [&str; 8] =
    ["name", "id", "identifier", "label", "enzyme", "accession", "sample", "gene"];

const SWAPPED: &str = "the first column looks like DNA, but is read as the name; put the name first, or add a header row";

/// The rank of the best of `titles` that is a word of `cell`.
fn rank(cell: &[u8], titles: &[&str]) -> Option<usize> {
    let cell = cell.to_ascii_lowercase();
    let is_title =
        |word: &[u8], title: &[u8]| word == title || word.strip_suffix(b"s") == Some(title);
    let words = || cell.split(|byte| !byte.is_ascii_alphanumeric());
    titles.iter().position(|title| words().any(|word| is_title(word, title.as_bytes())))
}

pub fn name_title_rank(cell: &[u8]) -> Option<usize> {
    rank(cell, &NAME_TITLES)
}

pub fn pattern_title_rank(cell: &[u8]) -> Option<usize> {
    rank(cell, &PATTERN_TITLES).filter(|_| name_title_rank(cell).is_none())
}

/// Whether `cell` is a pattern of mostly bases, which no name is by chance.
pub fn is_like_dna(cell: &[u8]) -> bool {
    let letters =
        || cell.iter().filter(|byte| byte.is_ascii_alphabetic()).map(u8::to_ascii_uppercase);
    let bases = letters().filter(|letter| b"ACGTUN".contains(letter)).count();
    let is_numbered = matches!(cell, [.., b'0'..=b'9']) && !cell.contains(&b'~');
    bases >= 4
        && 2 * bases >= letters().count()
        && !is_numbered
        && letters().all(|letter| b"ACGTUNRYSWKMBDHVX".contains(&letter))
}

/// The pattern of a row whose columns no header names.
pub fn name_and_pattern(name: &[u8], text: &[u8]) -> Pattern {
    let mut pattern = Pattern::named(name, text);
    if is_like_dna(name) && !is_like_dna(text) {
        pattern.second_reading = Some(Box::new(Pattern::named(text, name)));
        pattern.doubt = Some(SWAPPED);
    }
    pattern
}
