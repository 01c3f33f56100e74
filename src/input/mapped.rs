//! A mapped file as a stream of windows.

use std::io;
use std::sync::Arc;

use super::mapping::{Mapping, Window};
use super::progress::Progress;
use super::stream::{Parcel, Stream};

/// Pages are given back this many bytes at a time, since each release interrupts every thread.
const RELEASE: usize = 4 << 20;

pub struct Mapped {
    mapping: Arc<Mapping>,
    next: usize,
    released: usize,
    progress: Progress,
}

impl Mapped {
    /// The first `skipped` bytes are left out.
    pub fn new(mut mapping: Mapping, skipped: usize, progress: Progress) -> Self {
        mapping.mark_as_read();
        Self {
            next: mapping.unread().start + skipped,
            released: 0,
            mapping: Arc::new(mapping),
            progress,
        }
    }
}

impl Stream for Mapped {
    fn fetch(&mut self, parcel: &mut Parcel, size: usize) -> io::Result<bool> {
        let all = self.mapping.unread();
        let bytes = self.next..all.end.min(self.next.saturating_add(size));
        if bytes.is_empty() {
            return Ok(false);
        }
        let mut stale = self.released..self.released;
        if bytes.start >= self.released + 2 * RELEASE {
            // The other threads' windows lie in the stretch that is left alone.
            stale.end = bytes.start / RELEASE * RELEASE - RELEASE;
        }
        (self.next, self.released) = (bytes.end, stale.end);
        self.progress.set(bytes.end - all.start);
        parcel.window = Some(Window::new(self.mapping.clone(), bytes, stale));
        Ok(true)
    }
}
