//! Checks every claim of a result, or a bare list of cliques, against an instance.

mod document;
mod forms;
mod letters;
mod lines;
mod proof;
mod question;
mod subject;
mod table;
#[cfg(test)]
mod tests;
mod verdict;

pub(super) use document::Document;
pub(super) use forms::Claim;
use lines::unknown_vertex;
pub(crate) use question::Verification;
use subject::Subject;
pub use verdict::Verdict;

use super::Instance;
use crate::certificate::{Certificates, Checker, Cover, Fault, FractionalPacking, Proved};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::graph::{Label, Lists, Vertex};
use crate::problem::Goal;
use crate::report::{CoverClique, Report, Status};
use crate::solve::Control;

fn require(holds: bool, otherwise: impl FnOnce() -> String) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::false_claim(otherwise())) }
}

impl Instance {
    /// Checks every claim of a result against this graph and its weights, trusting no solver.
    ///
    /// Only `certified_bound` is proved. Where `bound` goes beyond it, that is a solver's word: the verdict says so.
    /// The check has no time limit, and a document written to be slow can take very long: [`Self::verify_with`] can be
    /// stopped.
    ///
    /// # Errors
    ///
    /// [`Error::FalseClaim`] names the first claim that does not hold. [`Error::Input`] is a proof that is unreadable.
    pub fn verify(&self, report: &Report) -> Result<Verdict, Error> {
        self.verify_with(report, &Control::default())
    }

    /// As [`Self::verify`], while another thread may cancel the check through `control`.
    ///
    /// # Errors
    ///
    /// Those of [`Self::verify`], and [`Error::NoAnswer`] if it was cancelled before it ended.
    pub fn verify_with(&self, report: &Report, control: &Control) -> Result<Verdict, Error> {
        let interrupt = |_| control.is_cancelled();
        self.verify_report(Checker::new(&self.problem, &interrupt), report)?;
        Ok(Verdict::of_report(self, report))
    }

    /// Checks every claim of a result, and gives its certificates with what they prove.
    pub(super) fn verify_report(&self, checker: Checker<'_>, report: &Report) -> Result<(Certificates, Proved), Error> {
        Subject::of_report(report).verify(report.problem, &self.options)?;
        self.verify_size(report)?;
        let certificates = self.certificates_of(report)?;
        let proved = self.verify_certificates(checker, report.problem, &certificates)?;
        verify_numbers(report, &proved)?;
        report.comparisons.iter().try_for_each(|claimed| self.verify_comparisons(claimed))?;
        if let Some(ordering) = &report.ordering {
            let ordering = self.vertices_named(ordering, &|| "ordering".to_owned())?;
            checker.check_ordering(&ordering).map_err(|fault| self.false_claim(&fault))?;
        }
        Ok((certificates, proved))
    }

    pub(super) fn verify_packing(&self, checker: Checker<'_>, packing: &Lists) -> Result<u64, Error> {
        checker.packing_value(packing).map_err(|fault| self.false_claim(&fault))
    }

    pub(super) fn false_claim(&self, fault: &Fault) -> Error {
        // The user looks for the pair in the file, whose edges are then not those of the graph that is covered.
        let why = match fault {
            Fault::Stopped => return Error::no_answer(fault.describe(&self.labels)),
            Fault::NotAClique { .. } if self.options.alpha.is_some() => ", because they differ",
            Fault::NotAClique { .. } if self.options.complement => " in the complement, because the input joins them",
            _ => "",
        };
        let cause = fault.describe(&self.labels) + why;
        Error::false_claim(match fault {
            &Fault::NotAClique { pair: [u, v], .. } => {
                Diagnostic::new("not_a_clique", cause).with("u", self.labels.get(u)).with("v", self.labels.get(v))
            }
            Fault::Uncovered { clique, .. } => {
                Diagnostic::new("uncovered", cause).with("clique", self.labels.of(clique))
            }
            _ => cause.into(),
        })
    }

    fn verify_certificates(
        &self,
        checker: Checker<'_>,
        goal: Goal,
        certificates: &Certificates,
    ) -> Result<Proved, Error> {
        checker.check(goal, certificates).map_err(|fault| self.false_claim(&fault))
    }

