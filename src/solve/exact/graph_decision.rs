//! Queries about the whole remainder, which need no list of its maximal cliques.

use super::query::{Query, RowOrder};
use super::sat_search::{Decision, Posed, has_room_to_assign};
use crate::certificate::ProofPart;
use crate::certificate::formula::Meaning;
use crate::graph::Lists;
use crate::problem::Goal;
use crate::solve::model::bounds::Bounds;
use crate::solve::model::remainder::Remainder;
use crate::solve::model::rows::window::Window;
use crate::solve::run::context::Context;

/// A formula of packings has a clause for each two rows that share a clique, so it may have no more rows than this.
const MAX_PACKED_ROWS: usize = 3000;

/// Whether the remainder has a solution as good as θ.
pub struct GraphDecision<'a> {
    remainder: &'a Remainder,
}

impl<'a> GraphDecision<'a> {
    pub fn new(remainder: &'a Remainder) -> Self {
        Self { remainder }
    }

    /// The rows, in the order that the best packing or the best cover gives them.
    fn order(&self, context: &Context) -> RowOrder {
        let rows = &self.remainder.rows;
        let vertices = context.problem.graph.vertex_count();
        if context.settings.goal == Goal::Cover {
            let packed = self.remainder.rows_among(&context.incumbent().packing, vertices);
            return RowOrder::pinning(&packed.into_iter().flatten().collect::<Vec<_>>(), 0..rows.len() as u32);
        }
        let mut window = Window::new(rows);
        let mut held = Lists::default();
        for clique in self.remainder.cover_within(&context.best_cover(), vertices).cliques.iter() {
            let mut inside = Vec::new();
            rows.inside(clique, &mut window, &mut inside);
            held.push(&inside);
        }
        RowOrder::in_blocks(rows.len(), held.iter())
    }
}

impl Decision for GraphDecision<'_> {
    fn bounds(&self, context: &Context) -> Bounds {
        context.bounds()
    }

    fn pose(&mut self, context: &Context, theta: u64) -> Posed {
        let Remainder { ordered, rows, .. } = self.remainder;
        let goal = context.settings.goal;
        let has_room = match goal {
            Goal::Cover => has_room_to_assign(context, rows.len(), theta),
            Goal::Packing => rows.len() <= MAX_PACKED_ROWS,
        };
        if !has_room {
            return Posed::TooLarge;
        }
        let row = |row: u32| (ordered.originals(&rows.cliques()[row as usize]), rows.demand(row));
        Posed::Query(Box::new(Query::new(goal, theta, self.order(context), row)))
    }

    fn accept(&mut self, context: &Context, query: &Query, solution: &[Meaning]) {
        if query.goal == Goal::Cover {
            return context.offer_cover(query.cover(solution));
        }
        let rows = &self.remainder.rows;
        let packed = query.packed(solution);
        let packing = self.remainder.originals(packed.iter().map(|&row| &rows.cliques()[row as usize]));
        context.offer_packing(packing, packed.iter().map(|&row| rows.demand(row)).sum());
    }

    fn refute(&self, context: &Context, bound: u64, proof: Option<ProofPart>) {
        context.offer_refutation(bound, proof);
    }
}
