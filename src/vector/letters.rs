//! Copying the letters out of sequence lines.

use super::planes::Ones;
use super::prefetch::prefetch;

/// How far past its letters [`super::Kernels::copy_letters`] may write.
pub const SLACK: usize = 128;

/// What a byte of a sequence line is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum ByteKind {
    /// Something for the reader to look at: a mark such as `>`, or damage.
    Other = 0,
    /// White space or a digit, which takes no position.
    Blank = 1,
    Letter = 2,
    /// `-` or `.`, which the reader may keep or drop.
    AlignmentGap = 4,
}

impl ByteKind {
    pub const fn of(byte: u8) -> Self {
        match byte {
            b'A'..=b'~' | b'*' | b'?' => Self::Letter,
            b'-' | b'.' => Self::AlignmentGap,
            b'\t'..=b'\r' | b' ' | b'0'..=b'9' => Self::Blank,
            _ => Self::Other,
        }
    }
}

/// How far a copy went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Copied {
    pub read: usize,
    pub written: usize,
    pub newlines: usize,
}

/// Copies 64 bytes at a time, up to each byte that is dropped.
///
/// `suspects` marks at least the bytes that are not letters.
#[inline(always)]
pub fn copy_by_runs(
    source: &[u8],
    target: &mut [u8],
    newline: u8,
    suspects: impl Fn(&[u8; 64]) -> u64,
) -> Copied {
    let (mut done, mut line_start, mut last_width) = (Copied::default(), 0, 0);
    while let Some(chunk) = source[done.read..].first_chunk() {
        target[done.written..][..64].copy_from_slice(chunk);
        read_ahead(chunk);
        let marks = suspects(chunk);
        if marks == 0 {
            (done.read, done.written) = (done.read + 64, done.written + 64);
            continue;
        }
        let run = marks.trailing_zeros() as usize;
        (done.read, done.written) = (done.read + run, done.written + run);
        match ByteKind::of(chunk[run]) {
            ByteKind::Other | ByteKind::AlignmentGap => return done,
            ByteKind::Letter => done.written += 1,
            ByteKind::Blank => {}
        }
        done.read += 1;
        if chunk[run] == newline {
            done.newlines += 1;
            let width = done.read - line_start;
            done = match width {
                _ if width != last_width => done,
                3..=64 => copy_lines::<64>(source, target, done, width),
                65..=96 => copy_lines::<96>(source, target, done, width),
                97..=128 => copy_lines::<128>(source, target, done, width),
                _ => done,
            };
            (line_start, last_width) = (done.read, width);
        }
    }
    copy_by_bytes(source, target, newline, done)
}

/// Copies the lines that are like the one before: `width` bytes, all letters but for the line end.
///
/// Where each starts is known without looking at the last, so the processor overlaps them.
#[inline(always)]
fn copy_lines<const WINDOW: usize>(
    source: &[u8],
    target: &mut [u8],
    done: Copied,
    width: usize,
) -> Copied {
    let before = &source[..done.read];
    let letters = width - 1 - usize::from(before.ends_with(b"\r\n"));
    // Each byte of a window must lie within a spread above a lowest value.
    let (mut lowest, mut spread) = ([b'A'; WINDOW], [b'~' - b'A'; WINDOW]);
    lowest[letters..width].copy_from_slice(&before[done.read - (width - letters)..]);
    spread[letters..width].fill(0);
    spread[width..].fill(u8::MAX);
    let (mut source, mut target, mut lines) =
        (&source[done.read..], &mut target[done.written..], 0);
    while let (Some(window), Some(room)) =
        (source.first_chunk::<WINDOW>(), target.first_chunk_mut())
    {
        let excess =
            |index: usize| window[index].wrapping_sub(lowest[index]).saturating_sub(spread[index]);
        if (0..WINDOW).fold(0, |any, index| any | excess(index)) != 0 {
            break;
        }
        *room = *window;
        read_ahead(source);
        (source, target, lines) = (&source[width..], &mut target[letters..], lines + 1);
    }
    Copied {
        read: done.read + lines * width,
        written: done.written + lines * letters,
        newlines: done.newlines + lines,
    }
}

/// Copies `source` to the start of `target`. Returns whether all its bytes are from `A` to `~`.
#[inline(always)]
pub fn copy_plain_letters(source: &[u8], target: &mut [u8]) -> bool {
    const STEP: usize = 32;
    let count = source.len();
    let excess = |byte: u8| byte.wrapping_sub(b'A').saturating_sub(b'~' - b'A');
    let Some(last) = count.checked_sub(STEP) else {
        target[..count].copy_from_slice(source);
        return source.iter().all(|&byte| excess(byte) == 0);
    };
    let mut excesses = [0; STEP];
    // The last step overlaps the one before.
    for start in (0..count).step_by(STEP).map(|start| start.min(last)) {
        let bytes: [u8; STEP] = source[start..][..STEP].try_into().expect("it has that length");
        target[start..][..STEP].copy_from_slice(&bytes);
        excesses = std::array::from_fn(|index| excesses[index] | excess(bytes[index]));
    }
    excesses == [0; STEP]
}

/// Appends the index of each byte that `blanks` marks: those no higher than a space.
#[inline(always)]
pub fn list_blanks(source: &[u8], indices: &mut Vec<u32>, blanks: impl Fn(&[u8; 64]) -> u64) {
    let (chunks, rest) = source.as_chunks();
    let mut last = [u8::MAX; 64];
    last[..rest.len()].copy_from_slice(rest);
    let mut ones = Ones::new(indices);
    for (index, chunk) in chunks.iter().chain([&last]).enumerate() {
        read_ahead(chunk);
        ones.add(blanks(chunk), 64 * index);
    }
}

/// Asks for the memory some way past the start of `bytes`. The processor's own prefetching stops at
/// the end of each page.
#[inline(always)]
pub fn read_ahead(bytes: &[u8]) {
    prefetch(bytes, 2048);
}

/// Finishes a copy one byte at a time.
pub fn copy_by_bytes(source: &[u8], target: &mut [u8], newline: u8, mut done: Copied) -> Copied {
    for &byte in &source[done.read..] {
        match ByteKind::of(byte) {
            ByteKind::Other | ByteKind::AlignmentGap => break,
            ByteKind::Blank => done.newlines += usize::from(byte == newline),
            ByteKind::Letter => {
                target[done.written] = byte;
                done.written += 1;
            }
        }
        done.read += 1;
    }
    done
}
