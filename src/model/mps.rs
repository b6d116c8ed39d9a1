//! MPS, laid out so that readers of the fixed and of the free form both take it, while weights have at most 11 digits.
//!
//! Solvers agree on no way to ask for a maximum: GLPK refuses `OBJSENSE`, and CBC ignores it. So a packing's file
//! minimises the negative of its value.

use std::fmt::{self, Display, Write};

use super::program::Program;

/// Writes the program.
pub fn write(out: &mut impl Write, program: &Program<'_>) -> fmt::Result {
    program.write_comments(out, '*')?;
    if !program.is_cover {
        writeln!(out, "* The objective is to be minimised. It is minus the packing's value.")?;
    }
    let (name, relation) = if program.is_cover { ("cover", "G") } else { ("packing", "L") };
    let (objective, sign) = if program.is_cover { ("value", 1) } else { ("negated", -1) };
    writeln!(out, "NAME          {name}\nROWS\n N  {objective}")?;
    for constraint in 0..program.constraints.len() {
        writeln!(out, " {relation}  {}", program.constraint(constraint))?;
    }
    writeln!(out, "COLUMNS\n    MARKER    'MARKER'                 'INTORG'")?;
    for (variable, constraints) in program.variables.iter().enumerate() {
        entry(out, "", program.variable(variable), objective, sign * i128::from(program.worth(variable)))?;
        for &constraint in constraints {
            entry(out, "", program.variable(variable), program.constraint(constraint as usize), 1)?;
        }
    }
    // Readers refuse a program with no variable.
    let is_empty = program.variables.is_empty();
    if is_empty {
        entry(out, "", "unused", objective, 1)?;
    }
    writeln!(out, "    MARKER    'MARKER'                 'INTEND'\nRHS")?;
    for constraint in 0..program.constraints.len() {
        entry(out, "", "RHS", program.constraint(constraint), program.limit(constraint))?;
    }
    writeln!(out, "BOUNDS")?;
    for variable in 0..program.variables.len() {
        entry(out, "UP", "BOUND", program.variable(variable), program.upper_bound(variable))?;
    }
    if is_empty {
        entry(out, "FX", "BOUND", "unused", 0)?;
    }
    writeln!(out, "ENDATA")
}

fn entry(
    out: &mut impl Write,
    kind: &str,
    first: impl Display,
    second: impl Display,
    number: impl Display,
) -> fmt::Result {
    writeln!(out, " {kind:<2} {first:<8}  {second:<8}  {number:>12}")
}
