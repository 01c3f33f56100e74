//! Hits as features of a genome: BED and GFF3.

use std::ops::Range;

use vlg::{Hit, Reading, Strand, Wants};

use super::destination::Ending;
use super::escape::{self, for_terminal};
use super::extras::{self, Extras};
use super::format::HitFormat;
use super::held_rows::HeldRows;
use super::page::{Page, columns_of, number, numbers, record_label};
use super::printer::View;
use crate::cli::outcome::complain;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FeatureFormat {
    Bed,
    Gff,
}

pub struct FeaturesView {
    format: FeatureFormat,
    extras: Extras,
    needs_reading: bool,
    /// On circles: rows for the start of a record are found last, and must come first.
    held: Option<HeldRows>,
    has_marked_circle: bool,
    has_warned: bool,
}

impl FeaturesView {
    pub fn new(format: FeatureFormat, extras: Extras) -> Self {
        let needs_reading = extras.need_reading(if format == FeatureFormat::Bed {
            HitFormat::Bed
        } else {
            HitFormat::Gff
        });
        Self {
            format,
            extras,
            needs_reading,
            held: None,
            has_marked_circle: false,
            has_warned: false,
        }
    }

    pub fn on_circles(format: FeatureFormat, extras: Extras) -> Self {
        let start_column = if format == FeatureFormat::Bed { 1 } else { 3 };
        Self { held: Some(HeldRows::new(start_column)), ..Self::new(format, extras) }
    }

    /// bedtools takes these for the header lines of a genome browser.
    #[inline]
    fn check_name(&mut self, page: &Page, record: &[u8]) {
        let is_dropped = match record {
            [b'#', ..] => self.format == FeatureFormat::Bed,
            [b't' | b'T', ..] => {
                record.get(..5).is_some_and(|start| start.eq_ignore_ascii_case(b"track"))
            }
            [b'b' | b'B', ..] => {
                record.get(..7).is_some_and(|start| start.eq_ignore_ascii_case(b"browser"))
            }
            _ => false,
        };
        if is_dropped && !self.has_warned {
            self.has_warned = true;
            let (file, record) = (for_terminal(&page.file), for_terminal(record));
            complain(format_args!(
                "{file}: warning: bedtools may take the rows of '{record}' for headers and drop them; rename that record"
            ));
        }
    }

    fn release(&mut self, page: &mut Page) {
        self.has_marked_circle = false;
        if let Some(Err(error)) = self.held.as_mut().map(|held| held.release(page)) {
            page.failure = Some(error);
        }
    }
}

impl View for FeaturesView {
    fn wants(&self) -> Wants {
        if self.needs_reading { Wants::Text { context: 0 } } else { Wants::Hits }
    }

    fn begin(&mut self, page: &mut Page) {
        if self.format == FeatureFormat::Gff {
            writeln!(page, "##gff-version 3");
        }
    }

    #[inline]
    fn hit(&mut self, page: &mut Page, hit: &Hit<'_>) {
        page.take(1);
        let record = record_label(hit.record, &page.file, page.has_headers);
        self.check_name(page, record);
        // A reading is large, so the feature only borrows it.
        let reading = if self.needs_reading { Some(&hit.reading()) } else { None };
        let feature = Feature {
            hit,
            record,
            pattern: &page.patterns[hit.pattern],
            sign: page.feature_sign(hit.strand),
            extras: self.extras,
            reading,
        };
        let whole = hit.start - 1..hit.end;
        let Some(held) = &mut self.held else {
            return match self.format {
                FeatureFormat::Bed => feature.bed(&mut page.text, whole, 0),
                FeatureFormat::Gff => feature.gff(&mut page.text),
            };
        };
        match (self.format, hit.origin()) {
            (FeatureFormat::Bed, None) => feature.bed(held.in_order(), whole, 0),
            // bedtools skips a row that ends past its record.
            (FeatureFormat::Bed, Some(length)) => {
                if whole.start < length {
                    feature.bed(held.in_order(), whole.start..length, 0);
                }
                feature.bed(held.late(), whole.start.max(length)..whole.end, length);
            }
            (FeatureFormat::Gff, origin) => {
                if let Some(length) = origin.filter(|_| !self.has_marked_circle) {
                    self.has_marked_circle = true;
                    feature.gff_circle(held.late(), length);
                }
                feature.gff(held.in_order());
            }
        }
        page.failure = held.spill().err();
    }

    fn end_record(&mut self, page: &mut Page, _: &[u8]) {
        self.release(page);
    }

    fn end_file(&mut self, page: &mut Page, _: Ending) {
        self.release(page);
    }
}

