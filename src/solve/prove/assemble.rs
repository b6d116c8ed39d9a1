//! Puts the forced steps and the parts' trees together as one proof.

use crate::certificate::{Combination, Proof, ProofPart, Step, Tree};
use crate::graph::Lists;
use crate::problem::Goal;
use crate::solve::model::forced::Forced;

/// An independent part of what the reductions left. Each clique of the graph meets its rows inside some column,
/// and in the matrix that its tree is for, a column has exactly the rows that its clique contains.
#[derive(Clone, Copy, Debug)]
pub struct PartCliques<'a> {
    /// The vertices of each row.
    pub row_cliques: &'a Lists,
    /// The vertices of each column: a clique that also holds the rows that were dropped for one of its own.
    pub column_cliques: &'a Lists,
}

impl Tree {
    /// The tree that is one leaf. For a cover that is a fractional packing, with a numerator for each row; for a packing
    /// it is a cover, with one for each column.
    pub fn leaf(denominator: u64, numerators: &[u64]) -> Self {
        let terms = (0..).zip(numerators.iter().copied()).filter(|&(_, numerator)| numerator > 0).collect();
        Self::sum(denominator, terms)
    }

    /// The same, from the rows or columns that have a numerator.
    pub fn sum(denominator: u64, terms: Vec<(u32, u64)>) -> Self {
        Self { steps: vec![Step::Leaf(Combination { denominator, terms })] }
    }
}

/// The proof of the forced steps' cost plus the bounds of the parts' trees. For a packing, every part must be there.
pub fn assemble(goal: Goal, forced: &Forced, parts: &[(PartCliques<'_>, &Tree)]) -> Proof {
    let mut proof = match goal {
        Goal::Cover => Proof { peeled: forced.rows.clone(), ..Proof::default() },
        Goal::Packing => Proof { taken: forced.cliques.clone(), ..Proof::default() },
    };
    for &(part, tree) in parts {
        match (goal, &tree.steps[..]) {
            // The checker needs no columns for a fractional packing, nor the rows without a share.
            (Goal::Cover, [Step::Leaf(Combination { denominator, terms })]) => {
                let (rows, numerators): (Vec<_>, Vec<_>) =
                    terms.iter().map(|&(row, numerator)| (&part.row_cliques[row as usize], numerator)).unzip();
                let (rows, tree) = (rows.into_iter().collect(), Tree::leaf(*denominator, &numerators));
                proof.parts.push(ProofPart { rows, columns: Lists::default(), tree });
            }
            (Goal::Packing, [Step::Leaf(Combination { denominator: 1, terms })]) => {
                terms
                    .iter()
                    .for_each(|&(column, times)| proof.taken.push(&part.column_cliques[column as usize], times));
            }
            // A fractional cover needs only the columns that it uses.
            (Goal::Packing, [Step::Leaf(Combination { denominator, terms })]) => {
                let (columns, numerators): (Vec<_>, Vec<_>) =
                    terms.iter().map(|&(column, numerator)| (&part.column_cliques[column as usize], numerator)).unzip();
                let (columns, tree) = (columns.into_iter().collect(), Tree::leaf(*denominator, &numerators));
                proof.parts.push(ProofPart { rows: part.row_cliques.clone(), columns, tree });
            }
            _ => {
                let (rows, columns) = (part.row_cliques.clone(), part.column_cliques.clone());
                proof.parts.push(ProofPart { rows, columns, tree: tree.clone() });
            }
        }
    }
    proof
}
