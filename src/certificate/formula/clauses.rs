//! Clauses, and how their variables get numbers.

use std::fmt::{self, Display, Formatter};
use std::ops::Not;

use super::{Formula, Meaning};
use crate::certificate::{Checker, Fault};
use crate::graph::Lists;

/// The most literals in a formula, so that a short proof cannot demand much memory.
pub const MAX_LITERALS: usize = 1 << 24;

/// A variable or its negation. Its code is twice the variable's number from 0, and one more for the negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Literal(pub u32);

impl Literal {
    /// The literal that DIMACS writes as this number, unless that is 0 or too large.
    pub fn from_dimacs(number: i32) -> Option<Self> {
        let variable = number.checked_abs()?.unsigned_abs().checked_sub(1)?;
        Some(Self(2 * variable + u32::from(number < 0)))
    }

    /// The number of its variable, from 0.
    pub fn variable(self) -> usize {
        self.0 as usize / 2
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl Display for Literal {
    /// As DIMACS writes it.
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let sign = if self.0 % 2 == 1 { "-" } else { "" };
        write!(out, "{sign}{}", self.variable() + 1)
    }
}

/// A formula in conjunctive normal form.
#[derive(Debug, Default)]
pub struct Cnf {
    pub variables: usize,
    /// The codes of each clause's literals.
    pub clauses: Lists,
}

/// A formula that is being written.
pub(super) struct Builder<'a> {
    pub checker: Checker<'a>,
    formula: Formula,
}

impl<'a> Builder<'a> {
    pub fn new(checker: Checker<'a>) -> Self {
        Self { checker, formula: Formula { cnf: Cnf::default(), meanings: Vec::new() } }
    }

    /// Fails if a formula that needs room for this much is past the limit.
    pub fn require_room(size: u128) -> Result<(), Fault> {
        if size > MAX_LITERALS as u128 { Err(Fault::FormulaTooLarge { limit: MAX_LITERALS }) } else { Ok(()) }
    }

    /// The next variable, as a helper.
    pub fn helper(&mut self) -> Result<Literal, Fault> {
        let number = self.formula.cnf.variables;
        self.formula.cnf.variables += 1;
        Self::require_room(self.formula.cnf.variables as u128)?;
        self.checker.poll_at(number)?;
        Ok(Literal(2 * number as u32))
    }

    /// The next variable, with what it says.
    pub fn variable(&mut self, meaning: Meaning) -> Result<Literal, Fault> {
        let literal = self.helper()?;
        self.formula.meanings.push((literal, meaning));
        Ok(literal)
    }

    pub fn clause(&mut self, literals: impl IntoIterator<Item = Literal>) -> Result<(), Fault> {
        let clauses = &mut self.formula.cnf.clauses;
        clauses.push_iter(literals.into_iter().map(|literal| literal.0));
        Self::require_room(clauses.items().len() as u128)?;
        self.checker.poll_at(clauses.len())
    }

    pub fn finish(self) -> Formula {
        self.formula
    }
}
