//! The Trivial Graph Format: lines of `ID [LABEL]`, a line with only `#`, then lines of `ID ID [LABEL]`.

use std::collections::HashSet;

use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::format::Format;
use crate::formats::number::{natural, real};
use crate::formats::words::{content_lines, quoted};
use crate::graph::Spelling;

/// How many lines of each part are looked at closely.
const SAMPLE_LINES: usize = 200;

/// A line's first word, and the rest.
fn first_word(line: &str) -> (&str, &str) {
    line.split_once([' ', '\t']).map_or((line, ""), |(word, rest)| (word, rest.trim_ascii_start()))
}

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

/// Whether the text is TGF, and not an edge list with an empty comment. It is an error if it could be either.
pub fn recognises(builder: &Builder<'_>, hint: Option<Format>) -> Result<bool, Error> {
    if hint == Some(Format::Tgf) {
        return Ok(parts(builder.text).is_some());
    }
    // Most edge lists soon repeat a first word, and need not be searched.
    let start = content_lines(builder.text, &[]).take(SAMPLE_LINES).take_while(|line| *line != "#");
    let Some((vertices, edges)) = distinct_ids(start).and_then(|_| parts(builder.text)) else { return Ok(false) };
    let vertices = content_lines(vertices, &[]);
    let Some(ids) = distinct_ids(vertices.clone().take(builder.limits.vertices)).filter(|ids| !ids.is_empty()) else {
        return Ok(false);
    };
    let sample: Vec<(&str, &str)> = vertices.take(SAMPLE_LINES).map(first_word).collect();
    let edges: Vec<(&str, &str)> = content_lines(edges, &['#']).take(SAMPLE_LINES).map(first_word).collect();
    let known = edges.iter().filter(|(u, rest)| ids.contains(u) && ids.contains(first_word(rest).0)).count();
    let has_labels = sample.iter().any(|(_, label)| !label.is_empty());
    let is_like_edge = |&(id, label): &(&str, &str)| {
        let second = first_word(label).0;
        second != id && (ids.contains(second) || natural(second).is_some())
    };
    let could_be_edges = 2 * sample.iter().filter(|line| is_like_edge(line)).count() > sample.len();
    if known < edges.len() || edges.is_empty() {
        // Its reader will name the edge that ends at no vertex.
        let first = natural(sample[0].0).filter(|&first| first < 2);
        let is_numbered =
            first.is_some_and(|first| sample.iter().zip(first..).all(|((id, _), number)| natural(id) == Some(number)));
        return Ok(is_numbered && has_labels && !could_be_edges && 2 * known >= edges.len());
    }
    if could_be_edges && hint.is_none() {
        let doubt = "the lines above `#` could be TGF's vertices with their labels, or edges; give format=tgf or format=edgelist";
        return Err(builder.fault_in(sample[0].0, doubt));
    }
    Ok(has_labels && !could_be_edges)
}

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
    let (vertices, edges) = parts(builder.text).ok_or_else(|| {
        builder.fault(0, "TGF has a line with only `#` between its vertices and its edges, and this file has none")
    })?;
    for line in content_lines(vertices, &['#']) {
        let (id, label) = first_word(line);
        let v = builder.declare(Spelling::of(id), builder.at(line))?;
        let in_quotes = label.strip_prefix('"').and_then(|label| label.strip_suffix('"'));
        let label = in_quotes.filter(|inside| !inside.contains('"')).unwrap_or(label);
        if !label.is_empty() {
            builder.name(v, Spelling::of(label).to_label());
        }
    }
    for line in content_lines(edges, &['#']) {
        let (at, (u, rest)) = (builder.at(line), first_word(line));
        let (v, label) = first_word(rest);
        if v.is_empty() {
            return Err(builder.fault(at, format!("expected a TGF edge `ID ID [LABEL]`, found {}", quoted(line))));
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
