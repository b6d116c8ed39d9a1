//! Lists of neighbours: networkx's adjlist and multiline adjlist, lists with colons, and LGL.

pub mod colons;
pub mod lgl;

use super::python::attribute;
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::grid::separator::ARROWS;
use crate::formats::grid::{Grid, Row, Separator};
use crate::formats::number::natural;
use crate::formats::syntax::Fit;
use crate::formats::words::{content_lines, counted, quoted, shown};
use crate::graph::{Spelling, Vertex};

/// How many lines are looked at to tell a format.
const SAMPLE_LINES: usize = 200;

/// Whether a text starts with the command and the time, as networkx writes them.
pub fn has_networkx_header(start: &str) -> bool {
    start.starts_with('#') && content_lines(start, &[]).nth(1).is_some_and(|line| line.starts_with("# GMT "))
}

/// Whether networkx's lists have a line for each neighbour, with the edge's attributes.
pub fn is_multiline(start: &str) -> bool {
    let mut lines = content_lines(start, &['#']).take(SAMPLE_LINES);
    lines.clone().any(|line| line.ends_with('}')) || lines.all(|line| degree(line).is_some_and(|(_, k)| k == 0))
}

/// The vertices that start the lines. They are added before any other, so the lines give the order of the vertices.
#[derive(Default)]
struct Heads {
    lines: usize,
    last: Option<Vertex>,
    /// The first vertex that starts a line again, after another's, and where.
    repeat: Option<(Vertex, usize)>,
}

impl Heads {
    fn add(&mut self, v: Vertex, at: usize) {
        self.lines += 1;
        if self.last.is_some_and(|last| v < last) {
            self.repeat.get_or_insert((v, at));
        }
        self.last = Some(v);
    }

    /// Refuses a second list of the same vertices. With one neighbour on each line, the file is a list of edges.
    fn check(&self, builder: &Builder<'_>) -> Result<(), Error> {
        let Some((v, at)) = self.repeat.filter(|_| builder.edges().len() != self.lines) else { return Ok(()) };
        let vertex = shown(&builder.labels()[v as usize]);
        let cause = format!(
            "vertex {vertex} has a second list, so the file may hold several graphs; give one graph at a time, \
             with one line for each vertex"
        );
        Err(builder.fault(at, cause))
    }
}

/// A vertex and its neighbours on each line of the grid.
pub fn read_adjacency_list(builder: &mut Builder<'_>, mut grid: Grid<'_>, has_header: bool) -> Result<(), Error> {
    builder.mirrored = true;
    let first_line = content_lines(builder.text, &['#']).next().unwrap_or_default();
    if colons::fit(builder.text) != Fit::No || colons::is_list(first_line) {
        return colons::read(builder);
    }
    // An arrow joins two vertices, and separates no list. It may be a part of a label.
    if let Some((text, Separator::Mark(mark))) = grid.text()
        && ARROWS.contains(&mark.trim())
    {
        grid = Grid::of_text(text, Separator::Blanks);
    }
    let (mut row, mut heads) = (Row::default(), Heads::default());
    if has_header {
        grid.next_row(&mut row)?;
    }
    let has_arrow = |row: &Row<'_>| {
        let is_arrow = |word: &str| ARROWS.contains(&word) && word.ends_with(['>', '→']);
        row.cell(0).split(' ').any(is_arrow) || ARROWS.contains(&row.cell(1))
    };
    let (mut first_pass, mut last_pass) = (grid, grid);
    while first_pass.next_row(&mut row)? {
        if row.cell(0).is_empty() || row.attributes.is_some() || has_arrow(&row) {
            return Err(grid.fault(row.at, "expected a vertex, and then only its neighbours"));
        }
        heads.add(builder.vertex(Spelling::of(row.cell(0)))?, row.at);
    }
    while grid.next_row(&mut row)? {
        let u = builder.vertex(Spelling::of(row.cell(0)))?;
        for cell in row.cells[1..].iter().filter(|cell| !cell.is_empty()) {
            let v = builder.vertex(Spelling::of(cell))?;
            builder.edge(u, v)?;
        }
    }
    while last_pass.next_line(&mut row)? {
        if row.is_marked() && builder.find(Spelling::of(row.cell(0))).is_some() {
            let cause =
                format!("the line could be a comment or the list of {}; put the label in quotes", quoted(row.cell(0)));
            return Err(grid.fault(row.at, cause));
        }
    }
    heads.check(builder)
}

/// Refuses a map from the first `keys` vertices to their neighbours that could be a table, written column by column or
/// row by row: its lists are of one length, and none names a key.
pub fn refuse_table_as_map(builder: &Builder<'_>, keys: usize, at: usize) -> Result<(), Error> {
    let (labels, edges) = (builder.labels(), builder.edges());
    let mut lists = edges.chunk_by(|a, b| a.0 == b.0);
    let length = edges.len() / keys.max(1);
    if keys < 2 || length == 0 || edges.iter().any(|&(_, v)| (v as usize) < keys) {
        return Ok(());
    }
    let [first, second] = [0, 1].map(|v| shown(&labels[v]));
    let is_text = |v: usize| matches!(labels[v].spelling(), Spelling::Text(_));
    let has_columns = is_text(0) && (length >= keys || matches!(&*first, "\"from\"" | "\"source\""));
    let has_rows = is_text(keys) && length > 1 && labels.len() == keys + length;
    if (has_columns || has_rows) && lists.all(|list| list.len() == length) {
        let parts = if has_columns { "columns" } else { "rows" };
        let cause = format!(
            r#"{first} and {second} could be a table's {parts} or two vertices; write {{"edges": [["a", "b"], …]}}"#
        );
        return Err(builder.fault(at, cause));
    }
    Ok(())
}

fn degree(line: &str) -> Option<(&str, u64)> {
    let (name, degree) = line.rsplit_once([' ', '\t', ',', ';'])?;
    Some((name.trim_ascii(), natural(degree)?))
}

/// A line with a vertex and its degree, then one line for each neighbour, with the edge's attributes.
pub fn read_multiline_list(builder: &mut Builder<'_>) -> Result<(), Error> {
    let mut lines = content_lines(builder.text, &['#']);
    builder.mirrored = true;
    while let Some(head) = lines.next() {
        let (name, degree) = degree(head).ok_or_else(|| builder.expected("a vertex and its degree", head))?;
        let u = builder.vertex(Spelling::of(name))?;
        for _ in 0..degree {
            let line = lines.next().ok_or_else(|| {
                builder.fault_in(head, format!("the file ends before its {}", counted(degree, "neighbour")))
            })?;
            let (name, attributes) =
                line.split_at(line.find('{').filter(|_| line.ends_with('}')).unwrap_or(line.len()));
            let weight = if attributes.is_empty() { None } else { attribute(builder, attributes)? };
            let v = builder.vertex(Spelling::of(name.trim_end_matches([' ', '\t', ',', ';'])))?;
            builder.weighted_edge(u, v, weight, builder.at(line))?;
        }
    }
    Ok(())
}
