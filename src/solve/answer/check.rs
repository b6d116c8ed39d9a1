//! Has the checker look at an answer, for as long as there is time. What does not pass by then gives way to the best
//! that has passed before.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Answer;
use super::assemble::{Assembled, assemble};
use crate::certificate::{Certificates, Checker, Fault};
use crate::parallel::{self, lock};
use crate::problem::Goal;
use crate::progress::StoppedBy;
use crate::solve::run::checked::{Checked, Findings};
use crate::solve::run::context::Context;
use crate::solve::run::error::SolveError;
use crate::solve::run::warnings;

/// A first cover's check has this long however late it begins, so that a small graph has an answer at any time limit.
const LEAST_TIME: Duration = Duration::from_millis(300);
/// With fewer cliques than this, they are prepared for output before another thread has started.
const SERIAL_CLIQUES: usize = 5000;

/// Says whether a check may be broken off, given whether some cover has passed.
type Needless<'a> = &'a (dyn Fn(bool) -> bool + Sync);

/// The best checked answer so far, once the incumbent has been checked, or until `is_needless` holds.
pub fn so_far(context: &Context, is_needless: Needless<'_>) -> Result<Answer, SolveError> {
    let forced = context.forced.get().ok_or_else(|| context.no_cover())?;
    let Assembled { certificates, bound, .. } = assemble(context, forced.clone()).ok_or_else(|| context.no_cover())?;
    let findings = examine(context, &certificates, is_needless)?;
    lock(&context.checked).keep_better(context.settings.goal, certificates, findings);
    let checked = lock(&context.checked).clone();
    answer(context, checked, bound, None)
}

/// The final answer, with what `prepare` makes of its certificates, which it does while they are being checked.
pub fn last<Prepared: Send>(
    mut context: Arc<Context>,
    prepare: &(dyn Fn(&Certificates) -> Prepared + Sync),
) -> Result<(Answer, Prepared), SolveError> {
    // Unless a thread was left behind, the forced steps are not copied.
    let forced = match Arc::get_mut(&mut context) {
        Some(context) => context.forced.take(),
        None => context.forced.get().cloned(),
    };
    let assembled = forced.and_then(|forced| assemble(&context, forced));
    let Assembled { certificates, value, bound, certified_bound } =
        assembled.ok_or_else(|| SolveError::Internal("it ended without a cover".to_owned()))?;
    let is_large = certificates.cover.cliques.len() > SERIAL_CLIQUES;
    let (findings, prepared) =
        parallel::both(is_large, || examine(&context, &certificates, &|_| false), || prepare(&certificates));
    let findings = findings?;
    let lost_shares = certificates.fractional_packing.is_some() && findings.fractional_bound.is_none();
    let lost_proof = certificates.proof.is_some() && findings.proof_bound.is_none();
    if lost_shares || lost_proof || findings.cost.is_none() || findings.packing_value.is_none() {
        context.note_dropped(certified_bound);
    }
    let goal = context.settings.goal;
    let mut checked = std::mem::replace(&mut *lock(&context.checked), Checked::nothing(goal));
    let is_prepared = checked.keep_better(goal, certificates, findings);
    let prepared = if is_prepared { prepared } else { prepare(&checked.certificates) };
    Ok((answer(&context, checked, bound, Some(value))?, prepared))
}

/// Checks whatever has not passed before: the cover and the packing first, since no answer can do without them.
fn examine(context: &Context, certificates: &Certificates, is_needless: Needless<'_>) -> Result<Findings, SolveError> {
    let Context { problem, stop, settings, .. } = context;
    let checked = lock(&context.checked);
    let has_fallback = checked.is_answer();
    let known = checked.recognise(certificates);
    drop(checked);

    let begun = Instant::now();
    let is_late = |_| is_needless(true) || stop.is_check_due();
    // Up to t = 2, checking a cover takes about as long as reading its graph, and is worth being late for.
    let is_hopeless = |_| {
        let is_due = if problem.t <= 2 { stop.is_check_cancelled() } else { stop.is_check_due() };
        is_needless(false) || is_due && begun.elapsed() > LEAST_TIME
    };
    let patient = Checker::new(problem, if has_fallback { &is_late } else { &is_hopeless });
    let (packing_value, cost) = patient.both(
        || unless_known(known.packing_value, Some(&certificates.packing), |packing| patient.packing_value(packing)),
        || unless_known(known.cost, Some(&certificates.cover), |cover| patient.cover_cost(cover)),
    );
    let checker = Checker::new(problem, &is_late);
    let Certificates { fractional_packing, proof, .. } = certificates;
    let (fractional_bound, proof_bound) = checker.both(
        || unless_known(known.fractional_bound, fractional_packing.as_ref(), |shares| checker.fractional_bound(shares)),
        || unless_known(known.proof_bound, proof.as_ref(), |proof| checker.proof_bound(settings.goal, proof)),
    );
    Ok(Findings {
        cost: cost?,
        packing_value: packing_value?,
        fractional_bound: fractional_bound?,
        proof_bound: proof_bound?,
    })
}

/// What a certificate proves, unless there is none or its check is stopped.
fn unless_known<Certificate>(
    known: Option<u64>,
    certificate: Option<&Certificate>,
    check: impl FnOnce(&Certificate) -> Result<u64, Fault>,
) -> Result<Option<u64>, SolveError> {
    let (None, Some(certificate)) = (known, certificate) else { return Ok(known) };
    match check(certificate) {
        Ok(number) => Ok(Some(number)),
        Err(Fault::Stopped) => Ok(None),
        Err(fault) => Err(SolveError::Wrong(fault)),
    }
}

/// `last_value` is the value that the solver ended with, if it has ended.
fn answer(context: &Context, checked: Checked, bound: u64, last_value: Option<u64>) -> Result<Answer, SolveError> {
    let incumbent = context.incumbent();
    if let Some(fault) = incumbent.fault {
        return Err(SolveError::Wrong(fault));
    } else if !checked.is_answer() {
        return Err(context.no_cover());
    }
    let goal = context.settings.goal;
    let mut warnings = incumbent.warnings;
    if let Some(dropped) = incumbent.dropped.filter(|&dropped| goal.is_tighter(dropped, checked.proved.certified_bound))
    {
        warnings.push(warnings::dropped(dropped));
    }
    if let Some(value) = last_value.filter(|&value| goal.is_tighter(checked.proved.value, value)) {
        let kind = if goal == Goal::Cover { "cover" } else { "packing" };
        warnings
            .push(format!("a better {kind} was dropped: the one of value {value} could not be checked in time").into());
    }
    let stopped_by = context.stop.reason().unwrap_or(StoppedBy::Exhausted);
    Ok(Answer { checked, bound, stopped_by, methods: incumbent.methods, ordering: None, warnings })
}
