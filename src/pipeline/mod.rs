//! The threads of a search. Each takes one parcel of input through every stage:
//!
//! ```text
//! fetch → unpack → parse → find → report
//! in turn  freely  in turn  freely  in turn
//! ```
//!
//! A thread holds one block, so the work in flight is bounded, and a slow sink slows the reading.

mod turn;

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use crate::engine::{Finding, Scratch};
use crate::input::{
    Block, Cause, Damage, InputError, Layout, Opened, Overlap, Parcel, Parser, Preview, Stream,
};
use crate::options::Options;
use crate::plan::Plan;
use crate::report::{Collector, Halt};
use crate::sink::Wants;
use crate::vector::Kernels;
use turn::Stage;

/// A parcel and its letters fit in a core's second-level cache.
const BLOCK_SIZE: usize = 128 << 10;
/// Keeps the indices of a block within 32 bits.
const LARGEST_BLOCK: usize = 1 << 28;
/// Past this many threads, the stages taken in turn leave little to gain.
const DEFAULT_THREADS: usize = 8;
const MOST_THREADS: usize = 256;
/// With this many findings, a thread reports them before it finds more.
const MOST_FINDINGS: usize = 64 << 10;

struct Pipeline<'a, 'c> {
    name: &'a str,
    layout: Layout,
    plan: &'a Plan,
    kernels: Kernels,
    overlap: Overlap,
    block_size: usize,
    /// Whether the sink is given the bytes of each parcel.
    keeps_bytes: bool,
    stop: &'a AtomicBool,
    /// The stream, until it ends, and the next ticket.
    source: Mutex<(Option<Box<dyn Stream + 'a>>, u64)>,
    /// The parser, until the input ends or proves damaged.
    parsing: Stage<'a, Option<Parser>>,
    reporting: Stage<'a, (Collector<'c>, Result<(), Halt>)>,
}

/// What one thread works with.
#[derive(Default)]
struct Worker {
    parcel: Parcel,
    preview: Preview,
    block: Block,
    scratch: Scratch,
    findings: Vec<Finding>,
}

/// Searches one input, which errors call `name`.
pub fn run<'c>(
    (name, Opened { stream, layout }): (&str, Opened<'_>),
    plan: &Plan,
    options: &Options,
    collector: Collector<'c>,
    stop: &AtomicBool,
) -> (Collector<'c>, Result<(), Halt>) {
    let context = if let Wants::Text { context } = collector.wants() { context } else { 0 };
    let (kernels, overlap) = (Kernels::new(options.cpu_level), layout.widen(plan.overlap(context)));
    let block_size =
        options.block_size.map_or(BLOCK_SIZE.max(4 * overlap.total()), NonZeroUsize::get);
    let pipeline = Pipeline {
        name,
        layout,
        plan,
        kernels,
        overlap,
        block_size: block_size.min(LARGEST_BLOCK),
        keeps_bytes: collector.wants() == Wants::Records,
        stop,
        source: Mutex::new((Some(stream), 0)),
        parsing: Stage::new(Some(Parser::new(&layout, kernels, overlap)), stop),
        reporting: Stage::new((collector, Ok(())), stop),
    };
    thread::scope(|scope| {
        let _guard = StopOnPanic(&pipeline);
        let mut worker = Worker::default();
        // A small input is done before threads would have started.
        let mut taken = 0;
        while taken < pipeline.block_size / 2 {
            let Some(bytes) = pipeline.step(&mut worker) else { return };
            taken += bytes;
        }
        let cores =
            || thread::available_parallelism().map_or(1, |cores| cores.get().min(DEFAULT_THREADS));
        for _ in 1..options.threads.map_or_else(cores, NonZeroUsize::get).min(MOST_THREADS) {
            // Where the system refuses a thread, the others do its share.
            let _ = thread::Builder::new().spawn_scoped(scope, || {
                let (_guard, mut worker) = (StopOnPanic(&pipeline), Worker::default());
                while pipeline.step(&mut worker).is_some() {}
            });
        }
        while pipeline.step(&mut worker).is_some() {}
    });
    pipeline.reporting.into_state()
}

