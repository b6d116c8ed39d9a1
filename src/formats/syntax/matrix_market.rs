//! Matrix Market: a banner, a size line, and then entries as coordinates or as a dense array.

use super::matrix::add_entry;
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::number::{natural, real};
use crate::formats::words::{after, content_lines, counted};
use crate::graph::Vertex;

/// The rest of the first line, if that is the banner.
pub fn banner(text: &str) -> Option<&str> {
    after(text.trim_start().strip_prefix('%')?.trim_start_matches(['%', ' ']), "MatrixMarket")?.lines().next()
}

fn numbers(line: &str) -> Option<Vec<u64>> {
    line.split_ascii_whitespace().take(4).map(natural).collect()
}

/// Whether the first line could give a square matrix's size. Some collections leave the banner out.
pub fn has_size_line(start: &str) -> bool {
    let sizes = content_lines(start, &['%']).next().and_then(numbers);
    matches!(sizes.as_deref(), Some([rows, columns, _]) if rows == columns)
}

/// The comment that stands for a missing size line, and that line's numbers. It must count the entries exactly.
fn size_in_comment(text: &str) -> Option<(&str, Vec<u64>)> {
    let comments = content_lines(text, &[]).map_while(|line| line.strip_prefix('%'));
    let (comment, sizes) = comments
        .filter_map(|line| Some((line, <[u64; 3]>::try_from(numbers(line.trim_start_matches('%'))?).ok()?)))
        .last()?;
    let mut lines = content_lines(text, &['%']);
    let (first, entries) = (numbers(lines.next()?), 1 + lines.count() as u64);
    match sizes {
        _ if matches!(first.as_deref(), Some(&[rows, columns, count]) if rows == columns && count == entries - 1) => {
            None
        }
        // Files that come from KONECT count the entries first.
        [n, columns, count] | [count, n, columns] if n == columns && count == entries => {
            Some((comment, vec![n, n, count]))
        }
        _ => None,
    }
}

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
    let banner = banner(builder.text).unwrap_or_default();
    let says = |wanted: &str| banner.split_ascii_whitespace().any(|word| word.eq_ignore_ascii_case(wanted));
    let (is_array, is_skew, is_complex) = (says("array"), says("skew-symmetric"), says("complex"));
    let is_half = is_skew || says("symmetric") || says("hermitian");
    let needs_values = is_complex || says("real") || says("integer");
    let mut lines = content_lines(builder.text, &['%']);
    let commented = if is_array { None } else { size_in_comment(builder.text) };
    let (header, sizes) = commented.map(|(line, sizes)| (line, Some(sizes))).unwrap_or_else(|| {
        let header = lines.next().unwrap_or(builder.text);
        (header, numbers(header))
    });
    let (n, declared) = match sizes.as_deref().filter(|sizes| is_array || sizes.len() > 2) {
        Some(&[rows, columns, ..]) if rows != columns => {
            return Err(builder
                .fault_in(header, format!("the matrix is {rows} × {columns}, but an adjacency matrix is square")));
        }
        Some(&[n, _, entries]) if !is_array => (n, entries),
        Some(&[n, _]) if is_array && !is_half => (n, n.saturating_mul(n)),
        Some(&[n, _]) if is_array => {
            (n, n.saturating_mul(if is_skew { n.saturating_sub(1) } else { n.saturating_add(1) }) / 2)
        }
        _ => return Err(builder.fault_in(header, "expected Matrix Market's size line, `ROWS COLUMNS ENTRIES`")),
    };
    builder.number_vertices(n, 1, builder.at(header))?;
    builder.mirrored = !is_half;
    // An array goes down each column, from the top or from the diagonal.
    let first_row = |column: Vertex| if is_half { column + Vertex::from(is_skew) } else { 0 };
    let mut places = (0..n as Vertex).flat_map(|column| (first_row(column)..n as Vertex).map(move |row| (row, column)));
    let mut found = 0;
    for line in lines {
        let mut words = line.split_ascii_whitespace();
        found += 1;
        let too_many = || builder.fault_in(line, format!("the size line declares only {declared} entries"));
        let (u, v) = if found > declared {
            return Err(too_many());
        } else if is_array {
            places.next().ok_or_else(too_many)?
        } else {
            let lacking = || builder.fault_in(line, "expected a row and a column");
            (builder.numbered(words.next().ok_or_else(lacking)?)?, builder.numbered(words.next().ok_or_else(lacking)?)?)
        };
        match words.next() {
            None if needs_values => return Err(builder.fault_in(line, "the entry lacks its value")),
            None => builder.edge(u, v)?,
            Some(zero) if is_complex && real(zero) == Some(0.0) => {
                add_entry(builder, u, v, words.next().unwrap_or(zero))?
            }
            Some(entry) => add_entry(builder, u, v, entry)?,
        }
    }
    if found < declared {
        let message =
            format!("the size line declares {declared} entries, but the file ends after {}", counted(found, "line"));
        return Err(builder.fault_in(header, message));
    }
    Ok(())
}
