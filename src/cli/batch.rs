//! Searching each file in turn. One that fails is named, and the others are still searched.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use clap::ColorChoice;
use vlg::{Error, Input, Summary};

use super::ahead;
use super::arguments::{Amount, FileLabels, Run};
use super::outcome::{Outcome, complain};
use super::output::{Columns, Destination, Ending, Page, Printer, View, duplicate, for_terminal};
use super::progress::ProgressBar;
use super::request::{Request, is_standard_input};

pub struct Batch {
    request: Request,
    run: Run,
    amount: Amount,
    labels: FileLabels,
}

impl Batch {
    pub fn new(request: Request, run: Run, amount: Amount, labels: FileLabels) -> Self {
        Self { request, run, amount, labels }
    }

    pub fn show(self, view: impl View) -> Result<Outcome> {
        let bar = ProgressBar::new(!self.run.no_progress && !self.amount.quiet);
        let mut printer = Printer::new(
            view,
            self.page(&bar)?,
            self.request.searcher.patterns(),
            self.amount.quiet.then_some(1).or(self.amount.max_count),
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
        let has_hit = printer.is_done();
        printer.finish(if has_failed { Ending::Broken } else { Ending::Whole })?;
        Ok(match (has_failed, self.amount.quiet && !has_hit) {
            (true, _) => Outcome::Failed,
            (false, true) => Outcome::NoHit,
            (false, false) => Outcome::Done,
        })
    }

    /// Searches the file at `path`, whose input may be `ready`.
    fn search(
        &self,
        path: &Path,
        ready: Option<Input<'static>>,
        bar: &ProgressBar,
        printer: &mut Printer<'_, impl View>,
    ) -> Ending {
        let name =
            if is_standard_input(path) { b"stdin" } else { path.as_os_str().as_encoded_bytes() };
        let (began, label) = (Instant::now(), for_terminal(name));
        printer.begin_file(name);
        let searched = open(path, ready).and_then(|(input, size)| {
            Ok(bar.during(&label, size, input.progress(), || {
                self.request.searcher.search(input, printer)
            })?)
        });
        if printer.skips_title() {
            complain(format_args!("{label}: warning: skipped the text above the first header"));
        }
        let ending = if searched.is_ok() { Ending::Whole } else { Ending::Broken };
        printer.end_file(ending);
        match searched {
            Ok(summary) if self.run.stats => {
                complain(statistics(&label, &summary, began.elapsed()))
            }
            Ok(_) => {}
            Err(error) => complain(advise(&label, &error)),
        }
        ending
    }

    fn page(&self, bar: &ProgressBar) -> Result<Page> {
        let Self { request, run, labels, .. } = self;
        let mut destination = match &run.output {
            _ if self.amount.quiet => Destination::nowhere(),
            Some(path) if !is_standard_input(path) => Destination::file(path, request.threads)?,
            _ => Destination::standard_output()?,
        };
        for path in request.files.iter().chain(&request.pattern_files) {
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
        Ok(Page::new(destination, request.searcher.patterns(), columns, colours))
    }
}

/// The input at `path`, and its size if it has one.
fn open(path: &Path, ready: Option<Input<'static>>) -> Result<(Input<'static>, Option<u64>)> {
    let size = |metadata: io::Result<std::fs::Metadata>| {
        metadata.ok().filter(|file| file.is_file()).map(|file| file.len())
    };
    if !is_standard_input(path) {
        let input = ready.map_or_else(|| Input::open(path), Ok).map_err(Error::from)?;
        return Ok((input, size(path.metadata())));
    }
    if io::stdin().is_terminal() {
        complain("reading from the terminal; type a sequence and then Ctrl-D, or name a file");
    }
    let file = duplicate(io::stdin())?;
    let size = size(file.metadata());
    Ok((Input::from_file("stdin", file), size))
}

/// The message for `error`, with the file and the flags that the library does not know of.
fn advise(file: &str, error: &anyhow::Error) -> String {
    match error.downcast_ref() {
        Some(Error::Input(error)) => error.to_string(),
        Some(Error::WrongAlphabet { .. }) => {
            format!("{file}: {error}\n    --alphabet dna, protein or text says what the input is")
        }
        Some(Error::NoReverseStrand(_)) => {
            format!("{file}: {error}; drop --strand, or give --alphabet dna")
        }
        _ => format!("{file}: {error}"),
    }
}

fn statistics(file: &str, summary: &Summary, time: Duration) -> String {
    let Summary { detected, records, letters, hits, engines, cpu_level, .. } = summary;
    let (format, alphabet, seconds) = (detected.format, detected.alphabet, time.as_secs_f64());
    let packing =
        detected.compression.map(|compression| format!(", {compression}")).unwrap_or_default();
    let engines = engines.iter().map(ToString::to_string).collect::<Vec<_>>().join(" and ");
    let lines = [
        ("format", format!("{format}{packing}")),
        ("alphabet", alphabet.to_string()),
        ("records", records.to_string()),
        ("letters", letters.to_string()),
        ("hits", hits.to_string()),
        ("engine", engines),
        ("cpu", cpu_level.to_string()),
        ("time", format!("{seconds:.3} s")),
    ];
    file.to_owned() + &lines.map(|(label, value)| format!("\n  {label:<10}{value}")).concat()
}
