//! The `vlg` binary, as a user or a script meets it.

mod amplicons;
mod documentation;
mod doubts;
mod failures;
mod features;
mod formats;
mod output_files;
mod pairs;
mod pipes;
mod readings;
mod subcommands;

use std::path::Path;

use assert_cmd::Command;
use assert_cmd::assert::Assert;
use tempfile::TempDir;

const BINARY: &str = env!("CARGO_BIN_EXE_vlg");
const PAPER: &str = "ATCGGCTCCAGACCAGTACCCGTTCCGTGGT";

/// A folder to run in, which holds `a.fa` and `b.fa`.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("a.fa", ">a one\nACTTGT\n>z\nTTTT\n");
        folder.write("b.fa", ">b\nACAGT");
        folder
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path().join(name), content).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path().join(name)).unwrap()
    }

    /// Runs `vlg` with the words of `arguments`.
    fn run(&self, arguments: &str, input: impl Into<Vec<u8>>) -> Assert {
        Command::new(BINARY)
            .current_dir(self.path())
            .args(arguments.split(' '))
            .write_stdin(input)
            .assert()
    }
}

/// Checks that a run prints `expected` and nothing else. There, `|` is a tab.
#[track_caller]
fn prints(arguments: &str, input: impl Into<Vec<u8>>, expected: &str) {
    Folder::new().run(arguments, input).success().stderr("").stdout(expected.replace('|', "\t"));
}

/// Checks that a run prints `expected`, with one warning that holds `advice`.
#[track_caller]
fn warns(arguments: &str, input: impl Into<Vec<u8>>, expected: &str, advice: &str) {
    let run = Folder::new().run(arguments, input).success().stdout(expected.replace('|', "\t"));
    let said = String::from_utf8_lossy(&run.get_output().stderr);
    assert!(said.matches("warning").count() == 1 && said.contains(advice), "{said}");
}

/// Checks that a run fails, with an error that holds `cause`.
#[track_caller]
fn fails(arguments: &str, input: impl Into<Vec<u8>>, cause: &str) {
    Folder::new().run(arguments, input).code(2).stderr(predicates::str::contains(cause));
}
