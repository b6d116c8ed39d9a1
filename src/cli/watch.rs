//! What happens beside a solve: the progress line, and Ctrl-C.

use std::io::{self, IsTerminal, Read, Write};
use std::os::unix::net::UnixStream;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};

use super::console;
use super::messages::{self, Message};
use crate::error::Error;
use crate::progress::gap_text;
use crate::solve::{Control, Progress};

/// How often the progress line is drawn. A solve that ends sooner shows none.
const REDRAW: Duration = Duration::from_millis(200);

/// `timeout` signals its child and then the child's whole group: signals this close together are one request.
const ECHO: Duration = Duration::from_millis(150);

/// Returns to the start of the line and erases it.
const ERASE: &str = "\r\x1b[K";

/// Cancels a solve at the first SIGINT or SIGTERM, and ends the process at the second. Until it is dropped, it also
/// keeps a progress line on standard error, if that is a terminal, or sends progress as JSON messages.
pub struct Watch {
    line: Arc<Mutex<Line>>,
}

#[derive(PartialEq)]
enum Line {
    Blank,
    Drawn,
    /// Progress goes out as JSON messages instead.
    Json,
    Closed,
}

impl Line {
    fn draw(&mut self, text: &str) {
        if matches!(self, Self::Blank | Self::Drawn) {
            let _ = io::stderr().write_all(format!("{ERASE}{text}").as_bytes());
            *self = Self::Drawn;
        }
    }

    fn close(&mut self) {
        if std::mem::replace(self, Self::Closed) == Self::Drawn {
            let _ = io::stderr().write_all(ERASE.as_bytes());
        }
    }
}

impl Watch {
    /// Starts watching, with a progress line only if `may_draw`. The thread sleeps on a socket that the signal handler
    /// writes to, and is never waited for.
    pub fn start(control: &Control, may_draw: bool) -> Result<Self, Error> {
        let shown =
            may_draw && io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        let line = match (messages::are_json(), shown) {
            (true, _) => Line::Json,
            (false, true) => Line::Blank,
            (false, false) => Line::Closed,
        };
        let (redraw, line) = ((line != Line::Closed).then_some(REDRAW), Arc::new(Mutex::new(line)));
        let (control, shared) = (control.clone(), line.clone());
        let start = || {
            let (signals, handler) = UnixStream::pair()?;
            signals.set_read_timeout(redraw)?;
            signal_hook::low_level::pipe::register(SIGINT, handler.try_clone()?)?;
            signal_hook::low_level::pipe::register(SIGTERM, handler)?;
            std::thread::Builder::new().spawn(move || watch(signals, &control, &shared))
        };
        start().map_err(|error| Error::internal(format!("cannot listen for Ctrl-C: {error}")))?;
        Ok(Self { line })
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.line.lock().unwrap_or_else(PoisonError::into_inner).close();
    }
}

fn watch(mut signals: UnixStream, control: &Control, line: &Mutex<Line>) {
    let started = Instant::now();
    let mut cancelled: Option<Instant> = None;
    loop {
        let signalled = signals.read(&mut [0]).is_ok();
        let mut line = line.lock().unwrap_or_else(PoisonError::into_inner);
        if signalled {
            control.cancel();
            if cancelled.get_or_insert_with(Instant::now).elapsed() > ECHO {
                line.close();
                console::exit_with(130);
            }
        }
        match cancelled {
            Some(_) => line.draw("stopping; Ctrl-C again quits"),
            None if *line == Line::Json => {
                Message::Progress { progress: &control.progress(), seconds: started.elapsed().as_secs_f64() }.send();
            }
            None => line.draw(&describe(&control.progress(), started.elapsed())),
        }
    }
}

fn describe(progress: &Progress, elapsed: Duration) -> String {
    let mut text = format!("{:.1} s  {}", elapsed.as_secs_f64(), progress.phase);
    if let Some(value) = progress.value {
        text += &format!("  best {value}");
    }
    if let Some(bound) = progress.bound {
        text += &format!("  bound {bound}");
    }
    if let Some(gap) = progress.value.zip(progress.bound).and_then(|(value, bound)| gap_text(value, bound)) {
        text += &format!("  gap {gap}");
    }
    text
}
