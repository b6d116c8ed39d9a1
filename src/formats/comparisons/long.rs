//! Long tables: a row for each pair, with the two names in one cell or in two.

use std::collections::HashSet;

use super::Question;
use super::cells::Row;
use super::columns::{PColumns, Table, named};
use super::found::{Comparison, Found};
use super::headings::{Heading, are_twins, factor_columns, key};
use super::names::{self, Cut, JOINERS};
use super::value::{PValue, is_missing, number};
use crate::formats::words::{listed, quoted};

/// Names are looked for in this many columns that have no heading of a statistic.
const MAX_NAME_COLUMNS: usize = 8;

/// Where the names may be.
#[derive(Clone, Copy, Debug)]
pub enum Names {
    /// Both in one cell, with one of these between them.
    Joined(usize, &'static [&'static str]),
    Apart(usize, usize),
    /// From this column on, each name takes so many columns.
    Factors(usize, usize),
}

impl Names {
    pub fn joined(column: usize) -> impl Iterator<Item = Self> {
        JOINERS.into_iter().map(move |joiners| Self::Joined(column, joiners))
    }
}

/// A table whose p-values have been found.
pub struct Long<'a> {
    table: &'a Table,
    p: PColumns,
    /// The rows of each paragraph that holds a p-value, and whether the row itself does.
    rows: Vec<(&'a Row, bool)>,
}

impl<'a> Long<'a> {
    pub fn new(table: &'a Table, p_column: Option<&str>) -> Option<Self> {
        let p = table.p_columns(p_column)?;
        let with_p = |row: &'a Row| (row, PValue::parse(row.cell(p.chosen)).is_some());
        let paragraphs = table.rows.split(Row::is_blank).map(|rows| rows.iter().map(with_p).collect::<Vec<_>>());
        let rows: Vec<_> = paragraphs.filter(|rows| rows.iter().any(|&(_, has_p)| has_p)).flatten().collect();
        // Data above every p-value would be left out, and a note below could pass for the table.
        let first_data = table.rows.iter().find(|row| {
            row.cells.iter().flat_map(|cell| cell.split(' ')).any(|word| word.contains('.') && number(word).is_some())
        });
        let starts_in_time = first_data.is_none_or(|data| rows.first().is_some_and(|(row, _)| row.at <= data.at));
        (!rows.is_empty() && starts_in_time).then_some(Self { table, p, rows })
    }

    /// Reads the table with the names where they fit best.
    pub fn read(&self, question: Question<'_>) -> Option<Found> {
        let header = &self.table.header;
        match question.columns {
            Some([first, second]) => self.read_with([Names::Apart(named(header, first)?, named(header, second)?)]),
            None => self.read_with(self.places_for_names()),
        }
    }

    pub fn read_with(&self, places: impl IntoIterator<Item = Names>) -> Option<Found> {
        Found::best(places.into_iter().filter_map(|names| self.cuts(names)).map(|cuts| self.compare(cuts)))
    }

    fn column(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().filter(|(_, has_p)| *has_p).map(move |(row, _)| row.cell(column))
    }

    /// Columns with headings such as `group1` and `group2` come first, and then the others from the left.
    fn places_for_names(&self) -> Vec<Names> {
        let header = &self.table.header;
        if let Some((first, factors)) = factor_columns(&header.cells) {
            return vec![Names::Factors(first, factors)];
        }
        let may_name = |&column: &usize| {
            column != self.p.chosen
                && Heading::of_whole(header.cell(column)).may_name_groups()
                // jamovi has a column of dashes between the names.
                && !self.column(column).all(|cell| matches!(cell, "" | "-" | "vs" | "vs."))
        };
        let columns: Vec<usize> = (0..header.cells.len()).filter(may_name).take(MAX_NAME_COLUMNS).collect();
        let is_text = |column| self.column(column).any(|cell| !cell.is_empty() && number(cell).is_none());
        let share_a_name = |first, second| {
            let names: HashSet<&str> = self.column(first).collect();
            self.column(second).any(|name| names.contains(name))
        };
        let mut places = Vec::new();
        for (index, &first) in columns.iter().enumerate() {
            if let Some(&second) = columns.get(index + 1).filter(|&&second| second <= first + 2) {
                let has_text = is_text(first) && is_text(second);
                let names_groups =
                    has_text || ["group", "level"].iter().any(|word| key(header.cell(first)).starts_with(word));
                if names_groups && are_twins(header.cell(first), header.cell(second)) {
                    return vec![Names::Apart(first, second)];
                } else if has_text
                    || share_a_name(first, second)
                    || columns.len() == 2 && !is_text(first) && !is_text(second)
                {
                    places.push(Names::Apart(first, second));
                }
            }
            places.extend(is_text(first).then(|| Names::joined(first)).into_iter().flatten());
        }
        places
    }

