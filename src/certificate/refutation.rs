//! Checks a refutation: clauses that follow one after another from a formula, and end in the empty clause.
//!
//! Each such clause, a *lemma*, comes with *hints*: the earlier clauses that show it by unit propagation. So the check
//! searches for nothing, and takes time in proportion to the clauses that the hints name.

use std::fmt::Write;
use std::sync::Arc;

use super::Checker;
use super::fault::{Fault, LemmaFlaw};
use super::formula::{Cnf, Literal};
use crate::graph::Lists;

/// What makes a formula easier without changing its answer. The checker checks it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Symmetry {
    /// For covers: this many rows, from the first, are a packing.
    pub pinned: usize,
    /// For packings: the sizes of runs of rows, each of which lies in one clique.
    pub blocks: Vec<usize>,
}

/// Shows that a part has no cover that costs at most `theta`, or no packing that is worth at least that.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refutation {
    pub theta: u64,
    pub symmetry: Symmetry,
    pub lemmas: Arc<Lemmas>,
}

/// Clauses that follow from a formula. They are numbered on from the formula's own.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lemmas {
    /// The codes of each one's literals.
    pub clauses: Lists,
    /// For each, the numbers of its hints, counted from 0.
    pub hints: Lists,
}

impl Lemmas {
    /// The numbers that its text has.
    pub fn size(&self) -> usize {
        self.clauses.items().len() + self.clauses.len() + self.hints.items().len()
    }

    /// A lemma as text: its literals, 0, and its hints counted from 1.
    pub fn line(&self, lemma: usize) -> String {
        let mut line = String::new();
        for &code in &self.clauses[lemma] {
            let _ = write!(line, "{} ", Literal(code));
        }
        line.push('0');
        for &hint in &self.hints[lemma] {
            let _ = write!(line, " {}", u64::from(hint) + 1);
        }
        line
    }

    /// Adds a lemma from its text, or says what is wrong with that.
    pub fn push_line(&mut self, line: &str) -> Result<(), String> {
        let mut clause = Vec::new();
        let mut hints = Vec::new();
        let mut is_past_literals = false;
        for word in line.split(' ') {
            let unreadable = |kind: &str| format!("\"{word:.40}\" is not {kind}");
            let is_plain = !word.trim_start_matches('-').starts_with(['+', '0']);
            let number: Option<i32> = if is_plain { word.parse().ok() } else { None };
            if is_past_literals {
                let hint = number.filter(|&number| number > 0).ok_or_else(|| unreadable("the number of a clause"))?;
                hints.push(hint.unsigned_abs() - 1);
            } else if word == "0" {
                is_past_literals = true;
            } else {
                clause.push(number.and_then(Literal::from_dimacs).ok_or_else(|| unreadable("a literal"))?.0);
            }
        }
        if !is_past_literals {
            return Err("no 0 ends its literals".to_owned());
        }
        self.clauses.push(&clause);
        self.hints.push(&hints);
        Ok(())
    }
}

impl Checker<'_> {
    /// Checks that the lemmas refute the formula, which is that of this `part` of a proof.
    pub(super) fn replay(self, cnf: &Cnf, lemmas: &Lemmas, part: usize) -> Result<(), Fault> {
        let mut replay = Replay { cnf, lemmas, false_in: vec![usize::MAX; 2 * cnf.variables] };
        for lemma in 0..lemmas.clauses.len() {
            self.poll()?;
            replay.check(lemma).map_err(|flaw| Fault::BadLemma { part, lemma, flaw })?;
        }
        match lemmas.clauses.iter().position(<[u32]>::is_empty) {
            Some(lemma) if lemma + 1 == lemmas.clauses.len() => Ok(()),
            Some(lemma) => Err(Fault::BadLemma { part, lemma: lemma + 1, flaw: LemmaFlaw::AfterTheEnd }),
            None => Err(Fault::BadLemma { part, lemma: lemmas.clauses.len(), flaw: LemmaFlaw::CutShort }),
        }
    }
}

struct Replay<'a> {
    cnf: &'a Cnf,
    lemmas: &'a Lemmas,
    /// For each literal's code, the last lemma in whose check it was false.
    false_in: Vec<usize>,
}

impl<'a> Replay<'a> {
    /// Supposes that a lemma is false, and follows its hints to a clause that is false too.
    fn check(&mut self, lemma: usize) -> Result<(), LemmaFlaw> {
        for &code in &self.lemmas.clauses[lemma] {
            let literal = Literal(code);
            if literal.variable() >= self.cnf.variables {
                return Err(LemmaFlaw::NoSuchVariable(literal.variable() + 1));
            } else if self.is_false(literal, lemma) || self.is_false(!literal, lemma) {
                return Err(LemmaFlaw::RepeatedVariable(literal.variable() + 1));
            }
            self.false_in[code as usize] = lemma;
        }
        let Some((&last, units)) = self.lemmas.hints[lemma].split_last() else {
            return Err(LemmaFlaw::NoHints);
        };
        for &hint in units {
            let clause = self.clause(hint, lemma)?;
            let mut open = clause.iter().map(|&code| Literal(code)).filter(|&literal| !self.is_false(literal, lemma));
            match (open.next(), open.next()) {
                (Some(only), None) if !self.is_false(!only, lemma) => self.false_in[(!only).0 as usize] = lemma,
                _ => return Err(LemmaFlaw::NotUnit(hint as usize + 1)),
            }
        }
        let is_conflict = self.clause(last, lemma)?.iter().all(|&code| self.is_false(Literal(code), lemma));
        if is_conflict { Ok(()) } else { Err(LemmaFlaw::NoConflict(last as usize + 1)) }
    }

    fn is_false(&self, literal: Literal, lemma: usize) -> bool {
        self.false_in[literal.0 as usize] == lemma
    }

    /// The clause that a hint names, which must come before the lemma.
    fn clause(&self, hint: u32, lemma: usize) -> Result<&'a [u32], LemmaFlaw> {
        match (hint as usize).checked_sub(self.cnf.clauses.len()) {
            None => Ok(&self.cnf.clauses[hint as usize]),
            Some(earlier) if earlier < lemma => Ok(&self.lemmas.clauses[earlier]),
            Some(_) => Err(LemmaFlaw::NoSuchClause(hint as usize + 1)),
        }
    }
}
