//! The plane kernels, written once over [`Vector`].

use std::ops::Range;

/// The lines that a kernel takes in one step; planes are whole stretches.
pub const STRETCH: usize = 8;

/// 512 bits of a plane, on one cache line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(64))]
pub struct Line(pub [u64; 8]);

impl Line {
    pub const BITS: usize = 512;
}

/// The words of `lines`.
pub fn words(lines: &mut [Line]) -> &mut [u64] {
    // SAFETY: a `Line` is eight `u64` without padding, and the borrow passes to the result.
    unsafe { std::slice::from_raw_parts_mut(lines.as_mut_ptr().cast(), lines.len() * 8) }
}

/// A shifted plane, named by the bit of the arena that lines up with bit 0 of the target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlaneTerm(pub usize);

/// Up to eight classes of bytes.
#[derive(Clone, Debug)]
pub struct Table {
    /// Bit `i` of an entry says whether that byte is in class `i`.
    pub(super) entries: [u8; 256],
    pub(super) classes: usize,
    /// The high nibbles under which some entry differs from entry 0.
    #[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), expect(dead_code))]
    pub(super) rows: Vec<u8>,
}

impl Table {
    pub const CAPACITY: usize = 8;

    pub fn new(classes: usize, holds: impl Fn(usize, u8) -> bool) -> Self {
        let entry = |byte| (0..classes).map(|class| u8::from(holds(class, byte)) << class).sum();
        let entries: [u8; 256] = std::array::from_fn(|byte| entry(byte as u8));
        let rows = (0..16).zip(entries.chunks(16)).filter(|(_, row)| *row != [entries[0]; 16]);
        Self { classes, rows: rows.map(|(nibble, _)| nibble).collect(), entries }
    }

    pub fn classes(&self) -> usize {
        self.classes
    }

    /// Whether the 32 entries from `@` on tell all: it is so for DNA and protein.
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    pub(super) fn is_caseless_letters(&self) -> bool {
        self.rows.iter().all(|row| (4..8).contains(row))
            && self.entries[0x40..0x60] == self.entries[0x60..0x80]
    }
}

/// A register of plane words.
///
/// # Safety
///
/// Every method needs a processor with the implementor's instructions, and memory that is valid
/// for the words it names.
pub trait Vector: Copy {
    const WORDS: usize;
    unsafe fn splat(word: u64) -> Self;
    unsafe fn load(words: *const u64) -> Self;
    /// The bits from `shift` (1 to 63) on. Reads one word more than [`Self::load`].
    unsafe fn load_shifted(words: *const u64, shift: u32) -> Self;
    unsafe fn store(self, words: *mut u64);
    unsafe fn and(self, other: Self) -> Self;
    unsafe fn or(self, other: Self) -> Self;
    /// A bit for each word that is not zero.
    unsafe fn occupied(self) -> u64;
}

/// Runs `entries`, which maps 64 letters to one word for each class, over all of `letters`. It pads
/// their last line with zeros.
#[inline(always)]
pub fn classify(
    letters: &[u8],
    table: &Table,
    planes: &mut [Line],
    stride: usize,
    entries: impl Fn(&[u8; 64]) -> [u64; 8],
) {
    // A constant number of classes lets the compiler drop the work for the others.
    #[inline(always)]
    fn fill<const CLASSES: usize>(
        letters: &[u8],
        planes: &mut [u64],
        stride: usize,
        entries: impl Fn(&[u8; 64]) -> [u64; 8],
    ) {
        let (chunks, rest) = letters.as_chunks();
        let mut planes = planes.chunks_mut(stride);
        let mut planes: [_; CLASSES] = std::array::from_fn(|_| {
            let plane = planes.next().expect("a plane for each class");
            plane[..8 * letters.len().div_ceil(Line::BITS)].split_at_mut(chunks.len())
        });
        for (index, chunk) in chunks.iter().enumerate() {
            for ((whole, _), word) in planes.iter_mut().zip(entries(chunk)) {
                whole[index] = word;
            }
        }
        let mut padded = [0; 64];
        padded[..rest.len()].copy_from_slice(rest);
        for ((_, tail), word) in planes.iter_mut().zip(entries(&padded)) {
            if let Some(first) = tail.first_mut() {
                *first = word & ((1 << rest.len()) - 1);
                tail[1..].fill(0);
            }
        }
    }

    let (planes, stride) = (words(planes), stride * 8);
    match table.classes {
        1 => fill::<1>(letters, planes, stride, entries),
        2 => fill::<2>(letters, planes, stride, entries),
        3 => fill::<3>(letters, planes, stride, entries),
        4 => fill::<4>(letters, planes, stride, entries),
        5 => fill::<5>(letters, planes, stride, entries),
        6 => fill::<6>(letters, planes, stride, entries),
        7 => fill::<7>(letters, planes, stride, entries),
        _ => fill::<8>(letters, planes, stride, entries),
    }
}

