//! Step 6: the exact solvers, which close the gap that bounds and searches leave.
//!
//! `sat_search.rs` chooses the θ to ask about. A *decision* turns that into a `query.rs`, for a part of a kernel, for
//! the remainder or for a colouring, and `attempt.rs` has it answered.

pub mod attempt;
pub mod colouring_decision;
pub mod graph_decision;
pub mod integer_program;
pub mod part_decision;
pub mod query;
pub mod sat_search;