    /// The names in each row.
    fn cuts(&self, names: Names) -> Option<Vec<Cut>> {
        let rows = self.rows.iter().map(|&(row, _)| row);
        let cut = |pair: [String; 2]| if pair.iter().any(String::is_empty) { Cut::NoNames } else { Cut::Names(pair) };
        Some(match names {
            Names::Joined(column, joiners) => {
                let cells: Vec<&str> = rows.map(|row| row.cell(column)).collect();
                names::cut(&cells, joiners, self.column(column).count())?
            }
            Names::Apart(first, second) => {
                // SPSS, JASP and jamovi write the first name only where it changes.
                let mut above = "";
                let fill = |row: &'a Row| {
                    above = Some(row.cell(first)).filter(|name| !name.is_empty()).unwrap_or(above);
                    cut([above, row.cell(second)].map(str::to_owned))
                };
                rows.map(fill).collect()
            }
            Names::Factors(first, factors) => {
                let name = |row: &Row, from: usize| {
                    let levels = (from..from + factors).map(|column| row.cell(column));
                    levels.filter(|level| !matches!(*level, "" | "_" | ".")).collect::<Vec<_>>().join(" ")
                };
                rows.map(|row| cut([name(row, first), name(row, first + factors)])).collect()
            }
        })
    }

    /// A row without a p-value is a note, unless it names a group.
    fn compare(&self, cuts: Vec<Cut>) -> Found {
        let header = &self.table.header;
        let heading = |&column: &usize| header.cell(column).to_owned();
        let differences = self.table.differences();
        let mut found = Found {
            column: Some(heading(&self.p.chosen)).filter(|heading| !heading.is_empty()),
            passed_over: self.p.passed_over.iter().map(heading).collect(),
            ordered_by: differences.map(|differences| differences.heading(header)),
            ..Found::default()
        };
        if !self.p.rivals.is_empty() {
            let names = listed([self.p.chosen].iter().chain(&self.p.rivals).map(|column| quoted(&heading(column))));
            found.fail(header.at, || format!("the p-values could be those of {names}; name one in `p_column`"));
        }
        let named = |(cut, &(_, has_p)): (&Cut, &(&Row, bool))| match cut {
            Cut::Names(pair) if has_p => Some(pair.clone()),
            _ => None,
        };
        let groups: HashSet<String> = cuts.iter().zip(&self.rows).filter_map(named).flatten().collect();
        for (cut, &(row, has_p)) in cuts.into_iter().zip(&self.rows) {
            let p = row.cell(self.p.chosen);
            match cut {
                Cut::Names(pair) if has_p || pair.iter().any(|name| groups.contains(name)) => {
                    if row.cells.iter().skip(header.cells.len()).any(|cell| number(cell).is_some()) {
                        found.fail(row.at, || "the row has more cells than the header; a name or number that holds the separator needs quotes".into());
                    }
                    let difference = differences.and_then(|differences| differences.in_row(row));
                    found.comparisons.push(Comparison { at: row.at, pair, p: p.to_owned(), difference });
                }
                Cut::Ambiguous(ways) if has_p || ways.iter().flatten().any(|name| groups.contains(name)) => found.fail(row.at, || {
                    let [one, other] = ways.map(|[a, b]| format!("{} with {}", quoted(&a), quoted(&b)));
                    format!("the row could compare {one}, or {other}; put the names in two columns, or \" vs \" between them")
                }),
                Cut::NoNames if has_p || (number(p).is_some() && !is_missing(p)) => {
                    found.fail(row.at, || "the row has a p-value, but not the names of two groups".into());
                }
                _ => {}
            }
        }
        found
    }
}
