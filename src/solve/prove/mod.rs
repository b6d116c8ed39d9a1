//! Makes the proofs that `certificate` checks.

mod assemble;

pub use assemble::{Forced, Part, assemble};
