//! `--verbose`: the solver's log on standard error.

use std::time::Duration;

use super::console;
use crate::formats::words::counted;
use crate::instance::Instance;
use crate::solver_log;

/// Says what was read and how long that took, and then prints the log of `solve`. Each line begins with `prefix`.
pub fn logged<R>(prefix: String, instance: &Instance, reading: Duration, solve: impl FnOnce() -> R) -> R {
    let print = move |line: String| console::log(&format_args!("{prefix}{line}"));
    let problem = &instance.problem;
    let (vertices, edges) = (counted(problem.graph.vertex_count(), "vertex"), counted(problem.edge_count(), "edge"));
    let whose = if instance.options.complement { " (the complement of the input)" } else { "" };
    print(format!("read {vertices} and {edges}{whose} in {:.3} s", reading.as_secs_f64()));
    solver_log::listen(print, solve)
}
