//! Copying the letters out of sequence lines.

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
}

impl ByteKind {
    pub const fn of(byte: u8) -> Self {
        match byte {
            b'A'..=b'~' | b'*' | b'-' | b'.' | b'?' => Self::Letter,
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

/// Copies 64 bytes at a time, and again from behind each byte that is dropped.
///
/// `suspects` marks at least the bytes that are not letters. Its loads do not depend on earlier
/// lines, so the processor overlaps them.
#[inline(always)]
pub fn copy_by_runs(
    source: &[u8],
    target: &mut [u8],
    newline: u8,
    suspects: impl Fn(&[u8; 64]) -> u64,
) -> Copied {
    let (mut read, mut written, mut newlines) = (0, 0, 0);
    while let Some(window) = source[read..].first_chunk::<128>() {
        let Some((chunk, _)) = window.split_first_chunk() else { break };
        let room = &mut target[written..][..128];
        room[..64].copy_from_slice(chunk);
        let (mut marks, mut dropped) = (suspects(chunk), 0);
        while marks != 0 {
            let at = marks.trailing_zeros() as usize;
            marks &= marks - 1;
            let kept = (at - dropped) % 64;
            if window[at] == newline {
                newlines += 1;
            } else {
                match ByteKind::of(window[at]) {
                    ByteKind::Letter => continue,
                    ByteKind::Blank => {}
                    ByteKind::Other => {
                        return Copied { read: read + at, written: written + kept, newlines };
                    }
                }
            }
            room[kept..][..64].copy_from_slice(&window[at + 1..][..64]);
            dropped += 1;
        }
        read += 64;
        written += 64 - dropped;
    }
    copy_by_bytes(source, target, newline, Copied { read, written, newlines })
}

/// Finishes a copy one byte at a time.
pub fn copy_by_bytes(source: &[u8], target: &mut [u8], newline: u8, mut done: Copied) -> Copied {
    for &byte in &source[done.read..] {
        match ByteKind::of(byte) {
            ByteKind::Other => break,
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