struct Feature<'a> {
    hit: &'a Hit<'a>,
    record: &'a [u8],
    pattern: &'a [u8],
    sign: u8,
    extras: Extras,
    reading: Option<&'a Reading<'a>>,
}

impl Feature<'_> {
    /// The row for the letters `part` of the hit, which count from 0, moved back by `lap`.
    #[inline]
    fn bed(&self, text: &mut Vec<u8>, mut part: Range<u64>, lap: u64) {
        let blocks = if self.is_combination() { self.blocks(&part) } else { Vec::new() };
        if let (Some(first), Some(last)) = (blocks.first(), blocks.last()) {
            part = first.start..last.end;
        }
        let (start, end) = (part.start - lap, part.end - lap);
        escape::cell(text, self.record);
        text.push(b'\t');
        columns_of(text, [start, end]);
        text.push(b'\t');
        escape::cell(text, self.pattern);
        text.push(b'\t');
        match self.scored() {
            Some(reading) => {
                number(text, (10.0 * reading.score()).round().clamp(0.0, 1000.0) as u16)
            }
            None => number(text, self.hit.mismatches),
        }
        text.extend([b'\t', self.sign]);
        let extract = self.reading.and_then(Reading::extract);
        if extract.is_some() || !blocks.is_empty() {
            let thick =
                extract.map_or([part.start, part.end], |extract| [extract.start - 1, extract.end]);
            text.push(b'\t');
            columns_of(text, thick.map(|edge| edge.clamp(part.start, part.end) - lap));
        }
        if !blocks.is_empty() {
            text.push(b'\t');
            columns_of(text, [0, blocks.len() as u64]);
            text.push(b'\t');
            numbers(text, blocks.iter().map(|block| block.end - block.start));
            text.push(b'\t');
            numbers(text, blocks.iter().map(|block| block.start - part.start));
        }
        text.push(b'\n');
    }

    /// What lies within `part` of each string of a combination.
    fn blocks(&self, part: &Range<u64>) -> Vec<Range<u64>> {
        let strings = self.hit.strings().filter(|string| !string.is_empty());
        let mut blocks: Vec<_> = strings.map(|string| string.start() - 1..*string.end()).collect();
        if self.hit.strand == Strand::Reverse {
            blocks.reverse();
        }
        // BED12 wants blocks at both ends, so the outer ones take in the margins.
        if let Some(last) = blocks.len().checked_sub(1) {
            blocks[0].start = self.hit.start - 1;
            blocks[last].end = self.hit.end;
        }
        blocks.retain_mut(|block| {
            *block = block.start.max(part.start)..block.end.min(part.end);
            block.start < block.end
        });
        blocks
    }

    fn gff(&self, text: &mut Vec<u8>) {
        let hit = self.hit;
        escape::gff_name(text, self.record);
        text.extend(b"\tvlg\tsequence_motif\t");
        columns_of(text, [hit.start, hit.end]);
        text.push(b'\t');
        match self.scored() {
            Some(reading) => extras::score(text, reading),
            None => number(text, hit.mismatches),
        }
        text.extend([b'\t', self.sign]);
        text.extend(b"\t.\tName=");
        escape::gff_value(text, self.pattern);
        // An attribute may not be empty, as the gaps of a single string are.
        if self.is_combination() {
            text.extend(b";ends=");
            numbers(text, hit.ends());
        }
        if hit.gaps().next().is_some() {
            text.extend(b";gaps=");
            numbers(text, hit.gaps());
        }
        if let Some(reading) = self.reading.filter(|_| self.extras.cigar) {
            text.extend(b";cigar=");
            escape::gff_value(text, reading.cigar().as_bytes());
        }
        if let Some(part) =
            self.reading.and_then(Reading::extract).filter(|part| !part.letters.is_empty())
        {
            text.extend(b";extract=");
            escape::gff_value(text, &part.letters);
        }
        text.push(b'\n');
    }

    #[inline]
    fn is_combination(&self) -> bool {
        self.hit.ends().next().is_some()
    }

    /// Its reading, if that gives the row its score.
    fn scored(&self) -> Option<&Reading<'_>> {
        self.reading.filter(|_| self.extras.scores)
    }

    /// The landmark that lets the features of a record end past its `length`.
    fn gff_circle(&self, text: &mut Vec<u8>, length: u64) {
        escape::gff_name(text, self.record);
        text.extend(format!("\tvlg\tregion\t1\t{length}\t.\t.\t.\tID=").bytes());
        escape::gff_value(text, self.record);
        text.extend(b";Is_circular=true\n");
    }
}
