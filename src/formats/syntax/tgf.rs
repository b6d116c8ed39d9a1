//! The Trivial Graph Format: lines of `ID [LABEL]`, a line with only `#`, then lines of `ID ID [LABEL]`.

use std::collections::HashSet;

use super::first_word;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::format::Format;
use crate::formats::grid::Cell;
use crate::formats::number::{natural, real};
use crate::formats::syntax::Fit;
use crate::formats::words::content_lines;
use crate::graph::Spelling;

/// How many lines of each part are looked at closely.
const SAMPLE_LINES: usize = 200;

/// How many ids are gathered to tell the format, which bounds the memory that this takes.
const MAX_IDS: usize = 2_000_000;

/// The text before and after the first line that holds only `#`.
fn parts(text: &str) -> Option<(&str, &str)> {
    memchr::memmem::find_iter(text.as_bytes(), "\n#").find_map(|at| {
        let (line, edges) = text[at + 2..].split_once('\n').unwrap_or((&text[at + 2..], ""));
        line.trim_ascii().is_empty().then(|| (&text[..at], edges))
    })
}

/// The first words of some lines, if all differ and none starts a comment.
fn distinct_ids<'t>(lines: impl Iterator<Item = &'t str>) -> Option<HashSet<&'t str>> {
    let mut ids = HashSet::new();
    lines.map(|line| first_word(line).0).all(|id| !id.starts_with(['#', '%']) && ids.insert(id)).then_some(ids)
}

/// A text is TGF if the edges below `#` join the distinct ids above it. It is an edge list with an empty comment too, if
/// some id's label is another id, or all labels are numbers.
pub fn fit(text: &str, hint: Option<Format>) -> Fit {
    if hint == Some(Format::Tgf) && parts(text).is_some() {
        return Fit::Certain;
    }
    // Most edge lists soon repeat a first word, and need not be searched.
    let start = content_lines(text, &[]).take(SAMPLE_LINES).take_while(|line| *line != "#");
    let Some((vertices, edges)) = distinct_ids(start).and_then(|_| parts(text)) else { return Fit::No };
    let vertices = content_lines(vertices, &[]);
    let Some(ids) = distinct_ids(vertices.clone().take(MAX_IDS)).filter(|ids| !ids.is_empty()) else { return Fit::No };
    let sample: Vec<(&str, &str)> = vertices.take(SAMPLE_LINES).map(first_word).collect();
    let labels = || sample.iter().filter(|(_, label)| !label.is_empty()).map(|&(id, label)| (id, first_word(label).0));
    let could_be_edges = labels().next().is_some()
        && (labels().any(|(id, word)| word != id && ids.contains(word))
            || labels().all(|(_, word)| real(word).is_some()));
    let mut edges = content_lines(edges, &['#']).take(SAMPLE_LINES).map(first_word).peekable();
    let joins_ids =
        edges.peek().is_some() && edges.all(|(u, rest)| ids.contains(u) && ids.contains(first_word(rest).0));
    let counts_from = |first: u64| sample.iter().zip(first..).all(|((id, _), number)| natural(id) == Some(number));
    match (joins_ids, could_be_edges) {
        (true, true) => Fit::Possible,
        (true, false) => Fit::Certain,
        // Its reader will name the edge that ends at no vertex.
        (false, false) if labels().next().is_some() && (counts_from(0) || counts_from(1)) => Fit::Certain,
        (false, _) => Fit::No,
    }
}

pub fn doubt() -> Diagnostic {
    Diagnostic::new("ambiguous_format", "the lines above `#` could be TGF's vertices with their labels, or edges")
        .give("if they are vertices", "format", "tgf")
        .give("if they are edges", "format", "edgelist")
}

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
    let (vertices, edges) = parts(builder.text).ok_or_else(|| {
        builder.fault(0, "TGF has a line with only `#` between its vertices and its edges, and this file has none")
    })?;
    for line in content_lines(vertices, &['#']) {
        let (id, label) = first_word(line);
        let v = builder.declare(Spelling::of(id), builder.at(line))?;
        builder.name(v, Cell::in_quotes(label, str::is_empty).map_or(label, |(inside, _)| inside));
    }
    for line in content_lines(edges, &['#']) {
        let (at, (u, rest)) = (builder.at(line), first_word(line));
        let (v, label) = first_word(rest);
        if v.is_empty() {
            return Err(builder.expected("a TGF edge `ID ID [LABEL]`", line));
        }
        let (u, v) = (builder.end(Spelling::of(u), at)?, builder.end(Spelling::of(v), at)?);
        let is_weight = match builder.wanted() {
            _ if label.is_empty() => false,
            Some((name, _)) if name.eq_ignore_ascii_case("label") => builder.is_weight(Holder::Edge, "label"),
            None if real(label).is_none() => builder.is_weight(Holder::Edge, "label"),
            _ => builder.is_unnamed_weight(Holder::Edge),
        };
        builder.weighted_edge(u, v, is_weight.then_some(label), at)?;
    }
    Ok(())
}
