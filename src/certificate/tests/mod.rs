//! The checker against brute force, and on inputs that are too large to list.

mod agreement;
mod large;
mod small;

pub use small::{Small, lists, vertices};
