//! The parsers. Each is a state machine that takes its input cut anywhere.

mod cursor;
mod fasta;
mod fastq;
mod flat;

use super::block::{Block, Carry, Overlap};
use super::damage::{Cause, Damage};
use super::sniff::Layout;
use crate::alphabet::Alphabet;
use crate::options::InputFormat;
use crate::vector::{Copied, Kernels};
use cursor::{Cursor, Place};
use fasta::Fasta;
use fastq::Fastq;
use flat::Flat;

/// The rules of one format.
trait Grammar: Send {
    /// Reads to the end of the cursor's bytes.
    fn read(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause>;
    /// The input has ended.
    fn finish(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause>;
}

/// Every byte is a letter of one record.
struct Text {
    is_open: bool,
}

impl Grammar for Text {
    fn read(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause> {
        if !self.is_open && cursor.peek().is_some() {
            self.is_open = true;
            cursor.open_unnamed();
        }
        cursor.copy_bytes();
        Ok(())
    }

    fn finish(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Cause> {
        if self.is_open {
            cursor.close();
        }
        Ok(())
    }
}

/// The part of parsing a parcel that needs no state, and that threads therefore do side by side.
#[derive(Default)]
pub struct Preview {
    /// The letters at its start, copied in case it starts inside a sequence, as most of a genome's
    /// do.
    letters: Option<Copied>,
    /// For FASTQ, the index of each byte that is no higher than a space.
    blanks: Vec<u32>,
}

impl Preview {
    pub fn take(&mut self, layout: &Layout, kernels: Kernels, bytes: &[u8], block: &mut Block) {
        self.blanks.clear();
        match layout.format {
            InputFormat::Text => {}
            InputFormat::Fastq => kernels.list_blanks(bytes, &mut self.blanks),
            _ => self.letters = Some(kernels.copy_letters(bytes, block.room(), layout.newline)),
        }
    }
}

/// What comes after the bytes of a parcel.
pub enum Sequel {
    More,
    End,
    Failure(std::io::Error),
}

/// Turns the parcels of one input into blocks, in order.
pub struct Parser {
    format: InputFormat,
    grammar: Box<dyn Grammar>,
    place: Place,
    /// The bytes still to pass over before the first record.
    preamble: usize,
    overlap: Overlap,
    carry: Carry,
    is_open: bool,
}

impl Parser {
    pub fn new(layout: &Layout, kernels: Kernels, overlap: Overlap) -> Self {
        let grammar: Box<dyn Grammar> = match layout.format {
            InputFormat::Fasta => Box::new(Fasta::with_headers()),
            InputFormat::Sequence => Box::new(Fasta::without_headers()),
            InputFormat::Fastq => Box::new(Fastq::default()),
            InputFormat::GenBank => Box::new(Flat::new(b"LOCUS", b"ORIGIN")),
            InputFormat::Embl => Box::new(Flat::new(b"ID", b"SQ")),
            InputFormat::Text => Box::new(Text { is_open: false }),
        };
        let has_stops =
            layout.alphabet == Some(Alphabet::Protein) && layout.format != InputFormat::Text;
        Self {
            format: layout.format,
            grammar,
            place: Place::new(kernels, layout.newline, has_stops.then_some(b'*')),
            preamble: layout.preamble,
            overlap,
            carry: Carry::default(),
            is_open: false,
        }
    }

    /// Fills the reset `block` from `bytes`.
    ///
    /// After damage, the block holds the records that were whole.
    pub fn parse(
        &mut self,
        bytes: &[u8],
        preview: &Preview,
        sequel: Sequel,
        block: &mut Block,
    ) -> Result<(), Damage> {
        block.resume(self.is_open.then_some(&self.carry));
        let mut cursor = Cursor::new(bytes, preview, block, &mut self.place);
        self.preamble -= cursor.skip_bytes(self.preamble);
        let result = self.grammar.read(&mut cursor).and_then(|()| match sequel {
            Sequel::More => Ok(()),
            Sequel::End => self.grammar.finish(&mut cursor),
            Sequel::Failure(error) => Err(error.into()),
        });
        if let Err(cause) = result {
            block.abandon();
            let has_lines = self.format != InputFormat::Text;
            let (record, line) = (self.place.record(), has_lines.then_some(self.place.line));
            return Err(Damage { cause, format: Some(self.format), record, line });
        }
        self.is_open = block.seal(bytes.len(), self.place.stop, self.overlap, &mut self.carry);
        Ok(())
    }
}
