//! The whole problem as a matrix, with nothing reduced.

use super::forced::Forced;
use super::matrix::Matrix;
use super::remainder::{self, Effort, Left};
use super::stop::Stop;
use crate::graph::Lists;
use crate::problem::Problem;

/// Every t-clique of positive weight as a row, and as columns the maximal cliques among their vertices that hold one.
/// Of cliques that hold the same rows, some are left out.
#[derive(Debug, Default)]
pub struct Listed {
    pub matrix: Matrix,
    /// The sorted vertices of each row.
    pub row_cliques: Lists,
    /// The sorted vertices of each column.
    pub column_cliques: Lists,
}

/// `None` if the rows, or the columns, would hold more than about `limit` vertices and rows in all, or if stopped.
pub fn list_all(problem: &Problem, limit: usize, stop: &Stop) -> Option<Listed> {
    if problem.implicit_complement {
        return None;
    }
    let effort = Effort { reduce: false, max_row_entries: limit, threads: 1, stop };
    let vertices: Vec<_> = problem.graph.vertices().collect();
    let Left::Listed(remainder) = remainder::what_is_left(problem, &vertices, &mut Forced::default(), &effort) else {
        return None;
    };
    if remainder.rows.len() == 0 {
        return Some(Listed::default());
    }
    let listing = remainder.list_columns(limit, 1, stop)?;
    let [mut row_cliques, mut column_cliques] =
        [&remainder.rows.cliques, &listing.cliques].map(|cliques| remainder.originals(cliques.iter()));
    row_cliques.sort_and_dedup();
    column_cliques.sort_and_dedup();
    Some(Listed { matrix: listing.matrix, row_cliques, column_cliques })
}
