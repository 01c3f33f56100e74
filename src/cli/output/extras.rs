//! What rows say of a hit's reading, where the flags ask for it.

use std::io::Write;

use vlg::{Hit, Reading};

use super::format::HitFormat;

#[derive(Clone, Copy, Default)]
pub struct Extras {
    pub extract: bool,
    pub cigar: bool,
    pub scores: bool,
}

impl Extras {
    pub fn need_reading(self, format: HitFormat) -> bool {
        self.extract
            || match format {
                HitFormat::Plain | HitFormat::Fasta => false,
                HitFormat::Bed | HitFormat::Pretty => self.scores,
                HitFormat::Tsv | HitFormat::Jsonl | HitFormat::Gff => self.cigar || self.scores,
            }
    }

    #[inline]
    pub fn reading<'a>(self, format: HitFormat, hit: &Hit<'a>) -> Option<Reading<'a>> {
        self.need_reading(format).then(|| hit.reading())
    }
}

pub fn score(text: &mut Vec<u8>, reading: &Reading<'_>) {
    let _ = write!(text, "{:.3}", reading.score());
}

/// With commas between them.
pub fn pvalues(text: &mut Vec<u8>, reading: &Reading<'_>) {
    for (index, pvalue) in reading.pvalues().into_iter().enumerate() {
        let _ = write!(text, "{}{pvalue:.3e}", if index > 0 { "," } else { "" });
    }
}
