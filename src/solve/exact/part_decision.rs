//! Queries about one part of a kernel.

use super::query::{Query, RowOrder};
use super::sat_search::{Decision, FEW_CLIQUES, Posed, has_room_to_assign, most_literals};
use crate::certificate::ProofPart;
use crate::certificate::formula::Meaning;
use crate::graph::Lists;
use crate::problem::Goal;
use crate::solve::model::bounds::Bounds;
use crate::solve::model::kernel::PartArgument;
use crate::solve::model::matrix::{self, Matrix, Pick};
use crate::solve::run::context::Context;
use crate::solve::run::part_handle::PartHandle;

/// A cover by columns pins a packing only if θ exceeds its value by at most this. The count then has that many states for
/// each column, where without it the count has up to twice as many as there are columns.
const PINNED_EXCESS: u64 = 1000;
/// The literals that one state of a counter takes.
const LITERALS_PER_STATE: u64 = 5;

/// Whether a part has a solution as good as θ.
pub struct PartDecision {
    part: PartHandle,
}

impl PartDecision {
    pub fn new(part: PartHandle) -> Self {
        Self { part }
    }
}

/// The query about a whole matrix with its columns, given any packing and any cover of it.
pub fn column_query(
    goal: Goal,
    theta: u64,
    (matrix, row_cliques, column_cliques): (&Matrix, &Lists, &Lists),
    packing: &[u32],
    cover: &[Pick],
) -> Query {
    let is_near = theta.saturating_sub(matrix.value(packing)) <= PINNED_EXCESS;
    let order = RowOrder::of_matrix(goal, matrix, if is_near { packing } else { &[] }, cover);
    Query::of_matrix(goal, theta, order, matrix, row_cliques).with_columns(matrix, column_cliques)
}

/// Roughly the literals of that query's formula.
fn column_literals(goal: Goal, theta: u64, matrix: &Matrix, packing: &[u32]) -> u64 {
    let heaviest = matrix.demands.iter().copied().max().unwrap_or(1);
    let digits = if goal == Goal::Cover { u64::from(heaviest.ilog2()) + 1 } else { 1 };
    let columns = matrix.columns.len() as u64;
    let states = if goal == Goal::Cover { theta.saturating_sub(matrix.value(packing)).min(columns) } else { 0 };
    digits * (matrix.entries() as u64 + LITERALS_PER_STATE * columns * states)
}

impl Decision for PartDecision {
    fn bounds(&self, _: &Context) -> Bounds {
        self.part.bounds()
    }

    fn pose(&mut self, context: &Context, theta: u64) -> Posed {
        let goal = context.settings.goal;
        let part = &self.part.kernel.parts[self.part.index];
        let best = part.best();
        let (packing, cover) = (best.packing.clone(), best.cover.clone());
        drop(best);
        let is_few = theta <= FEW_CLIQUES && has_room_to_assign(context, part.matrix.rows.len(), theta);
        let query = if goal == Goal::Cover && is_few {
            let order = RowOrder::of_matrix(goal, &part.matrix, &packing, &cover);
            Query::of_matrix(goal, theta, order, &part.matrix, &part.row_cliques)
        } else if column_literals(goal, theta, &part.matrix, &packing) <= most_literals(context) {
            column_query(goal, theta, (&part.matrix, &part.row_cliques, &part.column_cliques), &packing, &cover)
        } else {
            return Posed::TooLarge;
        };
        Posed::Query(Box::new(query))
    }

    fn accept(&mut self, context: &Context, query: &Query, solution: &[Meaning]) {
        if query.goal == Goal::Packing {
            return self.part.offer_packing(context, query.packed(solution));
        }
        let matrix = self.part.matrix();
        let mut picks: Vec<Pick> = Vec::new();
        if query.is_assignment() {
            for class in query.classes(solution).iter() {
                let rows: Vec<u32> = class.iter().map(|&row| query.numbers[row as usize]).collect();
                picks.extend(matrix.column_holding(&rows).map(|column| (column, 1)));
            }
        }
        for meaning in solution {
            if let Meaning::Taken { column, times } = *meaning {
                picks.push((column, times));
            }
        }
        self.part.offer_cover(context, matrix::pruned(matrix, picks));
    }

    fn refute(&self, context: &Context, bound: u64, proof: Option<ProofPart>) {
        match proof {
            Some(proof) => self.part.offer_proof(context, bound, PartArgument::Refuted(proof)),
            None => self.part.offer_bounds(context, Bounds::limit(context.settings.goal, bound)),
        }
    }
}