impl Pipeline<'_, '_> {
    /// Takes one parcel through every stage. Returns its size, or `None` once there are no more.
    fn step(&self, worker: &mut Worker) -> Option<usize> {
        let (ticket, ending) = self.fetch(&mut worker.parcel)?;
        let ending = worker.parcel.unpack().err().map(|error| Err(error.into())).or(ending);
        let is_last = ending.is_some();
        let damage = self.parse(ticket, worker, ending)?.err();
        self.find_and_report(ticket, worker, is_last, damage)?;
        Some(worker.parcel.bytes().len())
    }

    /// Returns the parcel's ticket and, if the input ends there, how.
    fn fetch(&self, parcel: &mut Parcel) -> Option<(u64, Option<Result<(), Cause>>)> {
        parcel.clear();
        let (stream, tickets) = &mut *self.source.lock().ok()?;
        let ending = match stream
            .as_mut()
            .filter(|_| !self.stop.load(Ordering::Relaxed))?
            .fetch(parcel, self.block_size)
        {
            Ok(true) => None,
            Ok(false) => Some(Ok(())),
            Err(error) => Some(Err(error.into())),
        };
        stream.take_if(|_| ending.is_some());
        *tickets += 1;
        Some((*tickets - 1, ending))
    }

    fn parse(
        &self,
        ticket: u64,
        Worker { parcel, preview, block, .. }: &mut Worker,
        ending: Option<Result<(), Cause>>,
    ) -> Option<Result<(), Damage>> {
        let kept = if self.keeps_bytes { parcel.keep() } else { Ok(()) };
        let bytes = parcel.bytes();
        block.reset(self.overlap, bytes.len());
        preview.take(&self.layout, self.kernels, bytes, block);
        let mut turn = self.parsing.wait(ticket)?;
        let parsed = turn.state.as_mut()?.parse(bytes, preview, ending, block);
        turn.state.take_if(|_| parsed.is_err());
        drop(turn);
        Some(kept.and_then(|()| parcel.check()).inspect_err(|_| block.discard()).and(parsed))
    }

    fn find_and_report(
        &self,
        ticket: u64,
        worker: &mut Worker,
        is_last: bool,
        damage: Option<Damage>,
    ) -> Option<()> {
        let Worker { parcel, block, scratch, findings, .. } = worker;
        let mut tiles = self.plan.engines.tiles(block).peekable();
        // Searches on, and returns the index that it got to.
        let mut find = |findings: &mut Vec<Finding>| {
            findings.clear();
            while let Some(tile) = tiles.next_if(|_| findings.len() < MOST_FINDINGS) {
                self.plan.engines.find(&self.plan.classes, (block, tile), scratch, findings);
            }
            tiles.peek().map_or(block.owned().end, |tile| tile.start)
        };
        let mut searched = find(findings);
        let mut turn = self.reporting.wait(ticket)?;
        let (collector, outcome) = &mut *turn.state;
        let report = || {
            collector.take((block, parcel.bytes()), searched, findings)?;
            while searched < block.owned().end {
                searched = find(findings);
                collector.take((block, parcel.bytes()), searched, findings)?;
            }
            collector.end_block()?;
            match damage {
                Some(damage) => Err(Halt::Failed(
                    InputError::new(self.name.into(), self.layout.compression, damage).into(),
                )),
                None if is_last => collector.end_input(),
                None => Ok(()),
            }
        };
        *outcome = { report }();
        if outcome.is_ok() {
            return Some(());
        }
        // Stop before the next turn can begin.
        self.stop.store(true, Ordering::Relaxed);
        drop(turn);
        self.halt();
        None
    }

    fn halt(&self) {
        self.stop.store(true, Ordering::Relaxed);
        self.parsing.interrupt();
        self.reporting.interrupt();
    }
}

/// If a sink panics, the other threads must not wait for its turn for ever.
struct StopOnPanic<'p, 'a, 'c>(&'p Pipeline<'a, 'c>);

impl Drop for StopOnPanic<'_, '_, '_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.halt();
        }
    }
}
