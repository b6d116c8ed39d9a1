//! Standard output, standard error, and the end of the process.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::os::fd::AsFd;
use std::sync::OnceLock;

use super::Outcome;
use super::failure::Failure;
use super::flags::flag_for;
use super::messages::{self, Message};
use crate::diagnostic::Diagnostic;

/// The failure that [`fail_after_output`] has put off.
static DEFERRED: OnceLock<Failure> = OnceLock::new();

/// Buffered standard output.
pub type Out = BufWriter<Stdout>;

/// Standard output without std's line buffer. On a terminal, control characters are spelled out.
pub struct Stdout {
    file: File,
    escaper: Option<Escaper>,
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = match &mut self.escaper {
            Some(escaper) => self.file.write_all(&escaper.escape(bytes)).map(|()| bytes.len()),
            None => self.file.write(bytes),
        };
        // The reader has seen enough, as `head` has after its last line.
        if written.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
            exit(Ok(()));
        }
        written
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn out() -> io::Result<Out> {
    let file = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    let escaper = file.is_terminal().then(Escaper::default);
    Ok(BufWriter::with_capacity(1 << 16, Stdout { file, escaper }))
}

/// Prints a command's whole output and ends the process, so that no time goes on freeing the graph and the answer.
pub fn finish(print: impl FnOnce(&mut Out) -> Outcome) -> ! {
    exit(out().map_err(Into::into).and_then(|mut out| print(&mut out).and_then(|()| Ok(out.flush()?))))
}

/// The forms of a document that is no solve's result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Form {
    /// Text for a person to read.
    #[default]
    Summary,
    /// The whole document, on one line.
    Json,
}

/// Writes a document as one line of JSON.
pub fn json_line(out: &mut impl Write, document: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, document)?;
    out.write_all(b"\n")
}

/// Prints warnings on standard error.
pub fn warn<'a>(warnings: impl IntoIterator<Item = &'a Diagnostic>) {
    for diagnostic in warnings {
        let as_json = Message::Warning { message: &diagnostic.to_string(), diagnostic };
        say("warning: ", &diagnostic.worded(flag_for), as_json);
    }
}

/// Prints a line of the log on standard error.
pub fn log(line: &dyn Display) {
    let message = &line.to_string();
    say("", message, Message::Log { message });
}

/// Prints one line on standard error, which may be closed. Lines from several threads do not run into each other.
fn say(prefix: &str, text: &str, as_json: Message<'_>) {
    if messages::are_json() {
        as_json.send();
    } else {
        let _ = io::stderr().write_all(&Escaper::default().escape(format!("{prefix}{text}\n").as_bytes()));
    }
}

/// Lets the command print its output, and then fail, even if the reader has closed the pipe.
pub fn fail_after_output(failure: Failure) {
    DEFERRED.get_or_init(|| failure);
}

/// Reports a failure, if any, and ends the process.
pub fn exit(outcome: Outcome) -> ! {
    match outcome.as_ref().err().or(DEFERRED.get()) {
        Some(failure) => {
            let diagnostic = &failure.diagnostic();
            let as_json = Message::Error { code: failure.name(), message: &diagnostic.to_string(), diagnostic };
            say("error: ", &diagnostic.worded(flag_for), as_json);
            exit_with(failure.code())
        }
        None => exit_with(0),
    }
}

/// Ends the process without its exit handlers, which would destroy HiGHS's globals under a thread that still runs it.
pub fn exit_with(code: i32) -> ! {
    // SAFETY: `_exit` has no preconditions.
    unsafe { libc::_exit(code) }
}

/// Spells out the control characters of UTF-8 text as JSON does, except for tabs and line ends.
#[derive(Default)]
struct Escaper {
    /// A byte that means nothing until the next is known, which may be in the next write.
    held: Option<u8>,
}

impl Escaper {
    /// The first byte of U+0080 to U+00BF, among which are the C1 controls.
    const C1_LEAD: u8 = 0xc2;

    fn escape(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut text = Vec::with_capacity(bytes.len());
        let spell = |text: &mut Vec<u8>, code: u8| text.extend(format!("\\u{code:04x}").bytes());
        for &byte in bytes {
            match (self.held.take(), byte) {
                (Some(Self::C1_LEAD), 0x80..=0x9f) => {
                    spell(&mut text, byte);
                    continue;
                }
                (Some(b'\r'), b'\n') | (None, _) => {}
                (Some(b'\r'), _) => spell(&mut text, b'\r'),
                (Some(held), _) => text.push(held),
            }
            match byte {
                b'\r' | Self::C1_LEAD => self.held = Some(byte),
                b'\n' | b'\t' => text.push(byte),
                _ if byte.is_ascii_control() => spell(&mut text, byte),
                _ => text.push(byte),
            }
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelled_out_wherever_a_write_ends() {
        let text = "a\u{1b}[2J\u{9b}£é\r!\u{7f}\tz\r\n".as_bytes();
        for cut in 0..=text.len() {
            let mut escaper = Escaper::default();
            let escaped = [escaper.escape(&text[..cut]), escaper.escape(&text[cut..])].concat();
            assert_eq!(String::from_utf8(escaped).unwrap(), "a\\u001b[2J\\u009b£é\\u000d!\\u007f\tz\n");
        }
    }
}
