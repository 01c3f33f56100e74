//! The lines of a pattern file, and what can be wrong with one.

use crate::encoding;
use crate::limits::MOST_MISMATCHES;
use crate::pattern::written::Pattern;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FileFault {
    #[error("the file holds no patterns")]
    Empty,
    #[error("this is not a text file; unpack it, or save it as CSV")]
    Binary,
    #[error("this name has no pattern")]
    NoPattern,
    #[error(
        "this row has one column, though others have more; part its name and pattern as they do"
    )]
    LostSeparator,
    #[error("a quote opens here and is never closed")]
    UnclosedQuote,
    #[error("expected <mismatch=N>, with N up to {MOST_MISMATCHES}")]
    BadMismatches,
    #[error("this entry has a pattern but no AC line to name it")]
    NoAccession,
    #[error("the file ends inside this entry, before its '//'; it may be cut short")]
    Unfinished,
}

/// Something, and the number of its line.
#[derive(Clone, Copy)]
pub struct Numbered<T> {
    pub line: usize,
    pub item: T,
}

impl FileFault {
    pub fn at(self, line: usize) -> Numbered<Self> {
        Numbered { line, item: self }
    }
}

/// The patterns of a file, or where it is wrong.
pub type FileResult = Result<Vec<Numbered<Pattern>>, Numbered<FileFault>>;

/// Every line without its end, less a Markdown fence around them all.
pub fn split(content: &[u8]) -> Vec<Numbered<&[u8]>> {
    let lines = (1..).zip(encoding::lines(content));
    let mut lines: Vec<_> = lines.map(|(line, item)| Numbered { line, item }).collect();
    let is_filled = |line: &Numbered<&[u8]>| is_content(line.item);
    if let (Some(first), Some(last)) =
        (lines.iter().position(is_filled), lines.iter().rposition(is_filled))
        && first < last
        && trim(lines[first].item).starts_with(b"```")
        && trim(lines[last].item) == b"```"
    {
        lines[first].item = b"";
        lines[last].item = b"";
    }
    lines
}

/// Whether `line` is neither blank nor a comment.
pub fn is_content(line: &[u8]) -> bool {
    !matches!(trim(line), [] | [b'#', ..] | [b'"', b'#', ..])
}

/// `text` without the white space around it, which may be no-break spaces or Ctrl-Z.
pub fn trim(mut text: &[u8]) -> &[u8] {
    loop {
        text = match text.trim_ascii() {
            [0xC2, 0xA0, rest @ ..] | [rest @ .., 0xC2, 0xA0] | [rest @ .., 0x1A] => rest,
            trimmed => return trimmed,
        };
    }
}
