//! From an instance to a checked report.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Instance, room};
use crate::certificate::{Certificates, Proved};
use crate::diagnostic::{self, Diagnostic};
use crate::error::Error;
use crate::parallel;
use crate::problem::Goal;
use crate::report::{CoverClique, CoverReport, FractionalReport, PackingReport, ProofReport, Report, Share, Status};
use crate::solve::{self, Answer, Checked, Control, Settings, SolveError, StoppedBy, StoppingRule};
use crate::solver_log::TARGET;

impl Instance {
    /// Finds the best cover or packing that the time limit allows, and checks it.
    ///
    /// # Threads that outlive the call
    /// The call returns at the time limit, or once the answer is proved, even if a step is still under way. That step
    /// ends by itself on a thread of its own, and keeps a core and its memory until then. ktcover's own steps end
    /// within about a second, but HiGHS cannot be stopped inside a large integer program, and may go on for minutes.
    /// Ending the process meanwhile destroys data that HiGHS uses, which can crash it.
    ///
    /// [`Control::wait_for_threads`] waits for such threads. [`Method::Heuristic`](crate::Method::Heuristic) gives
    /// HiGHS no integer program. For a hard stop with any method, solve in a child process, as the service does.
    ///
    /// # Errors
    /// [`Error::Input`] if the method is optpair and does not apply, or the start does not hold. [`Error::NoAnswer`] if
    /// the time limit is too short for any cover. [`Error::TooLarge`] if the result would repeat too much of long labels.
    pub fn solve(&self, goal: Goal) -> Result<Report, Error> {
        self.solve_with(goal, &Control::default())
    }

    /// As [`Self::solve`], while another thread watches or cancels through `control`.
    pub fn solve_with(&self, goal: Goal, control: &Control) -> Result<Report, Error> {
        let label = |Certificates { cover, packing, fractional_packing, .. }: &Certificates| {
            let cliques = self.labels.of_each(&cover.cliques).zip(&cover.multiplicities);
            let cliques = cliques.map(|(vertices, &multiplicity)| CoverClique { vertices, multiplicity });
            let shares = fractional_packing
                .iter()
                .flat_map(|packing| self.labels.of_each(&packing.cliques).zip(&packing.numerators));
            let shares = shares.map(|(vertices, &numerator)| Share { vertices, numerator });
            (cliques.collect(), self.labels.of_each(packing).collect(), shares.collect())
        };
        let start = self.checked_start(goal, control)?;
        let (mut report, (cover, packing, shares)) = self.solve_in_outline(goal, start, control, &label, None)?;
        (report.cover.cliques, report.packing.cliques) = (cover, packing);
        report.fractional_packing =
            report.fractional_packing.map(|outline| FractionalReport { cliques: shares, ..outline });
        Ok(report)
    }

    /// As [`Self::solve_with`], but the report's three long lists of cliques are empty. Beside it comes what `prepare` makes
    /// of them, which it does while they are being checked. During a long solve, `checkpoint` gets the first answer, and
    /// better ones now and then, each of them checked.
    pub(crate) fn solve_in_outline<Cliques: Send>(
        &self,
        goal: Goal,
        start: Option<Arc<Checked>>,
        control: &Control,
        prepare: &(dyn Fn(&Certificates) -> Cliques + Sync),
        checkpoint: Option<&mut dyn FnMut((Report, Cliques))>,
    ) -> Result<(Report, Cliques), Error> {
        let (started, settings) = (Instant::now(), self.settings(goal));
        let prepare = &|certificates: &Certificates| {
            room::check(&self.labels, certificates)?;
            Ok::<_, Error>(prepare(certificates))
        };
        let report = |answer: Answer| {
            let cliques = prepare(&answer.checked.certificates)?;
            Ok((self.report(goal, answer, started)?, cliques))
        };
        if let Some((start, reason)) = start.as_deref().and_then(|start| Some((start, settings.settled_by(start)?))) {
            tracing::info!(target: TARGET, "the start is good enough, so nothing is searched");
            return report(Answer::of_start(start, reason));
        }
        let mut reported =
            checkpoint.map(|checkpoint| move |answer: Answer| report(answer).into_iter().for_each(&mut *checkpoint));
        let reported = reported.as_mut().map(|reported| reported as &mut dyn FnMut(Answer));
        match (solve::solve(&self.problem, start.clone(), &settings, control, prepare, reported), &start) {
            (Ok((_, Err(too_large))), _) => Err(too_large),
            (Ok((answer, Ok(cliques))), _) => Ok((self.report(goal, answer, started)?, cliques)),
            (Err(SolveError::NoCover(reason)), Some(start)) if start.is_answer() => {
                report(Answer::of_start(start, reason))
            }
            (Err(error), _) => Err(self.explain(error)),
        }
    }

