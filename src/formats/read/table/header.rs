//! Finds an edge table's header, and the columns that hold the ends and the weights.

use super::rows::Row;
use super::sample::{Sample, is_numeric, plain};
use crate::error::Error;
use crate::formats::read::draft::Draft;
use crate::formats::read::number::{natural, real};
use crate::formats::read::words::{counted, listed, quoted};

/// Names of the two end columns, which may go on with one of [`NOUNS`].
const ENDS: [(&str, &str); 10] = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("source", "destination"),
    ("origin", "destination"),
    ("sender", "receiver"),
    ("ego", "alter"),
    ("parent", "child"),
];
const NOUNS: [&str; 8] = ["", "id", "node", "nodeid", "vertex", "name", "label", "nodename"];

/// Words that name both end columns, once with 1 or A and once with 2 or B. Not any word will do: BRCA1 is a gene.
const STEMS: [&str; 22] = [
    "v",
    "var",
    "id",
    "node",
    "vertex",
    "name",
    "item",
    "group",
    "level",
    "treatment",
    "variety",
    "sample",
    "gene",
    "protein",
    "species",
    "person",
    "user",
    "actor",
    "author",
    "character",
    "word",
    "team",
];

/// Names of columns that are not ends.
const OTHERS: [&str; 9] = ["", "id", "index", "unnamed0", "weight", "value", "count", "type", "interaction"];

/// Where an edge table's parts are.
#[derive(Debug)]
pub struct Layout {
    /// Where the first row of data starts.
    pub start: usize,
    /// The header's cells, if there is one.
    pub names: Option<Vec<String>>,
    pub ends: [usize; 2],
    pub weight: Option<usize>,
    /// A column that only holds the `--` or `->` between the ends.
    pub arrow: Option<usize>,
    /// The column in which Gephi says whether each edge is directed.
    kind: Option<usize>,
    /// Nothing but a guess says that the first row is data.
    pub header_in_doubt: bool,
}

impl Layout {
    /// Whether a row repeats the header, as in files that were joined end to end.
    pub fn is_header(&self, row: &Row<'_>) -> bool {
        self.names
            .as_ref()
            .is_some_and(|names| self.ends.iter().all(|&end| names.get(end).is_some_and(|name| name == row.cell(end))))
    }

    pub fn is_directed(&self, row: &Row<'_>) -> bool {
        self.arrow.is_some_and(|column| ["->", "→"].contains(&row.cell(column)))
            || self.kind.is_some_and(|column| row.cell(column).eq_ignore_ascii_case("directed"))
    }
}

pub fn layout(draft: &mut Draft<'_>, sample: &Sample<'_>, header: Option<bool>) -> Result<Layout, Error> {
    let (rows, first) = (&sample.rows, sample.first_wide());
    let known = known_header(sample).filter(|_| header != Some(false));
    let weight = draft.wanted().map(|(name, _)| name);
    let header_row = match (known, header) {
        (Some((row, _)), _) => Some(row),
        (None, Some(given)) => given.then_some(first),
        (None, None) => looks_like_header(&rows[first], &rows[first + 1..], weight).then(|| {
            let (place, names) =
                (draft.place(rows[first].at), listed(rows[first].cells.iter().map(|cell| quoted(cell))));
            draft.warn(format!("took {place} ({names}) as a header; if it is an edge, give header=false"));
            first
        }),
    };
    // Without a header, lone words above a table of numbers are titles too.
    let is_title =
        |row: &Row<'_>| real(row.cell(0)).is_none() && is_numeric(&rows[first..], 0) && is_numeric(&rows[first..], 1);
    let titles = header_row.unwrap_or(if header.is_none() && rows[..first].iter().all(is_title) { first } else { 0 });
    if titles > 0 {
        draft.warn(format!("skipped {} above the table", counted(titles, "title row")));
    }
    let data_row = header_row.map_or(titles, |row| row + 1);
    let data = &rows[data_row..];
    let shift = header_row.map_or(0, |row| usize::from(has_row_names(&rows[row], data)));
    let names: Option<Vec<String>> = header_row.map(|row| {
        let cells = (0..rows[row].width).map(|column| rows[row].cell(column).to_owned());
        std::iter::repeat_n(String::new(), shift).chain(cells).collect()
    });
    let is_arrow = |row: &Row<'_>| {
        row.cells.len() == 1 || (row.cells.len() > 2 && ["--", "->", "-", "<->", "–", "→"].contains(&row.cell(1)))
    };
    let arrow = (names.is_none() && rows[first].cells.len() > 2 && data.iter().all(is_arrow)).then_some(1);
    let ends = match known {
        Some((_, ends)) => ends.map(|column| column + shift),
        None if arrow.is_some() => [0, 2],
        None => first_two_columns(names.as_deref(), data),
    };
    let weight = weight.map(|name| weight_column(name, names.as_deref(), data, ends)).transpose()?.flatten();
    let header_in_doubt = header.is_none() && names.is_none();
    let kind = names.iter().flatten().position(|name| name.eq_ignore_ascii_case("type"));
    Ok(Layout { start: sample.start_of(data_row), names, ends, weight, arrow, kind, header_in_doubt })
}

