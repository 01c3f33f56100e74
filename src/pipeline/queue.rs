//! A stage that takes jobs in the order of their tickets, without making their threads wait.
//!
//! A job that is early is left in the queue, and the thread that brings the one before it does
//! both. A slow core thus holds back only its own share. The jobs are few, so the queue is short.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};

pub struct Queue<'a, J, T> {
    jobs: Mutex<Jobs<J>>,
    /// Only the thread that holds the job being served locks this.
    state: Mutex<T>,
    freed: Condvar,
    halted: &'a AtomicBool,
}

struct Jobs<J> {
    serving: u64,
    early: BTreeMap<u64, J>,
    spare: Vec<J>,
    /// How many more may be made.
    unmade: usize,
    sleepers: usize,
}

impl<'a, J: Default, T> Queue<'a, J, T> {
    pub fn new(state: T, halted: &'a AtomicBool) -> Self {
        let jobs =
            Jobs { serving: 0, early: BTreeMap::new(), spare: Vec::new(), unmade: 0, sleepers: 0 };
        Self { jobs: Mutex::new(jobs), state: Mutex::new(state), freed: Condvar::new(), halted }
    }

    /// Allows `count` more jobs to be in flight.
    pub fn widen(&self, count: usize) {
        self.jobs.lock().unwrap_or_else(PoisonError::into_inner).unmade += count;
    }

    /// Waits for a job to fill, unless the search stops first.
    pub fn take(&self) -> Option<J> {
        let mut jobs = self.jobs.lock().ok()?;
        while !self.halted.load(Ordering::Relaxed) {
            if let Some(job) = jobs.spare.pop() {
                return Some(job);
            } else if jobs.unmade > 0 {
                jobs.unmade -= 1;
                return Some(J::default());
            }
            jobs.sleepers += 1;
            jobs = self.freed.wait(jobs).ok()?;
            jobs.sleepers -= 1;
        }
        None
    }

    /// Hands in a job, and serves those that are then due. After one for which `serve` returns
    /// `None`, none is served.
    pub fn submit(
        &self,
        ticket: u64,
        job: J,
        mut serve: impl FnMut(&mut T, &mut J) -> Option<()>,
    ) -> Option<()> {
        let mut jobs = self.jobs.lock().ok()?;
        jobs.early.insert(ticket, job);
        while let serving = jobs.serving
            && let Some(mut job) = jobs.early.remove(&serving)
        {
            drop(jobs);
            serve(&mut *self.state.lock().ok()?, &mut job)?;
            jobs = self.jobs.lock().ok()?;
            jobs.serving += 1;
            jobs.spare.push(job);
            if jobs.sleepers > 0 {
                self.freed.notify_one();
            }
        }
        Some(())
    }

    /// Wakes the sleepers, to see that the search has stopped.
    pub fn interrupt(&self) {
        drop(self.jobs.lock());
        self.freed.notify_all();
    }

    pub fn into_state(self) -> T {
        self.state.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}
