//! CPLEX's LP format.

use std::fmt::{self, Display, Write};

use super::program::Program;

/// Terms on one line; readers limit a line's length.
const TERMS_PER_LINE: usize = 8;

/// Writes the program.
pub fn write(out: &mut impl Write, program: &Program<'_>) -> fmt::Result {
    program.write_comments(out, '\\')?;
    let (sense, relation) = if program.is_cover { ("Minimize", ">=") } else { ("Maximize", "<=") };
    if program.variables.is_empty() {
        // Readers refuse a program with no variable or no constraint.
        return writeln!(out, "{sense}\n value: unused\nSubject To\n zero: unused = 0\nGeneral\n unused\nEnd");
    }
    let variables = || 0..program.variables.len();
    write!(out, "{sense}\n value:")?;
    let term = |variable: usize| {
        fmt::from_fn(move |out| match program.worth(variable) {
            1 => program.variable(variable).fmt(out),
            worth => write!(out, "{worth} {}", program.variable(variable)),
        })
    };
    write_list(out, " +", variables().map(term))?;
    writeln!(out, "\nSubject To")?;
    for (constraint, members) in program.constraints.iter().enumerate() {
        write!(out, " {}:", program.constraint(constraint))?;
        write_list(out, " +", members.iter().map(|&variable| program.variable(variable as usize)))?;
        writeln!(out, " {relation} {}", program.limit(constraint))?;
    }
    writeln!(out, "Bounds")?;
    for variable in variables() {
        writeln!(out, " 0 <= {} <= {}", program.variable(variable), program.upper_bound(variable))?;
    }
    writeln!(out, "General")?;
    write_list(out, "", variables().map(|variable| program.variable(variable)))?;
    writeln!(out, "\nEnd")
}

fn write_list(out: &mut impl Write, joint: &str, terms: impl Iterator<Item = impl Display>) -> fmt::Result {
    terms.enumerate().try_for_each(|(index, term)| match index {
        0 => write!(out, " {term}"),
        _ if index % TERMS_PER_LINE == 0 => write!(out, "\n{joint} {term}"),
        _ => write!(out, "{joint} {term}"),
    })
}
