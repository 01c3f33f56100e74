//! What an input is taken for.

use super::block::Overlap;
use super::compression::Compression;
use super::evidence::Doubt;
use crate::alphabet::Alphabet;
use crate::options::InputFormat;
use crate::warning::Warning;

#[derive(Clone, Debug)]
pub struct Layout {
    pub compression: Option<Compression>,
    pub format: InputFormat,
    /// `None` where there are no letters to tell it by.
    pub alphabet: Option<Alphabet>,
    pub doubt: Option<Doubt>,
    pub warning: Option<Warning>,
    /// Whether alignment gaps are dropped.
    pub ungap: bool,
    /// The lines before the first that the parser is given.
    pub lines_before: u64,
    /// The byte by which lines are counted.
    pub newline: u8,
    /// The bytes before the first record.
    pub preamble: usize,
    /// Whether those hold more than comments and blank lines.
    pub has_title: bool,
}

impl Layout {
    /// Widens `overlap` so that a read is searched only once its qualities have shown it whole,
    /// unless it is very long.
    pub fn widen(&self, overlap: Overlap) -> Overlap {
        let ahead = if self.format == InputFormat::Fastq { 32 << 10 } else { 0 };
        overlap.max(Overlap { behind: 0, ahead })
    }
}
