//! From a floating-point solution of the linear program to bounds that hold exactly.

use super::matrix::Matrix;
use crate::parallel;

/// The share that stands for 1. Every number up to 16 divides it, so that simple fractions are not rounded at all.
pub const DENOMINATOR: u32 = 720_720 * 16;

/// The checker's nanoseconds for each entry of a matrix, measured on dense random graphs, where it can prune least.
const CHECKING_PER_ENTRY: u64 = 260;
/// The same for each entry of a row that has a share, which is the lesser figure when few rows have one.
const CHECKING_PER_SHARED_ENTRY: u64 = 900;

/// A fractional packing of a matrix: no column carries more than [`DENOMINATOR`].
#[derive(Clone, Debug)]
pub struct FeasibleDual {
    /// For each row.
    pub numerators: Vec<u32>,
    /// The sum of demand times numerator.
    pub value: u128,
    /// An estimate from above of the nanoseconds that one core needs to check it.
    pub checking: u64,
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
        // The checker meets each column again, and works on the rows that have a share.
        let shared = (0..numerators.len()).filter(|&row| numerators[row] > 0).map(|row| matrix.rows.range(row).len());
        let checking = (CHECKING_PER_ENTRY * matrix.entries() as u64)
            .min(CHECKING_PER_SHARED_ENTRY * shared.sum::<usize>() as u64);
        Self { numerators, value, checking }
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

/// No packing is worth more than this: the cost of the fractional cover `primal`, rounded up and made good.
pub fn packing_bound(matrix: &Matrix, primal: &[(u32, f64)]) -> u64 {
    let whole = u128::from(DENOMINATOR);
    let mut left: Vec<u128> = matrix.demands.iter().map(|&demand| u128::from(demand) * whole).collect();
    let mut cost = 0;
    for &(column, amount) in primal {
        let amount = (amount.clamp(0.0, u64::MAX as f64) * f64::from(DENOMINATOR)).ceil() as u128;
        cost += amount;
        matrix.columns[column as usize]
            .iter()
            .for_each(|&row| left[row as usize] = left[row as usize].saturating_sub(amount));
    }
    u64::try_from((cost + left.iter().sum::<u128>()) / whole).unwrap_or(u64::MAX)
}

/// The greatest common divisor.
pub fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
