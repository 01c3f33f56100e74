//! The threads of a search. Each takes one parcel of input through every stage:
//!
//! ```text
//! fetch → unpack → parse → find → report
//! in turn  freely  in turn  freely  queued
//! ```
//!
//! There are two jobs for each thread, so the work in flight is bounded, and a slow sink slows the
//! reading.

mod queue;
mod turn;

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use crate::collector::{Collector, Halt};
use crate::engine::{Findings, Scratch};
use crate::input::{
    Block, Damage, InputError, Layout, Opened, Overlap, Parcel, Parser, Preview, Sequel, Stream,
};
use crate::options::Options;
use crate::plan::Plan;
use crate::sink::Wants;
use crate::vector::Kernels;
use queue::Queue;
use turn::Stage;

/// A parcel and its letters fit in a core's second-level cache.
const BLOCK_SIZE: usize = 128 << 10;
/// Keeps the indices of a block within 32 bits.
const LARGEST_BLOCK: usize = 1 << 28;
const JOBS_PER_THREAD: usize = 2;
/// With this many findings, a thread reports them before it finds more.
const MOST_FINDINGS: usize = 64 << 10;

struct Pipeline<'a, 'c> {
    name: String,
    layout: Layout,
    plan: &'a Plan,
    kernels: Kernels,
    overlap: Overlap,
    block_size: usize,
    /// Whether the sink is given the bytes of each parcel.
    keeps_bytes: bool,
    halted: &'a AtomicBool,
    fetching: Mutex<Fetching<'a>>,
    /// The parser, until the input ends or proves damaged.
    parsing: Stage<'a, Option<Parser>>,
    reporting: Queue<'a, Box<Job>, Reporting<'c>>,
}

/// The ordered stage, and how it has fared.
pub struct Reporting<'c> {
    pub collector: Collector<'c>,
    pub outcome: Result<(), Halt>,
}

struct Fetching<'a> {
    /// The stream, until it ends.
    stream: Option<Box<dyn Stream + 'a>>,
    next_ticket: u64,
}

/// One parcel on its way through the stages. Its memory serves one after another.
#[derive(Default)]
struct Job {
    parcel: Parcel,
    block: Block,
    findings: Findings,
    /// The index of the block up to which the findings go.
    searched: usize,
    damage: Option<Damage>,
    is_last: bool,
}

/// What one thread keeps to itself.
#[derive(Default)]
struct Worker {
    preview: Preview,
    scratch: Scratch,
}

/// Searches one input.
pub fn run<'c>(
    Opened { name, stream, layout }: Opened<'_>,
    plan: &Plan,
    options: &Options,
    collector: Collector<'c>,
    halted: &AtomicBool,
) -> Reporting<'c> {
    let context = if let Wants::Text { context } = collector.wants() { context } else { 0 };
    let (kernels, overlap) = (Kernels::new(options.cpu_level), layout.widen(plan.overlap(context)));
    let block_size =
        options.block_size.map_or(BLOCK_SIZE.max(4 * overlap.total()), NonZeroUsize::get);
    let pipeline = Pipeline {
        name,
        layout: layout.clone(),
        plan,
        kernels,
        overlap,
        block_size: block_size.min(LARGEST_BLOCK),
        keeps_bytes: collector.wants() == Wants::Records,
        halted,
        fetching: Mutex::new(Fetching { stream: Some(stream), next_ticket: 0 }),
        parsing: Stage::new(Some(Parser::new(&layout, kernels, overlap)), halted),
        reporting: Queue::new(Reporting { collector, outcome: Ok(()) }, halted),
    };
    pipeline.work(options);
    pipeline.reporting.into_state()
}

impl<'a, 'c> Pipeline<'a, 'c> {
    fn work(&self, options: &Options) {
        thread::scope(|scope| {
            let (_guard, mut worker) = self.join();
            // A small input is done before threads would have started.
            let mut taken = 0;
            while taken < self.block_size / 2 {
                let Some(bytes) = self.step(&mut worker) else { return };
                taken += bytes;
            }
            for _ in 1..options.thread_count() {
                // Where the system refuses a thread, the others do its share.
                let _ = thread::Builder::new().spawn_scoped(scope, || {
                    let (_guard, mut worker) = self.join();
                    while self.step(&mut worker).is_some() {}
                });
            }
            while self.step(&mut worker).is_some() {}
        });
    }

