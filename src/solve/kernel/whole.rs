//! The whole problem as a matrix, with nothing reduced.

use super::columns;
use crate::graph::Lists;
use crate::problem::Problem;
use crate::solve::model::forced::Forced;
use crate::solve::model::matrix::Matrix;
use crate::solve::reduce::leftover::{self, Leftover, ReduceSettings};
use crate::solve::run::stop::Stop;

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
    let problem = &*problem.built()?;
    let settings = ReduceSettings { reduce: false, max_rows: limit / problem.t, threads: 1, stop };
    let vertices: Vec<_> = problem.graph.vertices().collect();
    let Leftover::Listed(remainder) = leftover::what_is_left(problem, &vertices, &mut Forced::default(), &settings)
    else {
        return None;
    };
    if remainder.rows.len() == 0 {
        return Some(Listed::default());
    }
    let listing = columns::list(&remainder, limit, 1, stop)?;
    let [mut row_cliques, mut column_cliques] =
        [remainder.rows.cliques(), &listing.cliques].map(|cliques| remainder.originals(cliques.iter()));
    row_cliques.sort_and_dedup();
    column_cliques.sort_and_dedup();
    Some(Listed { matrix: listing.matrix, row_cliques, column_cliques })
}
