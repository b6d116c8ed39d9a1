//! Runs a solver that cannot be trusted to stop on a thread that can be left behind.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use crate::parallel::STACK_BYTES;
use crate::solve::run::stop::Stop;

/// How often the waiting thread asks whether to go on waiting: soon enough that no user feels it.
pub const POLL: Duration = Duration::from_millis(5);

/// How the detached thread reports to the one that waits for it.
pub struct Reporter<T> {
    sender: mpsc::Sender<T>,
    abandoned: Arc<AtomicBool>,
}

impl<T> Reporter<T> {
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
    work: impl FnOnce(&Reporter<T>) + Send + 'static,
    mut hear: impl FnMut(T),
) {
    let (sender, receiver) = mpsc::channel();
    let (abandoned, running) = (Arc::new(AtomicBool::new(false)), stop.control().count_thread());
    let reporter = Reporter { sender, abandoned: Arc::clone(&abandoned) };
    let spawned = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        work(&reporter);
        drop(running);
    });
    let Ok(thread) = spawned else { return };
    loop {
        match receiver.recv_timeout(POLL) {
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
