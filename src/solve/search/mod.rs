//! Step 5: searches for smaller covers.
//!
//! `matrix_search.rs` drives those that work on a listed matrix, and `graph_search.rs` those that work on the graph. A
//! new search is a file here that implements `Task`, and one line in `strategy/`.

pub mod colouring;

pub mod diving;
mod edge_swap;
pub mod graph_search;
mod heap;
pub mod matrix_search;
mod regions;
pub mod regrow;
pub mod row_generation;
mod row_weighting;
mod swap;
