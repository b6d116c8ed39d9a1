//! The decision problem in DIMACS CNF, as the SAT method encodes it.

use std::fmt::{self, Write};

use super::legend::{Legend, Name};
use crate::problem::Goal;

use crate::solve::{Formula, Matrix, cover_formula, greedy, packing_formula};

/// Satisfiable exactly if a cover costs at most `theta`, or a packing is worth at least that. None if it is too large.
///
/// A greedy answer to the other problem changes nothing in that, but leaves the solver far less to count.
pub fn formula(matrix: &Matrix, goal: Goal, theta: u64) -> Option<Formula> {
    match goal {
        Goal::Cover => cover_formula(matrix, &greedy::matrix_packing(matrix, |_| 0.0), theta),
        Goal::Packing => packing_formula(matrix, &greedy::matrix_cover(matrix, &[], |_| 1.0), theta),
    }
}

/// Writes the formula, after comments that say how to read a model of it.
pub fn write(out: &mut impl Write, formula: &Formula, goal: Goal, theta: u64, legend: &Legend<'_>) -> fmt::Result {
    let Legend { t, listing, .. } = legend;
    let (letter, cliques) = if goal == Goal::Cover {
        writeln!(out, "c Is there a K_{t} clique cover of cost at most {theta}?")?;
        writeln!(out, "c x: how often a clique is taken. True variables add to it; others are helpers.")?;
        ('x', &listing.column_cliques)
    } else {
        writeln!(out, "c Is there a K_{t} packing of value at least {theta}?")?;
        writeln!(out, "c y: whether a {t}-clique is taken. True variables add to it; others are helpers.")?;
        ('y', &listing.row_cliques)
    };
    legend.write(out, 'c', letter, cliques)?;
    for (index, terms) in formula.unknowns.iter().enumerate() {
        for (literal, amount) in terms {
            writeln!(out, "c {} adds {amount} to {}", literal.to_dimacs(), Name(letter, index))?;
        }
    }
    // Some readers refuse an empty clause, so a new variable that is both true and false stands in for it.
    let is_false = formula.cnf.iter().any(<[_]>::is_empty);
    let named = formula.unknowns.iter().flatten().map(|(literal, _)| literal.index() + 1);
    let variables = named.fold(formula.cnf.var_count(), usize::max) + usize::from(is_false);
    let clauses = || formula.cnf.iter().filter(|clause| !clause.is_empty());
    writeln!(out, "p cnf {variables} {}", clauses().count() + 2 * usize::from(is_false))?;
    for clause in clauses() {
        clause.iter().try_for_each(|literal| write!(out, "{} ", literal.to_dimacs()))?;
        writeln!(out, "0")?;
    }
    if is_false { writeln!(out, "{variables} 0\n-{variables} 0") } else { Ok(()) }
}
