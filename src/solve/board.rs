//! Where all searches leave their best, so that an answer can be put together at any moment.

use std::sync::{Arc, Mutex};

use super::bounds::Bounds;
use super::forced::{Forced, Lifter, merge_repeats};
use super::kernel::Kernel;
use super::part::shares::WHOLE;
use super::stop::Stop;
use super::{Answer, Settings, StoppedBy, certify};
use crate::certificate::{Certificates, Cover, FractionalPacking};
use crate::graph::{Lists, Vertex};
use crate::parallel::lock;
use crate::problem::Problem;

/// The state of one solve. Everything offered to it is for the remainder: what `forced` leaves open.
pub struct Board<'a> {
    pub problem: &'a Problem,
    pub settings: &'a Settings,
    pub stop: &'a Stop,
    forced: Forced,
    forced_cost: u64,
    state: Mutex<State>,
}

#[derive(Clone)]
struct State {
    /// The best found on the graph itself, without a kernel.
    cover: Arc<Cover>,
    packing: Arc<Lists>,
    bounds: Bounds,
    kernel: Option<Arc<Kernel>>,
    methods: Vec<&'static str>,
    warnings: Vec<String>,
}

impl State {
    fn kernel_bounds(&self) -> Bounds {
        self.kernel.as_ref().map_or(Bounds::NONE, |kernel| kernel.bounds())
    }
}

impl<'a> Board<'a> {
    pub fn new(problem: &'a Problem, settings: &'a Settings, stop: &'a Stop, forced: Forced) -> Self {
        let (cover, packing, kernel, methods, warnings) = Default::default();
        let state = Mutex::new(State { cover, packing, bounds: Bounds::NONE, kernel, methods, warnings });
        Self { problem, settings, stop, forced_cost: forced.cliques.cost(), forced, state }
    }

    /// What is known of the remainder.
    pub fn bounds(&self) -> Bounds {
        let state = lock(&self.state);
        state.bounds.best(state.kernel_bounds())
    }

    /// Whether the searches should end: the bounds have met, or the solve was stopped.
    pub fn is_over(&self) -> bool {
        self.stop.is_due() || self.bounds().gap(self.settings.goal) == 0
    }

    /// Keeps `cover` if it is the best found on the graph itself.
    pub fn offer_cover(&self, cover: Cover) {
        let (mut state, cost) = (lock(&self.state), cover.cost());
        if cost < state.bounds.cover {
            (state.cover, state.bounds.cover) = (Arc::new(cover), cost);
        }
    }

    /// Keeps `packing`, which is worth `value`, if it is the best found on the graph itself.
    pub fn offer_packing(&self, packing: Lists, value: u64) {
        let mut state = lock(&self.state);
        if value > state.bounds.packing {
            (state.packing, state.bounds.packing) = (Arc::new(packing), value);
        }
    }

    /// Takes a solver's word that the goal cannot be better than `bound`.
    pub fn offer_bound(&self, bound: u64) {
        let mut state = lock(&self.state);
        state.bounds = state.bounds.best(Bounds::limit(self.settings.goal, bound));
    }

    /// Draws on `kernel` from now on, unless the present one bounds covers better.
    pub fn adopt(&self, kernel: &Arc<Kernel>) {
        let mut state = lock(&self.state);
        if kernel.bounds().floor >= state.kernel_bounds().floor {
            state.kernel = Some(Arc::clone(kernel));
        }
    }

    /// Records that a technique ran.
    pub fn note(&self, method: &'static str) {
        let methods = &mut lock(&self.state).methods;
        if !methods.contains(&method) {
            methods.push(method);
        }
    }

    pub fn warn(&self, warning: &str) {
        let warnings = &mut lock(&self.state).warnings;
        if !warnings.iter().any(|earlier| earlier == warning) {
            warnings.push(warning.to_owned());
        }
    }

    /// Tells whoever watches the solve how far it has come.
    pub fn publish(&self) {
        let (value, bound) = self.bounds().of(self.settings.goal);
        let whole = |known: u64| (known < u64::MAX).then(|| known + self.forced_cost);
        self.stop.control().set_bounds(whole(value), whole(bound));
    }

    pub fn set_phase(&self, phase: &str) {
        self.stop.control().set_phase(phase);
        self.publish();
    }

    /// The best answer so far, if there is a cover.
    pub fn answer(&self) -> Option<Answer> {
        self.assemble(self.forced.clone())
    }

    /// The final answer, if there is a cover.
    pub fn into_answer(mut self) -> Option<Answer> {
        let forced = std::mem::take(&mut self.forced);
        self.assemble(forced)
    }

    fn assemble(&self, mut forced: Forced) -> Option<Answer> {
        let state = lock(&self.state).clone();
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
        let mut certificates = Certificates { cover: forced.cliques.clone(), ..Certificates::default() };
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
            bound: bounds.of(self.settings.goal).1 + self.forced_cost,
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
