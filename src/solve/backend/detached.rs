//! Runs a solver that cannot be trusted to stop on a thread that can be left behind.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::stop::Stop;
use crate::parallel::STACK_BYTES;

/// The detached thread's line to the one that waits for it.
pub struct Line<T> {
    sender: mpsc::Sender<T>,
    abandoned: Arc<AtomicBool>,
}

impl<T> Line<T> {
    /// Sends news, which is lost if nobody waits any more.
    pub fn send(&self, news: T) {
        let _ = self.sender.send(news);
    }

    /// Whether the thread should end as soon as it can.
    pub fn is_abandoned(&self) -> bool {
        self.abandoned.load(Ordering::Relaxed)
    }
}

/// Runs `work`, and passes its news to `hear`, until it ends, `stop` is due or `needless` holds.
pub fn run<T: Send + 'static>(
    stop: &Stop,
    mut needless: impl FnMut() -> bool,
    work: impl FnOnce(&Line<T>) + Send + 'static,
    mut hear: impl FnMut(T),
) {
    let (sender, receiver) = mpsc::channel();
    let (abandoned, running) = (Arc::new(AtomicBool::new(false)), stop.control().count_thread());
    let line = Line { sender, abandoned: Arc::clone(&abandoned) };
    let spawned = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        work(&line);
        drop(running);
    });
    let Ok(thread) = spawned else { return };
    loop {
        match receiver.recv_timeout(Duration::from_millis(5)) {
            Ok(news) => hear(news),
            Err(RecvTimeoutError::Disconnected) => {
                return thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
            Err(RecvTimeoutError::Timeout) if stop.is_due() || needless() => {
                return abandoned.store(true, Ordering::Relaxed);
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
}
