//! A first cover and a first packing of a matrix, each in time proportional to its size.

use crate::solve::model::matrix::{self, Matrix, Pick};

/// Completes `start` to a cover. Rows with few columns choose first: each takes the column with the most open rows,
/// weighed by `favour`.
pub fn matrix_cover(matrix: &Matrix, start: &[Pick], favour: impl Fn(u32) -> f32) -> Vec<Pick> {
    let (mut left, mut picks) = (matrix.left_by(start), start.to_vec());
    let mut open: Vec<u32> = (0..left.len() as u32).filter(|&row| left[row as usize] > 0).collect();
    open.sort_by_key(|&row| matrix.rows.range(row as usize).len());
    let mut gains = vec![0u32; matrix.columns.len()];
    open.iter().flat_map(|&row| &matrix.rows[row as usize]).for_each(|&column| gains[column as usize] += 1);
    for row in open {
        while left[row as usize] > 0 {
            let score = |&column: &u32| ((gains[column as usize] as f32 * favour(column)).to_bits(), column);
            let Some((_, column)) = matrix.rows[row as usize].iter().map(score).max() else { break };
            let rows = &matrix.columns[column as usize];
            let times = rows.iter().map(|&other| left[other as usize]).filter(|&need| need > 0).min().unwrap_or(1);
            picks.push((column, times));
            for &other in rows {
                if left[other as usize] == times {
                    matrix.rows[other as usize].iter().for_each(|&column| gains[column as usize] -= 1);
                }
                left[other as usize] = left[other as usize].saturating_sub(times);
            }
        }
    }
    matrix::pruned(matrix, picks)
}

/// A packing that takes first the rows that `favour` most, and among equals those worth most for the columns they use.
pub fn matrix_packing(matrix: &Matrix, favour: impl Fn(usize) -> f32) -> Vec<u32> {
    let worth = |row: usize| matrix.demands[row] as f32 / matrix.rows.range(row).len() as f32;
    let mut rows: Vec<u32> = (0..matrix.demands.len() as u32).collect();
    rows.sort_by_cached_key(|&row| std::cmp::Reverse((favour(row as usize).to_bits(), worth(row as usize).to_bits())));
    let mut used = vec![false; matrix.columns.len()];
    rows.retain(|&row| {
        let columns = &matrix.rows[row as usize];
        let free = columns.iter().all(|&column| !used[column as usize]);
        if free {
            columns.iter().for_each(|&column| used[column as usize] = true);
        }
        free
    });
    rows
}
