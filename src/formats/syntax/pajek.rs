//! Pajek: `*Vertices n` with optional labels, then sections of edges, arcs, neighbour lists or a matrix.
//!
//! A two-mode network starts with `*Vertices n r`. Its matrix has a row for each of the first r vertices, and a column
//! for each of the others.

use super::matrix::add_entry;
use super::{first_word, unescaped};
use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::grid::Cell;
use crate::formats::number::{natural, real};
use crate::formats::words::{after, content_lines, counted, quoted};
use crate::graph::Vertex;

/// The sections of a project file that are not its network. Each has a `*Vertices` line of its own.
const OTHER_SECTIONS: &[&str] = &["*partition", "*vector", "*permutation", "*cluster", "*hierarchy"];

/// How many lines of text may stand above `*Vertices`.
const MAX_TITLE_LINES: usize = 100;

pub fn recognises(start: &str) -> bool {
    let mut lines = content_lines(start, &['%', '#']).take(MAX_TITLE_LINES);
    let first = lines.next().unwrap_or_default();
    let has_count = |rest: &str| rest.split_ascii_whitespace().next().and_then(natural).is_some();
    ["*vertices", "*network"].iter().any(|keyword| after(first, keyword).is_some())
        || lines.any(|line| after(line, "*vertices").is_some_and(has_count))
}

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
    const NO_VERTICES: &str = "expected `*Vertices COUNT` first";
    // The number of vertices, and of those in the first of two modes.
    let mut sizes = None;
    let (mut titles, mut has_edges, mut is_other) = (0, false, false);
    let mut lines = content_lines(builder.text, &['%', '#']).peekable();
    while let Some(heading) = lines.next() {
        let mut words = heading.split_ascii_whitespace();
        let keyword = words.next().unwrap_or_default().to_ascii_lowercase();
        let mut counts = words.map_while(natural);
        let ahead = lines.clone().take_while(|line| !line.starts_with('*'));
        let mut body = std::iter::from_fn(|| lines.next_if(|line| !line.starts_with('*')));
        is_other = OTHER_SECTIONS.contains(&&*keyword) || (is_other && keyword == "*vertices");
        let lists_edges = matches!(&*keyword, "*edges" | "*arcs" | "*edgeslist" | "*arcslist" | "*matrix");
        let edges_before = builder.edges().len();
        match (&*keyword, sizes) {
            _ if is_other => body.for_each(drop),
            ("*vertices", None) => {
                let n = counts.next().ok_or_else(|| builder.fault_in(heading, "expected `*Vertices COUNT`"))?;
                builder.number_vertices(n, 1, builder.at(heading))?;
                sizes = Some((n, counts.next().filter(|rows| (1..n).contains(rows))));
                body.try_for_each(|line| vertex(builder, line))?;
            }
            (_, None) if lists_edges => return Err(builder.fault_in(heading, NO_VERTICES)),
            (_, None) => titles += usize::from(!heading.starts_with('*')),
            ("*network" | "*vertices", _) => {
                return Err(builder.fault_in(heading, "a second network; give one graph at a time"));
            }
            ("*edges" | "*arcs", _) => {
                body.try_for_each(|line| edge(builder, line))?;
                let found = (builder.edges().len() - edges_before) as u64;
                if let Some(declared) = counts.next().filter(|&declared| declared > found) {
                    let missing = counted(declared - found, "edge");
                    let cause = format!("the section lacks {missing} that its heading counts; it may be cut short");
                    return Err(builder.fault_in(heading, cause));
                }
            }
            ("*edgeslist" | "*arcslist", _) => body.try_for_each(|line| neighbours(builder, line))?,
            ("*matrix", Some((n, first_mode))) => {
                // Some programs write a square matrix for two modes too.
                let rows = first_mode.filter(|_| ahead.flat_map(str::split_ascii_whitespace).count() as u64 != n * n);
                matrix(builder, heading, body, n, rows)?;
            }
            _ if body.any(|line| is_data(&keyword, line)) => {
                let name = quoted(&heading[..keyword.len()]);
                return Err(builder.fault_in(heading, format!("Pajek has no section {name}")));
            }
            _ => {}
        }
        has_edges |= lists_edges;
        if keyword.starts_with("*arcs") {
            builder.directed += builder.edges().len() - edges_before;
        }
    }
    if sizes.is_none() {
        return Err(builder.fault(0, NO_VERTICES));
    } else if !has_edges {
        return Err(builder.fault_at_end("the file ends before `*Edges`, `*Arcs` or `*Matrix`; it may be cut short"));
    } else if titles > 0 {
        builder.note(format!("skipped {} of text above `*Vertices`", counted(titles, "line")));
    }
    Ok(())
}

