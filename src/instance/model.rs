//! From an instance to a file for another solver.

use std::time::Duration;

use super::Instance;
use crate::error::Error;
use crate::model::{self, ModelFormat};
use crate::problem::Goal;

impl Instance {
    /// The whole problem as a file for another solver, as `ktcover model` writes it.
    ///
    /// [`ModelFormat::Cnf`], and no other format, takes `theta`: the most that the cover may cost, or the least that
    /// the packing must be worth.
    ///
    /// ```
    /// use ktcover::{Goal, Instance, ModelFormat, Options};
    ///
    /// let path = Instance::read(b"a b\nb c\n", &Options::default())?;
    /// assert!(path.model(Goal::Cover, ModelFormat::Lp, None)?.contains("Minimize"));
    /// assert!(path.model(Goal::Cover, ModelFormat::Cnf, Some(2))?.contains("p cnf"));
    /// # Ok::<(), ktcover::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Input`] if `theta` is missing or out of place. [`Error::TooLarge`] if the cliques are too many, or
    /// cannot be listed within the time limit.
    pub fn model(&self, goal: Goal, format: ModelFormat, theta: Option<u64>) -> Result<String, Error> {
        model::write(&self.problem, &self.labels, goal, format, theta, Duration::from_secs_f64(self.options.time_limit))
    }
}
