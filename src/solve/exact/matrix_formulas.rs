//! The decision problems of a matrix, as formulas.
//!
//! Counting hundreds of columns is hard for a SAT solver. So a cover's size is stated as its excess over a known
//! packing, and a packing's value as its shortfall from a known cover: both are small numbers.

use varisat::Lit;

use crate::solve::backend::cnf::{CnfBuilder, Formula, MAX_UNARY, Terms, Use};
use crate::solve::model::matrix::{self, Matrix, Pick};

/// Satisfiable exactly if some cover costs at most `theta`. Its unknowns are the columns. `packing` is any packing.
/// `None` if it would be too large.
pub fn cover_formula(matrix: &Matrix, packing: &[u32], theta: u64) -> Option<Formula> {
    let mut builder = CnfBuilder::default();
    let unary = matrix.demands.iter().all(|&demand| demand <= MAX_UNARY);
    let unknowns = if unary {
        unary_cover(&mut builder, matrix, packing, theta)
    } else {
        binary_cover(&mut builder, matrix, theta)
    }?;
    Some(Formula { cnf: builder.cnf, unknowns })
}

fn unary_cover(builder: &mut CnfBuilder, matrix: &Matrix, packing: &[u32], theta: u64) -> Option<Vec<Terms>> {
    let count = matrix.columns.len();
    let times: Vec<Vec<Lit>> =
        (0..count).map(|column| builder.literals(matrix.most_needed(column) as usize)).collect::<Option<_>>()?;
    times.iter().flat_map(|number| number.windows(2)).try_for_each(|pair| builder.clause(&[pair[0], !pair[1]]))?;
    let of_row =
        |row: usize| matrix.rows[row].iter().map(|&column| times[column as usize].as_slice()).collect::<Vec<_>>();
    (0..matrix.rows.len()).try_for_each(|row| builder.sum_at_least(&of_row(row), matrix.demands[row]))?;
    match theta.checked_sub(matrix.value(packing)) {
        None => builder.clause(&[])?,
        Some(excess) => {
            let (mut excesses, mut loose) = (Vec::new(), vec![true; count]);
            for row in packing.iter().map(|&row| row as usize) {
                matrix.rows[row].iter().for_each(|&column| loose[column as usize] = false);
                let demand = matrix.demands[row] as usize;
                excesses.push(
                    builder
                        .sum(&of_row(row), (excess as usize).saturating_add(demand + 1), Use::Limit)?
                        .split_off(demand),
                );
            }
            let others = (0..count).filter(|&column| loose[column]).map(|column| times[column].as_slice());
            builder.sum_at_most(&excesses.iter().map(Vec::as_slice).chain(others).collect::<Vec<_>>(), excess)?;
        }
    }
    Some(times.iter().map(|number| number.iter().map(|&literal| (literal, 1)).collect()).collect())
}

fn binary_cover(builder: &mut CnfBuilder, matrix: &Matrix, theta: u64) -> Option<Vec<Terms>> {
    let mut number = |column: usize| {
        let digits = builder.literals((u64::BITS - matrix.most_needed(column).leading_zeros()) as usize)?;
        Some(digits.into_iter().zip(0..).map(|(digit, place)| (digit, 1 << place)).collect())
    };
    let times: Vec<Terms> = (0..matrix.columns.len()).map(&mut number).collect::<Option<_>>()?;
    for (columns, &demand) in matrix.rows.iter().zip(&matrix.demands) {
        builder.weigh_at_least(
            &columns.iter().flat_map(|&column| times[column as usize].clone()).collect::<Terms>(),
            demand,
        )?;
    }
    builder.weigh_at_most(&times.concat(), theta.into())?;
    Some(times)
}

/// Satisfiable exactly if some packing is worth at least `theta`. Its unknowns are the rows. `cover` is any cover.
pub fn packing_formula(matrix: &Matrix, cover: &[Pick], theta: u64) -> Option<Formula> {
    let mut builder = CnfBuilder::default();
    let packed = builder.literals(matrix.rows.len())?;
    let of_column = |column: usize| matrix.columns[column].iter().map(|&row| &packed[row as usize]);
    for column in 0..matrix.columns.len() {
        builder.sum_at_most(&of_column(column).map(std::slice::from_ref).collect::<Vec<_>>(), 1)?;
    }
    // The cover's cost exceeds a packing's value by its columns that hold no packed row, and by each packed row's surplus.
    let (mut shortfall, covered) = (Terms::new(), matrix.coverage(cover));
    for &(column, times) in cover {
        let empty = builder.literal();
        builder.clause(&of_column(column as usize).copied().chain([empty]).collect::<Vec<_>>())?;
        shortfall.push((empty, times));
    }
    shortfall.extend(
        (0..packed.len()).map(|row| (packed[row], covered[row] - matrix.demands[row])).filter(|term| term.1 > 0),
    );
    match matrix::cost(cover).checked_sub(theta) {
        Some(most) => builder.weigh_at_most(&shortfall, most.into())?,
        None => builder.clause(&[])?,
    }
    Some(Formula { cnf: builder.cnf, unknowns: packed.iter().map(|&literal| vec![(literal, 1)]).collect() })
}
