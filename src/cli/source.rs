//! One input of the command: opening it, and saying how its search went.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use vlg::{Error, Input, Summary};

use super::outcome::complain;
use super::output::duplicate;
use super::request::{Request, is_standard_input};

pub fn name(path: &Path) -> &[u8] {
    if is_standard_input(path) { b"stdin" } else { path.as_os_str().as_encoded_bytes() }
}

/// Says why the search of `file` failed, or describes it if its `time` is given.
pub fn tell(file: &str, request: &Request, searched: Result<Summary>, time: Option<Duration>) {
    match (searched, time) {
        (Ok(summary), Some(time)) => complain(statistics(file, &summary, time)),
        (Ok(_), None) => {}
        (Err(error), _) => complain(advise(file, request, &error)),
    }
}

/// The input at `path`, and its size if it has one.
pub fn open(path: &Path, ready: Option<Input<'static>>) -> Result<(Input<'static>, Option<u64>)> {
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
fn advise(file: &str, request: &Request, error: &anyhow::Error) -> String {
    match error.downcast_ref() {
        Some(Error::Input(error)) => error.to_string(),
        Some(Error::WrongAlphabet { .. }) => {
            format!("{file}: {error}\n    --alphabet dna, protein or text says what the input is")
        }
        Some(Error::NoReverseStrand(_)) if request.has_strand_flag => {
            format!("{file}: {error}; drop --strand, or give --alphabet dna")
        }
        Some(Error::NoReverseStrand(_)) => {
            format!("{file}: {error}; if this is dna, give --alphabet dna")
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
