//! Step 4: bounds. Packings bound covers from below, and linear programs bound both problems.
//!
//! Where a technique has one form for a listed matrix and one for the graph, the two sit side by side.

mod annealing;
mod candidates;
pub mod clique_number;
pub mod column_generation;
pub mod conflict_clique;
pub mod first_order;
mod fractional_cover;
pub mod fractional_packing;
pub mod graph_packing;
mod heaviest_clique;
pub mod linear_program;
pub mod matrix_packing;
pub mod partite;
pub mod pricing;
mod restricted_program;
mod row_graph;
mod support;
