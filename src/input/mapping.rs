//! Mapped files, whose pages are given back behind the search.
//!
//! Reading a page that a shrinking file has lost raises SIGBUS. The handler here puts zeros in its
//! place, and [`Window::check`] then turns the loss into an error before any hit is reported.
#![allow(unsafe_code)]

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use memmap2::Mmap;

use super::damage::{Cause, Damage};

thread_local! {
    /// The addresses of the window that this thread reads.
    static GUARDED: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
    static HAS_FAULTED: Cell<bool> = const { Cell::new(false) };
}

static IS_ALLOWED: AtomicBool = AtomicBool::new(false);

/// Lets searches map regular files into memory, which is faster than reading them.
///
/// On Unix this installs a handler of SIGBUS for the whole process, which turns a file that shrinks
/// during a search into an error. Any other bus error goes to the action that was there before.
pub fn allow_mapping() -> io::Result<()> {
    #[cfg(unix)]
    bus_error::install()?;
    IS_ALLOWED.store(true, Ordering::Release);
    Ok(())
}

pub struct Mapping {
    map: Mmap,
    file: File,
    start: usize,
}

impl Mapping {
    /// Maps `file`, to be read from the offset `start`.
    pub fn new(file: &File, start: u64) -> io::Result<Self> {
        if !IS_ALLOWED.load(Ordering::Acquire) {
            return Err(io::ErrorKind::Unsupported.into());
        }
        // SAFETY: another process may change the file. Its bytes are only ever copied out, with
        // no invariant resting on two reads agreeing, and lost pages are caught as said above.
        let map = unsafe { Mmap::map(file)? };
        #[cfg(unix)]
        map.advise(memmap2::Advice::Sequential)?;
        Ok(Self {
            map,
            file: file.try_clone()?,
            start: usize::try_from(start).map_err(io::Error::other)?,
        })
    }

    /// The offsets of the bytes to read.
    pub fn unread(&self) -> Range<usize> {
        self.start..self.map.len()
    }

    /// Whoever shares the file's position, as with standard input, must find it read.
    pub fn mark_as_read(&mut self) {
        let _ = self.file.seek(SeekFrom::End(0));
    }

    /// Cluster schedulers count mapped pages as memory in use.
    fn release(&self, bytes: Range<usize>) {
        // SAFETY: the mapping is shared and read-only, so a released page is merely read again.
        #[cfg(unix)]
        let _ = unsafe {
            self.map.unchecked_advise_range(
                memmap2::UncheckedAdvice::DontNeed,
                bytes.start,
                bytes.len(),
            )
        };
    }
}

/// Some bytes of a mapping. A thread reads one window at a time.
pub struct Window {
    mapping: Arc<Mapping>,
    bytes: Range<usize>,
    /// Earlier bytes to release when this window is done, so that no lock is held meanwhile.
    stale: Range<usize>,
}

impl Window {
    pub fn new(mapping: Arc<Mapping>, bytes: Range<usize>, stale: Range<usize>) -> Self {
        Self { mapping, bytes, stale }
    }

    pub fn bytes(&self) -> &[u8] {
        let bytes = &self.mapping.map[self.bytes.clone()];
        GUARDED.set((bytes.as_ptr().addr(), bytes.as_ptr().addr() + bytes.len()));
        bytes
    }

    /// Whether the bytes that this thread has read were the file's.
    pub fn check(&self) -> Result<(), Damage> {
        // The rest of a file's last page reads as zeros, without a signal.
        let has_shrunk = self.mapping.file.metadata()?.len() < self.mapping.map.len() as u64;
        if HAS_FAULTED.get() || has_shrunk { Err(Cause::Shrunk.into()) } else { Ok(()) }
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        GUARDED.set((0, 0));
        HAS_FAULTED.set(false);
        if !self.stale.is_empty() {
            self.mapping.release(self.stale.clone());
        }
    }
}

#[cfg(unix)]
mod bus_error {
    use std::sync::OnceLock;
    use std::{io, mem, ptr};

    use libc::{c_int, c_void, sigaction, siginfo_t};

    use super::{GUARDED, HAS_FAULTED};

    /// The action that ours replaced, and the size of a page.
    static INSTALLED: OnceLock<Option<(sigaction, usize)>> = OnceLock::new();

    pub fn install() -> io::Result<()> {
        // SAFETY: all zeros is a valid `sigaction`, and `handle` has the signature of SA_SIGINFO.
        let installed = INSTALLED.get_or_init(|| unsafe {
            let (mut action, mut previous): (sigaction, sigaction) = mem::zeroed();
            action.sa_sigaction = handle as *const () as usize;
            action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
            let page = usize::try_from(libc::sysconf(libc::_SC_PAGESIZE)).ok()?;
            (libc::sigaction(libc::SIGBUS, &action, &mut previous) == 0).then_some((previous, page))
        });
        installed.map(drop).ok_or_else(|| io::Error::other("cannot handle SIGBUS"))
    }

    extern "C" fn handle(signal: c_int, information: *mut siginfo_t, _: *mut c_void) {
        let Some(Some((previous, page))) = INSTALLED.get() else { return };
        let (start, end) = GUARDED.get();
        // SAFETY: the kernel passes valid information. The pages replaced belong to a live window,
        // whose mapping unmaps them in the end. Neither call takes a lock or allocates.
        unsafe {
            let address = (*information).si_addr();
            if (start..end).contains(&address.addr()) {
                let first = address.map_addr(|address| address / page * page);
                let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_FIXED;
                if libc::mmap(first, end - first.addr(), libc::PROT_READ, flags, -1, 0)
                    != libc::MAP_FAILED
                {
                    return HAS_FAULTED.set(true);
                }
            }
            // The fault is not ours. It comes again on return, and gets the action from before.
            libc::sigaction(signal, previous, ptr::null_mut());
        }
    }
}
