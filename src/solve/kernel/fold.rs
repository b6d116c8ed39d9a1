//! Folding, for matrices whose demands are all 1. It shortens the chains along which local search only creeps.
//!
//! Let a column c have just two rows, of which the first has one other column, a. Some best cover takes either c, or
//! else a together with other columns of the second row. So c, a and both rows go, each of those other columns gains
//! a's rows, and every cover costs one less.

use crate::graph::Lists;
use crate::solve::model::matrix::{Matrix, Pick};

/// No column may grow past this many rows by a fold that copies them more than once.
const MAX_COPIED: usize = 60;

/// Folds that share no column.
pub struct Folds {
    /// c, a, and the columns that gained a's rows.
    folds: Lists,
}

impl Folds {
    /// The folds that `matrix` allows at once, and the folded matrix, whose columns keep their numbers.
    pub fn of(matrix: &Matrix) -> Option<(Self, Matrix)> {
        let (mut folds, mut used) = (Lists::default(), vec![false; matrix.columns.len()]);
        let (mut gains, mut left) = (vec![None; used.len()], matrix.demands.clone());
        for (rows, c) in matrix.columns.iter().zip(0..) {
            let &[mut first, mut second] = rows else { continue };
            if matrix.rows[first as usize].len() != 2 {
                (first, second) = (second, first);
            }
            let (&[x, y], others) = (&matrix.rows[first as usize], &matrix.rows[second as usize]) else { continue };
            let a = x ^ y ^ c;
            let affordable = (others.len().saturating_sub(2)) * matrix.columns[a as usize].len() <= MAX_COPIED;
            if affordable
                && others.len() > 1
                && !others.contains(&a)
                && others.iter().chain([&a]).all(|&column| !used[column as usize])
            {
                others.iter().chain([&a]).for_each(|&column| used[column as usize] = true);
                let partners = others.iter().copied().filter(|&other| other != c);
                partners.clone().for_each(|other| gains[other as usize] = Some(a));
                folds.push_iter([c, a].into_iter().chain(partners));
                (left[first as usize], left[second as usize]) = (0, 0);
            }
        }
        if folds.is_empty() {
            return None;
        }
        let mut columns = Lists::default();
        for (column, rows) in matrix.columns.iter().enumerate() {
            match gains[column] {
                Some(a) => columns.push_iter(rows.iter().chain(&matrix.columns[a as usize]).copied()),
                None => columns.push(if used[column] { &[] } else { rows }),
            }
        }
        columns.sort_and_dedup();
        let all: Vec<u32> = (0..columns.len() as u32).collect();
        Some((Self { folds }, Matrix { columns, ..Matrix::default() }.restricted(&all, &left)))
    }

    /// What every cover costs more before the folds than after.
    pub fn cost(&self) -> u64 {
        self.folds.len() as u64
    }

    /// Turns a sorted cover of the folded matrix into a cover of the one before.
    pub fn lift(&self, picks: &mut Vec<Pick>) {
        let taken = |column: &u32| picks.binary_search_by_key(column, |pick| pick.0).is_ok();
        let more: Vec<Pick> =
            self.folds.iter().map(|fold| (fold[usize::from(fold[2..].iter().any(taken))], 1)).collect();
        picks.extend(more);
    }

    /// Turns sorted picks from before the folds into picks that cover as much after them.
    pub fn project(&self, picks: &mut Vec<Pick>) {
        let taken = |column: &u32| picks.binary_search_by_key(column, |pick| pick.0).is_ok();
        let lonely = self.folds.iter().filter(|fold| taken(&fold[1]) && !fold[2..].iter().any(taken));
        let more: Vec<Pick> = lonely.map(|fold| (fold[2], 1)).collect();
        picks.extend(more);
    }
}
