//! Closing a part's gap by branch and cut alone, where the weights are too large for HiGHS's word to be taken.

use super::Unproved;
use crate::solve::model::kernel::PartArgument;
use crate::solve::run::context::Context;
use crate::solve::run::part_handle::PartHandle;
use crate::solve::run::schedule::{TURN, Task, Turn};
use crate::solve::run::technique::Technique;

pub const BRANCH_AND_CUT: Technique = Technique::new("branch and cut", "branch_and_cut");
/// The work of an attempt that runs into the limit on a proof's size.
const FAILURE: u64 = 10 * TURN;

/// Tries to prove that the part's goal cannot be better than `aim`. The part keeps the proof, or the solution that beats it.
pub fn attempt(context: &Context, part: &PartHandle, aim: u64) -> Result<(), Unproved> {
    let goal = context.settings.goal;
    let tree = super::prove_part(goal, part.matrix(), aim, &context.stop).inspect_err(|unproved| {
        if let Unproved::Better(values) = unproved {
            part.offer(context, goal, values);
        }
    })?;
    context.list_method(BRANCH_AND_CUT);
    part.offer_proof(context, aim, PartArgument::Tree(tree));
    Ok(())
}

/// Tries to prove each new best value of a part.
pub struct ProofSearch {
    part: PartHandle,
    tried: Option<u64>,
}

impl ProofSearch {
    pub fn new(part: PartHandle) -> Self {
        Self { part, tried: None }
    }
}

impl Task for ProofSearch {
    fn turn(&mut self, context: &Context) -> Turn {
        let (value, bound) = self.part.bounds().of(context.settings.goal);
        if value == bound {
            return Turn::Done;
        } else if self.tried.replace(value) == Some(value) {
            return Turn::Waiting;
        }
        let _timer = context.log.time(BRANCH_AND_CUT);
        let share = self.part.share(context.settings.goal);
        match attempt(context, &self.part, value) {
            Ok(()) | Err(Unproved::TimeLimit) => Turn::Done,
            Err(Unproved::Better(_)) => Turn::Worked { work: TURN, share },
            Err(Unproved::SizeLimit) => Turn::Worked { work: FAILURE, share: 1.0 },
        }
    }
}
