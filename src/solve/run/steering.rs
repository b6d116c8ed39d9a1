//! What `start`, `gap` and `target` do to a solve as a whole. `greedy/resume.rs` and `kernel/resume.rs` hand the start
//! to the searches.

use super::checked::Checked;
use super::context::Context;
use super::technique::Technique;
use crate::certificate::Cover;
use crate::graph::Lists;
use crate::parallel::lock;

/// Taking over what the start has found.
pub const START: Technique = Technique::new("start", "start");

impl Context {
    /// What the forced steps leave of the start's cover, in the whole graph's numbering.
    pub fn start_cover(&self) -> Option<Cover> {
        let (cover, (forced, _)) = (&self.begun_from.as_ref()?.certificates.cover, self.forced.get()?);
        (!cover.cliques.is_empty()).then(|| forced.left_of(cover, self.problem.graph.vertex_count()))
    }

    /// The start's packing, which is empty without one.
    pub fn start_packing(&self) -> Lists {
        self.begun_from.as_ref().map(|start| start.certificates.packing.clone()).unwrap_or_default()
    }

    /// Tells the searches of the start's bound, so that they end when they meet it.
    pub fn offer_start_bound(&self) {
        let bound = self.begun_from.as_ref().map(|start| start.proved.certified_bound);
        if let Some(bound) = bound.filter(|&bound| bound != Checked::NO_COVER) {
            self.offer_bound(bound.saturating_sub(self.forced_cost()));
        }
    }

    /// Whether the certificates at hand prove the best bound that is known.
    pub fn is_bound_certified(&self) -> bool {
        self.certified_bound() == self.known()[1]
    }

    /// Ends the solve if its value and its certified bound meet the stopping rule. That waits for a first cover and a
    /// first packing, which every result has.
    pub fn stop_if_good_enough(&self) {
        let (rule, goal) = (self.settings.stopping_rule, self.settings.goal);
        if !rule.is_set() || !self.has_cover() || self.bounds().packing == 0 {
            return;
        }
        let [Some(value), Some(bound)] = self.known() else { return };
        // The certified bound takes a look at every part, and is never better than the one that is at hand.
        if rule.reason(goal, value, bound).is_some()
            && let Some(reason) = self.certified_bound().and_then(|bound| rule.reason(goal, value, bound))
        {
            self.stop.settle(reason);
        }
    }

    /// The bound that an answer would prove if it were put together now.
    fn certified_bound(&self) -> Option<u64> {
        let goal = self.settings.goal;
        let bound = self.incumbent().certified_bound(goal).checked_add(self.forced_cost());
        lock(&self.checked).improve(goal, [None, bound])[1]
    }

    fn forced_cost(&self) -> u64 {
        self.forced.get().map_or(0, |&(_, cost)| cost)
    }
}
