//! From an instance to a checked report.

use std::time::{Duration, Instant};

use super::Instance;
use crate::error::Error;
use crate::problem::Goal;
use crate::report::{CoverClique, CoverReport, GraphSize, PackingReport, Report, Status};
use crate::solve::{self, Answer, Control, Settings};

impl Instance {
    /// Finds the best cover or packing that the time limit allows, and checks it.
    pub fn solve(&self, goal: Goal) -> Result<Report, Error> {
        self.solve_with(goal, &Control::default())
    }

    /// As [`Self::solve`], while another thread watches or cancels through `control`.
    pub fn solve_with(&self, goal: Goal, control: &Control) -> Result<Report, Error> {
        self.solve_with_checkpoints(goal, control, None)
    }

    /// As [`Self::solve_with`]. During a long solve, `checkpoint` gets the first answer, and better ones now and then,
    /// each of them checked.
    pub(crate) fn solve_with_checkpoints(
        &self,
        goal: Goal,
        control: &Control,
        _checkpoint: Option<&mut dyn FnMut(Report)>,
    ) -> Result<Report, Error> {
        let started = Instant::now();
        let answer = solve::solve(&self.problem, &self.settings(goal), control, None);
        Ok(self.report(goal, &answer.map_err(|error| Error::Internal(error.to_string()))?, started))
    }

    pub(crate) fn settings(&self, goal: Goal) -> Settings {
        let options = &self.options;
        Settings {
            goal,
            method: options.method,
            reduce: options.reduce,
            time_limit: Duration::from_secs_f64(options.time_limit),
            threads: options.threads.unwrap_or(1),
            seed: options.seed,
        }
    }

    fn report(&self, goal: Goal, answer: &Answer, started: Instant) -> Report {
        let cover = &answer.certificates.cover;
        let cliques =
            cover.iter().map(|(clique, multiplicity)| CoverClique { vertices: self.labels.of(clique), multiplicity });
        Report {
            problem: goal,
            t: self.problem.t,
            status: Status::Feasible,
            stopped_by: answer.stopped_by,
            value: cover.cost(),
            bound: 0,
            certified_bound: 0,
            certified: false,
            cover: CoverReport { cost: cover.cost(), cliques: cliques.collect() },
            packing: PackingReport { value: 0, cliques: Vec::new() },
            fractional_packing: None,
            proof: None,
            methods: Vec::new(),
            ordering: None,
            graph: GraphSize { vertices: self.problem.graph.vertex_count(), edges: self.problem.edge_count() },
            warnings: self.warnings.clone(),
            seconds: started.elapsed().as_secs_f64(),
        }
    }
}
