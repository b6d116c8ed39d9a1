//! The formula that says how often each column is taken. It suits a θ that is little more than a packing is worth.
//!
//! The columns of a pinned row are taken at least as often as it demands, so only the excess over that is counted.

use std::cmp::Reverse;

use super::clauses::Builder;
use super::counter::{Block, Term, weight_of};
use super::{Meaning, Question};
use crate::certificate::Fault;

pub(super) fn write(builder: &mut Builder<'_>, question: Question<'_>) -> Result<(), Fault> {
    let Question { rows, demands, columns, symmetry, .. } = question;
    let mut digits: Vec<Vec<Term>> = Vec::with_capacity(columns.len());
    for (held, column) in columns.iter().zip(0..) {
        let most_needed = held.iter().map(|&row| demands[row as usize]).max().unwrap_or(0);
        let mut own = Vec::new();
        for place in 0..u64::BITS - most_needed.leading_zeros() {
            let times = 1 << place;
            own.push((builder.variable(Meaning::Taken { column, times })?, times));
        }
        digits.push(own);
    }
    let holders = columns.transposed(rows.len());
    for (own, &demand) in holders.iter().zip(demands) {
        builder.checker.poll()?;
        builder.at_least(&[Block::free(heaviest_first(&digits, own))], demand.into())?;
    }

    // At most θ is taken if the digits that are 0 weigh all the rest.
    let untaken = |chosen: &[u32]| -> Vec<Term> {
        heaviest_first(&digits, chosen).into_iter().map(|(literal, times)| (!literal, times)).collect()
    };
    let mut blocks = Vec::new();
    for (own, &demand) in holders.iter().zip(demands).take(symmetry.pinned) {
        let terms = untaken(own);
        blocks.push(Block { cap: weight_of(&terms).saturating_sub(demand.into()), terms });
    }
    let holds_no_pinned_row =
        |&column: &u32| columns[column as usize].iter().all(|&row| row as usize >= symmetry.pinned);
    let others: Vec<u32> = (0..columns.len() as u32).filter(holds_no_pinned_row).collect();
    blocks.push(Block::free(untaken(&others)));
    let all: u128 = blocks.iter().map(|block| weight_of(&block.terms)).sum();
    builder.at_least(&blocks, all.saturating_sub(question.theta.into()))
}

/// The digits of the chosen columns. With the heaviest first, a counter has few states however large the weights.
fn heaviest_first(digits: &[Vec<Term>], chosen: &[u32]) -> Vec<Term> {
    let mut terms: Vec<Term> = chosen.iter().flat_map(|&column| &digits[column as usize]).copied().collect();
    terms.sort_by_key(|&(_, times)| Reverse(times));
    terms
}
