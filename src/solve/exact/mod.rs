//! Step 6: the exact solvers, which close the gap that bounds and searches leave.

pub mod assignment_formula;
pub mod binary_search;
pub mod integer_program;
pub mod matrix_formulas;
