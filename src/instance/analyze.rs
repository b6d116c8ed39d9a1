//! From an instance to its analysis.

use std::time::Duration;

use super::Instance;
use crate::analysis::{self, Analysis};
use crate::diagnostic;
use crate::error::Error;

/// The most edges of a complement that is built only to be analysed.
const MAX_COMPLEMENT_EDGES: u64 = 25_000_000;

impl Instance {
    /// Describes the graph to cover without solving it, as `ktcover analyze` does.
    ///
    /// What the time limit leaves open is `None`, and a warning says so.
    ///
    /// ```
    /// let square = ktcover::Instance::read(b"a b\nb c\nc d\nd a\n", &ktcover::Options::default())?;
    /// let analysis = square.analyze()?;
    /// assert_eq!((analysis.triangles, analysis.chordal, analysis.semichordal), (Some(0), false, true));
    /// # Ok::<(), ktcover::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the graph is a complement of more than 25 million edges.
    pub fn analyze(&self) -> Result<Analysis, Error> {
        let problem = &self.problem;
        let edges = problem.edge_count();
        if problem.conflicts.is_some() && edges > MAX_COMPLEMENT_EDGES {
            return Err(Error::too_large(format!(
                "the complement has {edges} edges, and at most {MAX_COMPLEMENT_EDGES} can be analysed"
            )));
        }
        let graph = problem.built_graph();
        let time_limit = Duration::from_secs_f64(self.options.time_limit);
        let mut analysis = analysis::analyze(&graph, problem.t, &problem.weights, &self.labels, time_limit);
        analysis.input = self.input.clone();
        analysis.diagnostics.splice(..0, self.warnings.iter().cloned());
        analysis.warnings = diagnostic::texts(&analysis.diagnostics);
        Ok(analysis)
    }
}
