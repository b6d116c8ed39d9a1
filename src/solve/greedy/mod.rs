//! Step 2: a first cover and a first packing, so that there is an answer from now on.
//!
//! `cover.rs` and `packing.rs` work on the graph, `matrix.rs` on a listed matrix, and `dsatur.rs` on a colouring.

pub mod cover;
pub mod dsatur;
pub mod grow;
mod matrix;
pub mod packing;

pub use self::matrix::{matrix_cover, matrix_packing};