/// Whether a line of an unknown section could be a vertex or an edge. A description may start with a year.
fn is_data(keyword: &str, line: &str) -> bool {
    let mut words = line.split_ascii_whitespace();
    let is_more_data = |word: &str| real(word).is_some() || word.starts_with('"');
    words.next().and_then(real).is_some() && (keyword != "*description" || words.next().is_some_and(is_more_data))
}

/// Reads a vertex's line: its number, its label, and then coordinates and attributes.
fn vertex(builder: &mut Builder<'_>, line: &str) -> Result<(), Error> {
    let (number, rest) = first_word(line);
    let v = builder.numbered(number)?;
    let ends_label = |rest: &str| rest.bytes().next().is_none_or(|next| next.is_ascii_whitespace());
    let (label, rest) = match Cell::in_quotes(rest, ends_label) {
        Some(parts) => parts,
        None if rest.starts_with('"') => return Err(builder.fault_in(rest, "a quote is opened and never closed")),
        None => first_word(rest),
    };
    builder.name(v, &unescaped(label));
    if let Some((name, Holder::Vertex)) = builder.wanted() {
        let mut words = rest.split_ascii_whitespace().skip_while(|word| !word.eq_ignore_ascii_case(name));
        words.nth(1).map_or(Ok(()), |weight| builder.weigh(v, v, weight, builder.at(number)))?;
    }
    Ok(())
}

fn edge(builder: &mut Builder<'_>, line: &str) -> Result<(), Error> {
    let mut words = line.split_ascii_whitespace();
    let (u, v) = words.next().zip(words.next()).ok_or_else(|| builder.fault_in(line, "expected two vertex numbers"))?;
    let (u, v) = (builder.numbered(u)?, builder.numbered(v)?);
    let mut numbers = words.take_while(|word| real(word).is_some());
    let value = numbers.next();
    if numbers.next().is_some() {
        return Err(builder.fault_in(line, "expected two vertices and a weight; lists stand below `*Edgeslist`"));
    }
    builder.valued_edge(u, v, value, builder.at(line))
}

fn neighbours(builder: &mut Builder<'_>, line: &str) -> Result<(), Error> {
    let (first, rest) = first_word(line);
    let u = builder.numbered(first)?;
    rest.split_ascii_whitespace().try_for_each(|word| builder.edge(u, builder.numbered(word)?))
}

/// Reads a matrix, whose rows may wrap. It is square, unless it has rows only for a first mode.
fn matrix<'t>(
    builder: &mut Builder<'_>,
    heading: &'t str,
    lines: impl Iterator<Item = &'t str>,
    n: u64,
    first_mode: Option<u64>,
) -> Result<(), Error> {
    let (rows, first_column) = (first_mode.unwrap_or(n), first_mode.unwrap_or(0));
    let shape = format!("{rows} × {} entries", n - first_column);
    let (mut entries, mut last) = (lines.flat_map(str::split_ascii_whitespace), heading);
    builder.mirrored = true;
    for (u, v) in (0..rows).flat_map(|u| (first_column..n).map(move |v| (u as Vertex, v as Vertex))) {
        let advice = if first_mode.is_none() { "; one that is not square needs `*Vertices COUNT ROWS`" } else { "" };
        last = entries
            .next()
            .ok_or_else(|| builder.fault_in(last, format!("the matrix ends before its {shape}{advice}")))?;
        add_entry(builder, u, v, last)?;
    }
    entries.next().map_or(Ok(()), |entry| Err(builder.fault_in(entry, format!("the matrix has more than {shape}"))))
}
