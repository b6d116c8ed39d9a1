//! The core of a matrix: some promising columns, reduced again.

use crate::solve::matrix::{self, Matrix, Pick};
use crate::solve::reduce::Reducer;
use crate::solve::stop::Stop;

/// A smaller matrix whose covers give covers of a larger one.
pub struct Core {
    pub matrix: Matrix,
    /// The number of each column in the larger matrix.
    columns: Vec<u32>,
    /// What is taken in any case, in the larger matrix's numbers.
    fixed: Vec<Pick>,
}

impl Core {
    /// What `fixed` leaves of `whole`, to be covered by `columns`, which are sorted and able to.
    pub fn new(whole: &Matrix, columns: &[u32], mut fixed: Vec<Pick>, stop: &Stop) -> Self {
        let mut reducer = Reducer::new(whole.restricted(columns, &whole.left_by(&fixed)));
        reducer.reduce(1, stop);
        fixed.extend(reducer.steps.iter().map(|step| (columns[step.column as usize], step.times)));
        let piece = reducer.into_piece();
        Self {
            matrix: piece.matrix,
            columns: piece.columns.iter().map(|&column| columns[column as usize]).collect(),
            fixed,
        }
    }

    /// What every cover made from it costs beyond the core's own.
    pub fn fixed_cost(&self) -> u64 {
        matrix::cost(&self.fixed)
    }

    /// The cover of the larger matrix that a cover of the core gives.
    pub fn lift(&self, picks: &[Pick]) -> Vec<Pick> {
        self.fixed
            .iter()
            .copied()
            .chain(picks.iter().map(|&(column, times)| (self.columns[column as usize], times)))
            .collect()
    }

    /// A cover of the core that keeps what it can of a cover of the larger matrix.
    pub fn project(&self, picks: &[Pick]) -> Vec<Pick> {
        let kept =
            picks.iter().filter_map(|&(column, times)| Some((self.columns.binary_search(&column).ok()? as u32, times)));
        super::greedy::cover(&self.matrix, &kept.collect::<Vec<_>>(), |_| 1.0)
    }
}
