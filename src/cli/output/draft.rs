//! A file that takes its name only once it is whole, and that no error or signal leaves behind.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

/// The drafts that a signal must remove. Whoever makes, renames or removes one holds the lock.
static DRAFTS: Mutex<Vec<Option<TempPath>>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<Option<TempPath>>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct DraftFile {
    number: usize,
    target: PathBuf,
}

impl DraftFile {
    /// Makes a hidden file beside `target`, with the permissions that that has.
    pub fn create(target: PathBuf) -> io::Result<(Self, File)> {
        let folder = target.parent().ok_or(ErrorKind::IsADirectory)?;
        let mut drafts = drafts();
        #[cfg(unix)]
        if drafts.is_empty() {
            signals::remove_drafts_on_signal()?;
        }
        let mut builder = tempfile::Builder::new();
        let made = builder
            .prefix(".vlg-")
            .suffix(".partial")
            .make_in(folder, |path| File::create_new(path));
        let (file, path) = made?.into_parts();
        if let Ok(existing) = target.metadata() {
            file.set_permissions(existing.permissions())?;
        }
        drafts.push(Some(path));
        Ok((Self { number: drafts.len() - 1, target }, file))
    }

    pub fn publish(self) -> io::Result<()> {
        let mut drafts = drafts();
        let path = drafts[self.number].take().ok_or(ErrorKind::NotFound)?;
        path.persist(&self.target).map_err(|failure| failure.error)
    }
}

impl Drop for DraftFile {
    fn drop(&mut self) {
        drafts()[self.number] = None;
    }
}

#[cfg(unix)]
mod signals {
    use std::io::{self, IsTerminal};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;

    pub fn remove_drafts_on_signal() -> io::Result<()> {
        let mut signals = Signals::new(
            [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal)),
        )?;
        std::thread::Builder::new().spawn(move || {
            for signal in signals.forever() {
                // The lock is kept while the signal ends the process, as it would have at once.
                let mut drafts = super::drafts();
                drafts.fill_with(|| None);
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        })?;
        Ok(())
    }

    /// A run under `nohup` must outlive its terminal. Where the system does not list the ignored
    /// signals, that is told by standard error, which `nohup` takes off the terminal.
    fn is_ignored(signal: i32) -> bool {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        match mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()) {
            Some(mask) => mask >> (signal - 1) & 1 != 0,
            None => signal == SIGHUP && !io::stderr().is_terminal(),
        }
    }
}
