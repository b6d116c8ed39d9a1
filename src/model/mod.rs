//! The cover and packing programs, written for other solvers.
