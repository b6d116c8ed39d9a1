//! GDF, of GUESS and Gephi: a table of vertices below `nodedef>` and one of edges below `edgedef>`.

use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::grid::{Grid, Row, Separator};
use crate::formats::limits::MAX_COLUMNS;
use crate::formats::words::{after, content_lines, counted};
use crate::graph::Spelling;

/// The types that may follow a column's name.
const TYPES: &[&str] = &[
    "varchar", "char", "text", "string", "boolean", "bool", "double", "float", "real", "int", "integer", "tinyint",
    "bigint", "long",
];

/// A column that matters: its place, and what an empty cell stands for.
#[derive(Clone, Copy)]
struct Column<'t> {
    place: usize,
    default: &'t str,
}

/// What a `nodedef>` or `edgedef>` line says.
struct Table<'t> {
    holder: Holder,
    width: usize,
    /// The places of a vertex's id, twice, or of an edge's ends.
    keys: [usize; 2],
    label: Option<Column<'t>>,
    directed: Option<Column<'t>>,
    weight: Option<Column<'t>>,
}

/// Whose table a line starts, and the definitions of its columns.
fn heading(line: &str) -> Option<(Holder, &str)> {
    let (holder, rest) = after(line, "nodedef")
        .map(|rest| (Holder::Vertex, rest))
        .or_else(|| Some((Holder::Edge, after(line, "edgedef")?)))?;
    Some((holder, rest.trim_ascii_start().strip_prefix('>')?))
}

pub fn recognises(start: &str) -> bool {
    content_lines(start, &['#']).next().and_then(heading).is_some()
}

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
    let (mut table, mut row): (Option<Table<'_>>, _) = (None, Row::default());
    // Below a heading, `#` starts no comment: it may start a hashtag.
    for line in content_lines(builder.text, &[]).skip_while(|line| line.starts_with('#')) {
        if let Some((holder, definitions)) = heading(line) {
            if table.is_some_and(|table| holder == Holder::Vertex || table.holder == holder) {
                return Err(
                    builder.fault_in(line, "GDF has one `nodedef>` and then one `edgedef>`; give one graph at a time")
                );
            }
            table = Some(Table::define(builder, holder, definitions)?);
            continue;
        }
        let table = table.as_ref().ok_or_else(|| builder.fault_in(line, "a GDF file starts with `nodedef>`"))?;
        Grid::split_record(builder.text, line, Separator::Mark(","), &mut row)?;
        table.add(builder, &row)?;
    }
    table.map(drop).ok_or_else(|| builder.fault(0, "a GDF file starts with `nodedef>`"))
}

impl<'t> Table<'t> {
    fn define(builder: &mut Builder<'_>, holder: Holder, definitions: &'t str) -> Result<Self, Error> {
        let mut table = Self { holder, width: 0, keys: [0, 1], label: None, directed: None, weight: None };
        let mut quote = None;
        let is_separator = |letter: char| {
            if matches!(letter, '\'' | '"') && quote.is_none_or(|open| open == letter) {
                quote = quote.xor(Some(letter));
            }
            letter == ',' && quote.is_none()
        };
        let columns: Vec<(&str, &str)> = definitions.split(is_separator).take(MAX_COLUMNS).map(definition).collect();
        let key_names = if holder == Holder::Vertex { ["name"; 2] } else { ["node1", "node2"] };
        let named_keys = key_names.map(|key| columns.iter().position(|(name, _)| name.eq_ignore_ascii_case(key)));
        table.width = columns.len();
        table.keys = match (named_keys, holder) {
            // Some writers put an `id` first, and mean `name` as a label.
            (_, Holder::Vertex) if columns[0].0.eq_ignore_ascii_case("id") => [0, 0],
            ([Some(u), Some(v)], _) => [u, v],
            (_, Holder::Vertex) => [0, 0],
            ([None, None], Holder::Edge) if columns.len() > 1 => [0, 1],
            _ => return Err(builder.fault_in(definitions, "`edgedef>` needs the columns node1 and node2")),
        };
        for (place, (name, default)) in columns.into_iter().enumerate() {
            let column = Some(Column { place, default });
            match holder {
                _ if table.keys.contains(&place) || name.is_empty() => {}
                Holder::Vertex if name.eq_ignore_ascii_case("label") => table.label = column,
                Holder::Edge if name.eq_ignore_ascii_case("directed") => table.directed = column,
                _ if builder.is_weight(holder, name) => table.weight = column,
                _ => {}
            }
        }
        Ok(table)
    }

    fn add(&self, builder: &mut Builder<'_>, row: &Row<'_>) -> Result<(), Error> {
        let at = row.at;
        if row.texts().skip(self.width).any(|cell| !cell.is_empty()) {
            let columns = counted(self.width, "column");
            let cause = format!("the row has more than its table's {columns}; put a cell with a comma in quotes");
            return Err(builder.fault(at, cause));
        }
        let cell = |place: usize| Some(row.cell(place)).filter(|cell| !cell.is_empty());
        let value = |column: Option<Column<'t>>| {
            column.map(|column| cell(column.place).unwrap_or(column.default)).filter(|value| !value.is_empty())
        };
        let [Some(first), Some(second)] = self.keys.map(|place| cell(place).map(Spelling::of)) else {
            let lack = if self.holder == Holder::Edge { "the edge lacks an end" } else { "the vertex lacks its name" };
            return Err(builder.fault(at, lack));
        };
        if self.holder == Holder::Edge {
            let (u, v) = (builder.end(first, at)?, builder.end(second, at)?);
            builder.directed += usize::from(value(self.directed).is_some_and(|flag| flag.eq_ignore_ascii_case("true")));
            return builder.weighted_edge(u, v, value(self.weight), at);
        }
        let v = builder.declare(first, at)?;
        builder.name(v, value(self.label).unwrap_or_default());
        value(self.weight).map_or(Ok(()), |weight| builder.weigh(v, v, weight, at))
    }
}

/// The name and the default in a definition such as `weight DOUBLE default 1`.
fn definition(text: &str) -> (&str, &str) {
    fn bare(text: &str) -> &str {
        text.trim_ascii().trim_matches(['\'', '"'])
    }
    let (typed, default) = match text.to_ascii_lowercase().find(" default ") {
        Some(at) => (text[..at].trim_ascii(), &text[at + " default ".len()..]),
        None => (text.trim_ascii(), ""),
    };
    let is_type =
        |word: &str| TYPES.iter().any(|kind| kind.eq_ignore_ascii_case(word.split('(').next().unwrap_or(word)));
    let name = typed.rsplit_once([' ', '\t']).filter(|(_, last)| is_type(last)).map_or(typed, |(name, _)| name);
    (bare(name), bare(default))
}
