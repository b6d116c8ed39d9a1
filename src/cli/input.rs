//! The graph file and the options, which every command on a graph takes.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use clap::Args;

use super::console;
use super::flags::TypedOptions;
use super::messages::Messages;
use super::stream::Stream;
use crate::error::Error;
use crate::formats::Format;
use crate::formats::stream::{self, Hints, Source};
use crate::instance::{Instance, Request};

/// How long a pipe may be silent after its first graph6 line before that graph is answered as the first of a stream.
const PATIENCE: Duration = Duration::from_millis(500);

/// A graph file and its options.
#[derive(Debug, Args)]
pub struct Input {
    /// The graph, in any supported format, or a JSON request; - reads standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub options: TypedOptions,
    /// Weights for single t-cliques: a line `v1 … vt n` has that one covered at least n times
    #[arg(id = "weights_file", long = "weights", value_name = "FILE")]
    pub weights: Option<PathBuf>,
    /// For solve: begin from an earlier result, or from a list of cliques, whole or partial
    #[arg(id = "start_file", long = "start", value_name = "FILE")]
    pub start: Option<PathBuf>,
    /// The form of progress, warnings and errors on standard error
    #[arg(long, value_enum, default_value_t)]
    pub messages: Messages,
}

/// What a graph file holds.
pub enum Graphs {
    One(Box<Instance>),
    Many(Box<Stream>),
}

impl Input {
    /// Reads the one graph whose file is `body`, and its weights.
    pub fn instance(&self, body: &[u8]) -> Result<Instance, Error> {
        Instance::from_request(self.request(body, self.weights_file()?.as_deref()))
    }

    /// The request that these files and the typed options make.
    pub fn request<'a>(&'a self, body: &'a [u8], weights_file: Option<&'a [u8]>) -> Request<'a> {
        let name = self.file.file_name().and_then(|name| name.to_str()).filter(|&name| name != "-");
        Request { body, name, options: &self.options.0, weights_file, ..Request::default() }
    }

    /// Reads a graph, or opens a stream of them. Only if `may_stream` is a pipe that falls silent taken for a stream.
    pub fn graphs(&self, may_stream: bool) -> Result<Graphs, Error> {
        let is_graph6 = |name: &str| Format::named(name).is_ok_and(|format| format == Some(Format::Graph6));
        let format = self.options.get("format");
        if format.is_some_and(|format| !is_graph6(format) && Format::named(format) != Ok(None)) {
            return self.instance(&read(&self.file)?).map(Box::new).map(Graphs::One);
        }
        let name = self.file.to_string_lossy().to_lowercase();
        let declared = format.is_some_and(is_graph6) || name.split('.').skip(1).any(|end| matches!(end, "g6" | "s6"));
        let hints = Hints { declared, patience: may_stream.then_some(PATIENCE) };
        match open(&self.file).and_then(|file| stream::open(file, hints)).map_err(unreadable(&self.file))? {
            Source::Whole(body) => self.instance(&body).map(Box::new).map(Graphs::One),
            Source::Stream(lines) => {
                Stream::new(lines, &self.options.0, self.weights_file()?).map(Box::new).map(Graphs::Many)
            }
        }
    }

    /// The contents of `--weights`.
    pub fn weights_file(&self) -> Result<Option<Vec<u8>>, Error> {
        self.weights.as_deref().map(read).transpose()
    }
}

/// All of a file, or of standard input for `-`.
pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    open(path).and_then(|mut file| file.read_to_end(&mut bytes)).map_err(unreadable(path))?;
    Ok(bytes)
}

fn open(path: &Path) -> io::Result<File> {
    static STDIN_TAKEN: AtomicBool = AtomicBool::new(false);
    if path != Path::new("-") {
        return File::open(path);
    }
    if STDIN_TAKEN.swap(true, Ordering::Relaxed) {
        return Err(io::Error::other("only one file can come from standard input"));
    }
    if io::stdin().is_terminal() {
        console::log(&"note: reading standard input; Ctrl-D ends it");
    }
    io::stdin().as_fd().try_clone_to_owned().map(File::from)
}

fn unreadable(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::input(format!("cannot read {}: {error}", path.display()))
}
