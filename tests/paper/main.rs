//! The results of Dau, Milenkovic and Puleo, and what `ktcover analyze` says of them, against brute force.

mod bounds;
mod brute;
mod counts;
mod hardness;
#[path = "../cli/run.rs"]
mod run;
mod semichordal;
mod small;
mod wheels;
