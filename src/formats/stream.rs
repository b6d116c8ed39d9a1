//! Streams of graphs in graph6 or sparse6, one on each line, as nauty's tools write them.
//!
//! A stream is read a line at a time, so it may be endless. Whether an input is one is told from its first three lines.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::os::fd::AsRawFd;
use std::sync::OnceLock;
use std::time::Duration;

use flate2::bufread::GzDecoder;

use super::graph6;
use crate::error::Error;

/// The longest line: a graph6 line of this size holds over 50,000 vertices.
const MAX_LINE_BYTES: u64 = 256 << 20;

/// A line with several fields that is longer than this belongs to another format, and is no stray note in a stream.
const MAX_NOTE_BYTES: usize = 1000;

const GZIP_MAGIC: u8 = 0x1f;

/// What an input turned out to be.
pub enum Source {
    /// One graph, in whatever format: all of its bytes.
    Whole(Vec<u8>),
    /// Many graphs.
    Stream(Lines),
}

/// What is known of an input before it is read.
#[derive(Clone, Copy)]
pub struct Hints {
    /// Its name or the `format` option says that it is graph6 or sparse6, so a bad line is no sign of another format.
    pub declared: bool,
    /// How long a pipe may stay silent after one graph before it counts as a stream; by default, for ever.
    pub patience: Option<Duration>,
}

/// Tells a stream from a single graph.
pub fn open(mut file: File, hints: Hints) -> io::Result<Source> {
    let mut bytes = Vec::new();
    // What fails here is left to the reader to report.
    if is_stream(&file, &mut bytes, hints).unwrap_or(false) {
        let text = unzipped(BufReader::new(Cursor::new(bytes).chain(file)))?;
        return Ok(Source::Stream(Lines { text, number: 0 }));
    }
    file.read_to_end(&mut bytes)?;
    Ok(Source::Whole(bytes))
}

/// One graph of a stream, not yet decoded.
pub struct Line {
    /// Its line in the input, from 1.
    pub number: u64,
    /// The line, without its end or a header.
    pub text: Vec<u8>,
}

/// The lines of a stream that are not blank.
pub struct Lines {
    text: Box<dyn BufRead + Send>,
    number: u64,
}

impl Iterator for Lines {
    type Item = Result<Line, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut line = Vec::new();
        while content(&line).is_empty() {
            line.clear();
            self.number += 1;
            let number = self.number;
            match self.text.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut line) {
                Ok(0) => return None,
                Ok(length) if (length as u64) < MAX_LINE_BYTES => {}
                Ok(_) => return Some(Err(Error::too_large(format!("line {number} is over {MAX_LINE_BYTES} bytes")))),
                Err(error) => return Some(Err(Error::input(format!("line {number} cannot be read: {error}")))),
            }
        }
        Some(Ok(Line { number: self.number, text: content(&line).to_vec() }))
    }
}

/// A line without its byte order mark, header and surrounding space.
fn content(line: &[u8]) -> &[u8] {
    let line = line.trim_ascii();
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
    graph6::HEADERS.iter().find_map(|header| line.strip_prefix(*header)).unwrap_or(line)
}

fn unzipped<'a>(mut raw: impl BufRead + Send + 'a) -> io::Result<Box<dyn BufRead + Send + 'a>> {
    let zipped = raw.fill_buf()?.first() == Some(&GZIP_MAGIC);
    Ok(if zipped { Box::new(BufReader::new(Members(Some(GzDecoder::new(raw))))) } else { Box::new(raw) })
}

/// The members of a gzip file, one after another. Zeros may follow them, which flate2's own reader of several refuses.
struct Members<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let length = member.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            let rest = member.get_mut();
            while rest.fill_buf()?.first() == Some(&0) {
                rest.consume(1);
            }
            let has_more = !rest.fill_buf()?.is_empty();
            self.0 = self.0.take().filter(|_| has_more).map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
}

/// Whether the input is a stream, though perhaps one with a bad line. All that this reads goes into `bytes`.
///
/// One line proves little, as a title such as `Edge` is valid graph6. So it takes two graphs among the first three
/// lines, or a graph followed by nothing that belongs to another format.
fn is_stream(file: &File, bytes: &mut Vec<u8>, hints: Hints) -> io::Result<bool> {
    let patience = OnceLock::new();
    let mut text = unzipped(BufReader::new(Recorder { file, bytes, patience: &patience }))?;
    let (mut graphs, mut has_fields, mut declared) = (0, false, hints.declared);
    for index in 0..3 {
        let line = match short_line(&mut text) {
            Ok(Some(line)) if line.is_empty() => return Ok(index > 1 && graphs == 1 && !has_fields),
            Ok(Some(line)) => line,
            Ok(None) => return Ok(declared && graphs == 1),
            Err(error) => return Ok(error.kind() == io::ErrorKind::TimedOut && !has_fields),
        };
        let is_graph = graph6::is_graph(content(&line));
        graphs += usize::from(is_graph);
        has_fields |= line.iter().any(is_separator);
        declared |= line.starts_with(b">>");
        if graphs == 2 || (declared && graphs == 1 && index > 0) {
            return Ok(true);
        } else if index == 0 && is_graph {
            patience.get_or_init(|| hints.patience);
        }
    }
    Ok(false)
}

fn is_separator(byte: &u8) -> bool {
    b" \t,\"".contains(byte)
}

/// The next line that is not blank, or an empty one at the end. None for a long line of several fields.
fn short_line(text: &mut dyn BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    for byte in text.take(MAX_LINE_BYTES).bytes() {
        match byte? {
            b'\n' if !content(&line).is_empty() => break,
            b'\n' => line.clear(),
            byte if line.len() > MAX_NOTE_BYTES && is_separator(&byte) => return Ok(None),
            byte => line.push(byte),
        }
    }
    Ok(Some(line.trim_ascii().to_vec()))
}

/// Keeps a copy of what is read, so that a pipe can be read again from its start.
struct Recorder<'a> {
    file: &'a File,
    bytes: &'a mut Vec<u8>,
    /// Once set, how long a read may wait.
    patience: &'a OnceLock<Option<Duration>>,
}

impl Read for Recorder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(Some(patience)) = self.patience.get() {
            let mut wanted = libc::pollfd { fd: self.file.as_raw_fd(), events: libc::POLLIN, revents: 0 };
            // SAFETY: the pointer is to one live `pollfd`.
            if unsafe { libc::poll(&mut wanted, 1, patience.as_millis() as libc::c_int) } == 0 {
                return Err(io::ErrorKind::TimedOut.into());
            }
        }
        let length = self.file.read(buffer)?;
        self.bytes.extend_from_slice(&buffer[..length]);
        Ok(length)
    }
}
