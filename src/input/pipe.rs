//! Waiting for input without outliving the search.

use std::fs::File;
use std::io::{self, Read};
use std::sync::atomic::{AtomicBool, Ordering};

/// A pipe or a terminal, on which a read gives up once the search has stopped.
pub struct Pipe<'a> {
    file: File,
    halted: &'a AtomicBool,
}

impl<'a> Pipe<'a> {
    pub fn new(file: File, halted: &'a AtomicBool) -> Self {
        // A larger pipe lets the writer run while we search; failing to get one is harmless.
        #[cfg(target_os = "linux")]
        let _ = rustix::pipe::fcntl_setpipe_size(&file, 1 << 20);
        Self { file, halted }
    }

    /// Whether a read would return at once, after waiting a moment for that.
    #[cfg(all(unix, not(target_vendor = "apple")))]
    fn is_ready(&self) -> bool {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        let moment = Timespec { tv_sec: 0, tv_nsec: 20_000_000 };
        let polled = poll(&mut [PollFd::new(&self.file, PollFlags::IN)], Some(&moment));
        !matches!(polled, Ok(0) | Err(rustix::io::Errno::INTR))
    }

    /// On macOS, `poll` does not support terminals, and may miss the end of a named pipe. A search
    /// that has stopped then waits for one more read.
    #[cfg(not(all(unix, not(target_vendor = "apple"))))]
    fn is_ready(&self) -> bool {
        true
    }
}

impl Read for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.halted.load(Ordering::Relaxed) {
            if self.is_ready() {
                return self.file.read(buffer);
            }
        }
        Err(io::Error::other("the search has stopped"))
    }
}