/// The row that names the end columns in a well-known way, and those columns.
pub fn known_header(sample: &Sample<'_>) -> Option<(usize, [usize; 2])> {
    let mut wide_rows = sample.rows.iter().enumerate().filter(|(_, row)| row.filled() > 1).take(4);
    wide_rows.find_map(|(index, row)| {
        let names: Vec<String> = row.cells.iter().take(256).map(|cell| plain(cell)).collect();
        let is_first = index == sample.first_wide();
        let ends = named_ends(&names).or_else(|| numbered_ends(&names, &sample.rows[index..]).filter(|_| is_first))?;
        // A graph may have vertices called "from" and "to".
        let is_label = |name: &str| {
            let others = sample.rows.iter().filter(|other| other.cells != row.cells);
            others.flat_map(|other| ends.map(|column| other.cell(column))).any(|cell| cell == name)
        };
        let labels = ends.iter().filter(|&&column| is_label(row.cell(column))).count();
        (labels == 0 || (is_first && labels == 1 && named_ends(&names).is_some())).then_some((index, ends))
    })
}

fn named_ends(names: &[String]) -> Option<[usize; 2]> {
    let find = |start: &str, noun: &str| names.iter().position(|name| name.strip_prefix(start) == Some(noun));
    NOUNS.iter().find_map(|noun| ENDS.iter().find_map(|(from, to)| Some([find(from, noun)?, find(to, noun)?])))
}

/// Columns such as `node_1` and `node_2`, or `GeneA` and `GeneB`, unless the labels below are of that kind too.
fn numbered_ends(names: &[String], rows: &[Row<'_>]) -> Option<[usize; 2]> {
    let (header, data) = rows.split_first()?;
    names.iter().enumerate().find_map(|(first, name)| {
        let (stem, twin) =
            name.strip_suffix('1').map(|stem| (stem, "2")).or(name.strip_suffix('a').map(|stem| (stem, "b")))?;
        let second = names.iter().position(|name| name.strip_prefix(stem) == Some(twin))?;
        let start = header.cell(first).trim_end_matches(['1', 'a', 'A']);
        let is_numbered =
            |cell: &str| cell.strip_prefix(start).is_some_and(|rest| rest.len() == 1 || natural(rest).is_some());
        let is_alike = |row: &Row<'_>| is_numbered(row.cell(first)) || is_numbered(row.cell(second));
        (STEMS.contains(&stem) && !data.is_empty() && !data.iter().any(is_alike)).then_some([first, second])
    })
}

/// Whether a row is unlike those below it in the way of a header.
fn looks_like_header(row: &Row<'_>, data: &[Row<'_>], weight: Option<&str>) -> bool {
    let is_name = |column: usize| !row.cell(column).is_empty() && real(row.cell(column)).is_none();
    let heads_numbers = |column: usize| is_name(column) && is_numeric(data, column);
    let recurs =
        |column: usize| data.iter().any(|other| other.cell(0) == row.cell(column) || other.cell(1) == row.cell(column));
    let names_weight = weight.is_some_and(|name| {
        natural(name).is_none() && row.cells.iter().skip(2).any(|cell| cell.eq_ignore_ascii_case(name))
    });
    let heads_index = row.cell(0).is_empty() && row.filled() > 1 && is_numeric(data, 0);
    let heads_ends = (heads_numbers(0) && heads_numbers(1))
        || ((heads_numbers(0) || heads_numbers(1)) && data.len() > 2 && (0..row.cells.len()).all(is_name));
    let is_u_v = !data.is_empty() && row.cell(0).eq_ignore_ascii_case("u") && row.cell(1).eq_ignore_ascii_case("v");
    let heads_values =
        (2..row.cells.len().min(256)).any(|column| heads_numbers(column) && !is_missing(row.cell(column)));
    names_weight
        || heads_index
        || (is_name(0) && is_name(1) && !recurs(0) && !recurs(1) && (is_u_v || heads_values || heads_ends))
}

