//! Puts the best on the board together as an answer for the whole graph.

use std::sync::Arc;

use super::board::Board;
use super::forced::{Forced, Lifter, merge_repeats};
use super::kernel::Kernel;
use super::part::shares::WHOLE;
use super::{Answer, StoppedBy, certify};
use crate::certificate::{Certificates, FractionalPacking};
use crate::graph::{Lists, Vertex};
use crate::parallel::lock;

impl Board<'_> {
    /// The best answer so far, if there is a cover.
    pub fn answer(&self) -> Option<Answer> {
        self.assemble(self.record.forced.clone())
    }

    /// The final answer, if there is a cover.
    pub fn into_answer(mut self) -> Option<Answer> {
        match Arc::get_mut(&mut self.record).map(|record| std::mem::take(&mut record.forced)) {
            Some(forced) => self.assemble(forced),
            None => self.answer(),
        }
    }

    fn assemble(&self, mut forced: Forced) -> Option<Answer> {
        let state = lock(&self.record.state).clone();
        // Read before the parts are: they only improve, so what is assembled is at least this good.
        let (own, listed) = (state.bounds, state.kernel_bounds());
        let bounds = Some(own.best(listed)).filter(|bounds| bounds.cover < u64::MAX)?;
        let (vertices, uniform) = (self.problem.graph.vertex_count(), self.problem.weights.is_uniform());
        let lifted = |forced: &Forced, mut packing: Lists| {
            let mut shares = vec![1; packing.len()];
            Lifter::new(forced, vertices, uniform).lift(&mut packing, &mut shares, 1);
            packing
        };
        let kernel = state.kernel.as_deref();
        // Lifting reads the steps' cliques only under weights, and a proof only with a kernel.
        let cover =
            if uniform && kernel.is_none() { std::mem::take(&mut forced.cliques) } else { forced.cliques.clone() };
        let mut certificates = Certificates { cover, ..Certificates::default() };
        match kernel.filter(|_| listed.cover <= own.cover) {
            Some(kernel) => {
                kernel.forced.cliques.iter().for_each(|(clique, times)| certificates.cover.push(clique, times));
                kernel.cover_parts(&mut certificates.cover);
            }
            None => state.cover.iter().for_each(|(clique, times)| certificates.cover.push(clique, times)),
        }
        if own.packing > listed.packing || kernel.is_none() {
            certificates.packing = lifted(&forced, Lists::clone(&state.packing));
        }
        if let Some(kernel) = kernel {
            forced.append(&kernel.forced);
            if own.packing <= listed.packing {
                certificates.packing = lifted(&forced, packing_of(kernel));
            }
            certificates.fractional_packing = fractional_packing_of(kernel).map(|mut packing| {
                Lifter::new(&forced, vertices, uniform).lift(
                    &mut packing.cliques,
                    &mut packing.numerators,
                    packing.denominator,
                );
                packing
            });
            certificates.proof = certify::proof(self, kernel, &forced);
        }
        certificates.cover.cliques.sort_and_dedup();
        certificates.packing.sort_and_dedup();
        if !uniform || self.problem.weights.default_weight() > 1 {
            certificates.cover = merge_repeats(&certificates.cover);
        }
        Some(Answer {
            certificates,
            bound: bounds.of(self.settings.goal).1 + self.record.forced_cost,
            stopped_by: self.stop.reason().unwrap_or(StoppedBy::Exhausted),
            methods: state.methods,
            ordering: None,
            warnings: state.warnings,
        })
    }
}

fn packing_of(kernel: &Kernel) -> Lists {
    let mut packing = Lists::default();
    for part in &kernel.parts {
        part.best().packing.iter().for_each(|&row| packing.push(&part.row_cliques[row as usize]));
    }
    packing
}

/// Each part's fractional packing where that proves more than its packing, if it does anywhere, in lowest terms.
fn fractional_packing_of(kernel: &Kernel) -> Option<FractionalPacking> {
    let (mut cliques, mut numerators, mut stronger) = (Lists::default(), Vec::new(), false);
    let mut push = |clique: &[Vertex], share: u32| {
        cliques.push(clique);
        numerators.push(u64::from(share));
    };
    for part in &kernel.parts {
        let best = part.best();
        if let Some(shares) = best.shares.as_ref().filter(|shares| shares.bound() > best.bounds.packing) {
            stronger = true;
            let shared = part.row_cliques.iter().zip(&shares.numerators).filter(|&(_, &share)| share > 0);
            shared.for_each(|(clique, &share)| push(clique, share));
        } else {
            best.packing.iter().for_each(|&row| push(&part.row_cliques[row as usize], WHOLE));
        }
    }
    let common = numerators.iter().copied().fold(u64::from(WHOLE), super::gcd);
    numerators.iter_mut().for_each(|share| *share /= common);
    stronger.then_some(FractionalPacking { denominator: u64::from(WHOLE) / common, cliques, numerators })
}