    /// A thread brings its own jobs, so one that waits for a job waits for work that is under way.
    fn join(&self) -> (HaltOnPanic<'_, 'a, 'c>, Worker) {
        self.reporting.widen(JOBS_PER_THREAD);
        (HaltOnPanic(self), Worker::default())
    }

    /// Takes one parcel through every stage, and returns its size. This and each stage return
    /// `None` once there is no more to do.
    fn step(&self, Worker { preview, scratch }: &mut Worker) -> Option<usize> {
        let mut job = self.reporting.take()?;
        let (ticket, sequel) = self.fetch(&mut job.parcel)?;
        let sequel = job.parcel.unpack().map_or_else(Sequel::Failure, |()| sequel);
        let size = job.parcel.bytes().len();
        job.is_last = !matches!(sequel, Sequel::More);
        job.damage = self.parse(ticket, &mut job, preview, sequel)?.err();
        job.searched = job.block.owned().start;
        self.find(&mut job, scratch);
        self.reporting.submit(ticket, job, |Reporting { collector, outcome }, job| {
            *outcome = self.report(job, scratch, collector);
            if outcome.is_err() {
                self.halt();
                return None;
            }
            Some(())
        })?;
        Some(size)
    }

    /// Returns the parcel's ticket, and what comes after it.
    fn fetch(&self, parcel: &mut Parcel) -> Option<(u64, Sequel)> {
        parcel.clear();
        let mut source = self.fetching.lock().ok()?;
        let mut stream = source.stream.take().filter(|_| !self.halted.load(Ordering::Relaxed))?;
        let sequel = match stream.fetch(parcel, self.block_size) {
            Ok(true) => Sequel::More,
            Ok(false) => Sequel::End,
            Err(error) => Sequel::Failure(error),
        };
        source.stream = matches!(sequel, Sequel::More).then_some(stream);
        source.next_ticket += 1;
        Some((source.next_ticket - 1, sequel))
    }

    fn parse(
        &self,
        ticket: u64,
        Job { parcel, block, .. }: &mut Job,
        preview: &mut Preview,
        sequel: Sequel,
    ) -> Option<Result<(), Damage>> {
        let kept = if self.keeps_bytes { parcel.keep() } else { Ok(()) };
        let bytes = parcel.bytes();
        block.reset(self.overlap, bytes.len());
        preview.take(&self.layout, self.kernels, bytes, block);
        let mut turn = self.parsing.wait(ticket)?;
        let parsed = turn.state.as_mut()?.parse(bytes, preview, sequel, block);
        turn.state.take_if(|_| parsed.is_err());
        drop(turn);
        // Lost pages of a mapped file read as zeros, which explains any damage found in them.
        let released = parcel.release();
        if let Err(loss) = kept.and(released) {
            block.discard();
            return Some(Err(loss));
        }
        Some(parsed)
    }

    /// Searches on in the block, to its end or until the findings are many.
    fn find(&self, Job { block, findings, searched, .. }: &mut Job, scratch: &mut Scratch) {
        findings.clear(*searched);
        for tile in self.plan.engines.tiles(*searched..block.owned().end) {
            if findings.list.len() < MOST_FINDINGS {
                *searched = tile.end;
                self.plan.engines.find(&self.plan.classes, block, tile, scratch, findings);
            }
        }
    }

    /// Reports the findings, and then those of the rest of the block.
    fn report(
        &self,
        job: &mut Job,
        scratch: &mut Scratch,
        collector: &mut Collector<'_>,
    ) -> Result<(), Halt> {
        collector.begin_block(&job.block);
        loop {
            collector.take(&job.block, job.parcel.bytes(), job.searched, &job.findings)?;
            if job.searched == job.block.owned().end {
                break;
            }
            self.find(job, scratch);
        }
        collector.end_block()?;
        match job.damage.take() {
            Some(damage) => {
                let error = InputError::new(self.name.clone(), self.layout.compression, damage);
                Err(Halt::Failed(error.into()))
            }
            None if job.is_last => collector.end_input(),
            None => Ok(()),
        }
    }

    fn halt(&self) {
        self.halted.store(true, Ordering::Relaxed);
        self.parsing.interrupt();
        self.reporting.interrupt();
    }
}

/// If a sink panics, the other threads must not wait for its turn for ever.
struct HaltOnPanic<'p, 'a, 'c>(&'p Pipeline<'a, 'c>);

impl Drop for HaltOnPanic<'_, '_, '_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.halt();
        }
    }
}
