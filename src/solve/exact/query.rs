//! A question for the SAT solver, in the form in which a proof states it. The checker's code makes its formula.

use std::sync::Arc;

use crate::certificate::formula::{Meaning, Question};
use crate::certificate::{Argument, Cover, Lemmas, ProofPart, Refutation, Symmetry};
use crate::graph::{Lists, Places};
use crate::problem::Goal;
use crate::solve::model::matrix::{Matrix, Pick};

/// Whether some rows have a solution as good as θ. Its cliques are in the whole graph's numbering.
#[derive(Clone, Debug)]
pub struct Query {
    pub goal: Goal,
    pub theta: u64,
    /// For each row, the number that whoever asks has for it.
    pub numbers: Vec<u32>,
    pub rows: Lists,
    demands: Vec<u64>,
    /// For each column its rows, and its vertices. There may be none.
    columns: Lists,
    column_cliques: Lists,
    symmetry: Symmetry,
}

/// Rows in the order that a formula takes them in, with what that order shows.
pub struct RowOrder {
    pub rows: Vec<u32>,
    pub symmetry: Symmetry,
}

impl RowOrder {
    /// For a cover: the rows of a packing, and then the others among `rest`.
    pub fn pinning(packing: &[u32], rest: impl ExactSizeIterator<Item = u32>) -> Self {
        let mut rows = Places::of(rest.len(), packing);
        for row in rest {
            rows.insert(row);
        }
        Self { rows: rows.members().to_vec(), symmetry: Symmetry { pinned: packing.len(), blocks: Vec::new() } }
    }

    /// For a packing: so many rows in blocks, each row with the first clique of a cover that holds it.
    pub fn in_blocks<'a>(count: usize, cover: impl Iterator<Item = &'a [u32]>) -> Self {
        let mut rows = Places::new(count);
        let mut blocks = Vec::new();
        for held in cover {
            let before = rows.members().len();
            for &row in held {
                rows.insert(row);
            }
            blocks.push(rows.members().len() - before);
        }
        blocks.retain(|&size| size > 0);
        Self { rows: rows.members().to_vec(), symmetry: Symmetry { pinned: 0, blocks } }
    }

    /// The order that suits a matrix with this packing and this cover.
    pub fn of_matrix(goal: Goal, matrix: &Matrix, packing: &[u32], cover: &[Pick]) -> Self {
        if goal == Goal::Packing {
            return Self::in_blocks(
                matrix.rows.len(),
                cover.iter().map(|&(column, _)| &matrix.columns[column as usize]),
            );
        }
        Self::pinning(packing, 0..matrix.rows.len() as u32)
    }
}

impl Query {
    /// A query without columns. `row` gives the vertices and the demand of a row.
    pub fn new<Clique: IntoIterator<Item = u32>>(
        goal: Goal,
        theta: u64,
        order: RowOrder,
        row: impl Fn(u32) -> (Clique, u64),
    ) -> Self {
        let mut rows = Lists::default();
        let mut demands = Vec::with_capacity(order.rows.len());
        for &number in &order.rows {
            let (clique, demand) = row(number);
            rows.push_iter(clique);
            demands.push(demand);
        }
        let (columns, column_cliques) = Default::default();
        Self { goal, theta, numbers: order.rows, rows, demands, columns, column_cliques, symmetry: order.symmetry }
    }

    /// A query about a matrix, as yet without its columns.
    pub fn of_matrix(goal: Goal, theta: u64, order: RowOrder, matrix: &Matrix, row_cliques: &Lists) -> Self {
        Self::new(goal, theta, order, |row| (row_cliques[row as usize].iter().copied(), matrix.demands[row as usize]))
    }

    /// The same with the columns of the matrix whose rows it has.
    pub fn with_columns(self, matrix: &Matrix, column_cliques: &Lists) -> Self {
        let holders: Lists = self.numbers.iter().map(|&row| &matrix.rows[row as usize]).collect();
        Self { columns: holders.transposed(matrix.columns.len()), column_cliques: column_cliques.clone(), ..self }
    }

    pub fn question(&self) -> Question<'_> {
        let Self { goal, theta, rows, demands, columns, symmetry, .. } = self;
        Question { goal: *goal, theta: *theta, rows, demands, columns, symmetry }
    }

    /// Whether it is about putting rows into θ cliques. Only then may a refutation leave rows out.
    pub fn is_assignment(&self) -> bool {
        self.goal == Goal::Cover && self.columns.is_empty()
    }

    /// An assignment of just the pinned rows and the `chosen` ones.
    pub fn restricted(&self, chosen: &[bool]) -> Self {
        let is_kept = |&row: &u32| (row as usize) < self.symmetry.pinned || chosen[row as usize];
        let rows = (0..self.rows.len() as u32).filter(is_kept).collect();
        let order = RowOrder { rows, symmetry: self.symmetry.clone() };
        Self::new(self.goal, self.theta, order, |row| {
            (self.rows[row as usize].iter().copied(), self.demands[row as usize])
        })
    }

    /// For each of the θ cliques of a solved assignment, the places of its rows.
    pub fn classes(&self, solution: &[Meaning]) -> Lists {
        let owners = self.question().owners().map(|row| row as u32);
        let mut pairs: Vec<(u32, u32)> = (0..).zip(owners).collect();
        for meaning in solution {
            if let Meaning::Held { row, clique } = *meaning {
                pairs.push((clique, row));
            }
        }
        Lists::grouped(self.theta as usize, pairs.into_iter())
    }

    /// The cover that a solved assignment gives.
    pub fn cover(&self, solution: &[Meaning]) -> Cover {
        let mut cliques = Lists::default();
        for class in self.classes(solution).iter().filter(|class| !class.is_empty()) {
            cliques.push_iter(class.iter().flat_map(|&row| &self.rows[row as usize]).copied());
        }
        cliques.sort_and_dedup();
        Cover { multiplicities: vec![1; cliques.len()], cliques }
    }

    /// The asker's numbers of the rows that a solution packs.
    pub fn packed(&self, solution: &[Meaning]) -> Vec<u32> {
        let number = |meaning: &Meaning| match *meaning {
            Meaning::Packed { row } => Some(self.numbers[row as usize]),
            _ => None,
        };
        solution.iter().filter_map(number).collect()
    }

    /// The bound that holds if there is no solution.
    pub fn bound_if_refuted(&self) -> u64 {
        if self.goal == Goal::Cover { self.theta + 1 } else { self.theta - 1 }
    }

    /// The part of a proof that these lemmas make of it.
    pub fn refuted_by(self, lemmas: Lemmas) -> ProofPart {
        let refutation = Refutation { theta: self.theta, symmetry: self.symmetry, lemmas: Arc::new(lemmas) };
        ProofPart { rows: self.rows, columns: self.column_cliques, argument: Argument::Refutation(refutation) }
    }
}
