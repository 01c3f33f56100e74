//! A short stage that threads pass themselves, in the order of their tickets.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard};

/// How often a thread looks for its turn before it sleeps: some tens of microseconds, about what
/// sleeping and waking cost. Yielding instead would let two threads stay on one core.
const SPINS: usize = 2_000;

pub struct Stage<'a, T> {
    state: Mutex<T>,
    /// The ticket whose turn it is. It changes only while `state` is locked.
    serving: AtomicU64,
    sleepers: AtomicU64,
    wakeup: Condvar,
    halted: &'a AtomicBool,
}

/// A thread's turn at a stage. The next begins when it is dropped.
pub struct Turn<'s, 'a, T> {
    stage: &'s Stage<'a, T>,
    pub state: MutexGuard<'s, T>,
}

impl<'a, T> Stage<'a, T> {
    pub fn new(state: T, halted: &'a AtomicBool) -> Self {
        Self {
            state: Mutex::new(state),
            serving: 0.into(),
            sleepers: 0.into(),
            wakeup: Condvar::new(),
            halted,
        }
    }

    /// Waits for the turn of `ticket`, unless the search stops first.
    pub fn wait(&self, ticket: u64) -> Option<Turn<'_, 'a, T>> {
        let must_wait = || {
            self.serving.load(Ordering::Acquire) != ticket && !self.halted.load(Ordering::Relaxed)
        };
        (0..SPINS).take_while(|_| must_wait()).for_each(|_| std::hint::spin_loop());

        let mut state = self.state.lock().ok()?;
        while must_wait() {
            self.sleepers.fetch_add(1, Ordering::Relaxed);
            state = self.wakeup.wait(state).ok()?;
            self.sleepers.fetch_sub(1, Ordering::Relaxed);
        }
        (!self.halted.load(Ordering::Relaxed)).then(|| Turn { stage: self, state })
    }

    /// Wakes the sleepers, to see that the search has stopped.
    pub fn interrupt(&self) {
        drop(self.state.lock());
        self.wakeup.notify_all();
    }
}

impl<T> Drop for Turn<'_, '_, T> {
    fn drop(&mut self) {
        self.stage.serving.fetch_add(1, Ordering::Release);
        if self.stage.sleepers.load(Ordering::Relaxed) > 0 {
            self.stage.wakeup.notify_all();
        }
    }
}
