//! The best of two covers, region by region.
//!
//! Where two covers differ, the differences fall into regions that no row ties together, and each region can be taken
//! from either. A search over a large matrix is never at its best everywhere at once; merging keeps each local gain.

use super::matrix::{Matrix, Pick};
use crate::graph::UnionFind;

/// A cover no larger than either of two normalised covers. Ties go to `new`.
pub fn merge(matrix: &Matrix, old: &[Pick], new: &[Pick]) -> Vec<Pick> {
    let mut both: Vec<(u32, u64, u64)> = Vec::with_capacity(old.len() + new.len() / 4);
    let mut rest = new.iter().peekable();
    for &(column, times) in old {
        while let Some(&(earlier, times)) = rest.next_if(|pick| pick.0 < column) {
            both.push((earlier, 0, times));
        }
        both.push((column, times, rest.next_if(|pick| pick.0 == column).map_or(0, |pick| pick.1)));
    }
    both.extend(rest.map(|&(column, times)| (column, 0, times)));
    let shared: Vec<Pick> =
        both.iter().map(|&(column, old, new)| (column, old.min(new))).filter(|pick| pick.1 > 0).collect();
    let left = matrix.left_by(&shared);
    let (mut regions, mut first_at) = (UnionFind::new(both.len()), vec![None; left.len()]);
    for (&(column, ..), index) in both.iter().zip(0..).filter(|((_, old, new), _)| old != new) {
        for &row in matrix.columns[column as usize].iter().filter(|&&row| left[row as usize] > 0) {
            regions.join(*first_at[row as usize].get_or_insert(index), index);
        }
    }
    let mut savings = vec![0i128; both.len()];
    for (&(_, old, new), index) in both.iter().zip(0..) {
        savings[regions.find(index) as usize] += i128::from(old) - i128::from(new);
    }
    let choose =
        |(&(column, old, new), index)| (column, if savings[regions.find(index) as usize] >= 0 { new } else { old });
    both.iter().zip(0..).map(choose).filter(|pick| pick.1 > 0).collect()
}