fn is_missing(cell: &str) -> bool {
    ["na", "nan", "null", "none", "inf", ""].contains(&plain(cell).as_str())
}

/// R's write.table numbers the rows, and gives that column no name.
fn has_row_names(header: &Row<'_>, data: &[Row<'_>]) -> bool {
    let is_numbered =
        |(row, number): (&Row<'_>, u64)| row.width == header.width + 1 && natural(row.cell(0)) == Some(number);
    !data.is_empty() && data.iter().zip(1..).all(is_numbered)
}

fn first_two_columns(names: Option<&[String]>, data: &[Row<'_>]) -> [usize; 2] {
    let width = data.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let used = (0..width).filter(|&column| data.iter().any(|row| !row.cell(column).is_empty()));
    let is_other = |column: usize| {
        names.and_then(|names| names.get(column)).is_some_and(|name| OTHERS.contains(&plain(name).as_str()))
    };
    let first_two = |mut columns: Box<dyn Iterator<Item = usize> + '_>| Some([columns.next()?, columns.next()?]);
    let named = names.and_then(|names| first_two(Box::new((0..names.len()).filter(|&column| !is_other(column)))));
    named.or_else(|| first_two(Box::new(used)).filter(|_| names.is_none())).unwrap_or([0, 1])
}

/// The column that the `weight` option names. None if it must be a key of the attributes after each edge.
fn weight_column(
    name: &str,
    names: Option<&[String]>,
    data: &[Row<'_>],
    ends: [usize; 2],
) -> Result<Option<usize>, Error> {
    let columns = names.unwrap_or_default();
    let alike = || columns.iter().position(|column| plain(column) == plain(name) && natural(name).is_none());
    let by_name = columns.iter().position(|column| column == name && natural(name).is_none()).or_else(alike);
    let fault = |why: String| Err(Error::Input(format!("weight: {why}")));
    match by_name.or(natural(name).map(|number| (number as usize).wrapping_sub(1))) {
        Some(usize::MAX) => fault("columns are numbered from 1".into()),
        Some(column) if ends.contains(&column) => fault(format!("column {} holds the ends of the edges", column + 1)),
        Some(column) => Ok(Some(column)),
        None if data.is_empty() || data.iter().any(|row| row.attributes.is_some()) => Ok(None),
        // What networkx calls a weighted edge list.
        None if names.is_none()
            && name.eq_ignore_ascii_case("weight")
            && ends == [0, 1]
            && data.iter().all(|row| row.cells.len() <= 3) =>
        {
            Ok(Some(2))
        }
        None if names.is_none() => {
            fault(format!("the table has no header, so no column {}; give its number, from 1", quoted(name)))
        }
        None => fault(format!(
            "there is no column {}, only {}",
            quoted(name),
            listed(columns.iter().map(|name| quoted(name)))
        )),
    }
}
