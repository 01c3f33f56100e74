//! Telling an input's format and alphabet from its first bytes.
//!
//! The answer depends on the content alone, never on how much of it has arrived.

use super::block::{Block, Overlap};
use super::damage::Damage;
use super::format::{Parser, Preview, Sequel};
use super::head::{Head, LINE_SAMPLE};
use super::layout::Layout;
use super::refusal::refuse_foreign;
use crate::alphabet::Alphabet;
use crate::encoding::BYTE_ORDER_MARK;
use crate::options::{InputFormat, Options};
use crate::vector::{ByteKind, Kernels};

/// The letters that decide the alphabet, and the most of a title above the first header.
const SAMPLE: usize = 10_000;
/// The most bytes read in search of those letters.
const LONGEST_HEAD: usize = 16 << 20;

pub fn layout(head: &mut Head<'_>, options: &Options) -> Result<Layout, Damage> {
    let mut layout = Layout {
        compression: None,
        format: InputFormat::Text,
        alphabet: options.alphabet,
        newline: b'\n',
        preamble: 0,
        has_title: false,
    };
    if options.format != Some(InputFormat::Text) {
        refuse_foreign(head)?;
        find_format(head, options, &mut layout)?;
    }
    if layout.format == InputFormat::Text {
        layout.alphabet.get_or_insert(Alphabet::Text);
        return Ok(layout);
    }
    let first_line = head.line_at(layout.preamble)?;
    head.grow_to(first_line.end + 1)?;
    head.grow_to(first_line.end + 1 + usize::from(head.bytes.get(first_line.end) == Some(&b'\r')))?;
    if matches!(head.bytes[first_line.end..], [b'\r', next, ..] if next != b'\n' && next != b'\r') {
        layout.newline = b'\r';
    }
    if layout.alphabet.is_none() {
        let sample = sample_letters(head, &layout, Kernels::new(options.cpu_level))?;
        layout.alphabet = (sample.all > 0)
            .then(|| if sample.is_dna() { Alphabet::Dna } else { Alphabet::Protein });
    }
    Ok(layout)
}

/// A count of the first letters, and of the nucleotides among them.
#[derive(Default)]
struct Sample {
    all: usize,
    nucleotides: usize,
}

impl Sample {
    fn add(&mut self, letters: impl Iterator<Item = u8>) {
        for letter in letters.take(SAMPLE - self.all) {
            self.all += 1;
            self.nucleotides +=
                usize::from(matches!(letter | 0x20, b'a' | b'c' | b'g' | b't' | b'u' | b'n'));
        }
    }

    fn is_dna(&self) -> bool {
        10 * self.nucleotides >= 9 * self.all
    }

    /// Whether further letters cannot change [`Self::is_dna`].
    fn is_decided(&self) -> bool {
        10 * self.nucleotides >= 9 * SAMPLE || 10 * (self.all - self.nucleotides) > SAMPLE
    }
}

fn sample_letters(
    head: &mut Head<'_>,
    layout: &Layout,
    kernels: Kernels,
) -> Result<Sample, Damage> {
    let mut parser = Parser::new(layout, kernels, Overlap::default());
    let (mut sample, mut block, mut parsed) = (Sample::default(), Block::default(), 0);
    while !sample.is_decided()
        && parsed < LONGEST_HEAD
        && (parsed < head.bytes.len() || head.grow()?)
    {
        let bytes =
            &head.bytes[parsed..head.bytes.len().min(parsed + (16 << 10)).min(LONGEST_HEAD)];
        block.reset(Overlap::default(), bytes.len());
        let result = parser.parse(bytes, &Preview::default(), Sequel::More, &mut block);
        sample.add(block.letters().iter().copied());
        parsed += bytes.len();
        // The search meets the same damage, after the hits before it.
        if result.is_err() {
            break;
        }
    }
    Ok(sample)
}

/// Reads lines until one opens a record, or until there are letters enough to judge the input by.
fn find_format(head: &mut Head<'_>, options: &Options, layout: &mut Layout) -> Result<(), Damage> {
    let (mut sample, mut has_digits, mut first_header) = (Sample::default(), false, None);
    let (mut start, mut is_line_start, mut is_comment) = (0, true, false);
    while sample.all < SAMPLE && start < LONGEST_HEAD {
        let line = head.line_at(start)?;
        if start == head.bytes.len() {
            break;
        }
        let text = &head.bytes[line.clone()];
        let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text);
        let opened = format_opened_by(text)
            .filter(|&format| options.format.is_none_or(|given| given == format));
        let (text_start, has_title) = (line.end - text.len(), sample.all > 0 || has_digits);
        is_comment = if is_line_start { text.starts_with(b";") } else { is_comment };
        if !is_comment {
            sample.add(text.iter().copied().filter(|&byte| ByteKind::of(byte) != ByteKind::Blank));
            has_digits |= text.iter().any(u8::is_ascii_digit);
        }
        if let Some(format) = opened.filter(|_| is_line_start) {
            // A header that is borne out vouches for those above it.
            let first = first_header.filter(|first: &Layout| first.format == format);
            let first = *first_header.insert(first.unwrap_or(Layout {
                format,
                preamble: text_start,
                has_title,
                ..*layout
            }));
            if !has_title
                || options.format.is_some()
                || is_followed_by_record(head, format, line.end)?
            {
                *layout = first;
                return Ok(());
            }
        }
        is_line_start = line.len() < LINE_SAMPLE;
        start = (line.end + usize::from(is_line_start)).min(head.bytes.len());
    }
    layout.format = options.format.unwrap_or(match options.alphabet {
        Some(Alphabet::Text) => InputFormat::Text,
        Some(_) => InputFormat::Sequence,
        None if sample.is_dna() && (sample.all > 0 || !has_digits) => InputFormat::Sequence,
        None => InputFormat::Text,
    });
    Ok(())
}

fn format_opened_by(line: &[u8]) -> Option<InputFormat> {
    match line.trim_ascii_start() {
        [b'>', ..] => Some(InputFormat::Fasta),
        [b'@', ..] => Some(InputFormat::Fastq),
        _ if line.starts_with(b"LOCUS ") || line.starts_with(b"LOCUS\t") => {
            Some(InputFormat::GenBank)
        }
        _ if line.starts_with(b"ID   ") => Some(InputFormat::Embl),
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
            let mut sample = Sample::default();
            sample.add(text.iter().copied().filter(|&byte| ByteKind::of(byte) != ByteKind::Blank));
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
