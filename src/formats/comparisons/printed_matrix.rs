//! Matrices as a console prints them. The names of the rows tell which words of the header make one name.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::cells::Row;
use super::found::Found;
use super::matrix::{self, Block};
use super::printed::take_last;
use super::value::{is_datum, number};
use crate::formats::number::natural;

/// The most words that every name may have beyond its first.
const MAX_EXTRA_WORDS: usize = 8;

/// A row's name and its values.
type Line = (String, Vec<String>);

pub fn read(lines: &[Row]) -> Option<Found> {
    if let Some(block) = matrix::without_row_names(&lines.iter().filter(|line| !line.is_blank()).collect::<Vec<_>>()) {
        return matrix::compare(vec![block]);
    }
    let lines = unstacked(lines);
    let (mut blocks, mut next) = (Vec::new(), 0);
    while let Some(header) = lines.get(next) {
        // A header of numbers looks like data. It starts a paragraph, or is further in than the line above.
        let above = next.checked_sub(1).map(|above| &lines[above]);
        let may_be_header =
            !has_data(header) || above.is_none_or(|above| !has_data(above) || is_further_in(header, above));
        next += 1;
        if header.is_blank() || !may_be_header {
            continue;
        }
        let start = next + lines[next..].iter().take_while(|line| line.is_blank()).count();
        let is_row = |line: &&Row| {
            let is_bare_name = !line.is_blank()
                && line.indent < header.indent
                && line.cells.iter().all(|word| header.cells.contains(word));
            (has_data(line) && !is_further_in(line, &lines[start])) || is_bare_name
        };
        let height = lines[start..].iter().take_while(is_row).count();
        if let Some(block) = block(header, &lines[start..start + height]) {
            blocks.push(block);
            next = start + height;
        }
    }
    matrix::compare(blocks)
}

/// Whether a line has a value that is no whole number above 1, which is more likely the end of a name such as `Day 7`.
fn has_data(line: &Row) -> bool {
    line.cells.iter().skip(1).any(|word| is_value(word) && natural(word).is_none_or(|number| number <= 1))
}

fn is_value(word: &str) -> bool {
    is_datum(word) || word.starts_with(['<', '>']) || number(word.trim_matches(['[', ']'])).is_some()
}

/// Whether a line starts to the right of the other's first word.
fn is_further_in(line: &Row, other: &Row) -> bool {
    line.indent > other.indent + other.cell(0).chars().count()
}

/// Drops the bars of dunn.test and Stata, and keeps the second of each row's two lines, which has the p-values.
fn unstacked(lines: &[Row]) -> Vec<Row> {
    let is_stacked = lines.iter().any(|line| line.cell(1).starts_with("Mean-|"));
    let mut kept: Vec<Row> = Vec::new();
    let mut name: &[String] = &[];
    for line in lines {
        let mut words = line.cells.clone();
        words.pop_if(|word| word == "\\");
        match line.cells.iter().position(|word| word == "|").filter(|_| is_stacked) {
            Some(2) if line.cell(1) == "Mean" => {
                kept.push(Row { indent: usize::MAX / 2, ..line.with(words.split_off(3)) })
            }
            Some(0) => kept.push(Row { indent: 0, ..line.with([name, &words[1..]].concat()) }),
            Some(bar) => name = &line.cells[..bar],
            None if is_stacked && line.is_blank() => {}
            None if is_stacked => kept.push(line.with(Vec::new())),
            None => kept.push(line.with(words)),
        }
    }
    kept
}

