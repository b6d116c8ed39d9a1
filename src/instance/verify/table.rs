//! Reads the CSV that `--output csv` or `--output groups` writes, also after a spreadsheet has sorted it or saved it in its own way.

use std::collections::HashMap;

use crate::error::Error;
use crate::formats::number;
use crate::formats::spreadsheet::Breaks;
use crate::formats::words::quoted;
use crate::graph::{Label, Labels, Spelling};
use crate::problem::Goal;

const SEPARATORS: [u8; 3] = *b",;\t";

/// A cover or a packing, from one row for each clique and member.
pub(super) struct Table {
    pub problem: Goal,
    pub cliques: Vec<TableClique>,
    is_groups: bool,
}

/// The rows that have one name in the column `clique`.
pub(super) struct TableClique {
    /// The line of the first of them.
    pub line: u64,
    /// Their cells in the column `vertex`, each with its line.
    pub cells: Vec<(u64, String)>,
    /// A cover's multiplicity, or a packing's weight.
    pub number: u64,
}

/// What a table's first line says.
#[derive(Clone, Copy)]
pub(super) struct Header {
    problem: Goal,
    separator: u8,
    is_groups: bool,
}

impl Header {
    /// None if the text starts with no such line.
    pub fn of(text: &str) -> Option<Self> {
        let line = text.trim_start().lines().next()?;
        let separator = SEPARATORS.into_iter().find(|mark| line.as_bytes().contains(mark))?;
        let names: Vec<&str> =
            line.splitn(4, char::from(separator)).map(|name| name.trim().trim_matches('"')).collect();
        let is_groups = names == ["vertex", "group"];
        let problem =
            [Goal::Cover, Goal::Packing].into_iter().find(|&problem| is_groups || names == columns(problem))?;
        Some(Self { problem, separator, is_groups })
    }
}

fn columns(problem: Goal) -> [&'static str; 3] {
    ["clique", "vertex", if problem == Goal::Cover { "multiplicity" } else { "weight" }]
}

impl Table {
    pub fn read(text: &str, Header { problem, separator, is_groups }: Header) -> Result<Self, Error> {
        let mut reader = csv::ReaderBuilder::new().delimiter(separator).flexible(true).from_reader(text.as_bytes());
        let (mut cliques, mut places) = (Vec::<TableClique>::new(), HashMap::<String, usize>::new());
        let (mut row, [.., last_column]) = (csv::StringRecord::new(), columns(problem));
        let mut lines = LineCounter { text, offset: 0, line: 1 };
        let unreadable = |error| Error::input(format!("the result cannot be read: {error}"));
        while reader.read_record(&mut row).map_err(unreadable)? {
            let line = lines.of_row_at(row.position().map_or(0, csv::Position::byte) as usize);
            let fault = |fault: String| Error::input(format!("line {line} of the result: {fault}"));
            if row.iter().all(|cell| cell.trim().is_empty()) {
                continue;
            } else if is_groups && (row.len() != 2 || row[1].trim().is_empty()) {
                return Err(fault("expected a vertex and its group".into()));
            } else if !is_groups && row.len() != 3 {
                return Err(fault(format!("expected clique, vertex and {last_column}, found {} cells", row.len())));
            }
            let (name, vertex, number) =
                if is_groups { (row[1].trim(), &row[0], "1") } else { (row[0].trim(), &row[1], row[2].trim()) };
            let number = number::weight(number)
                .map_err(|_| fault(format!("the {last_column} {} is not a whole number from 0", quoted(number))))?;
            let place = places.get(name).copied().unwrap_or_else(|| {
                places.insert(name.to_owned(), cliques.len());
                cliques.push(TableClique { line, cells: Vec::new(), number });
                cliques.len() - 1
            });
            let clique = &mut cliques[place];
            if clique.number != number {
                let (name, earlier, first_line) = (quoted(name), clique.number, clique.line);
                return Err(fault(format!(
                    "clique {name} has the {last_column} {number} here and {earlier} on line {first_line}"
                )));
            }
            clique.cells.push((line, vertex.to_owned()));
        }
        Ok(Self { problem, cliques, is_groups })
    }

    /// A packing lists t-cliques, so it tells its t, and groups have t = 1. A cover does not tell.
    pub fn t(&self) -> Option<usize> {
        let packed = self.cliques.first().filter(|_| self.problem == Goal::Packing);
        packed.map(|clique| clique.cells.len()).or(self.is_groups.then_some(1))
    }
}

/// Numbers the rows' lines. The CSV reader's own count is that of the previous row's end, before any line ends that it skips.
struct LineCounter<'t> {
    text: &'t str,
    offset: usize,
    line: u64,
}

impl LineCounter<'_> {
    fn of_row_at(&mut self, offset: usize) -> u64 {
        let bytes = self.text.as_bytes();
        let start = offset + bytes[offset..].iter().take_while(|byte| b"\r\n".contains(byte)).count();
        self.line += memchr::memchr_iter(b'\n', &bytes[self.offset..start]).count() as u64;
        self.offset = start;
        self.line
    }
}

/// The label that a cell stands for, if the graph has it.
pub(super) fn label_in(cell: &str, labels: &Labels) -> Option<Label> {
    let unguarded = Breaks::IN_CSV.unguarded(cell);
    let readings = [&unguarded, cell, cell.trim()].into_iter();
    readings.map(Spelling::of).find(|&spelling| labels.find_spelled(spelling).is_some()).map(Spelling::to_label)
}
