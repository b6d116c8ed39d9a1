//! Working on many items at once, and printing their results in order as they come.

use std::collections::BTreeMap;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use super::Outcome;
use crate::error::Error;
use crate::parallel::{STACK_BYTES, lock};

/// How long a finished result may wait. Printing in batches saves a system call and a thread switch for each.
const BATCH_TIME: Duration = Duration::from_millis(20);

/// No new item is started while this many bytes wait behind a slow item or a slow reader.
const MAX_WAITING_BYTES: usize = 8 << 20;

struct Shared<I> {
    items: Mutex<(usize, std::iter::Fuse<I>)>,
    state: Mutex<State>,
    /// Wakes the printer before its time.
    urgent: Condvar,
    /// Wakes the workers that wait for room.
    printed: Condvar,
}

struct State {
    results: BTreeMap<usize, Result<Vec<u8>, Error>>,
    waiting_bytes: usize,
    workers: usize,
    failed: bool,
}

/// Prints `work` of each item, up to the first error. The threads are not waited for, as one may be reading a pipe.
pub fn print<I, W>(items: I, threads: usize, work: W, out: &mut impl Write) -> Outcome
where
    I: Iterator + Send + 'static,
    W: Fn(I::Item) -> Result<Vec<u8>, Error> + Send + Sync + 'static,
{
    let state = Mutex::new(State { results: BTreeMap::new(), waiting_bytes: 0, workers: threads, failed: false });
    let items = Mutex::new((0, items.fuse()));
    let shared = Arc::new(Shared { items, state, urgent: Condvar::new(), printed: Condvar::new() });
    let work = Arc::new(work);
    for _ in 0..threads {
        let (shared, work) = (shared.clone(), work.clone());
        let spawned = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || shared.work(&*work));
        spawned.map_err(|error| Error::internal(format!("cannot start {threads} threads: {error}")))?;
    }
    let mut next = 0;
    loop {
        let mut state = lock(&shared.state);
        if state.workers > 0 {
            state = shared.urgent.wait_timeout(state, BATCH_TIME).unwrap_or_else(PoisonError::into_inner).0;
        }
        let ready: Vec<_> = (next..).map_while(|index| state.results.remove(&index)).collect();
        state.waiting_bytes -= ready.iter().flatten().map(Vec::len).sum::<usize>();
        let ended = state.workers == 0;
        drop(state);
        shared.printed.notify_all();
        next += ready.len();
        let written: Outcome = ready.into_iter().try_for_each(|result| Ok(out.write_all(&result?)?));
        out.flush()?;
        if ended || written.is_err() {
            return written;
        }
    }
}

impl<I: Iterator> Shared<I> {
    fn work(&self, work: &impl Fn(I::Item) -> Result<Vec<u8>, Error>) {
        while let Some((index, item)) = self.take() {
            let result = catch_unwind(AssertUnwindSafe(|| work(item)));
            let result = result.unwrap_or_else(|_| Err(Error::internal(format!("graph {} caused a panic", index + 1))));
            let mut state = lock(&self.state);
            state.waiting_bytes += result.as_ref().map_or(0, Vec::len);
            state.failed |= result.is_err();
            state.results.insert(index, result);
            let is_full = |state: &mut State| state.waiting_bytes > MAX_WAITING_BYTES;
            if is_full(&mut state) {
                self.urgent.notify_one();
                state = self.printed.wait_while(state, is_full).unwrap_or_else(PoisonError::into_inner);
            }
            if state.failed {
                break;
            }
        }
        lock(&self.state).workers -= 1;
        self.urgent.notify_one();
    }

    fn take(&self) -> Option<(usize, I::Item)> {
        let (taken, items) = &mut *lock(&self.items);
        let item = items.next()?;
        *taken += 1;
        Some((*taken - 1, item))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    #[test]
    fn work_waits_while_too_much_output_is_stuck_behind_a_slow_item() {
        static STARTED: AtomicUsize = AtomicUsize::new(0);
        static STARTED_BEHIND_THE_FIRST: AtomicUsize = AtomicUsize::new(0);
        let work = |item: u8| {
            STARTED.fetch_add(1, Ordering::Relaxed);
            if item == 0 {
                std::thread::sleep(Duration::from_millis(200));
                STARTED_BEHIND_THE_FIRST.store(STARTED.load(Ordering::Relaxed), Ordering::Relaxed);
            }
            Ok(vec![item; MAX_WAITING_BYTES / 4])
        };
        let mut out = Vec::new();
        print(0..20, 3, work, &mut out).unwrap();
        assert!(STARTED_BEHIND_THE_FIRST.load(Ordering::Relaxed) <= 7);
        out.dedup();
        assert!(out.into_iter().eq(0..20));
    }
}
