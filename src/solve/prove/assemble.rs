//! Puts the forced steps and the parts' arguments together as one proof.

use crate::certificate::{Argument, Combination, Proof, ProofPart, Step, Tree};
use crate::graph::Lists;
use crate::problem::Goal;
use crate::solve::model::dual::{DENOMINATOR, FeasiblePrimal};
use crate::solve::model::forced::Forced;
use crate::solve::model::kernel::{Kernel, PartArgument, PartIncumbent};
use crate::solve::run::context::Context;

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
    let mut proof = forced.proof(goal);
    for &(part, tree) in parts {
        match (goal, &tree.steps[..]) {
            // The checker needs no columns for a fractional packing, nor the rows without a share.
            (Goal::Cover, [Step::Leaf(Combination { denominator, terms })]) => {
                let (rows, numerators): (Vec<_>, Vec<_>) =
                    terms.iter().map(|&(row, numerator)| (&part.row_cliques[row as usize], numerator)).unzip();
                let (rows, tree) = (rows.into_iter().collect(), Tree::leaf(*denominator, &numerators));
                proof.parts.push(ProofPart { rows, columns: Lists::default(), argument: Argument::Tree(tree) });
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
                proof.parts.push(ProofPart { rows: part.row_cliques.clone(), columns, argument: Argument::Tree(tree) });
            }
            _ => {
                let (rows, columns) = (part.row_cliques.clone(), part.column_cliques.clone());
                proof.parts.push(ProofPart { rows, columns, argument: Argument::Tree(tree.clone()) });
            }
        }
    }
    proof
}

/// The proof of all that a kernel's certificates show, if that may be more than its packings show by themselves.
/// `forced` has all the steps, the kernel's included.
pub fn proof(context: &Context, kernel: &Kernel, forced: &Forced) -> Option<Proof> {
    let goal = context.settings.goal;
    // Weighted steps can tie parts into one group of the fractional packing, which is then rounded up only once.
    let counts = context.bounds().gap(goal) == 0 || context.stop.is_settled();
    let tied = goal == Goal::Cover && !context.problem.weights.is_uniform() && counts;
    let needed = kernel.parts.iter().any(|part| {
        let best = part.best();
        best.useful_proof(goal).is_some() || best.useful_primal().is_some() || (tied && has_useful_shares(&best))
    });
    if !needed || (goal == Goal::Packing && !kernel.is_whole()) {
        return None;
    }
    let mut trees = Vec::new();
    let mut refuted = Vec::new();
    for part in &kernel.parts {
        let cliques = PartCliques { row_cliques: &part.row_cliques, column_cliques: &part.column_cliques };
        let best = part.best();
        match best.useful_proof(goal).map(|proof| &proof.argument) {
            Some(PartArgument::Refuted(part)) => refuted.push(part.clone()),
            Some(PartArgument::Tree(tree)) => trees.push((cliques, tree.clone())),
            None => trees.push((cliques, single_leaf(goal, &best))),
        }
    }
    let trees: Vec<_> = trees.iter().map(|(cliques, tree)| (*cliques, tree)).collect();
    let mut proof = assemble(goal, forced, &trees);
    proof.parts.append(&mut refuted);
    Some(proof)
}

fn has_useful_shares(best: &PartIncumbent) -> bool {
    best.dual.as_ref().is_some_and(|shares| shares.bound() > best.bounds.packing)
}

/// The tree that shows what a part's packings or covers do.
fn single_leaf(goal: Goal, best: &PartIncumbent) -> Tree {
    match (goal, &best.dual, best.useful_primal()) {
        (Goal::Cover, Some(shares), _) if has_useful_shares(best) => {
            let numerators: Vec<u64> = shares.numerators.iter().map(|&share| share.into()).collect();
            Tree::leaf(DENOMINATOR.into(), &numerators)
        }
        (Goal::Cover, ..) => Tree::sum(1, best.packing.iter().map(|&row| (row, 1)).collect()),
        (Goal::Packing, _, Some(FeasiblePrimal { picks, denominator })) => Tree::sum(*denominator, picks.clone()),
        (Goal::Packing, _, None) => Tree::sum(1, best.cover.clone()),
    }
}
