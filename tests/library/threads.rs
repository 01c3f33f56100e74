//! What other threads see of a search: its progress, and a panic in one of its workers.

use std::io::{self, Read};
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use vlg::{Input, Options, Searcher};

use crate::support::packing::gzip;
use crate::support::search::searcher;

fn on_threads(threads: usize) -> Searcher {
    let mut options = Options::default();
    options.threads = NonZeroUsize::new(threads);
    options.block_size = NonZeroUsize::new(4096);
    searcher(&["AA<1,2>A"], &options).unwrap()
}

/// Checks that `search`, whose input is endless, ends with the panic of a worker.
fn assert_ends_in_panic(search: impl FnOnce() + Send + 'static) {
    let (running, ended) = mpsc::channel::<()>();
    let caller = thread::Builder::new().name("caller".into()).spawn(move || {
        let _running = running;
        search();
    });
    let outcome = ended.recv_timeout(Duration::from_secs(120));
    assert_eq!(outcome, Err(RecvTimeoutError::Disconnected), "the search hangs");
    assert!(caller.unwrap().join().is_err());
}

fn panic_in_a_worker() {
    assert_eq!(thread::current().name(), Some("caller"), "this panic is meant");
}

#[test]
fn a_sink_that_panics_in_a_worker_ends_the_search() {
    assert_ends_in_panic(|| {
        let _ = on_threads(4).for_each_hit(Input::from_reader("endless", io::repeat(b'A')), |_| {
            panic_in_a_worker();
            ControlFlow::Continue(())
        });
    });
}

#[test]
fn a_reader_that_panics_in_a_worker_ends_the_search() {
    struct Faulty;
    impl Read for Faulty {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            panic_in_a_worker();
            io::repeat(b'C').read(buffer)
        }
    }
    assert_ends_in_panic(|| {
        let input = Input::from_reader("endless", Faulty);
        let _ = on_threads(4).for_each_hit(input, |_| ControlFlow::Continue(()));
    });
}

#[test]
fn progress_rises_to_the_size_of_the_file_as_it_is_stored() {
    let mut random = fastrand::Rng::with_seed(0);
    let plain = crate::support::model::letters(&mut random, b"ACGT", 2_000_000);
    for stored in [gzip(&plain), plain] {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, &stored).unwrap();
        for input in [Input::open(&file).unwrap(), Input::from_reader("input", &stored[..])] {
            let (progress, mut seen) = (input.progress(), Vec::new());
            assert_eq!(progress.bytes(), 0);
            let watch = |_: &vlg::Hit<'_>| {
                seen.push(progress.bytes());
                ControlFlow::Continue(())
            };
            on_threads(1).for_each_hit(input, watch).unwrap();
            assert!(seen.is_sorted() && seen[0] < stored.len() as u64 / 2);
            assert_eq!(progress.bytes(), stored.len() as u64);
        }
    }
}