    /// Checks that the result is about a graph of this size.
    fn verify_size(&self, report: &Report) -> Result<(), Error> {
        let (claimed, own) = (report.graph, self.size());
        if claimed == own {
            return Ok(());
        }
        let cause = format!(
            "the result is for a graph of {} vertices and {} edges, but this one has {} and {}",
            claimed.vertices, claimed.edges, own.vertices, own.edges
        );
        let mut fault = Diagnostic::new("another_graph", cause);
        if claimed == own.complement() {
            fault = fault.give("since its complement has that size", "complement", !self.options.complement);
        }
        Err(Error::false_claim(fault))
    }

    fn vertices_named(&self, labels: &[Label], field: &dyn Fn() -> String) -> Result<Vec<Vertex>, Error> {
        labels.iter().map(|label| self.labels.find(label).ok_or_else(|| unknown_vertex(&field(), label))).collect()
    }

    pub(super) fn sets_named<'a>(
        &self,
        sets: impl IntoIterator<Item = &'a Vec<Label>>,
        field: &str,
    ) -> Result<Lists, Error> {
        let named = |(index, set): (usize, &Vec<Label>)| self.vertices_named(set, &|| format!("{field}[{index}]"));
        sets.into_iter().enumerate().map(named).collect()
    }

    pub(super) fn cover_named(&self, cliques: &[CoverClique], field: &str) -> Result<Cover, Error> {
        Ok(Cover {
            cliques: self.sets_named(cliques.iter().map(|clique| &clique.vertices), field)?,
            multiplicities: cliques.iter().map(|clique| clique.multiplicity).collect(),
        })
    }

    fn certificates_of(&self, report: &Report) -> Result<Certificates, Error> {
        let cover = self.cover_named(&report.cover.cliques, "cover.cliques")?;
        let packing = self.sets_named(&report.packing.cliques, "packing.cliques")?;
        let fractional = report.fractional_packing.as_ref().map(|packing| {
            let shares = packing.cliques.iter();
            Ok(FractionalPacking {
                denominator: packing.denominator,
                cliques: self.sets_named(shares.clone().map(|share| &share.vertices), "fractional_packing.cliques")?,
                numerators: shares.map(|share| share.numerator).collect(),
            })
        });
        let proof = report.proof.as_ref().map(|proof| self.proof_named(proof));
        Ok(Certificates { cover, packing, fractional_packing: fractional.transpose()?, proof: proof.transpose()? })
    }
}

fn verify_cost(cost: u64, proved: &Proved) -> Result<(), Error> {
    require(cost == proved.cost, || format!("cost is {cost}, but the cover's cliques add up to {}", proved.cost))
}

/// Checks the numbers and flags of a result against what its certificates prove.
fn verify_numbers(report: &Report, proved: &Proved) -> Result<(), Error> {
    let Report { value, bound, certified_bound, certified, .. } = *report;
    verify_cost(report.cover.cost, proved)?;
    require(report.packing.value == proved.packing_value, || {
        format!("packing.value is {}, but its t-cliques weigh {}", report.packing.value, proved.packing_value)
    })?;
    let (own, reaches): (_, fn(u64, u64) -> bool) = match report.problem {
        Goal::Cover => ("the cover costs", |bound, other| bound >= other),
        Goal::Packing => ("the packing is worth", |bound, other| bound <= other),
    };
    require(value == proved.value, || format!("value is {value}, but {own} {}", proved.value))?;
    require(reaches(proved.certified_bound, certified_bound), || {
        format!("certified_bound is {certified_bound}, but the result proves only {}", proved.certified_bound)
    })?;
    require(reaches(bound, certified_bound) && reaches(value, bound), || {
        format!("bound is {bound}, which is not between certified_bound {certified_bound} and value {value}")
    })?;
    require((report.status == Status::Optimal) == (value == bound), || {
        let status = if report.status == Status::Optimal { "optimal" } else { "feasible" };
        format!("status is {status}, but value is {value} and bound is {bound}")
    })?;
    require(certified == (value == certified_bound), || {
        format!("certified is {certified}, but value is {value} and certified_bound is {certified_bound}")
    })
}
