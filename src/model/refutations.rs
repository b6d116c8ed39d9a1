//! The refutations of a proof for another checker: their formulas as one file of CNF, and their lemmas as its LRAT proof.

use std::fmt::{self, Display, Formatter};

use super::dimacs::{Dimacs, Member};
use super::legend::{Name, write_names};
use crate::certificate::formula::{Formula, Meaning};
use crate::certificate::{ProofPart, Refutation};
use crate::graph::Labels;
use crate::problem::Goal;

const ROW: char = 'r';
const COLUMN: char = 'x';

/// A part of a proof, with the formula that it refutes.
pub struct RefutedPart<'a> {
    /// Its place among all the proof's parts.
    pub index: usize,
    pub part: &'a ProofPart,
    pub refutation: &'a Refutation,
    pub formula: Formula,
}

/// All the refuted parts of a proof. There is at least one.
pub struct Refutations<'a> {
    pub goal: Goal,
    pub labels: &'a Labels,
    pub parts: Vec<RefutedPart<'a>>,
}

impl Refutations<'_> {
    /// A formula that is unsatisfiable only if that of every part is, after comments that say what it states.
    pub fn cnf(&self) -> impl Display {
        fmt::from_fn(|out| self.write_cnf(out))
    }

    /// The proof that [`Self::cnf`] is unsatisfiable.
    pub fn lrat(&self) -> impl Display {
        fmt::from_fn(|out| self.write_lrat(out))
    }

    fn dimacs(&self) -> Dimacs<'_> {
        let formulas: Vec<_> = self.parts.iter().map(|part| &part.formula.cnf).collect();
        Dimacs::new(&formulas)
    }

    fn write_cnf(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let dimacs = self.dimacs();
        writeln!(out, "c This formula is satisfiable if the answer to any question below is yes.")?;
        writeln!(out, "c {ROW}: a row, whose demand is its weight less what the proof has counted.")?;
        writeln!(out, "c {COLUMN}: a column. Variables that no comment names are helpers.")?;
        writeln!(out, "c Labels are JSON, with spaces and all but printable ASCII escaped.")?;
        let mut first_row = Name(ROW, 0);
        let mut first_column = Name(COLUMN, 0);
        for (refuted, member) in self.parts.iter().zip(&dimacs.members) {
            self.write_question(out, refuted)?;
            write_names(out, 'c', first_row, &refuted.part.rows, self.labels)?;
            write_names(out, 'c', first_column, &refuted.part.columns, self.labels)?;
            write_meanings(out, refuted, member, first_row, first_column)?;
            first_row.1 += refuted.part.rows.len();
            first_column.1 += refuted.part.columns.len();
        }
        dimacs.write(out)
    }

    fn write_question(&self, out: &mut Formatter<'_>, refuted: &RefutedPart<'_>) -> fmt::Result {
        let asked = match self.goal {
            Goal::Cover => "a cover of cost at most",
            Goal::Packing => "a packing of value at least",
        };
        writeln!(out, "c Do the rows of proof.parts[{}] have {asked} {}?", refuted.index, refuted.refutation.theta)
    }

    fn write_lrat(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let dimacs = self.dimacs();
        let mut written = dimacs.clauses;
        let mut last_lemmas = Vec::new();
        for (refuted, member) in self.parts.iter().zip(&dimacs.members) {
            let lemmas = &refuted.refutation.lemmas;
            let lemmas_before = written;
            for (clause, hints) in lemmas.clauses.iter().zip(lemmas.hints.iter()) {
                written += 1;
                write!(out, "{written} ")?;
                member.write_clause(out, clause)?;
                for &hint in hints {
                    let before = match (hint as usize).checked_sub(member.cnf.clauses.len()) {
                        Some(lemma) => lemmas_before + lemma,
                        None => member.clauses_before + hint as usize,
                    };
                    write!(out, " {}", before + 1)?;
                }
                writeln!(out, " 0")?;
            }
            last_lemmas.push(written);
        }
        if dimacs.has_selectors {
            // Each part's last lemma says that its selector is false, which leaves the formula's last clause false.
            write!(out, "{} 0", written + 1)?;
            for lemma in last_lemmas {
                write!(out, " {lemma}")?;
            }
            writeln!(out, " {} 0", dimacs.clauses)?;
        }
        Ok(())
    }
}

/// Says what each variable of a part means when it is true.
fn write_meanings(
    out: &mut Formatter<'_>,
    refuted: &RefutedPart<'_>,
    member: &Member<'_>,
    first_row: Name,
    first_column: Name,
) -> fmt::Result {
    let name = |first: Name, index: u32| Name(first.0, first.1 + index as usize);
    for &(own, meaning) in &refuted.formula.meanings {
        write!(out, "c {} ", member.literal(own))?;
        match meaning {
            Meaning::Held { row, clique } => writeln!(out, "puts {} in clique {}", name(first_row, row), clique + 1)?,
            Meaning::Taken { column, times } => writeln!(out, "adds {times} to {}", name(first_column, column))?,
            Meaning::Packed { row } => writeln!(out, "packs {}", name(first_row, row))?,
        }
    }
    match member.selector {
        Some(selector) => writeln!(out, "c {selector} selects this question"),
        None => Ok(()),
    }
}
