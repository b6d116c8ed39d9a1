//! Tables of p-values, tested through the instance that they make.

mod faults;
mod programs;
mod round_trip;
