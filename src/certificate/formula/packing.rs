//! The formula that says which rows are packed.
//!
//! At most one row of a block is packed, so only the shortfall from the blocks' heaviest rows is counted.

use std::ops::Range;

use super::clauses::{Builder, Literal};
use super::counter::{Block, Term};
use super::{Meaning, Question, malformed, share_a_clique};
use crate::certificate::Fault;
use crate::problem::Problem;

pub(super) fn write(builder: &mut Builder<'_>, question: Question<'_>) -> Result<(), Fault> {
    let ranges = checked_blocks(builder, question)?;
    let mut packed = Vec::with_capacity(question.rows.len());
    for row in 0..question.rows.len() as u32 {
        packed.push(builder.variable(Meaning::Packed { row })?);
    }
    if question.columns.is_empty() {
        separate_pairs(builder, question, &packed)?;
    }
    for held in question.columns.iter() {
        let unpacked: Vec<Term> = held.iter().map(|&row| (!packed[row as usize], 1)).collect();
        builder.at_least(&[Block::free(unpacked)], held.len().saturating_sub(1) as u128)?;
    }
    let block = |range: Range<usize>| Block {
        cap: question.demands[range.clone()].iter().copied().max().unwrap_or(0).into(),
        terms: range.map(|row| (packed[row], question.demands[row])).collect(),
    };
    let blocks: Vec<Block> = ranges.into_iter().map(block).collect();
    builder.at_least(&blocks, question.theta.into())
}

fn separate_pairs(builder: &mut Builder<'_>, question: Question<'_>, packed: &[Literal]) -> Result<(), Fault> {
    for (row, clique) in question.rows.iter().enumerate() {
        builder.checker.poll()?;
        for other in 0..row {
            if share_a_clique(builder.checker.problem, &question.rows[other], clique) {
                builder.clause([!packed[other], !packed[row]])?;
            }
        }
    }
    Ok(())
}

/// The rows of each block, if the blocks have all the rows and no two in one block can both be packed.
fn checked_blocks(builder: &Builder<'_>, question: Question<'_>) -> Result<Vec<Range<usize>>, Fault> {
    let sizes = &question.symmetry.blocks;
    let all = sizes.iter().try_fold(0usize, |sum, &size| sum.checked_add(size));
    if all != Some(question.rows.len()) || sizes.contains(&0) {
        return Err(malformed("the `blocks` of a refutation are not positive sizes that add up to its rows"));
    }
    let holders = question.columns.transposed(question.rows.len());
    let mut ranges: Vec<Range<usize>> = Vec::with_capacity(sizes.len());
    for &size in sizes {
        let start = ranges.last().map_or(0, |last| last.end);
        let range = start..start + size;
        let is_exclusive = if question.columns.is_empty() {
            lie_in_one_clique(builder, question, range.clone())?
        } else {
            builder.checker.poll()?;
            let holds_all = |column| range.clone().all(|row| holders[row].binary_search(column).is_ok());
            holders[start].iter().any(holds_all)
        };
        if !is_exclusive {
            return Err(Fault::LooseBlock { first: question.rows[start].to_vec() });
        }
        ranges.push(range);
    }
    Ok(ranges)
}

fn lie_in_one_clique(builder: &Builder<'_>, question: Question<'_>, range: Range<usize>) -> Result<bool, Fault> {
    let problem: &Problem = builder.checker.problem;
    for row in range.clone() {
        builder.checker.poll()?;
        if !(range.start..row).all(|other| share_a_clique(problem, &question.rows[other], &question.rows[row])) {
            return Ok(false);
        }
    }
    Ok(true)
}