fn block(header: &Row, body: &[Row]) -> Option<Block> {
    let fewest_words = body.iter().map(|line| line.cells.len()).min()?;
    // Stars and signs are words too, so the count of cells is that of the line that has fewest.
    let most_cells = body.iter().map(|line| split(line, usize::MAX, |_| true).1.len()).min()?.min(fewest_words);
    let full = (most_cells.saturating_sub(MAX_EXTRA_WORDS).max(1)..=most_cells).rev();
    let full = full.map(|count| (body.iter().map(|line| split(line, count, |_| true)).collect::<Vec<_>>(), count));
    let is_no_name = |cell: &str| cell.split(' ').all(is_value) && natural(cell).is_none();
    let ragged: Vec<Line> = body.iter().map(|line| split(line, usize::MAX, is_no_name)).collect();
    let longest = ragged.iter().map(|(_, values)| values.len()).max()?;
    let ragged = [longest + 1, longest].into_iter().filter(|&count| count > 0).map(|count| (ragged.clone(), count));
    let mut splits: Vec<_> = full.chain(ragged).collect();
    // With too few columns, a value would pass for the end of a name, and a name for the corner.
    splits.sort_by_key(|&(_, count)| Reverse(count));
    splits.into_iter().find_map(|(lines, count)| {
        let names: Vec<&str> = lines.iter().map(|(name, _)| name.as_str()).collect();
        let are_distinct = names.iter().collect::<HashSet<_>>().len() == names.len();
        let columns = are_distinct.then(|| columns(header, &names, count))??;
        let offsets = placed(&lines, &columns)?;
        let row = |((line, (name, values)), gap): ((&Row, Line), Gap)| {
            let mut cells = values;
            cells.splice(gap.at..gap.at, vec![String::new(); gap.cells]);
            cells.insert(0, name);
            line.with(cells)
        };
        Some(Block { at: header.at, columns, rows: body.iter().zip(lines).zip(offsets).map(row).collect() })
            .filter(Block::is_plausible)
    })
}

/// Takes up to `count` values from the end of a line, and leaves at least a word for its name.
fn split(line: &Row, count: usize, is_value: impl Fn(&str) -> bool) -> Line {
    let words: Vec<&str> = line.cells.iter().map(String::as_str).collect();
    let (mut name, mut values) = (&words[..], Vec::new());
    while values.len() < count && name.len() > 1 {
        let mut rest = name;
        let value = take_last(&mut rest, name.last() != Some(&"."));
        if rest.is_empty() || !is_value(&value) {
            break;
        }
        values.push(value);
        name = rest;
    }
    values.reverse();
    (name.join(" "), values)
}

/// The header as `count` names: those of a run of rows, or of all but one at an end.
fn columns(header: &Row, rows: &[&str], count: usize) -> Option<Vec<String>> {
    let text = header.cells.join(" ");
    let owned = |names: &[&[&str]]| Some(names.concat().into_iter().map(str::to_owned).collect());
    let before = |names: &[&str]| {
        names.iter().rev().try_fold(text.as_str(), |rest, name| rest.strip_suffix(name)?.strip_suffix(' '))
    };
    // What is before the names stands above those of the rows, as SAS's `i/j` does.
    let is_header = |(start, run): &(usize, &[&str])| {
        before(&run[1..]) == Some(run[0]) || (*start == 0 && count > 1 && before(run).is_some())
    };
    if let Some((_, run)) = rows.windows(count).enumerate().find(is_header) {
        return owned(&[run]);
    } else if count == 1 && (header.indent == 0 || rows.len() > 1) {
        return None;
    }
    let lower =
        rows.get(..count - 1).and_then(|run| owned(&[&[before(run).filter(|first| !rows.contains(first))?], run]));
    lower.or_else(|| {
        let run = rows.get(1..).filter(|run| run.len() == count - 1)?;
        owned(&[run, &[run.iter().try_fold(text.as_str(), |rest, name| rest.strip_prefix(name)?.strip_prefix(' '))?]])
    })
}

/// The cells that a row leaves blank before some of its values.
#[derive(Clone, Copy)]
struct Gap {
    at: usize,
    cells: usize,
}

/// Each row's gap, by the one shape that gives every row as many values as it has.
fn placed(lines: &[Line], columns: &[String]) -> Option<Vec<Gap>> {
    const NONE: Gap = Gap { at: 0, cells: 0 };
    let count = columns.len();
    // From the column of a row's own name, each shape gives its gap and the number of its values.
    let shapes: [&dyn Fn(Option<usize>) -> (Gap, usize); 6] = [
        &|_| (NONE, count),
        &|own| (NONE, own.unwrap_or(count)),
        &|own| (NONE, own.map_or(count, |own| own + 1)),
        &|own| own.map_or((NONE, count), |own| (Gap { at: own, cells: 1 }, count - 1)),
        &|own| own.map_or((NONE, count), |own| (Gap { at: 0, cells: own + 1 }, count - own - 1)),
        &|own| own.map_or((NONE, count), |own| (Gap { at: 0, cells: own }, count - own)),
    ];
    shapes.into_iter().find_map(|shape| {
        let gap = |(name, values): &Line| {
            let (gap, expected) = shape(columns.iter().position(|column| column == name));
            (values.len() == expected).then_some(gap)
        };
        lines.iter().map(gap).collect()
    })
}
