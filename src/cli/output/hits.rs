//! A row for each hit, in the formats that pipelines take.

use std::borrow::Cow;

use vlg::{Hit, Reading, Report, Wants};

use super::escape;
use super::extras::{self, Extras};
use super::format::HitFormat;
use super::page::{Page, columns_of, number, numbers, record_label, sign};
use super::pretty;
use super::printer::View;

pub struct HitsView {
    format: HitFormat,
    report: Report,
    has_combinations: bool,
    extras: Extras,
}

impl HitsView {
    pub fn new(format: HitFormat, report: Report, extras: Extras) -> Self {
        let has_combinations = matches!(report, Report::Combinations | Report::CombinationsByStart);
        Self { format, report, has_combinations, extras }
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
        if self.extras.extract {
            text.push(b'\t');
            escape::letters(text, &shown_letters(hit, Some(&hit.reading())));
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
        let reading = self.extras.reading(self.format, hit);
        escape::as_text(text, &shown_letters(hit, reading.as_ref()), escape::letters);
        self.combination(text, ["\t", "\t", ""], hit);
        self.cigar(text, ["\t", ""], reading.as_ref());
        self.scores(text, ["\t", "\t", ""], reading.as_ref());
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
        let reading = self.extras.reading(self.format, hit);
        escape::json(text, &shown_letters(hit, reading.as_ref()));
        self.combination(text, [",\"ends\":[", "],\"gaps\":[", "]"], hit);
        self.cigar(text, [",\"cigar\":\"", "\""], reading.as_ref());
        self.scores(text, [",\"score\":", ",\"pvalues\":[", "]"], reading.as_ref());
        text.push(b'}');
    }

    fn fasta(&self, text: &mut Vec<u8>, [_, record, pattern]: [&[u8]; 3], hit: &Hit<'_>) {
        let part = self.extras.reading(self.format, hit).and_then(|reading| reading.extract());
        let (start, end, letters) = part.map_or_else(
            || (hit.start, hit.end, hit.letters()),
            |part| (part.start, part.end, part.letters),
        );
        text.push(b'>');
        escape::cell(text, record);
        text.extend(format!(":{start}-{end}({}) ", char::from(sign(hit.strand))).bytes());
        escape::cell(text, pattern);
        text.push(b'\n');
        let rest = letters.strip_prefix(b">").inspect(|_| text.extend(b"\\x3e"));
        escape::letters(text, rest.unwrap_or(&letters));
    }

    fn cigar(&self, text: &mut Vec<u8>, [before, after]: [&str; 2], reading: Option<&Reading<'_>>) {
        if let Some(reading) = reading.filter(|_| self.extras.cigar) {
            text.extend([before, &reading.cigar(), after].concat().bytes());
        }
    }

    fn scores(
        &self,
        text: &mut Vec<u8>,
        [before, between, after]: [&str; 3],
        reading: Option<&Reading<'_>>,
    ) {
        if let Some(reading) = reading.filter(|_| self.extras.scores) {
            text.extend(before.as_bytes());
            extras::score(text, reading);
            text.extend(between.as_bytes());
            extras::pvalues(text, reading);
            text.extend(after.as_bytes());
        }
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

/// The part that is extracted, or else all the letters.
fn shown_letters<'a>(hit: &Hit<'a>, reading: Option<&Reading<'a>>) -> Cow<'a, [u8]> {
    reading.and_then(Reading::extract).map_or_else(|| hit.letters(), |part| part.letters)
}

impl View for HitsView {
    fn wants(&self) -> Wants {
        match self.format {
            HitFormat::Plain if !self.extras.extract => Wants::Hits,
            HitFormat::Pretty => Wants::Text { context: pretty::CONTEXT },
            _ => Wants::Text { context: 0 },
        }
    }

    fn begin(&mut self, page: &mut Page) {
        let optional = [
            (self.has_combinations, "\tends\tgaps"),
            (self.extras.cigar, "\tcigar"),
            (self.extras.scores, "\tscore\tpvalues"),
        ];
        let more: String =
            optional.iter().filter_map(|&(is_shown, titles)| is_shown.then_some(titles)).collect();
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
            HitFormat::Fasta => self.fasta(&mut page.text, names, hit),
            HitFormat::Pretty => pretty::hit(page, hit, self.extras),
        }
        page.text.push(b'\n');
    }
}
