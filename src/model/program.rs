//! The two integer programs in one shape: each is the other's transpose.

use std::fmt::{self, Write};

use super::legend::{Legend, Name};
use crate::graph::Lists;
use crate::problem::Goal;

/// An integer program in which every coefficient of a constraint is 1.
pub struct Program<'a> {
    legend: &'a Legend<'a>,
    /// A cover minimises under lower limits; a packing maximises under upper limits.
    pub is_cover: bool,
    /// For each variable, its constraints.
    pub variables: &'a Lists,
    /// For each constraint, its variables.
    pub constraints: &'a Lists,
    weights: &'a [u64],
}

impl<'a> Program<'a> {
    /// The program of the cover or the packing.
    pub fn new(goal: Goal, legend: &'a Legend<'a>) -> Self {
        let (matrix, is_cover) = (&legend.listing.matrix, goal == Goal::Cover);
        let (variables, constraints) =
            if is_cover { (&matrix.columns, &matrix.rows) } else { (&matrix.rows, &matrix.columns) };
        Self { legend, is_cover, variables, constraints, weights: &matrix.demands }
    }

    /// A variable's name: x for a clique, y for a t-clique.
    pub fn variable(&self, index: usize) -> Name {
        Name(if self.is_cover { 'x' } else { 'y' }, index)
    }

    /// A constraint's name: k for a t-clique, q for a clique.
    pub fn constraint(&self, index: usize) -> Name {
        Name(if self.is_cover { 'k' } else { 'q' }, index)
    }

    /// A variable's coefficient in the objective.
    pub fn worth(&self, variable: usize) -> u64 {
        if self.is_cover { 1 } else { self.weights[variable] }
    }

    /// A constraint's right-hand side.
    pub fn limit(&self, constraint: usize) -> u64 {
        if self.is_cover { self.weights[constraint] } else { 1 }
    }

    /// The most that a variable is of use. It is always written, as readers disagree on an integer's default.
    pub fn upper_bound(&self, variable: usize) -> u64 {
        self.variables[variable].iter().map(|&constraint| self.limit(constraint as usize)).max().unwrap_or(0)
    }

    /// Writes what the program is and what its names stand for, behind the comment sign.
    pub fn write_comments(&self, out: &mut impl Write, sign: char) -> fmt::Result {
        let (Legend { t, listing, .. }, x, k) = (self.legend, self.variable(0).0, self.constraint(0).0);
        let (variables, constraints) = if self.is_cover {
            writeln!(out, "{sign} Smallest K_{t} clique cover. x: how often a clique is taken.")?;
            writeln!(out, "{sign} k: a {t}-clique is covered at least as often as its weight.")?;
            (&listing.column_cliques, &listing.row_cliques)
        } else {
            writeln!(out, "{sign} Heaviest K_{t} packing. y: whether a {t}-clique is taken.")?;
            writeln!(out, "{sign} q: a clique holds at most one of those taken.")?;
            (&listing.row_cliques, &listing.column_cliques)
        };
        self.legend.write(out, sign, x, variables)?;
        self.legend.write(out, sign, k, constraints)
    }
}
