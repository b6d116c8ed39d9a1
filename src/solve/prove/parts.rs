//! Turns a solver's word into a proof.

use std::sync::Arc;

use super::board::Board;
use super::bounds::Bounds;
use super::forced::Forced;
use super::kernel::{Best, Kernel, Seat};
use super::part::shares::WHOLE;
use super::prove::{self, Unproved};
use crate::certificate::{Proof, Tree};
use crate::parallel;
use crate::problem::Goal;

/// How each warning about a missing proof starts.
pub const NO_PROOF: &str = "the bound rests on a solver's word, without a proof";

/// Looks for a tree for each part whose bound goes beyond its packings.
pub fn certify(board: &Board<'_>, kernel: &Arc<Kernel>) {
    let goal = board.settings.goal;
    // A search on the graph itself may have found a bound that the parts do not add up to. Then each part's own
    // optimum has to be proved, starting from the best value that it has.
    let is_behind = board.bounds().gap(goal) == 0 && kernel.bounds().of(goal).1 != board.bounds().of(goal).1;
    if is_behind && !kernel.complete {
        return;
    }
    let target = |bounds: Bounds| if is_behind { bounds.of(goal).0 } else { bounds.of(goal).1 };
    let unproved = |seat: &Seat| {
        let best = seat.part().best();
        let fractional = best.shares.as_ref().map_or(0, |shares| shares.bound());
        let shown = if goal == Goal::Cover { best.bounds.packing.max(fractional) } else { best.bounds.cover };
        target(best.bounds) != shown
    };
    let seats = (0..kernel.parts.len()).rev().map(|index| Seat { kernel: Arc::clone(kernel), index });
    let seats: Vec<Seat> = seats.filter(unproved).collect();
    if seats.is_empty() {
        return;
    }
    board.set_phase("proving");
    parallel::blocks(
        board.settings.threads,
        seats.len(),
        1,
        || (),
        |(), index| {
            let seat = &seats[index.start];
            loop {
                let aim = target(seat.bounds());
                match prove::prove_part(goal, seat.matrix(), aim, board.stop) {
                    Ok(tree) => {
                        board.note("branch_and_cut");
                        seat.offer_bounds(Bounds::limit(goal, aim));
                        seat.part().best().tree = Some(tree);
                    }
                    Err(Unproved::TimeLimit) => board.warn(&format!("{NO_PROOF}: the solve ended before it was made")),
                    Err(Unproved::SizeLimit) => {
                        board.warn(&format!("{NO_PROOF}: it would pass the limits on a proof's size and precision"))
                    }
                    Err(Unproved::Better(values)) => seat.offer(goal, &values),
                }
                if target(seat.bounds()) == aim {
                    break;
                }
            }
        },
    );
}

/// The proof of all that the parts' trees and packings show, if that may be more than the packings show by themselves.
/// `forced` has all the steps, the kernel's included.
pub fn proof(board: &Board<'_>, kernel: &Kernel, forced: &Forced) -> Option<Proof> {
    let goal = board.settings.goal;
    // Weighted steps can tie parts into one group of the fractional packing, which is then rounded up only once.
    let tied = goal == Goal::Cover && !board.problem.weights.is_uniform() && board.bounds().gap(goal) == 0;
    let fractional = |best: &Best| best.shares.as_ref().is_some_and(|shares| shares.bound() > best.bounds.packing);
    let needed = kernel.parts.iter().any(|part| {
        let best = part.best();
        best.tree.is_some() || (tied && fractional(&best))
    });
    if !needed || (goal == Goal::Packing && !kernel.complete) {
        return None;
    }
    let trees: Vec<Tree> = kernel
        .parts
        .iter()
        .map(|part| {
            let best = part.best();
            best.tree.clone().unwrap_or_else(|| match (goal, &best.shares) {
                (Goal::Cover, Some(shares)) if fractional(&best) => {
                    Tree::leaf(WHOLE.into(), &shares.numerators.iter().map(|&share| share.into()).collect::<Vec<u64>>())
                }
                (Goal::Cover, _) => whole_leaf(part.matrix.rows.len(), best.packing.iter().map(|&row| (row, 1))),
                (Goal::Packing, _) => whole_leaf(part.matrix.columns.len(), best.cover.iter().copied()),
            })
        })
        .collect();
    let parts = kernel
        .parts
        .iter()
        .map(|part| prove::Part { row_cliques: &part.row_cliques, column_cliques: &part.column_cliques });
    Some(prove::assemble(goal, forced, &parts.zip(&trees).collect::<Vec<_>>()))
}

fn whole_leaf(count: usize, terms: impl Iterator<Item = (u32, u64)>) -> Tree {
    let mut numerators = vec![0; count];
    terms.for_each(|(index, numerator)| numerators[index as usize] = numerator);
    Tree::leaf(1, &numerators)
}
