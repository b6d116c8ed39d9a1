//! What the steps work on: the problem as set multicover, and what is known of it.

pub mod bounds;
pub mod conflict_graph;
pub mod dual;
pub mod forced;
pub mod kernel;
pub mod matrix;
pub mod merge;
pub mod remainder;
pub mod rows;
