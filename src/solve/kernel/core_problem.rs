//! The core of a matrix: some promising columns, reduced again and folded.

use fastrand::Rng;

use super::dominance::Reducer;
use super::fold::Folds;
use crate::solve::greedy;
use crate::solve::model::matrix::{self, Matrix, Pick};
use crate::solve::run::stop::Stop;

/// Folding ends once a round removes fewer than one row in this many.
const WORTHWHILE: usize = 200;

/// A smaller matrix whose covers give covers of a larger one.
pub struct CoreProblem {
    pub matrix: Matrix,
    stages: Vec<Stage>,
}

/// One step from a larger matrix to a smaller.
enum Stage {
    /// The larger matrix's numbers for the columns that remain, and for what is taken in any case.
    Kept {
        columns: Vec<u32>,
        fixed: Vec<Pick>,
    },
    Folded(Folds),
}

impl CoreProblem {
    /// What `fixed` leaves of `whole`, to be covered by `columns`, which are sorted and able to.
    pub fn new(whole: &Matrix, columns: Vec<u32>, fixed: Vec<Pick>, stop: &Stop) -> Self {
        let mut matrix = whole.restricted(&columns, &whole.left_by(&fixed));
        let (mut stages, mut worthwhile) = (vec![Stage::Kept { columns, fixed }], true);
        loop {
            let mut reducer = Reducer::new(matrix);
            reducer.reduce(1, stop);
            let fixed = reducer.steps.iter().map(|step| (step.column, step.times)).collect();
            let component = reducer.into_component();
            stages.push(Stage::Kept { columns: component.columns, fixed });
            let foldable = worthwhile && !stop.is_due() && component.matrix.demands.iter().all(|&demand| demand == 1);
            let Some((folds, folded)) = foldable.then(|| Folds::of(&component.matrix)).flatten() else {
                return Self { matrix: component.matrix, stages };
            };
            worthwhile = 2 * folds.cost() as usize * WORTHWHILE >= component.rows.len();
            stages.push(Stage::Folded(folds));
            matrix = folded;
        }
    }

    /// What every cover made from it costs beyond the core's own.
    pub fn fixed_cost(&self) -> u64 {
        let cost = |stage: &Stage| match stage {
            Stage::Kept { fixed, .. } => matrix::cost(fixed),
            Stage::Folded(folds) => folds.cost(),
        };
        self.stages.iter().map(cost).sum()
    }

    /// The cover of the larger matrix that a cover of the core gives.
    pub fn lift(&self, picks: Vec<Pick>) -> Vec<Pick> {
        self.stages.iter().rev().fold(picks, |mut picks, stage| {
            match stage {
                Stage::Kept { columns, fixed } => {
                    picks.iter_mut().for_each(|pick| pick.0 = columns[pick.0 as usize]);
                    picks.extend(fixed);
                }
                Stage::Folded(folds) => folds.lift(&mut picks),
            }
            matrix::normalised(picks)
        })
    }

    /// A greedy cover of the core, different each time.
    pub fn random_cover(&self, rng: &mut Rng) -> Vec<Pick> {
        let favours: Vec<f32> = (0..self.matrix.columns.len()).map(|_| 1.0 + rng.f32()).collect();
        greedy::matrix_cover(&self.matrix, &[], |column| favours[column as usize])
    }

    /// A cover of the core that keeps what it can of a normalised cover of the larger matrix.
    pub fn project(&self, picks: Vec<Pick>) -> Vec<Pick> {
        let kept = self.stages.iter().fold(picks, |mut picks, stage| {
            match stage {
                Stage::Kept { columns, .. } => {
                    picks.retain_mut(|pick| columns.binary_search(&pick.0).map(|place| pick.0 = place as u32).is_ok());
                }
                Stage::Folded(folds) => folds.project(&mut picks),
            }
            matrix::normalised(picks)
        });
        greedy::matrix_cover(&self.matrix, &kept, |_| 1.0)
    }
}
