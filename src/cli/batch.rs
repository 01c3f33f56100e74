//! Searching each file in turn. One that fails is named, and the others are still searched.

use std::path::{Path, PathBuf};
use std::thread;
use std::time::Instant;

use anyhow::{Result, bail, ensure};
use clap::ColorChoice;
use vlg::Input;

use super::ahead;
use super::arguments::{Amount, FileLabels, Run};
use super::outcome::Outcome;
use super::output::{Columns, Destination, Ending, Page, Printer, View, for_terminal};
use super::progress::ProgressBar;
use super::request::{Request, is_standard_input};
use super::source::{name, open, tell};

pub struct Batch {
    pub request: Request,
    pub run: Run,
    pub amount: Amount,
    labels: FileLabels,
    /// The outputs besides the main one.
    pub annexes: Vec<PathBuf>,
}

impl Batch {
    pub fn new(request: Request, run: Run, amount: Amount, labels: FileLabels) -> Self {
        Self { request, run, amount, labels, annexes: Vec::new() }
    }

    pub fn most_rows(&self) -> Option<u128> {
        self.amount.quiet.then_some(1).or(self.amount.max_count)
    }

    /// How a run went, where `is_done` says that it had all the rows that were asked for.
    pub fn outcome(&self, ending: Ending, is_done: bool) -> Outcome {
        match ending {
            Ending::Broken => Outcome::Failed,
            Ending::Whole if self.amount.quiet && !is_done => Outcome::NoHit,
            Ending::Whole => Outcome::Done,
        }
    }

    pub fn show(self, view: impl View) -> Result<Outcome> {
        let bar = ProgressBar::new(!self.run.no_progress && !self.amount.quiet);
        let mut printer = Printer::new(
            view,
            self.page(&bar)?,
            self.request.searcher.patterns(),
            self.most_rows(),
        );
        let has_failed = thread::scope(|scope| {
            let (files, mut has_failed) = (&self.request.files, false);
            for (path, ready) in files.iter().zip(ahead::open(scope, files, self.request.threads)) {
                if printer.is_done() {
                    break;
                }
                has_failed |= self.search(path, ready, &bar, &mut printer) == Ending::Broken;
            }
            has_failed
        });
        let ending = if has_failed { Ending::Broken } else { Ending::Whole };
        let outcome = self.outcome(ending, printer.is_done());
        printer.finish(ending)?;
        // The process is about to end, which frees thousands of patterns faster than their drops do.
        std::mem::forget(self.request.searcher);
        Ok(outcome)
    }

    /// Searches the file at `path`, whose input may be `ready`.
    fn search(
        &self,
        path: &Path,
        ready: Option<Input<'static>>,
        bar: &ProgressBar,
        printer: &mut Printer<'_, impl View>,
    ) -> Ending {
        let name = name(path);
        let (began, label) = (Instant::now(), for_terminal(name));
        printer.begin_file(name);
        let searched = open(path, ready).and_then(|(input, size)| {
            Ok(bar.during(&label, size, input.progress(), || {
                self.request.searcher.search(input, printer)
            })?)
        });
        let ending = if searched.is_ok() { Ending::Whole } else { Ending::Broken };
        printer.end_file(ending);
        tell(&label, &self.request, searched, self.run.stats.then(|| began.elapsed()));
        ending
    }

    pub fn page(&self, bar: &ProgressBar) -> Result<Page> {
        let Self { request, run, labels, .. } = self;
        let open = |path: Option<&PathBuf>| match path {
            _ if self.amount.quiet => Ok(Destination::nowhere()),
            Some(path) if !is_standard_input(path) => Destination::file(path, request.threads),
            _ => Destination::standard_output(),
        };
        let mut all = vec![open(run.output.as_ref())?];
        for path in &self.annexes {
            let annex = open(Some(path))?;
            ensure!(
                !all.iter().any(|other| other.clashes_with(&annex)),
                "{}: another output goes there too; give each its own file",
                path.display()
            );
            all.push(annex);
        }
        all.iter().try_for_each(|destination| self.check_inputs_survive(destination))?;
        let mut destination = all.remove(0);
        let colours = match run.color {
            ColorChoice::Auto => {
                destination.is_terminal()
                    && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            }
            choice => choice == ColorChoice::Always,
        };
        destination.share_terminal_with(bar.drawing());
        let file = labels.with_filename || request.files.len() > 1 && !labels.no_filename;
        let columns =
            Columns { file, strand: request.shows_strand, pattern: request.shows_pattern };
        Ok(Page::new(destination, all, request.searcher.patterns(), columns, colours))
    }

    fn check_inputs_survive(&self, destination: &Destination) -> Result<()> {
        for path in self.request.files.iter().chain(&self.request.definitions) {
            // Only a regular file is opened to compare it: opening a named pipe would take from it.
            let input = match is_standard_input(path) {
                _ if !destination.is_existing_file() => break,
                true => same_file::Handle::stdin().ok(),
                false => path.is_file().then(|| same_file::Handle::from_path(path).ok()).flatten(),
            };
            if input.is_some_and(|input| destination.is_same_file(&input)) {
                bail!(
                    "{}: the output would overwrite this input; write to another file",
                    path.display()
                );
            }
        }
        Ok(())
    }
}
