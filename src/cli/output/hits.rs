//! A row for each hit, in the formats that pipelines take.

use clap::ValueEnum;
use vlg::{Hit, Report, Wants};

use super::escape;
use super::page::{Page, columns_of, number, numbers, record_label, sign};
use super::pretty;
use super::printer::View;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum HitFormat {
    /// Tab-separated, with only the columns that apply
    Plain,
    /// Tab-separated, with a header and every column
    Tsv,
    /// A JSON object on each line
    Jsonl,
    /// BED6, or BED12 for combinations, sorted for tabix
    Bed,
    /// GFF3
    Gff,
    /// The matched sequences
    Fasta,
    /// Each match in its context, for people
    Pretty,
}

pub struct HitsView {
    format: HitFormat,
    report: Report,
    has_combinations: bool,
}

impl HitsView {
    pub fn new(format: HitFormat, report: Report) -> Self {
        let has_combinations = matches!(report, Report::Combinations | Report::CombinationsByStart);
        Self { format, report, has_combinations }
    }

    #[inline]
    fn plain(
        &self,
        Page { text, columns, file, has_headers, patterns, .. }: &mut Page,
        hit: &Hit<'_>,
    ) {
        for (is_shown, name) in [(columns.file, &file[..]), (*has_headers, hit.record)] {
            if is_shown {
                escape::cell(text, name);
                text.push(b'\t');
            }
        }
        match self.report {
            Report::Ends => number(text, hit.end),
            _ if self.has_combinations => numbers(text, hit.ends()),
            _ => columns_of(text, [hit.start, hit.end]),
        }
        if columns.strand {
            text.extend([b'\t', sign(hit.strand)]);
        }
        if columns.pattern {
            text.push(b'\t');
            escape::cell(text, &patterns[hit.pattern]);
        }
    }

    fn tsv(&self, text: &mut Vec<u8>, names: [&[u8]; 3], hit: &Hit<'_>) {
        for name in names {
            escape::as_text(text, name, escape::cell);
            text.push(b'\t');
        }
        text.extend([sign(hit.strand), b'\t']);
        columns_of(text, [hit.start, hit.end, hit.mismatches.into()]);
        text.push(b'\t');
        escape::as_text(text, &hit.letters(), escape::letters);
        self.combination(text, ["\t", "\t", ""], hit);
    }

    fn jsonl(&self, text: &mut Vec<u8>, [file, record, pattern]: [&[u8]; 3], hit: &Hit<'_>) {
        let strand = &[sign(hit.strand)][..];
        for (key, name) in [
            ("{\"file\":", file),
            (",\"record\":", record),
            (",\"pattern\":", pattern),
            (",\"strand\":", strand),
        ] {
            text.extend(key.as_bytes());
            escape::json(text, name);
        }
        for (key, value) in [
            (",\"start\":", hit.start),
            (",\"end\":", hit.end),
            (",\"mismatches\":", hit.mismatches.into()),
        ] {
            text.extend(key.as_bytes());
            number(text, value);
        }
        text.extend(b",\"match\":");
        escape::json(text, &hit.letters());
        self.combination(text, [",\"ends\":[", "],\"gaps\":[", "]"], hit);
        text.push(b'}');
    }

    fn fasta(text: &mut Vec<u8>, [_, record, pattern]: [&[u8]; 3], hit: &Hit<'_>) {
        text.push(b'>');
        escape::cell(text, record);
        text.extend(
            format!(":{}-{}({}) ", hit.start, hit.end, char::from(sign(hit.strand))).bytes(),
        );
        escape::cell(text, pattern);
        text.push(b'\n');
        let letters = hit.letters();
        let rest = letters.strip_prefix(b">").inspect(|_| text.extend(b"\\x3e"));
        escape::letters(text, rest.unwrap_or(&letters));
    }

    /// The ends and the gaps of a combination, with text before, between and after them.
    fn combination(&self, text: &mut Vec<u8>, [before, between, after]: [&str; 3], hit: &Hit<'_>) {
        if self.has_combinations {
            text.extend(before.as_bytes());
            numbers(text, hit.ends());
            text.extend(between.as_bytes());
            numbers(text, hit.gaps());
            text.extend(after.as_bytes());
        }
    }
}

impl View for HitsView {
    fn wants(&self) -> Wants {
        match self.format {
            HitFormat::Plain | HitFormat::Bed | HitFormat::Gff => Wants::Hits,
            HitFormat::Tsv | HitFormat::Jsonl | HitFormat::Fasta => Wants::Text { context: 0 },
            HitFormat::Pretty => Wants::Text { context: pretty::CONTEXT },
        }
    }

    fn begin(&mut self, page: &mut Page) {
        let more = if self.has_combinations { "\tends\tgaps" } else { "" };
        if self.format == HitFormat::Tsv {
            writeln!(page, "file\trecord\tpattern\tstrand\tstart\tend\tmismatches\tmatch{more}");
        }
    }

    #[inline]
    fn hit(&mut self, page: &mut Page, hit: &Hit<'_>) {
        page.take(1);
        let names = [
            &page.file[..],
            record_label(hit.record, &page.file, page.has_headers),
            &page.patterns[hit.pattern],
        ];
        match self.format {
            HitFormat::Plain => self.plain(page, hit),
            HitFormat::Tsv => self.tsv(&mut page.text, names, hit),
            HitFormat::Jsonl => self.jsonl(&mut page.text, names, hit),
            HitFormat::Bed | HitFormat::Gff => unreachable!("features have their own view"),
            HitFormat::Fasta => Self::fasta(&mut page.text, names, hit),
            HitFormat::Pretty => pretty::hit(page, hit),
        }
        page.text.push(b'\n');
    }
}
