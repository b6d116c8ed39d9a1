//! Step 4: bounds. Packings bound covers from below, and linear programs bound both problems.
//!
//! Where a technique has one form for a listed matrix and one for the graph, the two sit side by side.

mod annealing;
pub mod column_generation;
pub mod conflict_clique;
pub mod first_order;
pub mod graph_packing;
pub mod linear_program;
pub mod matrix_packing;
mod max_clique;
pub mod pricing;
