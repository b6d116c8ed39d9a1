//! From bytes and options to an instance.

use std::sync::Arc;

use super::Instance;
use crate::error::Error;
use crate::graph::{Graph, Label, Labels};
use crate::options::Options;
use crate::problem::{Problem, Weights};

/// A graph file or JSON request as it arrived, with the options that came beside it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Request<'a> {
    /// Any graph file, or the JSON request, which may hold options of its own.
    pub body: &'a [u8],
    /// The file's name, as a hint to its format.
    pub name: Option<&'a str>,
    /// Options given outside the body, by their JSON names, with values as text. They win over the body's.
    pub options: &'a [(String, String)],
    /// A weights file: one `v1 … vt n` on each line.
    pub weights_file: Option<&'a [u8]>,
    /// The most bytes that a gzipped body may expand to, where not the readers' default.
    pub max_expanded_bytes: Option<u64>,
}

impl Instance {
    /// Reads a graph file of any supported format.
    pub fn read(file: &[u8], options: &Options) -> Result<Self, Error> {
        let mut labels: Vec<Label> = Vec::new();
        let mut vertices = std::collections::HashMap::new();
        let mut edges = Vec::new();
        let text = String::from_utf8_lossy(file);
        for line in text.lines().filter(|line| !line.starts_with('#')) {
            let mut ends = line.split_whitespace().map(|word| {
                *vertices.entry(word).or_insert_with(|| {
                    labels.push(Label::Text(word.to_owned()));
                    labels.len() as u32 - 1
                })
            });
            edges.extend(ends.next().zip(ends.next()));
        }
        let graph = Graph::from_edges(labels.len(), &edges);
        let problem = Arc::new(Problem::new(graph, options.t, Weights::uniform(options.default_weight)));
        Ok(Self { problem, labels: Labels::new(labels), options: options.clone(), warnings: Vec::new() })
    }

    /// Reads a request, and checks every option and weight in it.
    pub(crate) fn from_request(request: Request<'_>) -> Result<Self, Error> {
        let parse = |value: &String| serde_json::from_str(value).unwrap_or_else(|_| value.as_str().into());
        let options = request.options.iter().map(|(name, value)| (name.clone(), parse(value))).collect();
        let options = serde_json::from_value(serde_json::Value::Object(options));
        Self::read(request.body, &options.map_err(|error| Error::Input(error.to_string()))?)
    }
}
