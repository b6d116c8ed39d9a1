//! The decision problem in DIMACS CNF, as the SAT method encodes it.

use std::fmt::{self, Write};

use super::dimacs::Dimacs;
use super::legend::{Legend, Name};
use crate::certificate::Checker;
use crate::certificate::formula::{Formula, Literal, Meaning};
use crate::problem::{Goal, Problem};
use crate::solve::{Listed, column_query, greedy};

/// A formula, with the variables that add to each unknown.
pub struct Model {
    formula: Formula,
    /// Each variable, the index of its column or row, and what it adds.
    terms: Vec<(Literal, usize, u64)>,
}

/// Satisfiable exactly if a cover costs at most `theta`, or a packing is worth at least that. None if it is too large.
///
/// A greedy answer to the other problem changes nothing in that, but leaves the solver far less to count.
pub fn formula(problem: &Problem, listing: &Listed, goal: Goal, theta: u64) -> Option<Model> {
    let Listed { matrix, row_cliques, column_cliques } = listing;
    let packing = greedy::matrix_packing(matrix, |_| 0.0);
    let cover = greedy::matrix_cover(matrix, &[], |_| 1.0);
    // Without rows there are no columns, and the formula would keep room for θ cliques.
    let theta = if goal == Goal::Cover && row_cliques.is_empty() { 0 } else { theta };
    let query = column_query(goal, theta, (matrix, row_cliques, column_cliques), &packing, &cover);
    let formula = Checker::new(problem, &|_| false).formula(query.question()).ok()?;
    let term = |&(literal, meaning): &(Literal, Meaning)| match meaning {
        Meaning::Taken { column, times } => Some((literal, column as usize, times)),
        Meaning::Packed { row } => Some((literal, query.numbers[row as usize] as usize, 1)),
        Meaning::Held { .. } => None,
    };
    let terms = formula.meanings.iter().filter_map(term).collect();
    Some(Model { formula, terms })
}

/// Writes the formula, after comments that say how to read a model of it.
pub fn write(out: &mut impl Write, model: &Model, goal: Goal, theta: u64, legend: &Legend<'_>) -> fmt::Result {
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
    for &(literal, index, amount) in &model.terms {
        writeln!(out, "c {literal} adds {amount} to {}", Name(letter, index))?;
    }
    Dimacs::new(&[&model.formula.cnf]).write(out)
}
