//! Where all searches leave their best, so that an answer can be put together at any moment.

use std::sync::{Arc, Mutex};

use super::Settings;
use super::bounds::Bounds;
use super::forced::Forced;
use super::kernel::Kernel;
use super::stop::Stop;
use crate::certificate::Cover;
use crate::graph::Lists;
use crate::parallel::lock;
use crate::problem::Problem;

/// The state of one solve. Everything offered to it is for the remainder: what the forced steps leave open.
pub struct Board<'a> {
    pub problem: &'a Problem,
    pub settings: &'a Settings,
    pub stop: &'a Stop,
    pub record: Arc<Record>,
}

/// What a solve has found. It can outlive the solve, on a thread that was left behind.
pub struct Record {
    pub forced: Forced,
    pub forced_cost: u64,
    pub state: Mutex<State>,
}

impl Record {
    pub fn new(forced: Forced) -> Self {
        let (cover, packing, kernel, methods, warnings) = Default::default();
        let state = Mutex::new(State { cover, packing, bounds: Bounds::NONE, kernel, methods, warnings });
        Self { forced_cost: forced.cliques.cost(), forced, state }
    }
}

#[derive(Clone)]
pub struct State {
    /// The best found on the graph itself, without a kernel.
    pub cover: Arc<Cover>,
    pub packing: Arc<Lists>,
    pub bounds: Bounds,
    pub kernel: Option<Arc<Kernel>>,
    pub methods: Vec<&'static str>,
    pub warnings: Vec<String>,
}

impl State {
    pub fn kernel_bounds(&self) -> Bounds {
        self.kernel.as_ref().map_or(Bounds::NONE, |kernel| kernel.bounds())
    }
}

impl Board<'_> {
    /// What is known of the remainder.
    pub fn bounds(&self) -> Bounds {
        let state = lock(&self.record.state);
        state.bounds.best(state.kernel_bounds())
    }

    /// Whether the searches should end: the bounds have met, or the solve was stopped.
    pub fn is_over(&self) -> bool {
        self.stop.is_due() || self.bounds().gap(self.settings.goal) == 0
    }

    /// Keeps `cover` if it is the best found on the graph itself.
    pub fn offer_cover(&self, cover: Cover) {
        let (mut state, cost) = (lock(&self.record.state), cover.cost());
        if cost < state.bounds.cover {
            (state.cover, state.bounds.cover) = (Arc::new(cover), cost);
        }
    }

    /// Keeps `packing`, which is worth `value`, if it is the best found on the graph itself.
    pub fn offer_packing(&self, packing: Lists, value: u64) {
        let mut state = lock(&self.record.state);
        if value > state.bounds.packing {
            (state.packing, state.bounds.packing) = (Arc::new(packing), value);
        }
    }

    /// Takes a solver's word that the goal cannot be better than `bound`.
    pub fn offer_bound(&self, bound: u64) {
        let mut state = lock(&self.record.state);
        state.bounds = state.bounds.best(Bounds::limit(self.settings.goal, bound));
    }

    /// Draws on `kernel` from now on, unless the present one bounds covers better.
    pub fn adopt(&self, kernel: &Arc<Kernel>) {
        let mut state = lock(&self.record.state);
        if kernel.bounds().floor >= state.kernel_bounds().floor {
            state.kernel = Some(Arc::clone(kernel));
        }
    }

    /// Records that a technique ran.
    pub fn note(&self, method: &'static str) {
        let methods = &mut lock(&self.record.state).methods;
        if !methods.contains(&method) {
            methods.push(method);
        }
    }

    pub fn warn(&self, warning: &str) {
        let warnings = &mut lock(&self.record.state).warnings;
        if !warnings.iter().any(|earlier| earlier == warning) {
            warnings.push(warning.to_owned());
        }
    }

    /// Tells whoever watches the solve how far it has come.
    pub fn publish(&self) {
        let (value, bound) = self.bounds().of(self.settings.goal);
        let whole = |known: u64| (known < u64::MAX).then(|| known + self.record.forced_cost);
        self.stop.control().set_bounds(whole(value), whole(bound));
    }

    pub fn set_phase(&self, phase: &str) {
        self.stop.control().set_phase(phase);
        self.publish();
    }
}
