//! GFF3: annotation, which is passed over however long it is, and then FASTA.

use super::damage::{Cause, Damage};
use super::head::{Head, LINE_SAMPLE, LONGEST_HEAD};
use super::layout::Layout;
use crate::alphabet::Alphabet;
use crate::options::{InputFormat, Options};
use crate::warning::Warning;

/// Whether `line` is the version of GFF, or one of its features.
pub fn is_gff_line(line: &[u8]) -> bool {
    let fields: Vec<_> = line.split(|&byte| byte == b'\t').collect();
    let is_number = |field: &[u8]| !field.is_empty() && field.iter().all(u8::is_ascii_digit);
    match fields[..] {
        [_, _, _, start, end, _, b"+" | b"-" | b"." | b"?", _, _] => {
            is_number(start) && is_number(end)
        }
        _ => line.starts_with(b"##gff-version"),
    }
}

/// Drops all from `head` that comes before the first sequence. The annotation begins at `start`.
pub fn skip(
    head: &mut Head<'_>,
    mut start: usize,
    options: &Options,
    layout: &mut Layout,
) -> Result<(), Damage> {
    let mut is_line_start = true;
    loop {
        let line = head.line_at(start)?;
        if is_line_start && head.bytes[line.clone()].starts_with(b">") {
            layout.lines_before += head.drop_first(start);
            layout.format = InputFormat::Gff3;
            return Ok(());
        }
        if line.end == head.bytes.len() && !head.grow()? {
            break;
        }
        is_line_start = line.len() < LINE_SAMPLE;
        start = line.end + usize::from(is_line_start);
        if start > LONGEST_HEAD {
            layout.lines_before += head.drop_first(start);
            start = 0;
        }
    }
    let is_text_allowed =
        options.format.is_none() && options.alphabet.is_none_or(|given| given == Alphabet::Text);
    if head.dropped > 0 || !is_text_allowed {
        return Err(Cause::OnlyAnnotation.into());
    }
    layout.warning = options.alphabet.is_none().then_some(Warning::OnlyAnnotation);
    Ok(())
}
