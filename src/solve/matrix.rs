//! The problem as set multicover: t-cliques are rows, and cliques are columns.

use crate::graph::Lists;

/// Which columns hold which rows, and how often each row must be held.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    /// For each row, the columns that hold it, in increasing order. None is empty.
    pub rows: Lists,
    /// For each column, its rows, in increasing order.
    pub columns: Lists,
    /// For each row, how often it must be covered, and so what it is worth in a packing. At least 1.
    pub demands: Vec<u64>,
}

impl Matrix {
    /// The matrix with these columns, each a sorted list of rows.
    pub fn new(columns: Lists, demands: Vec<u64>) -> Self {
        Self { rows: columns.transposed(demands.len()), columns, demands }
    }
}
