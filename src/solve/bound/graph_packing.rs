//! Packings found on the graph itself: two rows conflict when one lies among the other's common neighbours.

use std::sync::{Arc, Mutex};

use fastrand::Rng;

use super::annealing::{Conflicts, PackingAnnealer};
use crate::parallel::lock;
use crate::problem::Goal;
use crate::solve::greedy::packing::{self, PackedRows};
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::schedule::{PATIENCE_PER_ROW, TURN, Task, Turn};
use crate::solve::run::technique::Technique;

const GRAPH_PACKING: Technique = Technique::new("graph packing search", "local_search");
/// The first turn tries each row a few times. Each turn is twice as long as the last, up to the longest.
const FIRST_WORK_PER_ROW: u64 = 1000;
const LONGEST_TURN: u64 = 30 * TURN;
/// A turn with less work than this for each row could not make good what heat loses, so it takes no worse packing.
const HEATED_WORK_PER_ROW: u64 = 100_000;
const HEAT: f64 = 0.15;
/// The factor on its share while it does not raise the bound.
const TRAILING: f64 = 0.05;

impl Conflicts for PackedRows<'_> {
    fn blockers(&mut self, row: u32, visit: impl FnMut(u32) -> bool) -> u64 {
        self.conflicting(row, visit)
    }

    fn set_packed(&mut self, row: u32, packed: bool) {
        self.set(row, packed);
    }
}

/// The rows to which column generation gives a share. The best packings are mostly among them.
pub type DualSupport = Arc<Mutex<Vec<u32>>>;

/// A packing of the remainder that is being improved.
pub struct GraphPackingSearch<'a> {
    remainder: &'a Remainder,
    annealer: PackingAnnealer<'a, PackedRows<'a>>,
    dual_support: DualSupport,
    /// Whether it draws on the dual's support alone. That changes after each turn without a gain.
    is_focused: bool,
    rng: Rng,
    work: u64,
    value: u64,
}

impl<'a> GraphPackingSearch<'a> {
    pub fn new(context: &Context, remainder: &'a Remainder, packing: &[u32], dual_support: &DualSupport) -> Self {
        Self {
            remainder,
            annealer: PackingAnnealer::new(PackedRows::new(remainder), &remainder.rows.demands, packing),
            dual_support: Arc::clone(dual_support),
            is_focused: true,
            rng: Rng::with_seed(context.settings.seed),
            work: (FIRST_WORK_PER_ROW * remainder.rows.len() as u64).min(TURN / 8),
            value: 0,
        }
    }
}

impl Task for GraphPackingSearch<'_> {
    fn turn(&mut self, context: &Context) -> Turn {
        if context.settings.gives_up() && self.work > PATIENCE_PER_ROW * self.remainder.rows.len() as u64 {
            return Turn::stalled(context, GRAPH_PACKING);
        }
        let _timer = context.start(GRAPH_PACKING);
        self.work = self.work.saturating_mul(2);
        let (mut rows, work) = (lock(&self.dual_support).clone(), self.work.min(LONGEST_TURN));
        let before = context.bounds().cover_bound;
        if !self.is_focused || rows.len() <= self.annealer.packing().len() {
            rows = (0..self.remainder.rows.len() as u32).collect();
        }
        let heat = if work > HEATED_WORK_PER_ROW * rows.len() as u64 { HEAT } else { 0.0 };
        self.annealer.anneal(&rows, heat, work, &mut self.rng, &|| context.is_over());
        let value = packing::offer(context, self.remainder, self.annealer.packing());
        self.is_focused ^= value <= std::mem::replace(&mut self.value, value);
        let is_leading = value > before || context.settings.goal == Goal::Packing;
        Turn::Worked { work, share: context.share() * if is_leading { 1.0 } else { TRAILING } }
    }
}
