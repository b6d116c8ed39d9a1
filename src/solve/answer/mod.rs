//! Step 8: lifts the incumbent back through the reductions, as certificates for the whole graph, and has them checked.

mod assemble;
pub mod audit;
mod check;

pub use self::check::{last, so_far};
use crate::diagnostic::Diagnostic;
use crate::graph::Vertex;
use crate::progress::StoppedBy;
use crate::solve::run::checked::Checked;
use crate::solve::run::steering::START;

/// What the solver found.
#[derive(Clone, Debug)]
pub struct Answer {
    /// Its cover is whole.
    pub checked: Checked,
    /// The best bound on the goal's other side, a solver's word included.
    pub bound: u64,
    /// Why it ended, in case the bound was not met.
    pub stopped_by: StoppedBy,
    /// The techniques that ran.
    pub methods: Vec<&'static str>,
    /// The elimination ordering, when optpair solved the whole graph.
    pub ordering: Option<Vec<Vertex>>,
    pub warnings: Vec<Diagnostic>,
}

impl Answer {
    /// The answer of a solve that has nothing but its start, whose cover is whole.
    pub fn of_start(start: &Checked, stopped_by: StoppedBy) -> Self {
        Self {
            checked: start.clone(),
            bound: start.proved.certified_bound,
            stopped_by,
            methods: Vec::from_iter(START.method),
            ordering: None,
            warnings: Vec::new(),
        }
    }
}