    /// What [`Self::solve_in_outline`] gives if it is cancelled with nothing but its start, whose cover must be whole.
    #[cfg(feature = "service")]
    pub(crate) fn outline_of_start(&self, goal: Goal, start: &Checked) -> Result<Report, Error> {
        self.report(goal, Answer::of_start(start, StoppedBy::Cancel), Instant::now())
    }

    fn settings(&self, goal: Goal) -> Settings {
        let options = &self.options;
        Settings {
            goal,
            method: options.method,
            reduce: options.reduce,
            time_limit: Duration::from_secs_f64(options.time_limit),
            threads: options.threads.unwrap_or(usize::MAX).min(parallel::cores()),
            seed: options.seed,
            stopping_rule: self.stopping_rule(),
        }
    }

    fn stopping_rule(&self) -> StoppingRule {
        StoppingRule { gap: self.options.gap, target: self.options.target }
    }

    fn explain(&self, error: SolveError) -> Error {
        match error {
            SolveError::NoOrdering(vertex) => {
                let needed = if self.problem.t == 1 { "chordal, which t = 1 needs" } else { "semichordal" };
                let vertex = self.labels.get(vertex);
                let cause = format!(
                    "method optpair does not apply: the graph is not {needed}, and vertex {vertex} is among those that \
                     cannot be eliminated"
                );
                let fault = Diagnostic::new("no_elimination_ordering", cause).with("vertex", vertex);
                Error::input(fault.give("to solve any graph", "method", "auto"))
            }
            SolveError::NoCover(StoppedBy::Cancel) => {
                Error::no_answer("cancelled before any cover was found and checked")
            }
            SolveError::NoCover(StoppedBy::MemoryLimit) => {
                Error::no_answer("the memory limit was reached before any cover was found and checked")
            }
            SolveError::NoCover(_) => {
                let seconds = self.options.time_limit;
                let cause = format!("the time limit of {seconds} s was too short to find and check any cover");
                Error::no_answer(Diagnostic::new("out_of_time", cause).choose("for more time", "time_limit"))
            }
            SolveError::TooLarge(message) => Error::TooLarge(message),
            SolveError::Wrong(fault) => wrong(fault.describe(&self.labels)),
            SolveError::Internal(_) => Error::internal(error.to_string()),
        }
    }

    /// States only what the checker has found the answer's certificates to prove.
    fn report(&self, goal: Goal, answer: Answer, started: Instant) -> Result<Report, Error> {
        let Answer { checked: Checked { certificates, proved }, bound, stopped_by, methods, ordering, mut warnings } =
            answer;
        let Certificates { fractional_packing, proof, .. } = &certificates;
        let Proved { cost, packing_value, fractional_bound, value, certified_bound, .. } = proved;
        let (bound, unaided, possible) = match goal {
            Goal::Cover => (bound.max(certified_bound), packing_value.max(fractional_bound), bound <= value),
            Goal::Packing => (bound.min(certified_bound), cost, bound >= value),
        };
        if !possible {
            return Err(wrong(format!("its bound {bound} lies beyond its value {value}")));
        }
        let is_explained = warnings.iter().any(|warning| [solve::NO_PROOF, solve::DROPPED].contains(&&*warning.code));
        if bound == value && certified_bound != value && !is_explained {
            warnings.push(solve::no_proof("the search that closed the gap leaves none"));
        }
        warnings.retain(|warning| certified_bound != bound || warning.code != solve::NO_PROOF);
        warnings.splice(..0, self.warnings.iter().cloned());
        let stopped_by = match stopped_by {
            // The solver went by its own sums, and here they are the checker's.
            StoppedBy::Gap | StoppedBy::Target => {
                self.stopping_rule().reason(goal, value, certified_bound).unwrap_or(StoppedBy::Exhausted)
            }
            other => other,
        };
        Ok(Report {
            problem: goal,
            t: self.problem.t,
            status: if bound == value { Status::Optimal } else { Status::Feasible },
            stopped_by: (bound != value).then_some(stopped_by),
            value,
            bound,
            certified_bound,
            certified: certified_bound == value,
            cover: CoverReport { cost, cliques: Vec::new() },
            packing: PackingReport { value: packing_value, cliques: Vec::new() },
            fractional_packing: fractional_packing
                .as_ref()
                .filter(|_| fractional_bound > packing_value)
                .map(|packing| FractionalReport { denominator: packing.denominator, cliques: Vec::new() }),
            proof: proof
                .as_ref()
                .filter(|_| certified_bound != unaided)
                .map(|proof| ProofReport::new(proof, &self.labels)),
            methods: methods.into_iter().map(str::to_owned).collect(),
            ordering: ordering.map(|ordering| self.labels.of(&ordering)),
            comparisons: self.comparisons(goal, &certificates.cover.cliques)?,
            graph: self.size(),
            input: self.input.clone(),
            warnings: diagnostic::texts(&warnings),
            diagnostics: warnings,
            seconds: started.elapsed().as_secs_f64(),
        })
    }
}

fn wrong(fault: String) -> Error {
    Error::internal(format!("the solver's answer failed its check: {fault}"))
}
