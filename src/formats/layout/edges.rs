//! The layout of a table with an edge in each row.

use super::cells::{ends_around_kind, is_missing, is_number, plain};
use super::column::{Column, Content};
use super::columns::{self, listing};
use super::counts::Counts;
use super::ends::{Doubt, Table};
use super::header::Header;
use super::headings::{self, MAX_HEADINGS, Role, is_relation};
use super::sample::{Rows, is_wide};
use super::{Choices, sides};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::grid::{Row, Separator};
use crate::formats::number::natural;
use crate::formats::words::quoted;

#[derive(Debug)]
pub struct Edges {
    pub header: Header,
    pub counts: Option<Counts>,
    /// The same column twice, where one cell holds both ends.
    pub ends: [usize; 2],
    /// Whether each end is written as `2.0` where the other is `2`, as pandas does to a column with gaps.
    pub are_floats: [bool; 2],
    pub weight: Option<usize>,
    /// The column that says whether each edge is directed: Gephi's `Type`, or an arrow.
    pub direction: Option<usize>,
    /// How many cells a row has at least, unless it is a lone vertex, and at most.
    pub widths: [usize; 2],
    /// The names of the two kinds of vertex, if the ends are different kinds.
    pub sides: Option<[String; 2]>,
}

/// Whether each row is a vertex, a kind of edge, and any number of neighbours.
pub fn is_sif(data: &[Row<'_>], is_named_so: bool) -> bool {
    let rows: Vec<Row<'_>> = data.iter().filter(|row| is_wide(row)).cloned().collect();
    let [sources, kinds, targets] = [0, 1, 2].map(|column| Column::of(&rows, column));
    let is_label = |cell: &str| !kinds.labels.contains(cell) && is_number(cell) != sources.is_words();
    let is_sound = |row: &Row<'_>| row.cells.len() > 2 && is_label(row.cell(0)) && row.texts().skip(2).all(is_label);
    let is_ragged = rows.iter().any(|row| row.cells.len() != rows[0].cells.len());
    let has_relations = kinds.labels.iter().all(|kind| is_relation(kind));
    kinds.is_words()
        && rows.iter().all(is_sound)
        && (is_named_so
            || (is_ragged && (has_relations || (sources.shares_with(&targets) && kinds.labels.len() < rows.len()))))
}

/// `table` is at the first row of data, and `data` is the first few of those.
pub fn find(
    table: Rows<'_>,
    data: &[Row<'_>],
    header: Header,
    counts: Option<Counts>,
    choices: &Choices<'_>,
) -> Result<Edges, Error> {
    let mut data: Vec<Row<'_>> = data.iter().filter(|row| is_wide(row)).cloned().collect();
    if data.is_empty() {
        // A list of the vertices comes first.
        data = table.spread();
    }
    let names = header.names.as_deref();
    // Where there is no header but a comment, `weight=weight` means the third column.
    let is_headed = |name: &str| !header.is_comment || columns::of_weight(name, names.unwrap_or_default()).is_some();
    let weight = choices.weight.map(|name| columns::weight_column(name, names.filter(|_| is_headed(name)), &data));
    let weight = weight.transpose()?.flatten();
    let widths = widths(&header, &data, choices);
    let is_stated = choices.is_literal() || choices.konect.is_some() || counts.is_some();
    let ends = match &choices.columns {
        Some(columns) => columns.find(names, &data)?,
        // The reader will refuse the uneven row, which says more than a doubt about the columns.
        None if names.is_none() && data.iter().any(|row| !fits(row, widths)) => [0, 1],
        None => choose_ends(table, &data, names, weight, is_stated, choices)?,
    };
    if let Some(column) = weight.filter(|column| ends.contains(column)) {
        return Err(columns::weight_in_ends(column));
    }
    let is_float = |row: &Row<'_>, column: usize| row.cell(column).strip_suffix(".0").and_then(natural).is_some();
    let is_floats = |own: usize, other: usize| {
        let full = || data.iter().filter(|row| !is_missing(row.cell(own)) && !is_missing(row.cell(other)));
        !choices.is_literal()
            && full().next().is_some()
            && full().all(|row| is_float(row, own) && natural(row.cell(other)).is_some())
    };
    let arrows = Some(1).filter(|&column| Content::of(&data, column) == Content::Arrows);
    let direction = arrows.or_else(|| names?.iter().position(|name| name.eq_ignore_ascii_case("type")));
    let sides = sides::find(table, names, &data, ends, choices)?;
    let are_floats = [is_floats(ends[0], ends[1]), is_floats(ends[1], ends[0])];
    Ok(Edges { header, counts, ends, are_floats, weight, direction, widths, sides })
}

/// Under a header a row may stop early. With none, the rows are as wide as the first, but may lack a last number that
/// cannot be a label.
fn widths(header: &Header, data: &[Row<'_>], choices: &Choices<'_>) -> [usize; 2] {
    let widest = data.iter().map(|row| row.cells.len()).max().unwrap_or(2);
    match &header.names {
        _ if choices.is_literal() || choices.konect.is_some() => [2, usize::MAX],
        Some(names) if !header.is_comment => [2, names.len()],
        _ if choices.columns.is_some() => [2, usize::MAX],
        _ => {
            let is_value = |column: usize| match Content::of(data, column) {
                Content::Words => false,
                Content::Integers => !data.iter().any(|row| row.texts().take(2).any(is_number)),
                _ => true,
            };
            match data.first() {
                _ if (2..widest.min(MAX_HEADINGS)).all(is_value) => {
                    [2, widest.max(2 + usize::from(Content::of(data, 0) == Content::Words))]
                }
                Some(first) => [first.width.min(widest); 2],
                None => [2; 2],
            }
        }
    }
}

fn fits(row: &Row<'_>, [least, most]: [usize; 2]) -> bool {
    row.cells.len() <= most && (row.width >= least || row.cells.len() == 1)
}

fn choose_ends(
    table: Rows<'_>,
    data: &[Row<'_>],
    names: Option<&[String]>,
    weight: Option<usize>,
    is_stated: bool,
    choices: &Choices<'_>,
) -> Result<[usize; 2], Error> {
    let width = data.iter().map(|row| row.cells.len()).chain(names.map(<[String]>::len)).max().unwrap_or(0);
    let is_named = |column: usize| names.is_some_and(|names| names.get(column).is_some_and(|name| !name.is_empty()));
    let is_used = |&column: &usize| {
        (is_named(column) || data.iter().any(|row| !row.cell(column).is_empty()))
            && Content::of(data, column) != Content::Arrows
    };
    let used: Vec<usize> = (0..width.min(MAX_HEADINGS)).filter(is_used).collect();
    let first_two = if let [first, second, ..] = used[..] { [first, second] } else { [0, 1] };
    let doubt = if let Some(ends) = names.and_then(headings::known_ends) {
        match rival_of_known(names.unwrap_or_default(), data, ends) {
            Some(rival) => Doubt::Rivals(rival),
            None => return Ok(ends),
        }
    } else if let Some(column) = cytoscape_column(names, data) {
        return Ok([column; 2]);
    } else if (is_stated && names.is_none()) || data.is_empty() {
        return Ok(first_two);
    } else if used.len() <= 2 {
        if choices.is_literal() || !lists_vertices(names, data, first_two) {
            return Ok(first_two);
        }
        Doubt::Values
    } else {
        let rows = table.spread();
        let by_blanks = table.grid.separator() == Some(Separator::Blanks);
        match (Table { names, rows: &rows, weight, is_two_mode: choices.two_mode == Some(true), by_blanks }).ends() {
            Ok(ends) => return Ok(ends),
            Err(doubt) => doubt,
        }
    };
    Err(Error::input(refusal(doubt, first_two, &listing(names, data))))
}

/// Well-known names are in doubt if a second table beside the first has them too. So is a `source` after its `target`
/// that shares no label with it, which may only say where the row comes from.
fn rival_of_known(names: &[String], data: &[Row<'_>], ends: [usize; 2]) -> Option<[usize; 2]> {
    if ends.iter().all(|&end| names[end + 1..].contains(&names[end])) {
        return Some(ends);
    }
    let [first, second] = ends.map(|end| Column::of(data, end));
    let may_be_end =
        |&column: &usize| Content::of(data, column) == Content::Words && headings::role(&names[column]).is_none();
    let earlier = (0..ends[1]).find(may_be_end)?;
    (ends[0] > ends[1] && !first.shares_with(&second)).then_some([earlier, ends[1]])
}

/// Whether two columns are vertices with a value or a name for each.
fn lists_vertices(names: Option<&[String]>, data: &[Row<'_>], columns: [usize; 2]) -> bool {
    let contents = columns.map(|column| Content::of(data, column));
    // Doses such as 0.5 may be vertices beside a control, and so may numbers such as 1.2 that stand at either end.
    let [left, right] = columns.map(|column| Column::of(data, column));
    let shared = left.labels.intersection(&right.labels).count();
    let are_labels = shared > 0 && (contents.contains(&Content::Words) || 2 * shared >= left.labels.len());
    // scipy prints the entries of a matrix as `(0, 1)  1`.
    let are_entries =
        contents[1] != Content::Words && left.labels.iter().all(|cell| cell.starts_with('(') && cell.contains(','));
    let is_values = are_entries || (contents.contains(&Content::Fractions) && !are_labels);
    let Some([Some(first), Some(second)]) = names.map(|names| columns.map(|column| names.get(column))) else {
        return is_values;
    };
    let is_measured = headings::role(second) == Some(Role::Value) && contents[1] != Content::Words;
    let are_twins = headings::twins(&[first, second]).iter().any(|twins| twins.are_telling);
    !are_twins && (is_values || is_measured || headings::describe_vertices([first, second]))
}

/// Cytoscape's edge tables name an edge `A (interacts with) B`, and have no columns for its ends.
fn cytoscape_column(names: Option<&[String]>, data: &[Row<'_>]) -> Option<usize> {
    let column = names?.iter().position(|name| ["name", "sharedname"].contains(&plain(name).as_str()))?;
    let has_kinds = names?.iter().any(|name| plain(name).ends_with("interaction") || name == "SUID");
    let first = data.first()?;
    (has_kinds && ends_around_kind(first.cell(column), first.texts()).is_some()).then_some(column)
}

fn refusal(doubt: Doubt, first_two: [usize; 2], listing: &str) -> Diagnostic {
    let (why, example) = match doubt {
        Doubt::Values => ("fewer than two hold labels".into(), first_two),
        Doubt::Rivals(pair) => ("more than two could".into(), pair),
        Doubt::Neighbours(pair, column) => (format!("column {} holds their labels too", column + 1), pair),
    };
    let cause = format!("cannot tell which two columns hold the ends of the edges: {why}; {listing}");
    let [u, v] = example.map(|column| column + 1);
    let refusal = Diagnostic::new("ambiguous_columns", cause).give(
        format!("if they are {u} and {v}"),
        "columns",
        format!("{u},{v}"),
    );
    match doubt {
        Doubt::Neighbours(..) => refusal.give("if each row lists a vertex and its neighbours", "format", "adjlist"),
        _ => refusal.give("for a matrix of people by events", "format", "two-mode"),
    }
}

impl Edges {
    /// Whether a row has as many cells as it may.
    pub fn fits(&self, row: &Row<'_>) -> bool {
        fits(row, self.widths)
    }

    /// A column as messages name it.
    pub fn column_name(&self, column: usize) -> String {
        match self.heading(column) {
            Some(name) => format!("column {} {}", column + 1, quoted(name)),
            None => format!("column {}", column + 1),
        }
    }

    pub fn heading(&self, column: usize) -> Option<&str> {
        self.header.names.as_ref()?.get(column).map(String::as_str).filter(|name| !name.is_empty())
    }
}
