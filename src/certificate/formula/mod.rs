//! The formulas that refutations are about. Each is satisfiable if a part has a solution as good as θ.
//!
//! Stored proofs name clauses and variables by number, so **nothing here may change**, not even an order. Another
//! encoding needs another version of the proof. `docs/refutations.md` defines each formula, and says why it is sound.

mod assignment;
mod clauses;
mod columns;
mod counter;
mod packing;

pub use clauses::{Cnf, Literal, MAX_LITERALS};

use self::clauses::Builder;
use super::fault::{Evidence, Fault};
use super::{Checker, Symmetry};
use crate::graph::{Lists, Vertex};
use crate::problem::{Goal, Problem};

/// Whether some rows have a cover that costs at most θ, or a packing that is worth at least θ.
#[derive(Clone, Copy, Debug)]
pub struct Question<'a> {
    pub goal: Goal,
    pub theta: u64,
    /// Distinct t-cliques. The order of each one's vertices matters, and their numbers do not.
    pub rows: &'a Lists,
    pub demands: &'a [u64],
    /// For each column, which is a clique, the rows that it holds, in increasing order. There may be none.
    pub columns: &'a Lists,
    pub symmetry: &'a Symmetry,
}

impl Question<'_> {
    /// For each of the first cliques of an assignment, the pinned row that owns it.
    pub fn owners(self) -> impl Iterator<Item = usize> {
        (0..self.symmetry.pinned).flat_map(move |row| std::iter::repeat_n(row, self.demands[row] as usize))
    }
}

/// What a true variable says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// One of the θ cliques holds a row.
    Held { row: u32, clique: u32 },
    /// A column is taken so many times more.
    Taken { column: u32, times: u64 },
    /// A row is packed.
    Packed { row: u32 },
}

/// A formula, and how to read a solution from a model of it.
#[derive(Debug)]
pub struct Formula {
    pub cnf: Cnf,
    /// The variables that are no mere helpers.
    pub meanings: Vec<(Literal, Meaning)>,
}

impl Checker<'_> {
    /// Checks what breaks the question's symmetry, and builds its formula.
    pub fn formula(self, question: Question<'_>) -> Result<Formula, Fault> {
        let Symmetry { pinned, blocks } = question.symmetry;
        let mut builder = Builder::new(self);
        match question.goal {
            Goal::Cover if !blocks.is_empty() => return Err(malformed("a refutation of covers has no `blocks`")),
            Goal::Packing if *pinned > 0 => return Err(malformed("a refutation of packings has no `pinned`")),
            Goal::Cover => {
                self.check_pinned(question)?;
                if question.columns.is_empty() {
                    assignment::write(&mut builder, question)?;
                } else {
                    columns::write(&mut builder, question)?;
                }
            }
            Goal::Packing => packing::write(&mut builder, question)?,
        }
        Ok(builder.finish())
    }

    /// Checks that the pinned rows are a packing.
    fn check_pinned(self, question: Question<'_>) -> Result<(), Fault> {
        if question.symmetry.pinned > question.rows.len() {
            return Err(malformed("a refutation pins more rows than its part has"));
        }
        let Question { rows, columns, symmetry: &Symmetry { pinned, .. }, .. } = question;
        let shared = |first: usize, second: usize| {
            let (first, second) = (rows[first].to_vec(), rows[second].to_vec());
            Err(Fault::SharedClique { within: Evidence::Pinned, first, second })
        };
        if columns.is_empty() {
            for row in 0..pinned {
                self.poll()?;
                if let Some(other) = (0..row).find(|&other| share_a_clique(self.problem, &rows[other], &rows[row])) {
                    return shared(other, row);
                }
            }
        }
        // The columns miss nothing, so rows that share a clique share a column.
        for held in columns.iter() {
            if let [first, second, ..] = *held
                && (second as usize) < pinned
            {
                return shared(first as usize, second as usize);
            }
        }
        Ok(())
    }
}

fn malformed(reason: &'static str) -> Fault {
    Fault::Malformed { within: Evidence::Proof, reason }
}

/// Whether the union of two cliques is one.
fn share_a_clique(problem: &Problem, first: &[Vertex], second: &[Vertex]) -> bool {
    first.iter().all(|&u| second.iter().all(|&v| u == v || problem.adjacent(u, v)))
}
