//! A progress bar on standard error, only on a terminal and only once a run is long.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressDrawTarget, ProgressStyle};
use vlg::Progress;

const PATIENCE: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);

pub struct ProgressBar {
    bar: Option<indicatif::ProgressBar>,
    began: Instant,
}

impl ProgressBar {
    pub fn new(is_wanted: bool) -> Self {
        let bar = (is_wanted && io::stderr().is_terminal()).then(indicatif::ProgressBar::hidden);
        Self { bar, began: Instant::now() }
    }

    /// The bar, for output on the same terminal to step around.
    pub fn drawing(&self) -> Option<indicatif::ProgressBar> {
        self.bar.clone()
    }

    /// Runs `search`, and meanwhile shows its `progress` through the `size` bytes of `file`.
    pub fn during<T>(
        &self,
        file: &str,
        size: Option<u64>,
        progress: Progress,
        search: impl FnOnce() -> T,
    ) -> T {
        // A person who types the input needs no bar over it.
        let Some(bar) = self.bar.as_ref().filter(|_| file != "stdin" || !io::stdin().is_terminal())
        else {
            return search();
        };
        let template = match size {
            Some(_) => "{msg} [{wide_bar}] {percent}% {bytes_per_sec}, {eta} left",
            None => "{msg} {bytes} {bytes_per_sec}",
        };
        bar.reset();
        bar.set_style(
            ProgressStyle::with_template(template).expect("a valid template").progress_chars("=> "),
        );
        bar.set_message(file.to_owned());
        bar.set_length(size.unwrap_or(0));
        let (running, ended) = mpsc::channel::<()>();
        let result = thread::scope(|scope| {
            scope.spawn(move || {
                while ended.recv_timeout(REDRAW) == Err(RecvTimeoutError::Timeout) {
                    if bar.is_hidden() && self.began.elapsed() >= PATIENCE {
                        bar.set_draw_target(ProgressDrawTarget::stderr());
                    }
                    bar.set_position(progress.bytes());
                }
            });
            let _running = running;
            search()
        });
        bar.finish_and_clear();
        bar.set_draw_target(ProgressDrawTarget::hidden());
        result
    }
}
