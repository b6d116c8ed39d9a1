//! The options that name a table's columns: `columns` for the ends, and `weight`.

use super::cells::plain;
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::formats::grid::{Grid, Row, Separator};
use crate::formats::number::natural;
use crate::formats::words::{listed, quoted};

/// How many columns a message lists. BioGRID's tables have 37.
const MAX_LISTED: usize = 40;

/// The two columns that hold the ends, each by its name or its number from 1.
#[derive(Clone, Debug)]
pub struct Columns([String; 2]);

fn fault(option: &str, cause: impl Into<Diagnostic>) -> Error {
    Error::input(cause.into().at(Place::option(option)))
}

impl Columns {
    /// Reads `subject,object` or `1,3`. A name that holds a comma stands in quotes, as in CSV.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut row = Row::default();
        let is_split = Grid::of_text(text, Separator::Mark(",")).next_line(&mut row).is_ok();
        let names = [0, 1].map(|side| row.cell(side).to_owned());
        if !is_split || row.width != 2 || row.filled() != 2 {
            return Err(fault(
                "columns",
                format!("expected two names or numbers, as in subject,object or 1,3; found {}", quoted(text)),
            ));
        } else if names.iter().any(|name| natural(name) == Some(0)) {
            return Err(fault("columns", "columns are numbered from 1"));
        }
        Ok(Self(names))
    }

    /// Both, as they were given.
    pub fn names(&self) -> [&str; 2] {
        self.0.each_ref().map(String::as_str)
    }

    /// Whether a row has each name that was given, and so is the header.
    pub(super) fn are_named_in(&self, row: &Row<'_>) -> bool {
        let cells: Vec<&str> = row.texts().collect();
        let mut names = self.0.iter().filter(|name| natural(name).is_none()).peekable();
        names.peek().is_some() && names.all(|name| !called(name, &cells).is_empty())
    }

    /// Which columns these are, from 0. `data` is the first rows below the header.
    pub(super) fn find(&self, names: Option<&[String]>, data: &[Row<'_>]) -> Result<[usize; 2], Error> {
        let width = data.iter().map(|row| row.width).chain(names.map(<[String]>::len)).max().unwrap_or(0);
        let fault = |why: String| fault("columns", format!("{why}; {}", listing(names, data)));
        let find = |name: &String| match (natural(name), &called(name, names.unwrap_or_default())[..]) {
            (Some(number), _) if number <= width as u64 => Ok(number as usize - 1),
            // A header may be made of years or ids.
            (_, &[column]) => Ok(column),
            (Some(number), _) => Err(fault(format!("there is no column {number}"))),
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
pub fn of_weight(name: &str, names: &[impl AsRef<str>]) -> Option<usize> {
    match natural(name) {
        Some(number) => (number as usize).checked_sub(1),
        None => called(name, names).first().copied(),
    }
}

/// The column of the weights. None if `name` must be a key of the attributes after each edge.
pub fn weight_column(name: &str, names: Option<&[String]>, data: &[Row<'_>]) -> Result<Option<usize>, Error> {
    let why = match (of_weight(name, names.unwrap_or_default()), names) {
        (Some(column), _) => return Ok(Some(column)),
        _ if natural(name).is_some() => "columns are numbered from 1".into(),
        _ if data.is_empty() || data.iter().any(|row| row.attributes.is_some()) => return Ok(None),
        // What networkx calls a weighted edge list.
        (_, None) if name.eq_ignore_ascii_case("weight") && data.iter().all(|row| row.cells.len() <= 3) => {
            return Ok(Some(2));
        }
        (_, None) => format!("the table has no header, so no column {}; give its number, from 1", quoted(name)),
        (_, Some(names)) => {
            format!("there is no column {}, only {}", quoted(name), listed(names.iter().map(|name| quoted(name))))
        }
    };
    Err(fault("weight", why))
}

pub fn weight_in_ends(column: usize) -> Error {
    fault("weight", format!("column {} holds the ends of the edges", column + 1))
}
