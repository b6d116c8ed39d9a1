//! SAS numbers the groups in a matrix of p-values, and gives their names and means in a table above it.

use std::collections::{HashMap, HashSet};

use super::cells::Row;
use super::found::Found;
use super::headings::key;
use super::value::number;

/// Each number's name and mean, from a table whose last heading is "LSMEAN Number".
pub fn legend(rows: &[Row]) -> Option<HashMap<String, (String, f64)>> {
    let is_header = |row: &Row| {
        let words = key(&row.cells.concat());
        words.contains("lsmean") && words.ends_with("number")
    };
    let below = rows[rows.iter().position(is_header)? + 1..].iter().filter(|row| !row.is_blank());
    let entry = |(row, place): (&Row, usize)| {
        let cells: Vec<&str> = row.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty()).collect();
        let (&own, rest) = cells.split_last().filter(|(own, _)| **own == place.to_string())?;
        let mean = (1..rest.len()).find(|&column| rest[column].contains('.') && number(rest[column]).is_some())?;
        Some((own.to_owned(), (rest[..mean].join(" "), number(rest[mean])?)))
    };
    let legend: HashMap<_, _> = below.zip(1..).map_while(entry).collect();
    (legend.values().map(|(name, _)| name).collect::<HashSet<_>>().len() == legend.len()).then_some(legend)
}

/// Gives the groups their names, if the legend has them all. One that only the legend has will then lack its p-values.
pub fn rename(found: &mut Found, legend: &HashMap<String, (String, f64)>) {
    if found.groups.is_empty() || !found.groups.iter().all(|group| legend.contains_key(group)) {
        return;
    }
    found.groups = (1..=legend.len()).map(|place| legend[&place.to_string()].0.clone()).collect();
    for comparison in &mut found.comparisons {
        let [(first, high), (second, low)] = comparison.pair.each_ref().map(|group| legend[group].clone());
        (comparison.pair, comparison.difference) = ([first, second], Some(high - low));
    }
    found.ordered_by = Some("LSMEAN".into());
}
