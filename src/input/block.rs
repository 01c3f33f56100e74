//! Blocks: the letters of some input, without line ends or headers, and the records that they
//! belong to.

use std::ops::Range;

use crate::vector::SLACK;
use crate::warning::Warning;

/// How many letters around its own a block must show.
#[derive(Clone, Copy, Debug, Default)]
pub struct Overlap {
    pub behind: usize,
    pub ahead: usize,
}

impl Overlap {
    pub fn max(self, other: Self) -> Self {
        Self { behind: self.behind.max(other.behind), ahead: self.ahead.max(other.ahead) }
    }

    pub fn total(self) -> usize {
        self.behind + self.ahead
    }

    /// The indices `owned` with the overlap, as far as a block of `letters` shows it.
    pub fn around(self, owned: &Range<usize>, letters: usize) -> Range<usize> {
        owned.start.saturating_sub(self.behind)..letters.min(owned.end + self.ahead)
    }
}

/// The part of one record that lies in one block.
#[derive(Clone, Debug, Default)]
pub struct Piece {
    /// The indices of its letters.
    pub letters: Range<usize>,
    /// Where its name lies in the block's names, if the header ends in this block.
    pub name: Option<Range<usize>>,
    /// Whether the record ends here.
    pub closes: bool,
    /// The bytes of the parcel that it came from.
    pub raw: Range<usize>,
}

/// The end of an open record, which the next block shows again.
#[derive(Debug, Default)]
pub struct Carry {
    letters: Vec<u8>,
    /// How many of them no block has owned yet.
    unowned: usize,
    /// How many letters of the record come before them.
    offset: u64,
}

/// The letters of consecutive records, with nothing between them.
///
/// Every letter is *owned* by one block, which reports what is found there. Around its own letters
/// a block shows an [`Overlap`] of the same record, as far as that goes.
#[derive(Debug, Default)]
pub struct Block {
    /// The letters are `buffer[start..end]`.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    owned: Range<usize>,
    /// How many letters of the first piece's record come before the block.
    pub offset: u64,
    pub pieces: Vec<Piece>,
    names: Vec<u8>,
    pub warnings: Vec<Warning>,
}

impl Block {
    /// Makes this a block of one open record: `offset` letters that it does not show, and then
    /// the `parts`, of which it owns the letters `owned`.
    pub fn fill(&mut self, offset: u64, parts: [&[u8]; 2], owned: Range<usize>) {
        self.buffer.clear();
        parts.into_iter().for_each(|part| self.buffer.extend(part));
        (self.start, self.end) = (0, self.buffer.len());
        self.owned = owned;
        self.offset = offset;
        self.pieces.clear();
        self.pieces.push(Piece { letters: 0..self.end, ..Piece::default() });
    }

