//! Telling an input's format and alphabet from its first bytes.
//!
//! The answer depends on the content alone, never on how much of it has arrived.

use super::annotation;
use super::block::{Block, Overlap};
use super::damage::Damage;
use super::evidence::{Doubt, Evidence};
use super::format::{Declaration, Parser, Preview, Sequel, is_gfa_line};
use super::head::{Head, LINE_SAMPLE, LONGEST_HEAD};
use super::headerless::Prelude;
use super::layout::Layout;
use super::refusal;
use crate::alphabet::Alphabet;
use crate::encoding::BYTE_ORDER_MARK;
use crate::options::{InputFormat, Options};
use crate::vector::{ByteKind, Kernels};
use crate::warning::Warning;

pub fn layout(head: &mut Head<'_>, options: &Options) -> Result<Layout, Damage> {
    let mut layout = Layout {
        compression: None,
        format: InputFormat::Text,
        alphabet: options.alphabet,
        doubt: None,
        warning: None,
        ungap: options.ungap,
        lines_before: 0,
        newline: b'\n',
        preamble: 0,
        has_title: false,
    };
    if options.format != Some(InputFormat::Text) {
        refusal::by_signature(head)?;
        find_format(head, options, &mut layout)?;
    }
    if layout.format == InputFormat::Text {
        layout.alphabet.get_or_insert(Alphabet::Text);
        return Ok(layout);
    }
    let first_line = head.line_at(layout.preamble)?;
    head.grow_to(first_line.end + 1)?;
    if head.bytes.get(first_line.end) == Some(&b'\r') {
        head.grow_to(first_line.end + 2)?;
    }
    if matches!(head.bytes[first_line.end..], [b'\r', next, ..] if next != b'\n' && next != b'\r') {
        layout.newline = b'\r';
    }
    if options.format.is_none() {
        refusal::by_first_record(head, layout.format, first_line.clone())?;
    }
    if matches!(layout.format, InputFormat::GenBank | InputFormat::Embl) {
        let declared = Declaration::in_line(&head.bytes[first_line]);
        layout.alphabet = layout.alphabet.or(declared.map(|declared| declared.alphabet));
    }
    if layout.alphabet.is_none() {
        weigh_letters(head, &mut layout, Kernels::new(options.cpu_level))?;
    }
    Ok(layout)
}

fn weigh_letters(head: &mut Head<'_>, layout: &mut Layout, kernels: Kernels) -> Result<(), Damage> {
    let mut parser = Parser::new(layout, kernels, Overlap::default());
    let (mut evidence, mut block, mut parsed) = (Evidence::default(), Block::default(), 0);
    while !evidence.is_enough()
        && parsed < LONGEST_HEAD
        && (parsed < head.bytes.len() || head.grow()?)
    {
        let bytes =
            &head.bytes[parsed..head.bytes.len().min(parsed + (16 << 10)).min(LONGEST_HEAD)];
        block.reset(Overlap::default(), bytes.len());
        let result = parser.parse(bytes, &Preview::default(), Sequel::More, &mut block);
        evidence.add(block.letters());
        parsed += bytes.len();
        // The search meets the same damage, after the hits before it.
        if result.is_err() {
            break;
        }
    }
    layout.alphabet = evidence.alphabet();
    let other =
        if layout.alphabet == Some(Alphabet::Protein) { Alphabet::Dna } else { Alphabet::Protein };
    if evidence.is_doubtful() {
        layout.doubt = Some(Doubt { other, letters: Some(evidence.letters()) });
    } else if layout.alphabet.is_none() && parsed == LONGEST_HEAD {
        layout.doubt = Some(Doubt { other, letters: None });
    }
    Ok(())
}

