//! Questions that are clique covers in disguise. Each has a folder, which turns its input into a graph.

pub mod letters;
