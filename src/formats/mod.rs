//! Reading graph files, and streams of graphs.

pub(crate) mod read;
pub(crate) mod stream;

pub(crate) use read::graph6;

#[cfg(test)]
pub(crate) mod tests;
