//! The choice between listing cliques and working on the graph, and the techniques that work on the graph.

use std::sync::Arc;

use super::Priority;
use super::features::GraphFeatures;
use crate::certificate::Cover;
use crate::method::Method;
use crate::problem::Goal;
use crate::solve::bound::clique_number::CountingBound;
use crate::solve::bound::fractional_packing::FractionalPackingSearch;
use crate::solve::bound::graph_packing::{GraphPackingSearch, SharedPacking};
use crate::solve::bound::partite;
use crate::solve::exact::graph_decision::GraphDecision;
use crate::solve::exact::sat_search::{End, SatSearch};
use crate::solve::greedy::FirstAnswers;
use crate::solve::kernel::{LISTING, estimate};
use crate::solve::model::remainder::Remainder;
use crate::solve::run::context::Context;
use crate::solve::run::schedule::{TURN, Tasks};
use crate::solve::search::diving::{DIVING, Diving};
use crate::solve::search::graph_search::GraphSearch;
use crate::solve::search::regrow::Regrow;

/// Whether a remainder is better solved as a colouring of its complement.
pub fn is_colouring(context: &Context, remainder: &Remainder) -> bool {
    GraphFeatures::of(context, remainder).is_colouring()
}

/// The most entries that a listing of the columns may have, unless none is to be tried. This is the choice between
/// listing cliques and working on the graph.
pub fn listing_budget(context: &Context, remainder: &Remainder) -> Option<usize> {
    let features = GraphFeatures::of(context, remainder);
    let budget = features.listing_budget().min(context.limits.column_entries);
    if features.has_too_many_rows_to_list() {
        context.log.skipped(LISTING, "the rows are too many for a matrix");
        return None;
    } else if features.is_slow_to_list() && !context.is_over() && estimate::exceeds(context, remainder, budget) {
        context.log.skipped(LISTING, format_args!("a sample of the rows points to more than {budget} entries"));
        return None;
    }
    Some(budget)
}

/// Decides for a remainder.
pub struct GraphStrategy<'a> {
    context: &'a Context,
    remainder: &'a Remainder,
    /// What the searches start from, in the remainder's numbering.
    cover: Cover,
    packing: Arc<SharedPacking>,
    /// The searches that began before the listing.
    begun: Option<Tasks<'a>>,
}

impl<'a> GraphStrategy<'a> {
    pub fn new(context: &'a Context, remainder: &'a Remainder, first: FirstAnswers) -> Self {
        let FirstAnswers { cover, packing, keys } = first;
        let packing = Arc::new(SharedPacking::new(packing, keys));
        if !context.is_over() {
            partite::offer(context, remainder, &packing);
        }
        Self { context, remainder, cover, packing, begun: None }
    }

    fn features(&self) -> GraphFeatures {
        GraphFeatures::of(self.context, self.remainder)
    }

    /// Searches on the graph where a listing would be slow, so that a short time limit still gets a good cover.
    pub fn search_before_listing(&mut self) {
        let (context, settings) = (self.context, &self.context.settings);
        if context.is_over() || settings.goal == Goal::Packing {
            return;
        }
        context.set_phase("searching");
        if self.features().is_slow_to_list() {
            let mut regrow = Regrow::new(self.remainder, std::mem::take(&mut self.cover), settings.seed);
            regrow.improve(context, TURN);
            self.cover = regrow.cover;
        }
        let features = self.features();
        if features.is_dense() && !settings.method.is_named() && !context.is_over() {
            self.begun = Some(self.cover_searches(settings.threads).run(
                context,
                settings.threads,
                features.early_search_work(),
            ));
        }
    }