    #[inline]
    pub fn letters(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    pub fn owned(&self) -> Range<usize> {
        self.owned.clone()
    }

    pub fn name(&self, piece: &Piece) -> Option<&[u8]> {
        piece.name.clone().map(|name| &self.names[name])
    }

    /// The indices in `within` before which a record starts or ends.
    pub fn boundaries(&self, within: Range<usize>) -> impl Iterator<Item = usize> {
        let first = self.pieces.partition_point(|piece| piece.letters.end < within.start);
        let ends =
            self.pieces[first..].iter().filter(|piece| piece.closes).map(|piece| piece.letters.end);
        let start = (self.offset == 0 && within.start == 0).then_some(0);
        start.into_iter().chain(ends).take_while(move |&boundary| boundary < within.end)
    }

    /// Empties the block, and makes room for a carry and for the letters of `bytes` bytes.
    pub fn reset(&mut self, overlap: Overlap, bytes: usize) {
        // One more, for a protein's `*` that is held back.
        self.start = (overlap.total() + 1).next_multiple_of(64);
        self.end = self.start;
        if self.buffer.len() < self.start + bytes + SLACK {
            self.buffer = vec![0; self.start + bytes + SLACK];
        }
        self.pieces.clear();
        self.names.clear();
        self.warnings.clear();
    }

    /// Where the next letters are written. They count only once they are [added](Self::add).
    #[inline]
    pub(super) fn room(&mut self) -> &mut [u8] {
        &mut self.buffer[self.end..]
    }

    /// Adds the first `count` letters of the room to the open record.
    #[inline]
    pub(super) fn add(&mut self, count: usize) {
        self.end += count;
    }

    /// Starts the block with the end of a record that is still open.
    pub(super) fn resume(&mut self, carry: Option<&Carry>) {
        (self.offset, self.owned) = (0, 0..0);
        if let Some(Carry { letters, unowned, offset }) = carry {
            self.start -= letters.len();
            self.buffer[self.start..self.end].copy_from_slice(letters);
            (self.offset, self.owned.start) = (*offset, letters.len() - unowned);
            self.pieces.push(Piece::default());
        }
    }

    /// Opens a record whose bytes start at `raw`.
    #[inline]
    pub(super) fn open(&mut self, raw: usize) {
        let length = self.end - self.start;
        self.pieces.push(Piece { letters: length..length, raw: raw..raw, ..Piece::default() });
    }

    #[inline]
    pub(super) fn set_name(&mut self, name: &[u8]) {
        if let Some(piece) = self.pieces.last_mut() {
            piece.name = Some(self.names.len()..self.names.len() + name.len());
            self.names.extend_from_slice(name);
        }
    }

    /// Closes the open record, whose bytes end at `raw`. A last letter among `stops` is dropped.
    #[inline]
    pub(super) fn close(&mut self, raw: usize, stops: &[u8]) {
        self.end_piece(raw, stops);
        if let Some(piece) = self.pieces.last_mut() {
            piece.closes = true;
        }
    }

    /// Adds a whole record, whose letters are the first `count` of the room.
    #[inline(always)]
    pub(super) fn add_record(&mut self, name: &[u8], count: usize, raw: Range<usize>) {
        let (first, name_start) = (self.end - self.start, self.names.len());
        self.names.extend_from_slice(name);
        self.end += count;
        let name = Some(name_start..self.names.len());
        self.pieces.push(Piece { letters: first..first + count, name, closes: true, raw });
    }

    /// Ends the block. Returns whether a record is still open, and then fills `carry`.
    pub(super) fn seal(
        &mut self,
        raw: usize,
        stops: &[u8],
        overlap: Overlap,
        carry: &mut Carry,
    ) -> bool {
        let Some(start) =
            self.pieces.last().filter(|piece| !piece.closes).map(|piece| piece.letters.start)
        else {
            self.owned.end = self.letters().len();
            self.owned.start = self.owned.start.min(self.owned.end);
            return false;
        };
        // A stop is no letter until another follows, so only the carry has it.
        let with_stop = self.end;
        self.end_piece(raw, stops);
        self.owned.end =
            self.letters().len().saturating_sub(overlap.ahead).max(start).max(self.owned.start);
        let from = self.owned.end.saturating_sub(overlap.behind).max(start);
        carry.letters.clear();
        carry.letters.extend(&self.buffer[self.start + from..with_stop]);
        carry.unowned = carry.letters.len() - (self.owned.end - from);
        carry.offset = (from - start) as u64 + if self.pieces.len() == 1 { self.offset } else { 0 };
        true
    }

    /// Ends the block before the record that is still open, since that is damaged.
    pub(super) fn abandon(&mut self) {
        self.pieces.pop_if(|piece| !piece.closes);
        self.end = self.start + self.pieces.last().map_or(0, |piece| piece.letters.end);
        self.owned = self.owned.start.min(self.letters().len())..self.letters().len();
    }

    /// Empties the block, since its bytes cannot be trusted.
    pub fn discard(&mut self) {
        self.pieces.clear();
        self.owned = 0..0;
    }

    #[inline]
    fn end_piece(&mut self, raw: usize, stops: &[u8]) {
        let Some(piece) = self.pieces.last_mut() else { return };
        let letters = &self.buffer[self.start + piece.letters.start..self.end];
        if !stops.is_empty() && letters.last().is_some_and(|last| stops.contains(last)) {
            self.end -= 1;
        }
        (piece.letters.end, piece.raw.end) = (self.end - self.start, raw);
    }
}
