//! From an instance to a file for another solver.

use std::time::Duration;

use super::Instance;
use crate::error::Error;
use crate::model::{self, ModelOptions};

impl Instance {
    /// The text of the integer program, or of the formula of the decision problem for `theta`.
    pub(crate) fn write_model(&self, options: ModelOptions) -> Result<String, Error> {
        model::write(&self.problem, &self.labels, options, Duration::from_secs_f64(self.options.time_limit))
    }
}
