//! Measures a table's columns, and how they go together, on a bounded number of rows from all over the file.

use std::collections::{HashMap, HashSet};

use super::rows::{Row, Rows};
use super::sample::is_missing;
use crate::formats::number::{natural, real};

/// The first rows are read up to this many, and as many again from the rest. It takes about a millisecond.
const HEAD_ROWS: usize = 1024;

/// How many places in the rest are looked at. The start of a sorted file shows only a few vertices' edges.
const WINDOWS: usize = 32;

/// Columns after these are not looked at.
const MAX_COLUMNS: usize = 48;

/// With this many different numbers, a column's least and greatest say where its numbers come from.
const ENOUGH_FOR_A_RANGE: usize = 32;

/// What all of a column's cells are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Nothing,
    Integers,
    Fractions,
    /// Dates or times of day.
    Times,
    Truths,
    Text,
}

#[derive(Debug)]
pub struct Column {
    /// For each row, a number that stands for the cell's text in every column.
    cells: Vec<Option<u32>>,
    /// How often each of those occurs.
    counts: HashMap<u32, usize>,
    range: [f64; 2],
    pub content: Content,
    pub filled: usize,
    /// It holds integers that rise from row to row.
    pub is_counter: bool,
    /// Each cell holds a digit, as ids do.
    pub has_digits: bool,
    /// Each cell starts with a small letter or has an underscore, as kinds of edge do.
    pub has_verbs: bool,
}

impl Column {
    pub fn distinct(&self) -> usize {
        self.counts.len()
    }

    pub fn is_unique(&self) -> bool {
        self.distinct() == self.filled
    }

    pub fn may_hold_labels(&self) -> bool {
        matches!(self.content, Content::Integers | Content::Text)
    }

    pub fn is_binary(&self) -> bool {
        self.content == Content::Truths || (self.content == Content::Integers && self.range == [0.0, 1.0])
    }
}

/// Two columns, seen as the ends of edges.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub columns: [usize; 2],
    /// The rows that have both.
    pub rows: usize,
    /// The labels in either column, and in both.
    pub labels: usize,
    pub shared: usize,
    /// From 0 to 1: the share of the labels that are in both or, for many numbers, of the range that is.
    pub likeness: f64,
    pub loops: usize,
    /// How many loops there would be if the columns had nothing to do with each other.
    pub chance_loops: f64,
    pub repeats: usize,
}

#[derive(Debug)]
pub struct Survey<'t> {
    pub rows: Vec<Row<'t>>,
    pub columns: Vec<Column>,
    pub is_whole: bool,
    /// How many rows have two cells or more.
    pub wide_rows: usize,
}

impl<'t> Survey<'t> {
    /// Surveys the rows from `table`'s place on. A fault only ends a run of rows: the reader will name it.
    pub fn take(mut table: Rows<'t>) -> Self {
        let mut rows = Vec::new();
        let mut read = |table: &mut Rows<'t>, count: usize| {
            let mut row = Row::default();
            for _ in 0..count {
                if !table.next(&mut row).unwrap_or(false) {
                    break;
                }
                rows.push(Row { cells: row.cells.iter().take(MAX_COLUMNS).cloned().collect(), ..row });
            }
        };
        read(&mut table, HEAD_ROWS);
        let (start, length, mut is_whole) = (table.at, table.remaining(), true);
        for window in 0..WINDOWS {
            is_whole &= !table.skip_to(start + length / WINDOWS * window);
            read(&mut table, HEAD_ROWS / WINDOWS);
        }
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let mut numbers = HashMap::new();
        let columns = (0..width).map(|column| measure(&rows, column, &mut numbers)).collect();
        let wide_rows = rows.iter().filter(|row| row.cells.len() > 1).count();
        Self { columns, is_whole: is_whole && table.remaining() == 0, wide_rows, rows }
    }

    fn edges(&self, columns: [usize; 2]) -> impl Iterator<Item = Option<(u32, u32)>> {
        let [first, second] = columns.map(|column| &self.columns[column].cells);
        first.iter().zip(second).map(|(&u, &v)| u.zip(v))
    }

    /// How many labels two columns share.
    pub fn shared(&self, columns: [usize; 2]) -> usize {
        let [first, second] = columns.map(|column| &self.columns[column].counts);
        first.keys().filter(|label| second.contains_key(label)).count()
    }

    pub fn pair(&self, columns: [usize; 2]) -> Pair {
        let [first, second] = columns.map(|column| &self.columns[column]);
        let edges: Vec<(u32, u32)> = self.edges(columns).flatten().collect();
        let shared = self.shared(columns);
        let labels = first.distinct() + second.distinct() - shared;
        let mut likeness = shared as f64 / labels.max(1) as f64;
        if [first, second].iter().all(|c| c.content == Content::Integers && c.distinct() >= ENOUGH_FOR_A_RANGE) {
            let ([a, b], [c, d]) = (first.range, second.range);
            likeness = likeness.max((b.min(d) - a.max(c)) / (b.max(d) - a.min(c)));
        }
        let meetings: usize = first.counts.iter().map(|(label, n)| n * second.counts.get(label).unwrap_or(&0)).sum();
        Pair {
            columns,
            rows: edges.len(),
            labels,
            shared,
            likeness,
            loops: edges.iter().filter(|(u, v)| u == v).count(),
            chance_loops: meetings as f64 / edges.len().max(1) as f64,
            repeats: edges.len() - edges.iter().collect::<HashSet<_>>().len(),
        }
    }

    /// Whether the labels in `ends` tell those in `other`, as a gene's id tells its symbol and its species.
    pub fn tells(&self, ends: [usize; 2], other: [usize; 2]) -> bool {
        let (mut told, mut clashes, mut rows) = (HashMap::new(), 0, 0);
        for ((u, v), (x, y)) in self.edges(ends).zip(self.edges(other)).filter_map(|(one, other)| one.zip(other)) {
            clashes += usize::from(*told.entry(u).or_insert(x) != x || *told.entry(v).or_insert(y) != y);
            rows += 1;
        }
        20 * clashes <= rows
    }

    /// Whether a cell's text is nowhere else.
    pub fn is_alone(&self, row: usize, column: usize) -> bool {
        let count = |label: u32| self.columns.iter().filter_map(|other| other.counts.get(&label)).sum::<usize>();
        self.columns[column].cells[row].is_some_and(|label| count(label) == 1)
    }

    /// Of the cells after the columns `ends`, how many there are, and how many of them name another row's end.
    pub fn further_labels(&self, ends: [usize; 2], column: usize) -> [usize; 2] {
        let [first, second] = ends.map(|end| &self.columns[end]);
        let is_label = |&(row, label): &(usize, u32)| {
            [first, second].iter().any(|end| end.counts.contains_key(&label))
                && [first, second].iter().all(|end| end.cells[row] != Some(label))
        };
        let cells = self.columns[column].cells.iter().enumerate().filter_map(|(row, label)| Some((row, (*label)?)));
        [self.columns[column].filled, cells.filter(is_label).count()]
    }
}

