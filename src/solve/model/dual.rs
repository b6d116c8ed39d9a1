//! From a floating-point solution of the linear program to bounds that hold exactly.

use super::matrix::{Matrix, Pick};
use crate::parallel;

/// The share that stands for 1. Every number up to 16 divides it, so that simple fractions are not rounded at all.
pub const DENOMINATOR: u32 = 720_720 * 16;

/// The most entries in a fractional cover's columns. The checker refuses a proof with four times as many.
const MAX_PROOF_ENTRIES: usize = 1 << 22;

/// A fractional packing of a matrix: no column carries more than [`DENOMINATOR`].
#[derive(Clone, Debug)]
pub struct FeasibleDual {
    /// For each row.
    pub numerators: Vec<u32>,
    /// The sum of demand times numerator.
    pub value: u128,
}

impl FeasibleDual {
    /// Rounds `dual`, scales down the rows of overfull columns, and then raises every row that has room.
    pub fn repaired(matrix: &Matrix, dual: impl Iterator<Item = f64>, threads: usize) -> Self {
        let whole = u64::from(DENOMINATOR);
        let mut numerators: Vec<u32> =
            dual.map(|share| (share.clamp(0.0, 1.0) * f64::from(DENOMINATOR)).round() as u32).collect();
        let before = loads(matrix, &numerators, threads);
        parallel::pieces(threads, &mut numerators, |offset, piece| {
            for (row, share) in (offset..).zip(piece).filter(|(_, share)| **share > 0) {
                let most = matrix.rows[row].iter().map(|&column| before[column as usize]).fold(whole, u64::max);
                *share = (u64::from(*share) * whole / most) as u32;
            }
        });
        let mut loads = loads(matrix, &numerators, threads);
        let mut rows: Vec<usize> = (0..numerators.len()).collect();
        rows.sort_by_cached_key(|&row| (matrix.rows.range(row).len() as f32 / matrix.demands[row] as f32).to_bits());
        for row in rows {
            let room = matrix.rows[row].iter().try_fold(whole, |room, &column| {
                Some(room.min(whole - loads[column as usize])).filter(|&room| room > 0)
            });
            if let Some(room) = room {
                numerators[row] += room as u32;
                matrix.rows[row].iter().for_each(|&column| loads[column as usize] += room);
            }
        }
        let value = numerators
            .iter()
            .zip(&matrix.demands)
            .map(|(&share, &demand)| u128::from(share) * u128::from(demand))
            .sum();
        Self { numerators, value }
    }

    /// No cover is smaller than this.
    pub fn bound(&self) -> u64 {
        self.value.div_ceil(DENOMINATOR.into()) as u64
    }

    /// For each column, how far it is from full, from 0 to 1. A cover that takes it exceeds the value by at least that.
    pub fn slacks(&self, matrix: &Matrix) -> Vec<f32> {
        loads(matrix, &self.numerators, 1).iter().map(|&load| 1.0 - load as f32 / DENOMINATOR as f32).collect()
    }
}

fn loads(matrix: &Matrix, numerators: &[u32], threads: usize) -> Vec<u64> {
    let mut loads = vec![0; matrix.columns.len()];
    parallel::pieces(threads, &mut loads, |offset, piece| {
        for (column, load) in (offset..).zip(piece) {
            *load = matrix.columns[column].iter().map(|&row| u64::from(numerators[row as usize])).sum();
        }
    });
    loads
}

/// A fractional cover of a matrix, which no packing outweighs.
#[derive(Clone, Debug)]
pub struct FeasiblePrimal {
    /// The columns in use, in increasing order, with their amounts over `denominator`.
    pub picks: Vec<Pick>,
    pub denominator: u64,
}

impl FeasiblePrimal {
    /// Rounds `primal`, makes up what each row lacks with its most used column, and takes back what is spare.
    pub fn repaired(matrix: &Matrix, primal: &[(u32, f64)]) -> Self {
        let total: u64 = matrix.demands.iter().sum();
        let denominator = u64::from(DENOMINATOR).min((1 << 61) / total.max(1)).max(1);
        let (mut amounts, mut covered) = (vec![0u64; matrix.columns.len()], vec![0u128; matrix.rows.len()]);
        let add = |amounts: &mut [u64], covered: &mut [u128], column: u32, amount: u64| {
            amounts[column as usize] = amounts[column as usize].saturating_add(amount);
            matrix.columns[column as usize].iter().for_each(|&row| covered[row as usize] += u128::from(amount));
        };
        for &(column, amount) in primal {
            let most = matrix.most_needed(column as usize) * denominator;
            add(&mut amounts, &mut covered, column, ((amount * denominator as f64).round() as u64).min(most));
        }
        let needed = |row: u32| u128::from(matrix.demands[row as usize] * denominator);
        for row in 0..matrix.rows.len() as u32 {
            let short = needed(row).saturating_sub(covered[row as usize]) as u64;
            let rank = |&&column: &&u32| (amounts[column as usize] > 0, matrix.columns.range(column as usize).len());
            if let Some(&column) = (short > 0).then(|| matrix.rows[row as usize].iter().max_by_key(rank)).flatten() {
                add(&mut amounts, &mut covered, column, short);
            }
        }
        let mut picks: Vec<Pick> = (0..).zip(amounts).filter(|pick| pick.1 > 0).collect();
        for (column, amount) in &mut picks {
            let rows = &matrix.columns[*column as usize];
            let spare =
                rows.iter().map(|&row| covered[row as usize] - needed(row)).fold(u128::from(*amount), u128::min);
            rows.iter().for_each(|&row| covered[row as usize] -= spare);
            *amount -= spare as u64;
        }
        picks.retain(|pick| pick.1 > 0);
        Self { picks, denominator }
    }

    /// No packing is worth more than this.
    pub fn bound(&self) -> u64 {
        let cost: u128 = self.picks.iter().map(|pick| u128::from(pick.1)).sum();
        u64::try_from(cost / u128::from(self.denominator)).unwrap_or(u64::MAX)
    }

    /// Whether it is small enough for a proof.
    pub fn fits_a_proof(&self, matrix: &Matrix) -> bool {
        self.picks.iter().map(|pick| matrix.columns.range(pick.0 as usize).len()).sum::<usize>() <= MAX_PROOF_ENTRIES
    }
}

/// The greatest common divisor.
pub fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