    /// The tasks that work on the graph, beside those on the parts of a kernel if the columns are listed.
    pub fn tasks(mut self, is_listed: bool) -> Tasks<'a> {
        let (context, settings, features) = (self.context, &self.context.settings, self.features());
        let mut tasks = Tasks::default();
        if context.is_over() || (is_listed && settings.method.is_named()) {
            return tasks;
        } else if is_listed && !features.has_wide_gap() {
            context.log.skipped(DIVING, "the gap is narrow, so the searches on the matrix do better");
            return tasks;
        } else if settings.method == Method::Sat {
            return self.sat_searches();
        } else if settings.method.is_named() {
            context.warn(super::TOO_MANY_CLIQUES);
        }
        tasks = self.begun.take().unwrap_or_else(|| self.cover_searches(self.search_threads(is_listed)));
        self.add_dives(&mut tasks, is_listed);
        self.add_bounds(&mut tasks, is_listed);
        if !is_listed && settings.method == Method::Auto && features.suits_sat(settings.goal) {
            tasks.add(Priority::EVEN.of(context), [SatSearch::new(GraphDecision::new(self.remainder), End::Bound)]);
        }
        tasks
    }

    /// The tasks for the complement of a piece, which add to those that work on its conflicts.
    pub fn colouring_tasks(self, is_listed: bool) -> Tasks<'a> {
        let settings = &self.context.settings;
        let mut tasks = Tasks::default();
        if settings.method == Method::Sat && settings.goal == Goal::Packing && !is_listed {
            return self.sat_searches();
        } else if settings.method == Method::Sat || (is_listed && settings.method.is_named()) {
            return tasks;
        }
        if !self.features().is_unweighted() {
            self.add_dives(&mut tasks, is_listed);
        }
        self.add_bounds(&mut tasks, is_listed);
        tasks
    }

    /// Without a listing, one thread is left to the bounds.
    fn search_threads(&self, is_listed: bool) -> usize {
        self.context.settings.threads - usize::from(!is_listed)
    }

    /// The method `sat` on the graph.
    fn sat_searches(&self) -> Tasks<'a> {
        let (context, remainder, seed) = (self.context, self.remainder, self.context.settings.seed);
        let search = |end| SatSearch::new(GraphDecision::new(remainder), end);
        let from_bound = match context.settings.goal {
            Goal::Cover => search(End::Bound).or_else(GraphSearch::new(remainder, self.cover.clone(), seed)),
            Goal::Packing => search(End::Bound).or_else(GraphPackingSearch::new(remainder, &self.packing, seed)),
        };
        let mut tasks = Tasks::default();
        tasks.add(Priority::EVEN.of(context), [search(End::Value), from_bound]);
        tasks
    }

    fn add_dives(&self, tasks: &mut Tasks<'a>, is_listed: bool) {
        let (context, settings) = (self.context, &self.context.settings);
        if settings.goal == Goal::Packing {
            return;
        }
        let copies = self.search_threads(is_listed).clamp(1, super::MAX_COPIES);
        let tend_to_win = self.features().favours_dives() && settings.threads > 1;
        let priority = if tend_to_win { Priority::WINNING_DIVES } else { Priority::DIVES };
        tasks.add(priority.of(context), Diving::copies(context, self.remainder, &self.cover, copies));
    }

    /// Adds the bounds that need no listing.
    fn add_bounds(&self, tasks: &mut Tasks<'a>, is_listed: bool) {
        let (context, remainder, seed) = (self.context, self.remainder, self.context.settings.seed);
        if !is_listed {
            tasks.add(Priority::GRAPH_PACKING.of(context), [GraphPackingSearch::new(remainder, &self.packing, seed)]);
            let search = FractionalPackingSearch::new(remainder, &self.packing, seed);
            tasks.add(Priority::FRACTIONAL_PACKING.of(context), [search]);
        }
        if context.settings.goal == Goal::Cover {
            tasks.add(Priority::EVEN.of(context), CountingBound::new(context, remainder, &self.cover));
        }
    }

    /// Up to `copies` searches for covers.
    fn cover_searches(&self, copies: usize) -> Tasks<'a> {
        let (context, mut tasks) = (self.context, Tasks::default());
        let mut seeds =
            super::seeds(context, context.settings.seed, if self.features().affords_copies() { copies } else { 1 });
        let search = |seed| GraphSearch::new(self.remainder, self.cover.clone(), seed);
        tasks.add(Priority::GRAPH_COVER.of(context), seeds.next().map(search));
        tasks.add(Priority::SPARE_COVER.of(context), seeds.map(search));
        tasks
    }
}
