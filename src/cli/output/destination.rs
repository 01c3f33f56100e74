//! Where the output goes. A named file appears only once it is whole.

use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use same_file::Handle;

use super::draft::DraftFile;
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
    draft: Option<DraftFile>,
    /// Where the draft will stand.
    target: Option<PathBuf>,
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
            target: None,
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
            .and_then(|file| Self::stream(name.into(), file, Path::new(""), 1))
            .context(name)
    }

    /// It is packed on as many `threads`.
    pub fn file(path: &Path, threads: usize) -> Result<Self> {
        let name = path.display().to_string();
        let open = || {
            let target = follow_links(path)?;
            if let Some(file) = open_in_place(&target)? {
                return Self::stream(name.clone(), file, path, threads);
            }
            let existing = Handle::from_path(&target).ok();
            let (draft, file) = DraftFile::create(target.clone())?;
            let target = target
                .parent()
                .and_then(|folder| folder.canonicalize().ok())
                .zip(target.file_name())
                .map(|(folder, name)| folder.join(name));
            let packer = Some(Packer::new(file, path, threads)?);
            Ok(Self {
                name: name.clone(),
                packer,
                draft: Some(draft),
                target,
                existing,
                ..Self::nowhere()
            })
        };
        open().with_context(|| name.clone())
    }

    fn stream(name: String, file: File, path: &Path, threads: usize) -> io::Result<Self> {
        let (is_terminal, is_file) = (file.is_terminal(), file.metadata()?.is_file());
        let existing = is_file.then(|| file.try_clone().and_then(Handle::from_file)).transpose()?;
        let pipe = (!is_terminal && !is_file).then(|| file.try_clone()).transpose()?;
        Ok(Self {
            name,
            packer: Some(Packer::new(file, path, threads)?),
            existing,
            pipe,
            is_terminal,
            ..Self::nowhere()
        })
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

    /// Whether both would write to one file, so that one would be lost.
    pub fn clashes_with(&self, other: &Self) -> bool {
        let is_same_stream =
            self.name == other.name && self.pipe.is_some() && self.name != "/dev/null";
        is_same_stream
            || self.target.is_some() && self.target == other.target
            || other.existing.as_ref().is_some_and(|file| self.is_same_file(file))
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

    /// Ends the outputs of one run. Named files are put in place only if all are whole.
    pub fn finish_all(all: Vec<Self>, mut ending: Ending) -> Result<()> {
        let mut drafts = Vec::new();
        for Self { name, packer, draft, error, .. } in all {
            match error.map_or_else(|| packer.map_or(Ok(()), Packer::finish), Err) {
                // The reader has all that it wanted, as with `| head`.
                Err(error) if error.kind() == ErrorKind::BrokenPipe => ending = Ending::Broken,
                written => written.with_context(|| format!("cannot write to {name}"))?,
            }
            drafts.extend(draft.map(|draft| (name, draft)));
        }
        if ending == Ending::Broken && !drafts.is_empty() {
            let names: Vec<_> = drafts.iter().map(|(name, _)| &name[..]).collect();
            bail!("{}: not written, since the search did not finish", names.join(", "));
        }
        drafts.into_iter().try_for_each(|(name, draft)| draft.publish().context(name))
    }
}

/// Whether `path` names an open file of some process, rather than a place in a folder.
fn is_descriptor(path: &Path) -> bool {
    ["/dev/fd", "/proc", "/dev/stdout", "/dev/stderr"]
        .iter()
        .any(|special| path.starts_with(special))
}

/// Where the symbolic links at `path` lead, even if nothing is there yet. The links stay as they are.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(next) if !is_descriptor(&path) => path = path.parent().unwrap_or(&path).join(next),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links lead in a circle"))
}

/// Opens what must not be replaced: a device, a pipe, or a log that is being written to.
fn open_in_place(target: &Path) -> io::Result<Option<File>> {
    let metadata = target.metadata().ok();
    if metadata.as_ref().is_some_and(fs::Metadata::is_file) {
        // A copy of the stream shares its position, so neither writes over the other.
        let handle = Handle::from_path(target).ok();
        if handle.is_some() && handle == Handle::stderr().ok() {
            return duplicate(io::stderr()).map(Some);
        } else if is_descriptor(target) && handle.is_some() && handle == Handle::stdout().ok() {
            return duplicate(io::stdout()).map(Some);
        }
    }
    let is_special = is_descriptor(target) || metadata.is_some_and(|existing| !existing.is_file());
    is_special.then(|| File::options().append(true).open(target)).transpose()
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
