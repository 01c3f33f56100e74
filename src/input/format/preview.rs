//! The part of parsing a parcel that needs no state, and that threads therefore do side by side.

use crate::input::block::Block;
use crate::input::layout::Layout;
use crate::options::InputFormat;
use crate::vector::{Copied, Kernels};

#[derive(Default)]
pub struct Preview {
    /// The letters at its start, copied in case it starts inside a sequence, as most of a genome's
    /// do.
    pub(super) letters: Option<Copied>,
    /// For FASTQ, the index of each byte that is no higher than a space.
    pub(super) blanks: Vec<u32>,
}

impl Preview {
    pub fn take(&mut self, layout: &Layout, kernels: Kernels, bytes: &[u8], block: &mut Block) {
        self.blanks.clear();
        match layout.format {
            InputFormat::Text | InputFormat::Gfa => {}
            InputFormat::Fastq => kernels.list_blanks(bytes, &mut self.blanks),
            _ => self.letters = Some(kernels.copy_letters(bytes, block.room(), layout.newline)),
        }
    }
}
