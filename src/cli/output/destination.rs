//! Where the output goes. A named file appears only once it is whole.

use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use same_file::Handle;
use tempfile::TempPath;

use super::packing::Packer;

/// Whether all that belongs to some output has been found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Whole,
    Broken,
}

pub struct Destination {
    name: String,
    packer: Option<Packer>,
    /// The file being written, and the path that it gets in the end.
    draft: Option<(TempPath, PathBuf)>,
    /// The regular file that is there now, if any.
    existing: Option<Handle>,
    /// A pipe, which is watched for its reader leaving.
    pipe: Option<File>,
    is_terminal: bool,
    progress_bar: Option<indicatif::ProgressBar>,
    /// The first error; nothing is written after it.
    error: Option<io::Error>,
}

/// A standard stream as a file, without the standard library's buffer.
#[cfg(unix)]
pub fn duplicate(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
pub fn duplicate(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}

impl Destination {
    pub fn nowhere() -> Self {
        let name = String::new();
        Self {
            name,
            packer: None,
            draft: None,
            existing: None,
            pipe: None,
            is_terminal: false,
            progress_bar: None,
            error: None,
        }
    }

    pub fn standard_output() -> Result<Self> {
        let name = "standard output";
        duplicate(io::stdout())
            .and_then(|file| Self::stream(name.into(), file, Path::new("")))
            .context(name)
    }

    pub fn file(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        // Devices and pipes cannot be replaced, and are written as they are.
        let is_special = path.starts_with("/dev/fd")
            || path.starts_with("/proc")
            || path == Path::new("/dev/stdout");
        if is_special || path.metadata().is_ok_and(|existing| !existing.is_file()) {
            let file = File::options().append(true).open(path);
            return file.and_then(|file| Self::stream(name.clone(), file, path)).context(name);
        }
        Self::draft(name.clone(), path).context(name)
    }

    fn stream(name: String, file: File, path: &Path) -> io::Result<Self> {
        let (is_terminal, is_file) = (file.is_terminal(), file.metadata()?.is_file());
        let existing = is_file.then(|| file.try_clone().and_then(Handle::from_file)).transpose()?;
        let pipe = (!is_terminal && !is_file).then(|| file.try_clone()).transpose()?;
        Ok(Self {
            name,
            packer: Some(Packer::new(file, path)?),
            existing,
            pipe,
            is_terminal,
            ..Self::nowhere()
        })
    }

    fn draft(name: String, path: &Path) -> io::Result<Self> {
        // A symbolic link stays, and its target is replaced.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().ok_or(ErrorKind::IsADirectory)?;
        let create = |path: &Path| File::create_new(path);
        let (file, draft) = tempfile::Builder::new()
            .prefix(".vlg-")
            .suffix(".partial")
            .make_in(folder, create)?
            .into_parts();
        if let Ok(existing) = target.metadata() {
            file.set_permissions(existing.permissions())?;
        }
        let (packer, existing) = (Some(Packer::new(file, path)?), Handle::from_path(&target).ok());
        Ok(Self { name, packer, draft: Some((draft, target)), existing, ..Self::nowhere() })
    }

    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    pub fn is_existing_file(&self) -> bool {
        self.existing.is_some()
    }

    pub fn is_same_file(&self, other: &Handle) -> bool {
        self.existing.as_ref() == Some(other)
    }

    pub fn share_terminal_with(&mut self, progress_bar: Option<indicatif::ProgressBar>) {
        self.progress_bar = progress_bar.filter(|_| self.is_terminal);
    }

    #[inline]
    pub fn is_closed(&self) -> bool {
        self.error.is_some()
    }

    /// Writes `bytes`. With none, it still notices a reader that has left.
    pub fn write(&mut self, bytes: &[u8]) {
        let Some(packer) = self.packer.as_mut().filter(|_| self.error.is_none()) else { return };
        self.error = match &self.progress_bar {
            _ if bytes.is_empty() => self
                .pipe
                .as_ref()
                .filter(|pipe| is_abandoned(pipe))
                .map(|_| ErrorKind::BrokenPipe.into()),
            Some(bar) => bar.suspend(|| packer.write_all(bytes)).err(),
            None => packer.write_all(bytes).err(),
        };
    }

    /// Ends the output. A named file is put in place only if its `ending` is whole.
    pub fn finish(self, ending: Ending) -> Result<()> {
        let Self { name, packer, draft, error, .. } = self;
        match error.map_or_else(|| packer.map_or(Ok(()), Packer::finish), Err) {
            // The reader has all that it wanted, as with `| head`.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => return Ok(()),
            written => written.with_context(|| format!("cannot write to {name}"))?,
        }
        match draft {
            Some(_) if ending == Ending::Broken => {
                bail!("{name}: not written, since the search did not finish")
            }
            Some((draft, target)) => {
                draft.persist(target).map_err(|failure| failure.error).context(name)
            }
            None => Ok(()),
        }
    }
}

fn is_abandoned(pipe: &File) -> bool {
    #[cfg(unix)]
    {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        let mut watched = [PollFd::new(pipe, PollFlags::empty())];
        poll(&mut watched, Some(&Timespec::default())).is_ok()
            && watched[0].revents().intersects(PollFlags::ERR | PollFlags::HUP)
    }
    #[cfg(not(unix))]
    false
}
