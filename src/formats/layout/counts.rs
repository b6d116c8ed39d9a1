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
        (&[n, again, m], _) if n == again => (n, Some(m), 1),
        (&[n, m] | &[n, m, _], _) => (n, Some(m), 1),
        _ => return None,
    };
    let data = sample.rows.get(rows..).filter(|data| data.first().is_some_and(|row| row.cells.len() > 1))?;
    let are_wide = data.iter().all(|row| row.cells.len() > 1);
    let are_numbered = data.iter().all(|row| ends(row).is_some());
    let are_within = |most: u64| data.iter().filter_map(ends).all(|(u, v)| u.max(v) <= most);
    let doubt = Counts { vertices, rows, at: sample.rows[0].at, add_up: false, has_edges: edges.is_some() };
    let Some(edges) = edges else {
        // A number alone above the edges may as well count them, or the graphs.
        return Some(Counts { add_up: are_wide && are_within(vertices), ..doubt });
    };
    let (text, _) = grid.text().filter(|_| are_wide)?;
    let listed = || content_lines(&text[data[0].at..], &['#', '%']).count() as u64;
    if !are_within(vertices) {
        let may_be_swapped = first.len() == 2 && vertices > FEW_EDGES && are_within(edges) && listed() == vertices;
        return may_be_swapped.then_some(doubt);
    }
    let (listed, has_more) = (listed(), first.len() == 3 && first[0] != first[1]);
    if first.len() != second.cells.len() || !are_numbered {
        // A weight may be missing from the first edge, and a number among words may be a vertex.
        let may_be_edge = first.len() > 1 && !are_numbered;
        return (listed == edges || !may_be_edge).then_some(Counts { add_up: listed == edges && !has_more, ..doubt });
    }
    // A path that is listed from its far end starts with `n n-1`, and has n - 1 edges more.
    let falls =
        sample.rows.iter().filter_map(ends).all(|(u, v)| u > v) && sample.rows.is_sorted_by(|a, b| ends(a) > ends(b));
    let breaks_order = data.iter().filter_map(ends).all(|(u, v)| u < v) && data.is_sorted_by_key(ends);
    if falls || vertices > edges.saturating_mul(MAX_VERTICES_PER_EDGE) {
        return None;
    } else if listed == edges {
        let is_telling = breaks_order || (edges > FEW_EDGES && 2 * edges >= vertices);
        return Some(Counts { add_up: is_telling && !has_more, ..doubt });
    }
    // Counts of a file that is cut short: they break the order of the edges, and count more than there are.
    (breaks_order && edges > listed && !has_more).then_some(doubt)
}

fn ends(row: &Row<'_>) -> Option<(u64, u64)> {
    natural(row.cell(0)).zip(natural(row.cell(1)))
}
