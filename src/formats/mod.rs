//! Graph files in, answers out.

pub(crate) mod read;
pub(crate) mod stream;
mod write;

pub(crate) use read::graph6;
pub use write::{Output, write};

#[cfg(test)]
mod tests;
