//! Pajek: `*Vertices n` with optional labels, then sections of edges, arcs, neighbour lists or a matrix.
//!
//! A two-mode network starts with `*Vertices n r`. Its matrix has a row for each of the first r vertices, and a column
//! for each of the others.

use super::entities::unescaped;
use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::grid::Cell;
use crate::formats::number::{natural, real};
use crate::formats::words::{after, content_lines, counted, quoted};
use crate::graph::{Spelling, Vertex};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section<'t> {
    /// Before `*Vertices`.
    Start,
    Vertices,
    Pairs {
        directed: bool,
        /// How many of the lines that its heading counts are still to come.
        missing: u64,
    },
    Lists {
        directed: bool,
    },
    Matrix(Matrix),
    /// One that is not known, such as `*Description`, by its keyword. It may hold text, but no vertices or edges.
    Text(&'t str),
    /// A project file's partitions and vectors, each with a `*Vertices` line of its own.
    Other,
}

/// A matrix that is being read.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Matrix {
    rows: u64,
    columns: u64,
    /// The vertex of the first column.
    first_column: u64,
    entries: u64,
}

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
    let (mut section, mut n, mut has_graph) = (Section::Start, 0, false);
    let (mut first_mode, mut titles, mut has_edges) = (None, 0, false);
    let mut lines = content_lines(builder.text, &['%', '#']);
    while let Some(line) = lines.next() {
        let (at, mut words) = (builder.at(line), line.split_ascii_whitespace());
        let first = words.next().unwrap_or_default();
        if first.starts_with('*') {
            check_whole(builder, section, at)?;
            section = match first.to_ascii_lowercase().as_str() {
                "*network" if !has_graph => Section::Start,
                "*partition" | "*vector" | "*permutation" | "*cluster" | "*hierarchy" => Section::Other,
                "*vertices" if section == Section::Other => Section::Other,
                "*network" | "*vertices" if has_graph => {
                    return Err(builder.fault(at, "a second network; give one graph at a time"));
                }
                "*vertices" => {
                    n = words
                        .next()
                        .and_then(natural)
                        .ok_or_else(|| builder.fault(at, "expected `*Vertices COUNT`"))?;
                    builder.number_vertices(n, 1, at)?;
                    first_mode = words.next().and_then(natural).filter(|rows| (1..n).contains(rows));
                    has_graph = true;
                    Section::Vertices
                }
                "*edges" | "*arcs" | "*edgeslist" | "*arcslist" | "*matrix" if !has_graph => {
                    return Err(builder.fault(at, "expected `*Vertices COUNT` first"));
                }
                keyword @ ("*edges" | "*arcs") => Section::Pairs {
                    directed: keyword == "*arcs",
                    missing: words.next().and_then(natural).unwrap_or(0),
                },
                keyword @ ("*edgeslist" | "*arcslist") => Section::Lists { directed: keyword == "*arcslist" },
                "*matrix" => Section::Matrix(Matrix::new(n, first_mode, lines.clone())),
                _ if !has_graph => Section::Start,
                _ => Section::Text(first),
            };
            has_edges |= matches!(section, Section::Pairs { .. } | Section::Lists { .. } | Section::Matrix(_));
            continue;
        }
        match &mut section {
            Section::Start => titles += 1,
            Section::Text(keyword) if is_data(keyword, line) => {
                return Err(builder.fault_in(keyword, format!("Pajek has no section {}", quoted(keyword))));
            }
            Section::Text(_) | Section::Other => {}
            Section::Vertices => vertex(builder, first, line[first.len()..].trim_ascii_start())?,
            Section::Pairs { directed, missing } => {
                *missing = missing.saturating_sub(1);
                let second = words.next().ok_or_else(|| builder.fault(at, "expected two vertex numbers"))?;
                let (u, v) = (builder.numbered(first)?, builder.numbered(second)?);
                let mut numbers = words.take_while(|word| real(word).is_some());
                let weight = numbers.next().filter(|_| builder.is_unnamed_weight(Holder::Edge));
                if numbers.next().is_some() {
                    return Err(builder.fault(at, "expected two vertices and a weight; lists stand below `*Edgeslist`"));
                }
                builder.directed += usize::from(*directed);
                builder.weighted_edge(u, v, weight, at)?;
            }
            Section::Lists { directed } => {
                let u = builder.numbered(first)?;
                for word in words {
                    builder.directed += usize::from(*directed);
                    builder.edge(u, builder.numbered(word)?)?;
                }
            }
            Section::Matrix(matrix) => matrix.read(builder, line)?,
        }
    }
    let end = builder.text.trim_end().len();
    if !has_graph {
        return Err(builder.fault(0, "expected `*Vertices COUNT` first"));
    } else if !has_edges {
        return Err(builder.fault(end, "the file ends before `*Edges`, `*Arcs` or `*Matrix`; it may be cut short"));
    } else if titles > 0 {
        builder.note(format!("skipped {} of text above `*Vertices`", counted(titles, "line")));
    }
    check_whole(builder, section, end)
}

