//! SAS numbers the groups in a matrix of p-values, and gives their names and means in a table above it.

use std::collections::HashSet;

use super::headings::key;
use super::line::Line;
use super::lines::START_LINES;
use super::table::Table;
use super::value::number;

/// Gives the groups of a matrix their names, if a table whose last heading is "LSMEAN Number" has them all.
pub fn rename(table: &mut Table<'_>, lines: &[Line<'_>]) {
    let is_header = |line: &Line<'_>| {
        let words = key(&line.cells.concat());
        words.contains("lsmean") && words.ends_with("number")
    };
    let Some(header) = lines.iter().take(START_LINES).position(is_header) else { return };
    let entry = |(line, place): (&Line<'_>, usize)| {
        let cells: Vec<&str> = line.texts().filter(|cell| !cell.is_empty()).collect();
        let (_, rest) = cells.split_last().filter(|(own, _)| **own == place.to_string())?;
        let mean = (1..rest.len()).find(|&column| rest[column].contains('.') && number(rest[column]).is_some())?;
        Some((rest[..mean].join(" "), number(rest[mean])?))
    };
    let (names, means): (Vec<String>, Vec<f64>) = lines[header + 1..].iter().zip(1..).map_while(entry).unzip();
    let is_numbered = table.names.iter().zip(1..).all(|(name, place): (_, usize)| *name == place.to_string());
    if !is_numbered || names.len() < table.names.len() || names.iter().collect::<HashSet<_>>().len() < names.len() {
        return;
    }
    // A group that only the legend has will lack its p-values.
    table.names = names;
    for comparison in &mut table.comparisons {
        comparison.difference = Some(means[comparison.pair[0]] - means[comparison.pair[1]]);
    }
    table.origin.ordered_by = Some("LSMEAN".into());
}
