//! Answering each graph of a stream with one line.

use std::time::Instant;

use serde::Serialize;

use super::console::{self, Form};
use super::{in_order, verbose};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::graph6;
use crate::formats::stream::{Line, Lines};
use crate::graph::{Label, Labels};
use crate::instance::{Instance, Request};
use crate::options::Options;

/// A stream of graphs, and the options that apply to each.
pub struct Stream {
    lines: Lines,
    threads: usize,
    reader: Reader,
    /// Whether each graph's log is printed, with the graph's line number before each of its lines.
    pub verbose: bool,
}

/// Makes each line an instance that is solved on one thread.
struct Reader {
    options: Options,
    /// The same options as text, for a request.
    pairs: Vec<(String, String)>,
    weights_file: Option<Vec<u8>>,
}

/// A graph's document, with the graph that it is about.
#[derive(Serialize)]
struct Placed<'a, D> {
    line: u64,
    input: &'a str,
    #[serde(flatten)]
    document: &'a D,
}

impl Stream {
    /// Checks the typed options. `threads` is how many graphs are worked on at once.
    pub fn new(lines: Lines, typed: &[(String, String)], weights_file: Option<Vec<u8>>) -> Result<Self, Error> {
        let threads = Options::from_pairs(typed)?.threads;
        let threads = threads.unwrap_or_else(crate::parallel::cores);
        let fixed = [("threads", "1"), ("format", "graph6")].map(|(name, text)| (name.to_owned(), text.to_owned()));
        let kept = typed.iter().filter(|(name, _)| fixed.iter().all(|(other, _)| other != name));
        let pairs: Vec<_> = kept.chain(&fixed).cloned().collect();
        let reader = Reader { options: Options::from_pairs(&pairs)?, pairs, weights_file };
        Ok(Self { lines, threads, reader, verbose: false })
    }

    /// Prints each graph's document, whole or in `summary`, and ends the process.
    pub fn answer<D: Serialize + 'static>(
        self,
        form: Form,
        document: impl Fn(&Instance) -> Result<D, Error> + Send + Sync + 'static,
        summary: fn(&D) -> String,
        warnings: fn(&D) -> &[Diagnostic],
    ) -> ! {
        let Self { lines, threads, reader, verbose } = self;
        let work = move |line: Result<Line, Error>| {
            let Line { number, text } = line?;
            let started = verbose.then(Instant::now);
            let document = reader.instance(&text).and_then(|instance| match started {
                Some(started) => {
                    verbose::logged(format!("line {number}: "), &instance, started.elapsed(), || document(&instance))
                }
                None => document(&instance),
            });
            let place = || format!("line {number}");
            let document = &document.map_err(|error| error.within(&place()))?;
            for warning in warnings(document) {
                console::warn([&warning.clone().within(&place())]);
            }
            let input = &String::from_utf8_lossy(&text);
            if form == Form::Summary {
                return Ok(format!("{input}\t{}\n", summary(document)).into_bytes());
            }
            let mut json = Vec::new();
            let written = console::json_line(&mut json, &Placed { line: number, input, document });
            written.map(|()| json).map_err(|error| Error::internal(error.to_string()))
        };
        console::finish(|out| in_order::print(lines, threads, work, out))
    }
}

impl Reader {
    fn instance(&self, line: &[u8]) -> Result<Instance, Error> {
        let graph = graph6::decode_line(line)?;
        if let weights_file @ Some(_) = self.weights_file.as_deref() {
            let request = Request { body: line, options: &self.pairs, weights_file, ..Request::default() };
            // In a stream's documents, `input` is the line itself.
            return Ok(Instance { input: None, ..Instance::from_request(request)? });
        }
        let labels = Labels::new(graph.vertices().map(|v| Label::Integer(v.into())).collect());
        Instance::from_graph(graph, labels, self.options.clone())
    }
}
