//! Runs varisat on a formula, within a limit.

use std::io;

use varisat::{ProofFormat, Solver};

use super::cnf::{Formula, Terms};

/// What a run of varisat came to.
pub enum SatOutcome {
    /// The value of each unknown.
    Satisfied(Vec<u64>),
    Refuted,
    Undecided,
    TooLarge,
}

/// varisat has no limits and no interrupt, but it stops when it cannot write its proof. So this takes the proof, and
/// fails once it has had enough, or once nobody waits.
struct ProofLimit<'a> {
    bytes: u64,
    abandoned: &'a dyn Fn() -> bool,
}

impl io::Write for ProofLimit<'_> {
    fn write(&mut self, proof: &[u8]) -> io::Result<usize> {
        self.bytes =
            self.bytes.checked_sub(proof.len() as u64).filter(|_| !(self.abandoned)()).ok_or(io::ErrorKind::Other)?;
        Ok(proof.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Solves `formula`, giving up after `bytes` of learned clauses.
pub fn decide(formula: &Formula, bytes: u64, abandoned: &dyn Fn() -> bool) -> SatOutcome {
    let mut solver = Solver::new();
    solver.write_proof(ProofLimit { bytes, abandoned }, ProofFormat::BinaryDrat);
    solver.add_formula(&formula.cnf);
    match solver.solve().map(|_| solver.model()) {
        Ok(Some(model)) => {
            let mut values = vec![false; formula.cnf.var_count()];
            model.iter().for_each(|literal| values[literal.index()] = literal.is_positive());
            let value = |terms: &Terms| terms.iter().filter(|term| values[term.0.index()]).map(|term| term.1).sum();
            SatOutcome::Satisfied(formula.unknowns.iter().map(value).collect())
        }
        Ok(None) => SatOutcome::Refuted,
        Err(_) => SatOutcome::Undecided,
    }
}
