//! Checks a document in whichever form it has. All but a whole result are a cover or a packing alone, which proves no bound.

use super::document::{Answer, Document};
use super::lines::{self, unknown_vertex};
use super::table::{Table, TableClique, label_in};
use super::verdict::Verdict;
use super::{require, verify_cost};
use crate::certificate::{Certificates, Checker, Cover};
use crate::error::Error;
use crate::graph::Lists;
use crate::instance::Instance;
use crate::problem::Goal;
use crate::report::{CoverClique, Report};

/// What a document offers, whatever its form. Nothing of it has been checked against the edges yet.
pub(in crate::instance) enum Claim<'a> {
    Result(&'a Report),
    /// With the cost that the document gives it.
    Cover {
        cover: Cover,
        cost: Option<u64>,
    },
    Packing(Lists),
}

impl Instance {
    /// Checks that a document answers `goal` on this instance, and that its every claim holds.
    pub(super) fn verify_document(&self, goal: Goal, document: &Document) -> Result<Verdict, Error> {
        // Its callers run it in a thread or a process that they abandon at the time limit.
        let checker = Checker::new(&self.problem, &|_| false);
        let value = match self.claim_of(checker, goal, document)? {
            Claim::Result(report) => return self.verify(report),
            Claim::Cover { cover, cost } => {
                let proved =
                    self.verify_certificates(checker, goal, &Certificates { cover, ..Certificates::default() })?;
                verify_cost(cost.unwrap_or(proved.cost), &proved)?;
                proved.cost
            }
            Claim::Packing(packing) => self.verify_packing(checker, &packing)?,
        };
        Ok(Verdict::of_list(self, goal, value))
    }

    /// What a document offers as an answer to `goal`, unless it says that it answers another question.
    pub(in crate::instance) fn claim_of<'a>(
        &self,
        checker: Checker<'_>,
        goal: Goal,
        document: &'a Document,
    ) -> Result<Claim<'a>, Error> {
        document.subjects.iter().try_for_each(|subject| subject.verify(goal, &self.options))?;
        match &document.answer {
            Answer::Result(report) => Ok(Claim::Result(report)),
            Answer::Cliques { cliques, cost } => self.claim_of_list(goal, cliques, *cost),
            Answer::Lines(text) => self.claim_of_list(goal, &lines::read(text, &self.labels)?, None),
            Answer::Table { table, text } => match (table, lines::read(text, &self.labels)) {
                (Ok(table), Err(_)) => self.claim_of_table(checker, table),
                (Err(_), Ok(cliques)) => self.claim_of_list(goal, &cliques, None),
                (Err(error), Err(_)) => Err(error.clone()),
                (Ok(_), Ok(_)) => Err(Error::input(
                    "the result could be a table with a header or a list of cliques, as its every cell is a vertex; \
                     give it as JSON",
                )),
            },
        }
    }

    fn claim_of_list(&self, goal: Goal, cliques: &[CoverClique], cost: Option<u64>) -> Result<Claim<'static>, Error> {
        let cover = self.cover_named(cliques, "cliques")?;
        if goal == Goal::Cover {
            return Ok(Claim::Cover { cover, cost });
        }
        for (index, times) in cover.multiplicities.iter().enumerate() {
            require(*times == 1, || format!("cliques[{index}] is taken {times} times, but a packing takes each once"))?;
        }
        Ok(Claim::Packing(cover.cliques))
    }

    fn claim_of_table(&self, checker: Checker<'_>, table: &Table) -> Result<Claim<'static>, Error> {
        let label = |(line, cell): &(u64, String)| {
            label_in(cell, &self.labels).ok_or_else(|| unknown_vertex(&format!("line {line}"), &cell.into()))
        };
        let labelled = |clique: &TableClique| {
            let multiplicity = if table.problem == Goal::Cover { clique.number } else { 1 };
            Ok(CoverClique { vertices: clique.cells.iter().map(label).collect::<Result<_, Error>>()?, multiplicity })
        };
        let cliques: Vec<CoverClique> = table.cliques.iter().map(labelled).collect::<Result<_, Error>>()?;
        let claim = self.claim_of_list(table.problem, &cliques, None)?;
        if let Claim::Packing(packing) = &claim {
            // Only a t-clique has a weight.
            self.verify_packing(checker, packing)?;
            for (TableClique { line, number, .. }, clique) in table.cliques.iter().zip(&cliques) {
                let weight =
                    self.problem.weights.of(clique.vertices.iter().filter_map(|label| self.labels.find(label)));
                require(*number == weight, || {
                    format!("line {line} gives its clique the weight {number}, but it has {weight}")
                })?;
            }
        }
        Ok(claim)
    }
}
