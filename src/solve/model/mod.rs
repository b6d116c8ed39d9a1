//! What the steps work on: the problem as set multicover, and what is known of it.

pub mod bounds;
pub mod conflicts;
pub mod copies;
pub mod dual;
pub mod forced;
pub mod kernel;
pub mod matrix;
pub mod merge;
pub mod palette;
pub mod peeling;
pub mod pieces;
pub mod remainder;
pub mod rows;
pub mod tournament;
