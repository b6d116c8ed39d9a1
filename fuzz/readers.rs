//! Fuzzes the reader that `READER` names. The readers' sources are included by path, so nothing else is built.

#![no_main]
#![allow(dead_code, unused_imports, reason = "the included modules serve the whole library")]

#[path = "../src/diagnostic.rs"]
mod diagnostic;
#[path = "../src/error.rs"]
mod error;
#[path = "../src/formats/mod.rs"]
mod formats;
#[path = "../src/graph/mod.rs"]
mod graph;
#[path = "../src/question/letters/mod.rs"]
mod letters;
#[path = "../src/parallel.rs"]
mod parallel;

use std::sync::LazyLock;

use error::Error;
use formats::{Format, Holder, Limits, Loaded, Reading, Source, graph6, layout};
use letters::Question;

/// The formats that the chosen reader serves. `auto` is detection, with compression, archives, workbooks and the encodings.
static FORMATS: LazyLock<Vec<Option<Format>>> = LazyLock::new(|| {
    let reader = std::env::var("READER").expect("READER names the reader to fuzz");
    let names = match reader.as_str() {
        "table" => {
            vec!["table", "table", "table", "edgelist", "csv", "tsv", "matrix", "two-mode", "sif", "table", "table"]
        }
        "lists" => vec!["adjlist", "multiline-adjlist", "lgl"],
        "xml" => vec!["graphml", "gexf"],
        "comparisons" => vec!["auto"],
        name => vec![name],
    };
    names.into_iter().map(|name| Format::named(name).expect("a known reader")).collect()
});

/// Whether files are read as tables of p-values.
static HAS_ALPHA: LazyLock<bool> =
    LazyLock::new(|| std::env::var("READER").is_ok_and(|reader| reader == "comparisons"));

fn read_p_values(source: &Source<'_>, choice: usize) -> Result<Loaded, Error> {
    let question = Question {
        alpha: [0.05, 0.01, 0.1][choice % 3],
        p_column: [None, None, None, Some("p"), Some("3")][choice % 5],
        columns: (choice % 7 == 0).then_some(["1", "2"]),
    };
    let document = source.json(None)?;
    letters::suspect(source, document.as_ref());
    Ok(letters::read(source, document.as_ref(), question)?.0.into_graph())
}

fn read(file: &[u8]) -> Result<Loaded, Error> {
    // The length picks the options, so that every input is a plain graph file.
    let weights =
        [None, Some(("weight", Holder::Edge)), Some(("weight", Holder::Vertex)), Some(("3", Holder::Edge)), None];
    let columns = [Some("1,3"), Some("source,\"b\"")].get(file.len() / 20 % 9).copied().flatten();
    let reading = Reading {
        weight: weights[file.len() % 5],
        header: [None, None, Some(true), Some(false)][file.len() / 5 % 4],
        columns,
        two_mode: [None, None, None, None, None, Some(true), Some(false)][file.len() % 7],
    };
    let format = FORMATS[file.len() % FORMATS.len()];
    if format == Some(Format::Graph6) && file.len() < 4 {
        graph6::decode_line(file)?;
    }
    // Small limits keep each run short, and are reached often.
    let limits = Limits { vertices: 5_000, edges: 50_000, cells: 50_000, expanded_bytes: 1 << 20 };
    let mut source =
        Source::open(file, file.len().is_multiple_of(13).then_some("graph.sif"), Some(limits.expanded_bytes))?
            .with_limits(limits);
    source.choose_sheet(None, |sheet| layout::declares_a_graph(sheet.grid()))?;
    if *HAS_ALPHA {
        return read_p_values(&source, file.len());
    }
    Ok(source.read(format, reading)?.into_graph())
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    match read(file) {
        Ok(Loaded { graph, labels, weights, .. }) => {
            assert!(graph.vertices().all(|v| labels.find(labels.get(v)) == Some(v)), "two vertices share a label");
            let is_in_graph = |[u, v]: [u32; 2]| graph.vertices().contains(&v) && (u == v || graph.has_edge(u, v));
            assert!(weights.iter().all(|entry| is_in_graph(entry.ends)), "a weight is on no edge");
        }
        Err(error) => assert!(matches!(error, Error::Input(_) | Error::TooLarge(_)), "{error}"),
    }
});
