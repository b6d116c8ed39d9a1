//! The encoding that needs no list of cliques: it assigns vertices to θ of them.

use std::sync::Arc;

use varisat::Lit;

use super::binary_search::{Decision, FormulaMaker};
use crate::certificate::Cover;
use crate::graph::Vertex;
use crate::solve::backend::cnf::{CnfBuilder, Formula};
use crate::solve::model::bounds::Bounds;
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;

/// Whether the remainder has a cover of a given size.
pub struct AssignmentDecision {
    pub remainder: Arc<Remainder>,
    /// Any packing of it. Its rows lie in different cliques, so each is given its own, which breaks their symmetry.
    pub packing: Vec<u32>,
}

/// Unknown `clique * vertices + v` says that the clique holds v.
pub fn assignment_formula(remainder: &Remainder, packing: &[u32], theta: u64) -> Option<Formula> {
    let (graph, rows) = (&remainder.ordered.graph, &remainder.rows);
    let (mut builder, vertices) = (CnfBuilder::default(), graph.vertex_count());
    let holds = builder.literals(usize::try_from(theta).ok()?.checked_mul(vertices)?)?;
    let cliques: Vec<&[Lit]> = holds.chunks(vertices).collect();
    for u in graph.vertices() {
        for v in (0..u).filter(|&v| !graph.has_edge(u, v)) {
            cliques.iter().try_for_each(|clique| builder.clause(&[!clique[u as usize], !clique[v as usize]]))?;
        }
    }
    for (row, demand) in rows.cliques().iter().zip(rows.demands()) {
        let inside = builder.literals(cliques.len())?;
        for (clique, &inside) in cliques.iter().zip(&inside) {
            row.iter().try_for_each(|&v| builder.clause(&[!inside, clique[v as usize]]))?;
        }
        builder.sum_at_least(&inside.iter().map(std::slice::from_ref).collect::<Vec<_>>(), demand)?;
    }
    let pinned =
        packing.iter().flat_map(|&row| std::iter::repeat_n(&rows.cliques()[row as usize], rows.demand(row) as usize));
    for (row, clique) in pinned.zip(&cliques) {
        row.iter().try_for_each(|&v| builder.clause(&[clique[v as usize]]))?;
    }
    Some(Formula { cnf: builder.cnf, unknowns: holds.iter().map(|&literal| vec![(literal, 1)]).collect() })
}

impl Decision for AssignmentDecision {
    fn bounds(&self, context: &Context) -> Bounds {
        context.bounds()
    }

    fn maker(&self, theta: u64) -> FormulaMaker {
        let (remainder, packing) = (Arc::clone(&self.remainder), self.packing.clone());
        Box::new(move || assignment_formula(&remainder, &packing, theta))
    }

    fn accept(&self, context: &Context, unknowns: &[u64]) {
        let (mut cover, original) = (Cover::default(), &self.remainder.ordered.original);
        for clique in unknowns.chunks(original.len()) {
            let members: Vec<Vertex> =
                original.iter().zip(clique).filter(|&(_, &held)| held > 0).map(|(&v, _)| v).collect();
            if members.len() >= context.problem.t {
                cover.push(&members, 1);
            }
        }
        context.offer_cover(cover);
    }

    fn refute(&self, context: &Context, bound: u64) {
        context.offer_bound(bound);
    }
}
