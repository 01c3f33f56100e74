//! The parsers. Each is a state machine that takes its input cut anywhere.

mod cursor;
mod fasta;
mod fastq;
mod flat;
mod gfa;
mod grammar;
mod preview;
mod text;

pub use flat::Declaration;
pub use gfa::is_gfa_line;
pub use preview::Preview;

use super::block::{Block, Carry, Overlap};
use super::damage::Damage;
use super::layout::Layout;
use crate::options::InputFormat;
use crate::vector::Kernels;
use cursor::{Bookmark, Cursor};
use fasta::Fasta;
use fastq::Fastq;
use flat::Flat;
use gfa::Gfa;
use grammar::Grammar;
use text::Text;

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
    bookmark: Bookmark,
    /// The bytes still to pass over before the first record.
    preamble: usize,
    overlap: Overlap,
    carry: Carry,
    is_open: bool,
}

impl Parser {
    pub fn new(layout: &Layout, kernels: Kernels, overlap: Overlap) -> Self {
        let grammar: Box<dyn Grammar> = match layout.format {
            InputFormat::Gfa => Box::new(Gfa::default()),
            InputFormat::Fasta | InputFormat::Gff3 => Box::new(Fasta::with_headers()),
            InputFormat::Sequence => Box::new(Fasta::without_headers()),
            InputFormat::Fastq => Box::new(Fastq::default()),
            InputFormat::GenBank => Box::new(Flat::new(&flat::GENBANK)),
            InputFormat::Embl => Box::new(Flat::new(&flat::EMBL)),
            InputFormat::Text => Box::new(Text::default()),
        };
        Self {
            format: layout.format,
            grammar,
            bookmark: Bookmark::new(layout, kernels),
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
        let mut cursor = Cursor::new(bytes, preview, block, &mut self.bookmark);
        self.preamble -= cursor.skip_bytes(self.preamble);
        let result = self.grammar.read(&mut cursor).and_then(|()| match sequel {
            Sequel::More => Ok(()),
            Sequel::End => self.grammar.finish(&mut cursor),
            Sequel::Failure(error) => Err(error.into()),
        });
        if let Err(cause) = result {
            block.abandon();
            let has_lines = self.format != InputFormat::Text;
            let (record, line) = (self.bookmark.record(), has_lines.then_some(self.bookmark.line));
            return Err(Damage { cause, format: Some(self.format), record, line });
        }
        self.is_open = block.seal(bytes.len(), self.bookmark.stops, self.overlap, &mut self.carry);
        Ok(())
    }
}