fn measure<'r>(rows: &'r [Row<'_>], column: usize, numbers: &mut HashMap<&'r str, u32>) -> Column {
    let present = |row: &'r Row<'_>| Some(row.cell(column)).filter(|cell| !is_missing(cell));
    let mut number = |cell: &'r str| {
        let next = numbers.len() as u32;
        *numbers.entry(cell).or_insert(next)
    };
    let cells: Vec<Option<u32>> = rows.iter().map(|row| present(row).map(&mut number)).collect();
    let mut counts = HashMap::new();
    cells.iter().flatten().for_each(|&label| *counts.entry(label).or_insert(0) += 1);
    let texts: Vec<&str> = rows.iter().filter_map(present).collect();
    let values: Vec<f64> = texts.iter().map_while(|cell| real(cell)).collect();
    let is_truth = |cell: &&str| ["true", "false", "yes", "no"].iter().any(|word| cell.eq_ignore_ascii_case(word));
    let content = match values.len() == texts.len() {
        _ if texts.is_empty() => Content::Nothing,
        true if values.iter().all(|value| value.fract() == 0.0) => Content::Integers,
        true => Content::Fractions,
        false if texts.iter().all(|cell| is_time(cell)) => Content::Times,
        false if texts.iter().all(is_truth) => Content::Truths,
        false => Content::Text,
    };
    Column {
        cells,
        counts,
        range: values.iter().fold([f64::MAX, f64::MIN], |[least, most], &value| [least.min(value), most.max(value)]),
        content,
        filled: texts.len(),
        is_counter: content == Content::Integers && values.len() > 2 && values.is_sorted_by(|a, b| a < b),
        has_digits: texts.iter().all(|cell| cell.contains(|letter: char| letter.is_ascii_digit())),
        has_verbs: texts.iter().all(|cell| cell.starts_with(char::is_lowercase) || cell.contains('_')),
    }
}

/// Whether a cell starts as `2024-01-31`, `31.1.2024`, `1/31/24` or `12:30` do.
pub fn is_time(cell: &str) -> bool {
    let start = cell.split([' ', 'T']).next().unwrap_or_default();
    let lengths = |mark: char| start.split(mark).take(4).map(|part| natural(part).map(|_| part.len())).collect();
    let is_date = |mark: char| {
        let lengths: Option<Vec<usize>> = lengths(mark);
        matches!(lengths.as_deref(), Some([4, 1 | 2, 1 | 2] | [1 | 2, 1 | 2, 4]))
            || (mark == '/' && matches!(lengths.as_deref(), Some([1 | 2, 1 | 2, 2])))
    };
    ['-', '/', '.'].into_iter().any(is_date) || matches!(lengths(':').as_deref(), Some([1 | 2, 2] | [1 | 2, 2, 2]))
}
