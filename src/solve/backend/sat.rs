//! Runs varisat on a formula, a little at a time.
//!
//! varisat has no limits and no interrupt, but it hands each clause that it learns to a *proof processor*. Ours counts
//! the work, waits when that is used up, and fails once nobody wants the answer. So varisat has a thread of its own,
//! which runs only while the one that granted the work waits for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;

use varisat::checker::{CheckedProofStep, CheckerData, ProofProcessor};
use varisat::config::SolverConfigUpdate;
use varisat::{ExtendFormula, Lit, Solver};

use super::derivation::Derivation;
use super::detached::POLL;
use crate::certificate::Lemmas;
use crate::certificate::formula::Cnf;
use crate::solve::run::control::Control;

/// About the nanoseconds that varisat takes to load a clause.
const WORK_PER_CLAUSE: u64 = 600;
/// The same for a clause that it learns: in any case, for each of its hints, and for each clause of the formula.
const WORK_PER_LEMMA: u64 = 10_000;
const WORK_PER_HINT: u64 = 400;
const CLAUSES_PER_WORK: u64 = 8;

/// Our formulas are small and mostly unsatisfiable. Dropping learned clauses five times as often as varisat would, and
/// restarting a quarter as often, refutes the harder ones in little over half the time.
const CONFLICTS_PER_REDUCTION: u64 = 2500;
const CONFLICTS_PER_RESTART: u64 = 512;

/// What varisat found.
pub enum Verdict {
    /// The value of each variable.
    Satisfied(Vec<bool>),
    /// With the lemmas that show it, unless they are too many.
    Refuted(Option<Lemmas>),
}

/// What the solver's thread has done with a grant of work.
struct Spent {
    work: u64,
    verdict: Option<Verdict>,
}

/// A run of varisat that is paused. Dropping it ends the run.
pub struct SatRun {
    grants: Sender<u64>,
    reports: Receiver<Spent>,
    abandoned: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl SatRun {
    /// `None` if the system refuses a thread.
    pub fn new(cnf: Arc<Cnf>, control: &Control) -> Option<Self> {
        let (grants, granted) = mpsc::channel();
        let (report, reports) = mpsc::channel();
        let abandoned = Arc::new(AtomicBool::new(false));
        let mut follower = Follower {
            derivation: Derivation::new(cnf.clauses.len()),
            work_per_lemma: WORK_PER_LEMMA + cnf.clauses.len() as u64 / CLAUSES_PER_WORK,
            granted,
            report,
            abandoned: Arc::clone(&abandoned),
            allowed: 0,
            spent: 0,
        };
        let running = control.count_thread();
        let thread = std::thread::Builder::new().spawn(move || {
            if follower.await_grant().is_ok() {
                let verdict = decide(&cnf, &mut follower);
                let _ = follower.report.send(Spent { work: follower.spent, verdict });
            }
            drop((follower, cnf, running));
        });
        Some(Self { grants, reports, abandoned, thread: Some(thread.ok()?) })
    }

    /// Goes on for about `work`, and gives the work done and any verdict. Once `is_needless` holds, it returns at once,
    /// and is of no more use.
    pub fn advance(&mut self, work: u64, is_needless: &dyn Fn() -> bool) -> (u64, Option<Verdict>) {
        let _ = self.grants.send(work);
        loop {
            match self.reports.recv_timeout(POLL) {
                Ok(Spent { work, verdict: None }) => return (work, None),
                Ok(Spent { work, verdict }) => {
                    self.join();
                    return (work, verdict);
                }
                Err(RecvTimeoutError::Timeout) if !is_needless() => {}
                Err(RecvTimeoutError::Timeout) => return (work, None),
                Err(RecvTimeoutError::Disconnected) => {
                    self.join();
                    return (work, None);
                }
            }
        }
    }

    fn join(&mut self) {
        if let Some(Err(panic)) = self.thread.take().map(JoinHandle::join) {
            std::panic::resume_unwind(panic);
        }
    }
}

impl Drop for SatRun {
    fn drop(&mut self) {
        self.abandoned.store(true, Relaxed);
    }
}

fn tuning() -> SolverConfigUpdate {
    let mut tuning = SolverConfigUpdate::new();
    tuning.reduce_locals_interval = Some(CONFLICTS_PER_REDUCTION);
    tuning.reduce_mids_interval = Some(CONFLICTS_PER_REDUCTION);
    tuning.luby_restart_interval_scale = Some(CONFLICTS_PER_RESTART);
    tuning
}

/// `None` if the run was dropped.
fn decide(cnf: &Cnf, follower: &mut Follower) -> Option<Verdict> {
    if let Some(empty) = cnf.clauses.iter().position(<[u32]>::is_empty) {
        return Some(Verdict::Refuted(Some(Derivation::from_empty_clause(empty))));
    }
    let abandoned = Arc::clone(&follower.abandoned);
    let mut solver = Solver::new();
    solver.config(&tuning()).expect("the tuning values are in range");
    solver.add_proof_processor(follower);
    let mut literals = Vec::new();
    for clause in cnf.clauses.iter() {
        if abandoned.load(Relaxed) {
            return None;
        }
        literals.clear();
        literals.extend(clause.iter().map(|&code| Lit::from_code(code as usize)));
        solver.add_clause(&literals);
    }
    solver.solve().ok()?;
    let model = solver.model();
    drop(solver);
    let Some(model) = model else { return Some(Verdict::Refuted(follower.derivation.trimmed())) };
    let mut values = vec![false; cnf.variables];
    for literal in model {
        values[literal.index()] = literal.is_positive();
    }
    Some(Verdict::Satisfied(values))
}

/// Follows varisat's steps, on its thread.
struct Follower {
    derivation: Derivation,
    work_per_lemma: u64,
    granted: Receiver<u64>,
    report: Sender<Spent>,
    abandoned: Arc<AtomicBool>,
    /// The work of the present grant, and what has been spent of it.
    allowed: u64,
    spent: u64,
}

impl Follower {
    fn await_grant(&mut self) -> anyhow::Result<()> {
        self.allowed = self.granted.recv()?;
        self.spent = 0;
        Ok(())
    }
}

impl ProofProcessor for Follower {
    fn process_step(&mut self, step: &CheckedProofStep<'_>, _: CheckerData<'_, '_>) -> anyhow::Result<()> {
        match *step {
            CheckedProofStep::AddClause { id, .. }
            | CheckedProofStep::DuplicatedClause { id, .. }
            | CheckedProofStep::TautologicalClause { id, .. } => {
                self.derivation.load(id);
                self.spent += WORK_PER_CLAUSE;
            }
            CheckedProofStep::AtClause { id, clause, propagations, .. } => {
                self.derivation.learn(id, clause.iter().map(|literal| literal.code() as u32), propagations);
                // A clause with one or two hints comes from simplifying, and took no search.
                let search = if propagations.len() > clause.len() + 2 { self.work_per_lemma } else { 0 };
                self.spent += search + WORK_PER_HINT * propagations.len() as u64;
            }
            _ => {}
        }
        anyhow::ensure!(!self.abandoned.load(Relaxed), "nobody waits for the verdict");
        if self.spent >= self.allowed {
            let _ = self.report.send(Spent { work: self.spent, verdict: None });
            self.await_grant()?;
        }
        Ok(())
    }
}