/// See [`super::Kernels::combine`]. Eight registers take every term before they are stored.
///
/// # Safety
///
/// The processor must have the instructions of `V`.
#[inline(always)]
pub unsafe fn combine<V: Vector>(
    arena: &mut [Line],
    target: Range<usize>,
    all: &[PlaneTerm],
    any: &[usize],
) -> bool {
    let length = target.len() * 8;
    let arena = words(arena);
    let last_start = arena.len().checked_sub(length + 1).expect("the arena ends in padding");
    assert!(target.len().is_multiple_of(STRETCH) && target.start * 8 <= last_start);
    assert!(all.iter().all(|term| term.0 / 64 <= last_start));
    assert!(any.iter().all(|line| line * 8 <= last_start));
    let arena = arena.as_mut_ptr();

    // SAFETY: each plane starts at or before `last_start`, so its `length` words and the one that
    // a shift adds lie in the arena. A step of 8 vectors divides a stretch, and so `length`.
    unsafe {
        let mut seen = V::splat(0);
        for step in (0..length).step_by(8 * V::WORDS) {
            let mut result = [V::splat(if all.is_empty() { 0 } else { u64::MAX }); 8];
            // In one loop with a branch, the compiler would run out of registers.
            for &PlaneTerm(bit) in all.iter().filter(|term| term.0 % 64 == 0) {
                let source = arena.add(bit / 64 + step);
                for (index, vector) in result.iter_mut().enumerate() {
                    *vector = vector.and(V::load(source.add(index * V::WORDS)));
                }
            }
            for &PlaneTerm(bit) in all.iter().filter(|term| term.0 % 64 != 0) {
                let (source, shift) = (arena.add(bit / 64 + step), (bit % 64) as u32);
                for (index, vector) in result.iter_mut().enumerate() {
                    *vector = vector.and(V::load_shifted(source.add(index * V::WORDS), shift));
                }
            }
            for line in any {
                for (index, vector) in result.iter_mut().enumerate() {
                    *vector = vector.or(V::load(arena.add(line * 8 + step + index * V::WORDS)));
                }
            }
            for (index, vector) in result.into_iter().enumerate() {
                vector.store(arena.add(target.start * 8 + step + index * V::WORDS));
                seen = seen.or(vector);
            }
        }
        seen.occupied() != 0
    }
}

/// See [`super::Kernels::list_ones`]. Visits only the words that hold a bit.
///
/// # Safety
///
/// The processor must have the instructions of `V`.
#[inline(always)]
pub unsafe fn list_ones<V: Vector>(plane: &[Line], ones: &mut Vec<u32>) {
    let mut ones = Ones::new(ones);
    for (number, stretch) in plane.as_chunks::<STRETCH>().0.iter().enumerate() {
        let mut occupied = 0;
        for word in (0..64).step_by(V::WORDS) {
            // SAFETY: a stretch is 64 words, which `V::WORDS` divides.
            occupied |=
                unsafe { V::load(stretch.as_ptr().cast::<u64>().add(word)).occupied() } << word;
        }
        while occupied != 0 {
            let index = occupied.trailing_zeros() as usize;
            occupied &= occupied - 1;
            ones.add(stretch[index / 8].0[index % 8], (number * 64 + index) * 64);
        }
    }
}

/// Appends the indices of set bits to a list, which gets its new length when this is dropped.
pub struct Ones<'a> {
    list: &'a mut Vec<u32>,
    /// Invariant: so many entries of the list's memory are written.
    length: usize,
}

impl<'a> Ones<'a> {
    #[inline(always)]
    pub fn new(list: &'a mut Vec<u32>) -> Self {
        Self { length: list.len(), list }
    }

    /// Adds the bits of `word`, the lowest of which has the index `base`.
    #[inline(always)]
    pub fn add(&mut self, mut word: u64, base: usize) {
        if self.list.capacity() - self.length < 64 {
            self.commit();
            self.list.reserve(1 << 10);
        }
        let mut next = self.length;
        self.length += word.count_ones() as usize;
        // Writing four entries and keeping the true ones spares a branch that cannot be predicted.
        loop {
            for _ in 0..4 {
                // SAFETY: there is room for 64 entries, and a word is empty after as many steps.
                unsafe {
                    self.list.as_mut_ptr().add(next).write(base as u32 + word.trailing_zeros())
                };
                (word, next) = (word & word.wrapping_sub(1), next + 1);
            }
            if word == 0 {
                break;
            }
        }
    }

    #[inline(always)]
    fn commit(&mut self) {
        // SAFETY: by the invariant of `length`.
        unsafe { self.list.set_len(self.length) };
    }
}

impl Drop for Ones<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.commit();
    }
}
