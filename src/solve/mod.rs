//! The solver. It knows nothing of HTTP, SQL or labels.
//!
//! `pipeline.rs` calls the steps in order, and `strategy/` decides which techniques get time. Each folder uses only those
//! before it in this list:
//!
//! | Folder | Holds |
//! | --- | --- |
//! | `model` | rows, columns, parts and bounds; conflicts and their pieces |
//! | `run` | what all steps share: settings, stopping, the incumbent, the log and the threads |
//! | `backend` | HiGHS and varisat |
//! | `reduce` | step 1: reductions on the graph |
//! | `greedy` | step 2: a first cover and a first packing |
//! | `kernel` | step 3: listing the columns, and reducing and splitting the matrix |
//! | `bound` | step 4: packings and linear programs |
//! | `search` | step 5: smaller covers |
//! | `exact` | step 6: the integer program and the SAT search |
//! | `prove` | step 7: proofs |
//! | `answer` | step 8: checked certificates for the whole graph |
//! | `strategy` | which techniques of steps 3 to 6 run, and with what share of the threads |

mod answer;
mod backend;
mod bound;
mod exact;
pub mod greedy;
mod kernel;
mod model;
mod pipeline;
mod prove;
mod reduce;
mod run;
mod search;
mod strategy;
mod supervise;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Instant;

pub use answer::Answer;
pub use exact::part_decision::column_query;
pub use kernel::whole::{Listed, list_all};
pub use run::checked::Checked;
use run::context::Context;
pub use run::control::Control;
pub use run::error::SolveError;
pub use run::settings::Settings;
pub use run::stop::Stop;
pub use run::stopping_rule::StoppingRule;
pub use run::warnings::{DROPPED, NO_PROOF, no_proof};

use crate::certificate::Certificates;
use crate::diagnostic::Diagnostic;
use crate::method::Method;
use crate::problem::Problem;
pub use crate::progress::{Progress, StoppedBy};
use crate::solver_log::TARGET;

/// Solves `problem`, going on from `start`, and has the answer checked. Beside it comes what `prepare` makes of its
/// certificates. During a long solve, `checkpoint` gets the first answer, and better ones now and then.
pub fn solve<Prepared: Send>(
    problem: &Arc<Problem>,
    start: Option<Arc<Checked>>,
    settings: &Settings,
    control: &Control,
    prepare: &(dyn Fn(&Certificates) -> Prepared + Sync),
    checkpoint: Option<&mut dyn FnMut(Answer)>,
) -> Result<(Answer, Prepared), SolveError> {
    let stop = Stop::new(control, settings.time_limit);
    stop.leave(answer::audit::first_reserve(problem, settings.time_limit));
    let context = Arc::new(Context::new(suited(problem, settings.method)?, *settings, stop).beginning_from(start));
    context.log_start();
    let outcome = supervise::run(&context, checkpoint);
    context.log_end();
    let ordering = outcome?;
    context.set_phase("checking");
    let checking = Instant::now();
    let (answer, prepared) = answer::last(context, prepare)?;
    tracing::info!(target: TARGET, "checked the answer in {:.3} s", checking.elapsed().as_secs_f64());
    Ok((Answer { ordering, ..answer }, prepared))
}

/// The problem in the form that a method works on. optpair knows nothing of conflicts.
fn suited(problem: &Arc<Problem>, method: Method) -> Result<Arc<Problem>, SolveError> {
    if method != Method::Optpair || problem.conflicts.is_none() {
        return Ok(Arc::clone(problem));
    }
    match problem.built() {
        Some(built) => Ok(Arc::new(built.into_owned())),
        None => Err(SolveError::TooLarge(Box::new(
            Diagnostic::from("the complement is too large for method optpair").give(
                "to solve it anyway",
                "method",
                "auto",
            ),
        ))),
    }
}
