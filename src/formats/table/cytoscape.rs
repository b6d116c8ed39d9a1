//! Cytoscape's edge tables, which name an edge `A (interacts with) B` and have no columns for its ends.

use super::rows::Row;
use super::sample::plain;

/// The column of such names.
pub fn column(names: Option<&[String]>, data: &[Row<'_>]) -> Option<usize> {
    let names = names.filter(|_| !data.is_empty())?;
    let is_name = |&column: &usize| ["name", "sharedname"].contains(&plain(&names[column]).as_str());
    let has_interaction = names.iter().any(|name| plain(name).ends_with("interaction") || name == "SUID");
    let mut columns = (0..names.len().min(256)).filter(is_name).filter(|_| has_interaction);
    columns.find(|&column| 2 * data.iter().filter(|row| ends(row, column).is_some()).count() > data.len())
}

/// The labels on either side of the brackets. Where labels have brackets too, another cell tells the kind of edge.
pub fn ends<'r>(row: &'r Row<'_>, column: usize) -> Option<[&'r str; 2]> {
    let name = row.cell(column);
    let splits = name.match_indices(" (").take(16).filter_map(|(open, _)| {
        let (kind, second) = name[open + 2..].split_once(") ")?;
        Some((kind, [&name[..open], second])).filter(|(_, ends)| !ends.contains(&""))
    });
    let mut splits: Vec<(&str, [&str; 2])> = splits.collect();
    if splits.len() > 1 {
        splits.retain(|(kind, _)| row.cells.iter().any(|cell| cell == kind));
    }
    if let [(_, ends)] = splits[..] { Some(ends) } else { None }
}
