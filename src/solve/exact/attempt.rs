//! One query in the hands of the SAT solver.

use std::sync::Arc;

use super::query::Query;
use crate::certificate::formula::{Cnf, Formula, Literal, Meaning};
use crate::certificate::{Checker, Lemmas, ProofPart};
use crate::solve::backend::sat::{SatRun, Verdict};
use crate::solve::run::context::Context;
use crate::solve::run::schedule::TURN;

/// About the nanoseconds that it takes to write a literal of a formula.
const WORK_PER_LITERAL: u64 = 15;
/// A refutation that uses at most one row in this many is made again for those rows alone.
const FEW_ROWS: usize = 2;
/// That may take this much work. A refutation that takes longer is far larger than its rows.
const SHRINKING_WORK: u64 = 2 * TURN;

/// How a query was answered.
pub enum Reply {
    /// What the true variables say.
    Solved(Vec<Meaning>),
    /// With its proof, unless that is past the limit on its size.
    Refuted(Option<ProofPart>),
}

/// A query that is being answered.
pub struct Attempt {
    pub query: Query,
    cnf: Arc<Cnf>,
    meanings: Vec<(Literal, Meaning)>,
    run: SatRun,
    /// The work so far.
    pub work: u64,
    /// While this is held, the attempt counts as open.
    _ticket: Arc<()>,
}

impl Attempt {
    /// `None` if the formula is too large, or if stopped.
    pub fn new(context: &Context, query: Query) -> Option<Self> {
        let interrupt = |_| context.stop.is_due();
        let Formula { cnf, meanings } = Checker::new(&context.problem, &interrupt).formula(query.question()).ok()?;
        let cnf = Arc::new(cnf);
        let run = SatRun::new(Arc::clone(&cnf), context.stop.control())?;
        let work = WORK_PER_LITERAL * cnf.clauses.items().len() as u64;
        Some(Self { query, cnf, meanings, run, work, _ticket: Arc::clone(&context.sat_tickets) })
    }

    /// Goes on for about `work`. Once `is_needless` holds, it returns at once, and is of no more use.
    pub fn advance(&mut self, context: &Context, work: u64, is_needless: &dyn Fn() -> bool) -> Option<Reply> {
        Some(match self.verdict(work, is_needless)? {
            Verdict::Satisfied(values) => {
                let chosen = self.meanings.iter().filter(|(literal, _)| values[literal.variable()]);
                Reply::Solved(chosen.map(|&(_, meaning)| meaning).collect())
            }
            Verdict::Refuted(None) => Reply::Refuted(None),
            Verdict::Refuted(Some(lemmas)) => {
                let smaller = self.smaller_proof(context, &lemmas, is_needless);
                Reply::Refuted(smaller.or_else(|| Some(self.query.clone().refuted_by(lemmas))))
            }
        })
    }

    fn verdict(&mut self, work: u64, is_needless: &dyn Fn() -> bool) -> Option<Verdict> {
        let (done, verdict) = self.run.advance(work, is_needless);
        self.work += done;
        verdict
    }

    /// A proof for just the rows that `lemmas` use, if those are few and it is soon found.
    fn smaller_proof(&self, context: &Context, lemmas: &Lemmas, is_needless: &dyn Fn() -> bool) -> Option<ProofPart> {
        if !self.query.is_assignment() {
            return None;
        }
        let smaller = self.query.restricted(&self.used_rows(lemmas));
        if FEW_ROWS * smaller.rows.len() > self.query.rows.len() {
            return None;
        }
        let mut attempt = Self::new(context, smaller)?;
        match attempt.verdict(SHRINKING_WORK, is_needless)? {
            Verdict::Refuted(Some(lemmas)) => Some(attempt.query.refuted_by(lemmas)),
            _ => None,
        }
    }

    /// For each row, whether a clause that the lemmas use demands a clique for it. The others may stay uncovered.
    fn used_rows(&self, lemmas: &Lemmas) -> Vec<bool> {
        let mut is_named = vec![false; self.cnf.variables];
        let mut has_empty_clause = false;
        for &hint in lemmas.hints.items().iter().filter(|&&hint| (hint as usize) < self.cnf.clauses.len()) {
            let clause = &self.cnf.clauses[hint as usize];
            has_empty_clause |= clause.is_empty();
            clause.iter().for_each(|&code| is_named[Literal(code).variable()] = true);
        }
        // A row that fits in no clique has no variables to be known by.
        let mut is_used = vec![has_empty_clause; self.query.rows.len()];
        for &(literal, meaning) in &self.meanings {
            if let Meaning::Held { row, .. } = meaning {
                is_used[row as usize] |= is_named[literal.variable()];
            }
        }
        is_used
    }
}
