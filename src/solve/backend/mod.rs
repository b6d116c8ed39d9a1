//! The two outside solvers, and the threads that they can be left on.

pub mod derivation;
pub mod detached;
pub mod highs;
pub mod sat;