/// Whether a line of an unknown section could be a vertex or an edge. A description may start with a year.
fn is_data(keyword: &str, line: &str) -> bool {
    let mut words = line.split_ascii_whitespace();
    let is_more_data = |word: &str| real(word).is_some() || word.starts_with('"');
    words.next().and_then(real).is_some()
        && (!keyword.eq_ignore_ascii_case("*description") || words.next().is_some_and(is_more_data))
}

/// Reads a vertex's line: its number, its label, and then coordinates and attributes.
fn vertex(builder: &mut Builder<'_>, number: &str, rest: &str) -> Result<(), Error> {
    let v = builder.numbered(number)?;
    let ends_label = |rest: &str| rest.bytes().next().is_none_or(|next| next.is_ascii_whitespace());
    let (label, rest) = match Cell::in_quotes(rest, ends_label) {
        Some(parts) => parts,
        None if rest.starts_with('"') => return Err(builder.fault_in(rest, "a quote is opened and never closed")),
        None => rest.split_once([' ', '\t']).unwrap_or((rest, "")),
    };
    if !label.is_empty() {
        builder.name(v, Spelling::of(&unescaped(label)).to_label());
    }
    if let Some((name, Holder::Vertex)) = builder.wanted() {
        let mut words = rest.split_ascii_whitespace().skip_while(|word| !word.eq_ignore_ascii_case(name));
        words.nth(1).map_or(Ok(()), |weight| builder.weigh(v, v, weight, builder.at(number)))?;
    }
    Ok(())
}

impl Matrix {
    /// The matrix on these lines. Some programs write a square one for two modes too.
    fn new<'t>(n: u64, first_mode: Option<u64>, lines: impl Iterator<Item = &'t str>) -> Self {
        let entries = lines.take_while(|line| !line.starts_with('*')).flat_map(str::split_ascii_whitespace);
        match first_mode.filter(|_| entries.count() as u64 != n * n) {
            Some(rows) => Self { rows, columns: n - rows, first_column: rows, entries: 0 },
            None => Self { rows: n, columns: n, first_column: 0, entries: 0 },
        }
    }

    /// Reads a line. Rows may wrap.
    fn read(&mut self, builder: &mut Builder<'_>, line: &str) -> Result<(), Error> {
        let Self { rows, columns, first_column, .. } = *self;
        builder.mirrored = true;
        for word in line.split_ascii_whitespace() {
            let value = real(word)
                .ok_or_else(|| builder.fault_in(word, format!("the entry {} is not a number", quoted(word))))?;
            if self.entries == rows * columns {
                return Err(builder.fault_in(word, format!("the matrix has more than {rows} × {columns} entries")));
            } else if value != 0.0 {
                let weight = Some(word).filter(|_| builder.is_unnamed_weight(Holder::Edge));
                let (u, v) = (self.entries / columns, first_column + self.entries % columns);
                builder.weighted_edge(u as Vertex, v as Vertex, weight, builder.at(word))?;
            }
            self.entries += 1;
        }
        Ok(())
    }
}

/// Checks a section that ends here against its counts.
fn check_whole(builder: &Builder<'_>, section: Section<'_>, at: usize) -> Result<(), Error> {
    match section {
        Section::Matrix(Matrix { rows, columns, first_column, entries }) if entries != rows * columns => {
            let advice = if first_column == 0 { "; one that is not square needs `*Vertices COUNT ROWS`" } else { "" };
            Err(builder.fault(at, format!("the matrix ends before its {rows} × {columns} entries{advice}")))
        }
        Section::Pairs { missing: missing @ 1.., .. } => {
            let missing = counted(missing, "edge");
            Err(builder.fault(at, format!("the section lacks {missing} that its heading counts; it may be cut short")))
        }
        _ => Ok(()),
    }
}
