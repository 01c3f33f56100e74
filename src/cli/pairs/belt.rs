//! A queue from one thread to another that is bounded in bytes, and whose bound can be raised.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// Small enough that an item is still in the cache when it is taken.
const USUAL_BYTES: usize = 1 << 20;

pub struct Belt<T> {
    state: Mutex<Load<T>>,
    changed: Condvar,
}

struct Load<T> {
    /// Each with its size.
    items: VecDeque<(T, usize)>,
    bytes: usize,
    most_bytes: usize,
}

impl<T> Belt<T> {
    pub fn new() -> Self {
        Self {
            state: Mutex::new(Load { items: VecDeque::new(), bytes: 0, most_bytes: USUAL_BYTES }),
            changed: Condvar::new(),
        }
    }

    /// Waits while it is full.
    pub fn put(&self, item: T, bytes: usize) {
        let waited = self.changed.wait_while(self.lock(), |load| load.bytes >= load.most_bytes);
        let mut load = waited.unwrap_or_else(PoisonError::into_inner);
        load.items.push_back((item, bytes));
        load.bytes += bytes;
        self.changed.notify_all();
    }

    /// `None` if it stays empty for so long.
    pub fn take(&self, patience: Duration) -> Option<T> {
        let waited =
            self.changed.wait_timeout_while(self.lock(), patience, |load| load.items.is_empty());
        let mut load = waited.unwrap_or_else(PoisonError::into_inner).0;
        let (item, bytes) = load.items.pop_front()?;
        load.bytes -= bytes;
        // Waking the other thread for each item would cost more than the item.
        if 2 * load.bytes < load.most_bytes {
            self.changed.notify_all();
        }
        Some(item)
    }

    /// Doubles its bound if that keeps the other thread waiting.
    pub fn widen_if_full(&self) {
        let mut load = self.lock();
        if load.bytes >= load.most_bytes {
            load.most_bytes = 2 * load.bytes;
        }
        self.changed.notify_all();
    }

    fn lock(&self) -> MutexGuard<'_, Load<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
