//! Formulas as one file in DIMACS CNF, which is satisfiable if any of them is.
//!
//! Their variables and clauses are numbered end to end. Where there are several, each gets a *selector*: a variable
//! whose negation joins all its clauses. A last clause says that some selector is true. Some readers refuse an empty
//! clause, so a single formula that has one gets a selector too.

use std::fmt::{self, Write};

use crate::certificate::formula::{Cnf, Literal};

/// One formula, and where it stands in the file.
pub struct Member<'a> {
    pub cnf: &'a Cnf,
    variables_before: usize,
    pub clauses_before: usize,
    pub selector: Option<Literal>,
}

impl Member<'_> {
    /// The file's literal for one of this formula.
    pub fn literal(&self, own: Literal) -> Literal {
        Literal(own.0 + 2 * self.variables_before as u32)
    }

    /// Writes a clause in this formula's variables, up to the 0 that ends it.
    pub fn write_clause(&self, out: &mut impl Write, codes: &[u32]) -> fmt::Result {
        for &code in codes {
            write!(out, "{} ", self.literal(Literal(code)))?;
        }
        if let Some(selector) = self.selector {
            write!(out, "{} ", !selector)?;
        }
        out.write_char('0')
    }
}

/// The whole file, but for its comments.
pub struct Dimacs<'a> {
    pub members: Vec<Member<'a>>,
    pub has_selectors: bool,
    variables: usize,
    pub clauses: usize,
}

impl<'a> Dimacs<'a> {
    pub fn new(formulas: &[&'a Cnf]) -> Self {
        let has_selectors = formulas.len() > 1 || formulas.iter().any(|cnf| cnf.clauses.iter().any(<[_]>::is_empty));
        let mut file = Self { members: Vec::new(), has_selectors, variables: 0, clauses: 0 };
        for cnf in formulas {
            let member = Member { cnf, variables_before: file.variables, clauses_before: file.clauses, selector: None };
            file.members.push(member);
            file.variables += cnf.variables;
            file.clauses += cnf.clauses.len();
        }
        if has_selectors {
            for member in &mut file.members {
                member.selector = Some(Literal(2 * file.variables as u32));
                file.variables += 1;
            }
            file.clauses += 1;
        }
        file
    }

    pub fn write(&self, out: &mut impl Write) -> fmt::Result {
        writeln!(out, "p cnf {} {}", self.variables, self.clauses)?;
        for member in &self.members {
            for clause in member.cnf.clauses.iter() {
                member.write_clause(out, clause)?;
                writeln!(out)?;
            }
        }
        if self.has_selectors {
            for selector in self.members.iter().filter_map(|member| member.selector) {
                write!(out, "{selector} ")?;
            }
            writeln!(out, "0")?;
        }
        Ok(())
    }
}
