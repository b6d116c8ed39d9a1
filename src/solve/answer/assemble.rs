//! Puts the incumbent together as certificates for the whole graph.

use crate::certificate::{Certificates, FractionalPacking};
use crate::graph::{Lists, Vertex};
use crate::solve::model::dual::DENOMINATOR;
use crate::solve::model::forced::{self, Forced, Lifter};
use crate::solve::model::kernel::Kernel;
use crate::solve::prove;
use crate::solve::run::context::Context;

/// Certificates that have not been checked yet, and what the solver makes of them.
pub struct Assembled {
    pub certificates: Certificates,
    pub value: u64,
    /// The best bound, a solver's word included.
    pub bound: u64,
    pub certified_bound: u64,
}

/// The incumbent, after these forced steps of this cost. `None` if there is no cover.
pub fn assemble(context: &Context, (mut forced, forced_cost): (Forced, u64)) -> Option<Assembled> {
    let (problem, goal) = (&*context.problem, context.settings.goal);
    let incumbent = context.incumbent();
    // Read before the parts are: they only improve, so what is assembled is at least this good.
    let (own, listed) = (incumbent.bounds, incumbent.kernel_bounds());
    let bounds = Some(own.best(listed)).filter(|bounds| bounds.cover < u64::MAX)?;
    let certified_bound = incumbent.certified_bound(goal) + forced_cost;
    let kernel = incumbent.kernel.as_deref();
    let (mut certificates, graph_steps) = (Certificates::default(), forced.rows.len());
    if own.packing > listed.packing || kernel.is_none() {
        certificates.packing = Lifter::new(&forced, problem).lift_packing(Lists::clone(&incumbent.packing));
    }
    if let Some(kernel) = kernel {
        forced.append(&kernel.forced);
        let lifter = Lifter::new(&forced, problem);
        if own.packing <= listed.packing {
            certificates.packing = lifter.lift_packing(packing_of(kernel));
        }
        certificates.fractional_packing = fractional_packing_of(kernel).map(|packing| lifter.lift_shares(packing));
        certificates.proof = prove::proof(context, kernel, &forced);
    }
    certificates.cover = forced.cliques;
    match kernel.filter(|_| listed.cover <= own.cover) {
        Some(kernel) => kernel.cover_parts(&mut certificates.cover),
        None => {
            certificates.cover.cliques.truncate(graph_steps);
            certificates.cover.multiplicities.truncate(graph_steps);
            context.best_cover().iter().for_each(|(clique, times)| certificates.cover.push(clique, times));
        }
    }
    certificates.cover.cliques.sort_and_dedup();
    certificates.packing.sort_and_dedup();
    if !problem.weights.is_uniform() || problem.weights.default_weight() > 1 {
        certificates.cover = forced::merge_repeats(&certificates.cover);
    }
    let (value, bound) = bounds.of(goal);
    Some(Assembled { certificates, value: value + forced_cost, bound: bound + forced_cost, certified_bound })
}

fn packing_of(kernel: &Kernel) -> Lists {
    let mut packing = Lists::default();
    for part in &kernel.parts {
        part.best().packing.iter().for_each(|&row| packing.push(&part.row_cliques[row as usize]));
    }
    packing
}

/// Each part's fractional packing where that proves more than its packing, if it does anywhere.
fn fractional_packing_of(kernel: &Kernel) -> Option<FractionalPacking> {
    let (mut cliques, mut numerators, mut stronger) = (Lists::default(), Vec::new(), false);
    let mut push = |clique: &[Vertex], share: u32| {
        cliques.push(clique);
        numerators.push(u64::from(share));
    };
    for part in &kernel.parts {
        let best = part.best();
        if let Some(shares) = best.dual.as_ref().filter(|shares| shares.bound() > best.bounds.packing) {
            stronger = true;
            let shared = part.row_cliques.iter().zip(&shares.numerators).filter(|&(_, &share)| share > 0);
            shared.for_each(|(clique, &share)| push(clique, share));
        } else {
            best.packing.iter().for_each(|&row| push(&part.row_cliques[row as usize], DENOMINATOR));
        }
    }
    stronger.then_some(FractionalPacking { denominator: DENOMINATOR.into(), cliques, numerators })
}
