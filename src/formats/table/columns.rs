//! The options that name a table's columns: `columns` for the ends, and `weight`.

use super::rows::Row;
use super::sample::plain;
use crate::error::Error;
use crate::formats::number::natural;
use crate::formats::words::{listed, quoted};

/// How many columns a message lists. BioGRID's tables have 37.
const MAX_LISTED: usize = 40;

/// The two columns that hold the ends, each by its name or its number from 1.
#[derive(Clone, Debug)]
pub struct Columns([String; 2]);

impl Columns {
    /// Reads `subject,object` or `1,3`. A name that holds a comma stands in quotes, as in CSV.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut in_quotes = false;
        let parts = text.split(|letter| {
            in_quotes ^= letter == '"';
            letter == ',' && !in_quotes
        });
        let unquoted = |part: &str| match part.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(inside) => inside.replace("\"\"", "\""),
            None => part.to_owned(),
        };
        let names: Vec<String> = parts.take(3).map(|part| unquoted(part.trim())).collect();
        let why = match <[String; 2]>::try_from(names) {
            Ok(names) if names.iter().any(|name| natural(name) == Some(0)) => "columns are numbered from 1".into(),
            Ok(names) if names.iter().all(|name| !name.is_empty()) => return Ok(Self(names)),
            _ => format!("expected two names or numbers, as in subject,object or 1,3; found {}", quoted(text)),
        };
        Err(Error::input(format!("columns: {why}")))
    }

    /// Both, as they were given.
    pub fn names(&self) -> [&str; 2] {
        self.0.each_ref().map(String::as_str)
    }

    /// Whether a row has each name that was given, and so is the header.
    pub(super) fn are_named_in(&self, row: &Row<'_>) -> bool {
        let mut names = self.0.iter().filter(|name| natural(name).is_none()).peekable();
        names.peek().is_some() && names.all(|name| !called(name, &row.cells).is_empty())
    }

    /// Which columns these are, from 0. `data` is the first rows below the header.
    pub(super) fn find(&self, names: Option<&[String]>, data: &[Row<'_>]) -> Result<[usize; 2], Error> {
        let width = data.iter().map(|row| row.width).chain(names.map(<[String]>::len)).max().unwrap_or(0);
        let fault = |why: String| Error::input(format!("columns: {why}; {}", listing(names, data)));
        let find = |name: &String| match (natural(name), &called(name, names.unwrap_or_default())[..]) {
            (Some(number), _) if number <= width as u64 => Ok(number as usize - 1),
            // A header may be made of years or ids.
            (_, &[column]) => Ok(column),
            (Some(_), _) => Err(fault(format!("there is no column {}", quoted(name).replace('"', "")))),
            (None, []) => Err(fault(format!("no header names a column {}", quoted(name)))),
            (None, _) => Err(fault(format!("several columns are called {}, so give a number", quoted(name)))),
        };
        match [find(&self.0[0])?, find(&self.0[1])?] {
            [first, second] if first == second => Err(fault(format!("both ends are in column {}", first + 1))),
            ends => Ok(ends),
        }
    }
}

/// The columns with this name: to the letter, or else but for case, blanks and punctuation.
fn called(name: &str, names: &[impl AsRef<str>]) -> Vec<usize> {
    let such = |is_it: &dyn Fn(&str) -> bool| (0..names.len()).filter(|&at| is_it(names[at].as_ref())).collect();
    let (exact, bare): (Vec<usize>, _) = (such(&|other| other == name), plain(name));
    if exact.is_empty() && !bare.is_empty() { such(&|other| plain(other) == bare) } else { exact }
}

/// Each column's number with its name, or with its first cell where there is no header.
pub fn listing(names: Option<&[String]>, data: &[Row<'_>]) -> String {
    let width = names.map_or_else(|| data.iter().map(|row| row.cells.len()).max().unwrap_or(0), <[String]>::len);
    let first_cell = |column: usize| data.iter().map(|row| row.cell(column)).find(|cell| !cell.is_empty());
    let text = |column: usize| names.map_or_else(|| first_cell(column).unwrap_or_default(), |names| &names[column]);
    let items: Vec<String> = (0..width.min(MAX_LISTED)).map(|at| format!("{} {}", at + 1, quoted(text(at)))).collect();
    let verb = if names.is_some() { "are" } else { "start with" };
    format!("the columns {verb} {}{}", items.join(", "), if width > MAX_LISTED { ", …" } else { "" })
}

/// The column that the `weight` option names, if it names one.
pub fn of_weight(name: &str, names: Option<&[String]>) -> Option<usize> {
    match natural(name) {
        Some(number) => (number as usize).checked_sub(1),
        None => called(name, names?).first().copied(),
    }
}

/// The column of the weights. None if `name` must be a key of the attributes after each edge.
pub fn weight_column(
    name: &str,
    names: Option<&[String]>,
    is_comment: bool,
    data: &[Row<'_>],
    ends: [usize; 2],
) -> Result<Option<usize>, Error> {
    let fault = |why: String| Err(Error::input(format!("weight: {why}")));
    match (of_weight(name, names), names) {
        (None, _) if natural(name).is_some() => fault("columns are numbered from 1".into()),
        (Some(column), _) if ends.contains(&column) => {
            fault(format!("column {} holds the ends of the edges", column + 1))
        }
        (Some(column), _) => Ok(Some(column)),
        _ if data.is_empty() || data.iter().any(|row| row.attributes.is_some()) => Ok(None),
        // What networkx calls a weighted edge list.
        _ if (names.is_none() || is_comment)
            && name.eq_ignore_ascii_case("weight")
            && !ends.contains(&2)
            && data.iter().all(|row| row.cells.len() <= 3) =>
        {
            Ok(Some(2))
        }
        (_, None) => fault(format!("the table has no header, so no column {}; give its number, from 1", quoted(name))),
        (_, Some(names)) => {
            fault(format!("there is no column {}, only {}", quoted(name), listed(names.iter().map(|n| quoted(n)))))
        }
    }
}
