//! The techniques for each part of a kernel: a quick opening, and then tasks that take turns.

use std::sync::Arc;

use super::Priority;
use super::features::PartFeatures;
use crate::method::Method;
use crate::parallel;
use crate::problem::Goal;
use crate::solve::bound::linear_program::{self, LinearProgram};
use crate::solve::bound::matrix_packing::MatrixPackingSearch;
use crate::solve::exact::integer_program::{INTEGER_PROGRAM, IntegerProgram};
use crate::solve::exact::part_decision::PartDecision;
use crate::solve::exact::sat_search::{self, End, SatSearch};
use crate::solve::kernel::resume;
use crate::solve::model::kernel::Kernel;
use crate::solve::model::remainder::Remainder;
use crate::solve::prove::ProofSearch;
use crate::solve::run::context::Context;
use crate::solve::run::part_handle::PartHandle;
use crate::solve::run::schedule::Tasks;
use crate::solve::run::settings::Settings;
use crate::solve::search::matrix_search::MatrixSearch;

/// The most turns of the linear program before the search begins, even if its dual is still rough.
const OPENING_TURNS: usize = 40;

/// Hands the start to the kernel of a remainder, if there is one, and opens its parts.
pub fn open_kernel(context: &Context, remainder: &Remainder, kernel: Option<&Arc<Kernel>>) -> Tasks<'static> {
    let Some(kernel) = kernel else { return Tasks::default() };
    resume::offer_start(context, remainder, kernel);
    open_parts(context, kernel)
}

/// Opens every part, the small ones first, and gives the tasks that carry on where a gap is left.
pub fn open_parts(context: &Context, kernel: &Arc<Kernel>) -> Tasks<'static> {
    context.set_phase("bounding");
    let (part, threads) = (|index: usize| PartHandle { kernel: Arc::clone(kernel), index }, context.settings.threads);
    let small = kernel.parts.partition_point(|part| part.matrix.entries() <= PartFeatures::LARGE_ENTRIES);
    let entries: usize = kernel.parts[..small].iter().map(|part| part.matrix.entries()).sum();
    let together = if entries > PartFeatures::SERIAL_ENTRIES { threads } else { 1 };
    let mut opened = parallel::blocks(together, small, 1, || (), |(), index| open(context, &part(index.start), 1));
    opened.extend((small..kernel.parts.len()).map(|index| open(context, &part(index), threads)));
    if kernel.is_whole() {
        let open = opened.iter().filter(|tasks| tasks.len() > 0).count();
        context.log.step("bound", format_args!("{open} of {} parts still have a gap", opened.len()));
    }
    let mut tasks = Tasks::default();
    opened.into_iter().for_each(|more| tasks.append(more));
    tasks
}

/// Tries the quick techniques, the cheapest first, until the part's bounds meet.
fn open(context: &Context, part: &PartHandle, threads: usize) -> Tasks<'static> {
    let (settings, features, mut tasks) =
        (&context.settings, PartFeatures::of(context.settings.goal, part.matrix()), Tasks::default());
    let (named, seed) = (settings.method.is_named(), settings.seed ^ (part.index as u64) << 32);
    let is_open = || !context.is_over() && part.bounds().gap(settings.goal) > 0;
    if is_open() && !named && !features.is_large() {
        MatrixPackingSearch::new(part.clone(), seed).improve(context);
        if is_open() && features.is_tiny() {
            MatrixSearch::new(part.clone(), seed).improve(context, features.unguided_search_work());
        }
    }
    if is_open() && !linear_program::solve_if_small(part, context) {
        let mut program = LinearProgram::new(part.clone());
        for _ in 0..if named { 1 } else { OPENING_TURNS } {
            program.improve(context, threads);
            if !is_open() || program.can_guide() {
                break;
            }
        }
        tasks.add(Priority::EVEN.of(context), [program]);
    }
    if settings.must_confirm() && !is_open() && !context.stop.is_due() {
        confirm(context, part, &features);
    }
    if is_open() && (!named || !features.fits_floating_point) && !features.is_large() {
        MatrixSearch::new(part.clone(), seed).improve(context, features.guided_search_work());
    }
    if !is_open() {
        return Tasks::default();
    }
    add_closing_tasks(context, part, &features, seed, &mut tasks);
    tasks
}

/// Gives the whole problem to the named method, as `reduce=false` promises, although the bounds have already met.
fn confirm(context: &Context, part: &PartHandle, features: &PartFeatures) {
    if context.settings.method == Method::Sat {
        let (value, _) = part.bounds().of(context.settings.goal);
        sat_search::ask(context, PartDecision::new(part.clone()), value, u64::MAX);
    } else if features.fits_highs() {
        IntegerProgram::unlimited(part.clone()).improve(context);
    }
}

/// Adds the tasks that work on a part until its gap is closed.
fn add_closing_tasks(
    context: &Context,
    part: &PartHandle,
    features: &PartFeatures,
    seed: u64,
    tasks: &mut Tasks<'static>,
) {
    let (Settings { goal, method, .. }, even) = (context.settings, Priority::EVEN.of(context));
    let sat = |end| SatSearch::new(PartDecision::new(part.clone()), end);
    // A colouring has its own queries, on the conflicts.
    let is_coloured = goal == Goal::Cover && context.pieces.get().is_some();
    let suits_sat = sat_search::suits_sat(goal, part.bounds());
    if method == Method::Auto && suits_sat && !is_coloured {
        tasks.add(even, [sat(End::Bound)]);
    }
    let too_large =
        |most: usize| context.log.skipped(INTEGER_PROGRAM, format_args!("a part has more than {most} entries"));
    match method {
        Method::Sat if suits_sat && is_coloured => {}
        Method::Sat => {
            let from_bound = match goal {
                Goal::Cover => sat(End::Bound).or_else(MatrixSearch::new(part.clone(), seed)),
                Goal::Packing => sat(End::Bound).or_else(MatrixPackingSearch::new(part.clone(), seed)),
            };
            tasks.add(even, [sat(End::Value), from_bound]);
        }
        Method::Ilp if features.fits_highs() => tasks.add(even, [IntegerProgram::unlimited(part.clone())]),
        Method::Ilp => {
            too_large(PartFeatures::MAX_INTEGER_ENTRIES);
            context.warn("a part was too large for the integer program, and got local search instead");
        }
        Method::Auto if features.suits_highs() => tasks.add(even, [IntegerProgram::patient(part.clone())]),
        Method::Auto => too_large(PartFeatures::PROMISING_INTEGER_ENTRIES),
        Method::Heuristic | Method::Optpair => context.log.skipped(INTEGER_PROGRAM, "the method is heuristic"),
    }
    if !method.is_named() || (method == Method::Ilp && !features.fits_highs()) {
        let seeds = || super::seeds(context, seed, if features.rewards_copies() { usize::MAX } else { 1 });
        if goal == Goal::Packing {
            tasks.add(even, seeds().map(|seed| MatrixPackingSearch::new(part.clone(), seed)));
        }
        tasks.add(Priority::PART_COVER.of(context), seeds().map(|seed| MatrixSearch::new(part.clone(), seed)));
    }
    // Only exact arithmetic can settle the last unit of weights that floating point does not resolve.
    if !features.fits_floating_point && (method == Method::Auto || (method == Method::Ilp && features.fits_highs())) {
        tasks.add(even, [ProofSearch::new(part.clone())]);
        tasks.add(even, [sat(End::Value), sat(End::Bound)]);
    }
}
