//! Pipes that stay open. A fault here shows as a run that never ends, which a watchdog fails.
#![cfg(unix)]

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Output, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use crate::BINARY;

/// Starts `vlg`, and gives it `input` without ending that.
fn start(arguments: &str, input: &str) -> Child {
    let mut command = Command::new(BINARY);
    let command = command.args(arguments.split(' ')).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
    child
}

fn watched<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(work()));
    receiver.recv_timeout(Duration::from_secs(120)).expect("vlg hangs")
}

/// Reads one row, and closes the pipe.
fn first_row(child: &mut Child) -> String {
    let rows = BufReader::new(child.stdout.take().unwrap());
    watched(move || rows.lines().next().unwrap().unwrap())
}

/// Waits for the end of a run whose input is still open.
fn end(mut child: Child) -> Output {
    let _open = child.stdin.take();
    watched(move || child.wait_with_output().unwrap())
}

#[test]
fn a_hit_is_printed_while_the_input_is_still_open() {
    let sample = format!(">s\n{}\nACTTGT\n", "A".repeat(10_000));
    for (arguments, input, expected) in [
        ("search --alphabet dna AC<1,2>GT", ">s\nACTTGT\n", "s\t6"),
        ("search --alphabet dna AC<1,2>GT", "@r\nACTTGT\n+\nIIIIII\n", "r\t6"),
        ("search --input-format text a<1>c", "abc", "3"),
        ("search AC<1,2>GT", &sample, "s\t10006"),
    ] {
        let mut child = start(arguments, input);
        assert_eq!(first_row(&mut child), expected);
        drop(child.stdin.take());
        assert!(end(child).status.success());
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_listing_silently() {
    let pattern = ["A"; 9].join("<0,>");
    let mut child = start(&format!("search --report combinations {pattern}"), &"A".repeat(20_000));
    assert_eq!(first_row(&mut child), "1,2,3,4,5,6,7,8,9");
    let output = end(child);
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn quiet_ends_at_the_first_hit_though_other_threads_wait_for_input() {
    let child = start("search -q -j 4 AC<1,2>GT", &format!(">s\n{}ACTTGT\n", "A".repeat(1 << 20)));
    assert_eq!(end(child).status.code(), Some(0));
}
