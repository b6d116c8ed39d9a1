//! A first line that counts the vertices and edges of a plain edge list. It is known by adding up.

use super::sample::Sample;
use crate::formats::grid::{Grid, Row};
use crate::formats::number::natural;
use crate::formats::words::content_lines;

/// With at most this many edges, a first edge adds up by chance too often.
const FEW_EDGES: u64 = 3;

/// Counts of a graph with hardly any edges are likelier to be an edge from a vertex with a large id.
const MAX_VERTICES_PER_EDGE: u64 = 100;

/// What a table's first rows say as counts.
#[derive(Clone, Copy, Debug)]
pub struct Counts {
    pub vertices: u64,
    /// How many rows they take.
    pub rows: usize,
    /// Where they stand.
    pub at: usize,
    /// Whether they are counts for certain, if the vertices turn out to be as many. If not, the table is in doubt.
    pub add_up: bool,
    /// They also count the edges, so the vertices may be fewer.
    pub has_edges: bool,
}

/// The counts `n m`, `n n m`, `n`, or `n` above `m`, unless the rows below rule them out.
pub fn find(grid: Grid<'_>, sample: &Sample<'_>) -> Option<Counts> {
    let numbers = |row: &Row<'_>| row.texts().take(4).map(natural).collect::<Option<Vec<u64>>>();
    let (first, second) = (numbers(&sample.rows[0])?, sample.rows.get(1)?);
    let (vertices, edges, rows) = match (&first[..], numbers(second).as_deref()) {
        (&[n], Some(&[m])) => (n, Some(m), 2),
        (&[n], _) => (n, None, 1),
        (&[n, m], _) => (n, Some(m), 1),
        (&[n, again, m], _) if n == again => (n, Some(m), 1),
        _ => return None,
    };
    let data = sample.rows.get(rows..).filter(|data| !data.is_empty())?;
    let ends = |row: &Row<'_>| natural(row.cell(0)).zip(natural(row.cell(1)));
    let fits = |row: &Row<'_>| row.cells.len() > 1 && ends(row).is_none_or(|(u, v)| u.max(v) <= vertices);
    if !data.iter().all(fits) {
        return None;
    }
    let counts = Counts { vertices, rows, at: sample.rows[0].at, add_up: true, has_edges: edges.is_some() };
    let Some(edges) = edges else { return Some(counts) };
    let (text, _) = grid.text()?;
    let listed = content_lines(&text[data[0].at..], &['#', '%']).count() as u64;
    let may_be_edge = first.len() == second.cells.len() && data.iter().all(|row| ends(row).is_some());
    if !may_be_edge {
        // A weight may be missing from the first edge, and a word among numbers may be a vertex.
        return (listed == edges || first.len() != 2 || data.iter().all(|row| ends(row).is_some()))
            .then_some(Counts { add_up: listed == edges, ..counts });
    }
    // A path that is listed from its far end starts with `n n-1`, and has n - 1 edges more.
    let falls = sample.rows.iter().all(|row| ends(row).is_some_and(|(u, v)| u > v))
        && sample.rows.is_sorted_by(|a, b| ends(a) > ends(b));
    let breaks_order = data.iter().all(|row| ends(row).is_some_and(|(u, v)| u < v)) && data.is_sorted_by_key(ends);
    if vertices > edges.saturating_mul(MAX_VERTICES_PER_EDGE) {
        return None;
    } else if listed == edges && !falls {
        return Some(Counts { add_up: (edges > FEW_EDGES && 2 * edges >= vertices) || breaks_order, ..counts });
    }
    // Counts of a file that is cut short: they break the order of the edges, and count more than there are.
    (breaks_order && edges > listed).then_some(Counts { add_up: false, ..counts })
}
