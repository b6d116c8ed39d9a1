//! Sets a printed matrix in columns: a row's name stands to the left of the header, and each value below its column's name.

use std::collections::HashSet;
use std::ops::Range;

use super::block::{Block, is_entry};
use super::line::Line;
use super::notes;
use super::printed::with_stars;
use super::words::glued;

/// The rows below a header, as far as they have values or a name of the header's.
pub fn block<'t>(header: &Line<'t>, below: &[Line<'t>]) -> Option<Block<'t>> {
    let indent = header.spans[0].start;
    let (mut rows, mut values_start) = (Vec::new(), usize::MAX);
    for line in below.iter().take(MAX_ROWS) {
        // A line that starts among the values is the header of the next block.
        if line.spans[0].start >= values_start || notes::is_known(line) {
            break;
        }
        let in_margin = line.spans.iter().take_while(|span| span.end <= indent).count();
        let in_name = |&word: &usize| word < in_margin || !is_entry(line.cell(word));
        let words = 1 + (1..line.cells.len()).take_while(in_name).count();
        let row = glued(line, |start| if start == 0 { words } else { 1 });
        let row = with_stars(&row, |word| !word.is_empty() && word.bytes().all(|byte| byte == b'*'));
        let is_named = || line.texts().all(|word| header.texts().any(|own| own == word));
        if !row.texts().skip(1).all(is_entry) || (row.cells.len() == 1 && !is_named()) {
            break;
        }
        values_start = row.spans.get(1).map_or(values_start, |span| span.start.min(values_start));
        rows.push(row);
    }
    let width = rows.iter().map(|row| row.cells.len() - 1).max().filter(|&width| width > 0)?;
    let mut columns = column_names(header, &rows);
    // What stands above the names of the rows, as SAS's `i/j` does, is no column.
    let is_corner = columns.spans[0].end < values_start && rows.iter().all(|row| row.cell(0) != columns.cell(0));
    if is_corner && columns.cells.len() > width {
        columns.cells.remove(0);
        columns.spans.remove(0);
    }
    let rows = rows.iter().map(|row| placed(row, &columns.spans)).collect::<Option<_>>()?;
    let columns = columns.texts().map(str::to_owned).collect();
    let has_corner = is_corner || indent <= below[0].spans[0].end;
    Some(Block { at: header.at, columns, rows, has_corner })
}

/// Any line may be a header, so no search below it may go on without end. No console prints more groups.
const MAX_ROWS: usize = 1_000;

/// The header, with the words of each name made one. The values show where a name starts or ends if they are set flush.
fn column_names<'t>(header: &Line<'t>, rows: &[Line<'t>]) -> Line<'t> {
    let values = || rows.iter().flat_map(|row| &row.spans[1..]);
    let starts: HashSet<usize> = values().map(|span| span.start).collect();
    let ends: HashSet<usize> = values().map(|span| span.end).collect();
    let is_flush_left = starts.contains(&header.spans[0].start)
        && starts.is_subset(&header.spans.iter().map(|span| span.start).collect());
    let is_flush_right = ends.is_subset(&header.spans.iter().map(|span| span.end).collect());
    let names: HashSet<&str> = rows.iter().map(|row| row.cell(0)).collect();
    let is_name = |words: Range<usize>| names.contains(&*header.join(words));
    let starts_name =
        |word: usize| (word + 1..=header.cells.len().min(word + MAX_NAME_WORDS)).any(|end| is_name(word..end));
    glued(header, |start| {
        let is_apart = |&next: &usize| {
            let (before, after) = (&header.spans[next - 1], &header.spans[next]);
            after.start > before.end + 1
                || match (is_flush_left, is_flush_right) {
                    (true, _) => starts.contains(&after.start),
                    (_, true) => ends.contains(&before.end),
                    _ => is_name(start..next) || (!starts_name(start) && starts_name(next)),
                }
        };
        (start + 1..header.cells.len()).find(is_apart).unwrap_or(header.cells.len()) - start
    })
}

/// The most words in a name that is told by the rows alone.
const MAX_NAME_WORDS: usize = 8;

/// A row with a cell for each column. If it has fewer values, each must stand below one name.
fn placed<'t>(row: &Line<'t>, columns: &[Range<usize>]) -> Option<Line<'t>> {
    if row.cells.len() == columns.len() + 1 {
        return Some(row.with(row.cells.clone()));
    }
    let mut cells = vec![row.cells[0].clone()];
    for (value, span) in row.cells.iter().zip(&row.spans).skip(1) {
        let column = columns.partition_point(|name| name.end <= span.start);
        let overlaps = |column: usize| columns.get(column).is_some_and(|name| name.start < span.end);
        if !overlaps(column) || overlaps(column + 1) || cells.len() > column + 1 {
            return None;
        }
        cells.resize(column + 1, "".into());
        cells.push(value.clone());
    }
    Some(row.with(cells))
}