/// Reads lines until one opens a record, or until there are letters enough to judge the input by.
fn find_format(head: &mut Head<'_>, options: &Options, layout: &mut Layout) -> Result<(), Damage> {
    let (mut prelude, mut first_header) = (Prelude::default(), None::<Layout>);
    let (mut start, mut is_line_start, mut is_comment) = (0, true, false);
    let mut has_only_remarks = true;
    while !prelude.is_full() && start < LONGEST_HEAD {
        let line = head.line_at(start)?;
        if start == head.bytes.len() {
            break;
        }
        let text = &head.bytes[line.clone()];
        let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        let opened = format_opened_by(text, has_only_remarks).filter(|_| is_line_start);
        let opened = opened.filter(|&format| options.format.is_none_or(|given| given == format));
        let (preamble, has_title) = (line.end - text.len(), !prelude.is_empty());
        if is_line_start {
            is_comment = text.starts_with(b";");
            has_only_remarks &= matches!(text, [] | [b'#', ..]);
        }
        if !is_comment {
            prelude.add(text);
        }
        match opened {
            None if options.format.is_none() => refusal::by_line(text)?,
            None => {}
            Some(InputFormat::Gff3) => return annotation::skip(head, preamble, options, layout),
            Some(InputFormat::Gfa) => {
                (layout.format, layout.preamble) = (InputFormat::Gfa, preamble);
                return Ok(());
            }
            Some(format) => {
                // A header that is borne out vouches for those above it.
                first_header.take_if(|first| first.format != format);
                let first = first_header.get_or_insert_with(|| Layout {
                    format,
                    preamble,
                    has_title,
                    ..layout.clone()
                });
                if !has_title
                    || options.format.is_some()
                    || is_followed_by_record(head, format, line.end)?
                {
                    *layout = first.clone();
                    return Ok(());
                }
            }
        }
        is_line_start = line.len() < LINE_SAMPLE;
        start = (line.end + usize::from(is_line_start)).min(head.bytes.len());
    }
    if options.format.is_none() {
        refusal::by_lines(&head.bytes[..start])?;
    }
    settle_without_header(&prelude, options, layout);
    Ok(())
}

fn settle_without_header(prelude: &Prelude, options: &Options, layout: &mut Layout) {
    layout.format = match (options.format, options.alphabet) {
        (Some(format), _) => format,
        (None, Some(Alphabet::Text)) => InputFormat::Text,
        (None, Some(_)) => InputFormat::Sequence,
        (None, None) if prelude.is_dna() => InputFormat::Sequence,
        (None, None) => {
            layout.doubt = prelude.doubt();
            layout.warning = prelude.is_binary().then_some(Warning::Binary);
            InputFormat::Text
        }
    };
}

/// GFF3 and GFA have no title, so they are told only by the first line that is no `#` remark.
fn format_opened_by(line: &[u8], is_first: bool) -> Option<InputFormat> {
    match line.trim_ascii_start() {
        [b'>', ..] => Some(InputFormat::Fasta),
        [b'@', ..] => Some(InputFormat::Fastq),
        _ if line.starts_with(b"LOCUS ") || line.starts_with(b"LOCUS\t") => {
            Some(InputFormat::GenBank)
        }
        _ if line.starts_with(b"ID   ") => Some(InputFormat::Embl),
        _ if is_first && annotation::is_gff_line(line) => Some(InputFormat::Gff3),
        _ if is_first && is_gfa_line(line) => Some(InputFormat::Gfa),
        _ => None,
    }
}

/// Whether the line below a header bears it out, so that a quotation in prose is not taken for one.
fn is_followed_by_record(
    head: &mut Head<'_>,
    format: InputFormat,
    mut at: usize,
) -> Result<bool, Damage> {
    if matches!(format, InputFormat::GenBank | InputFormat::Embl) {
        return Ok(true);
    }
    // Pass over the rest of a long header, then over blank lines, comments and empty records.
    let mut is_header = true;
    while at < LONGEST_HEAD {
        let line = head.line_at(at)?;
        let text: Vec<_> = head.bytes[line.clone()].iter().copied().filter(u8::is_ascii).collect();
        let text = text.trim_ascii();
        is_header |= matches!(text, [b'>' | b';', ..]);
        if !is_header && !text.is_empty() {
            let mut sample = Prelude::default();
            sample.add(text);
            let is_plain = text.iter().all(|&byte| ByteKind::of(byte) != ByteKind::Other);
            let is_one_word = text.len() >= 10 && !text.contains(&b' ');
            return Ok(is_plain
                && (sample.is_dna() || is_one_word || !text.iter().any(u8::is_ascii_lowercase)));
        }
        if line.end == head.bytes.len() && !head.grow()? {
            break;
        }
        is_header &= line.len() == LINE_SAMPLE;
        at = line.end + usize::from(line.len() < LINE_SAMPLE);
    }
    Ok(false)
}
