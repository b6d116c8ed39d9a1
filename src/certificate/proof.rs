//! Checks a proof: that what it counts and the parts that it leaves bound the whole problem.
//!
//! `docs/certificates.md` gives the argument for each rule.

use std::ops::Range;

use super::cover::{check_counts, checked_sum};
use super::fault::{Evidence, Fault};
use super::formula::{Formula, MAX_LITERALS, Question};
use super::fractional::Shares;
use super::groups::OpenRows;
use super::rows::Rows;
use super::search::{Node, Rule, Scope, check_all_cliques};
use super::sets::{Sets, Worths};
use super::tree::{MAX_ENTRIES, Program, Tree};
use super::{Checker, Cover, Refutation, Step};
use crate::graph::{Lists, Vertex};
use crate::problem::{Goal, Problem};

const WITHIN: Evidence = Evidence::Proof;

/// The most literals and variables in formulas that are kept in memory together. Any one formula fits.
const MAX_KEPT: usize = 2 * MAX_LITERALS;

/// A lower bound on every cover, or an upper bound on every packing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Proof {
    /// For covers: t-cliques, in order. What each still weighs is counted, and taken off all that share a clique with it.
    pub peeled: Lists,
    /// For packings: cliques. Each multiplicity is counted, and taken off the weight of the t-cliques inside.
    pub taken: Cover,
    /// For packings: if given, the multiplicities of `taken` are over this, and must cover everything by themselves.
    pub denominator: Option<u64>,
    /// What is left.
    pub parts: Vec<ProofPart>,
}

/// Some rows, and the argument that bounds their covers or packings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProofPart {
    /// Its t-cliques.
    pub rows: Lists,
    /// Its cliques. There may be none: then the argument is about the graph itself.
    pub columns: Lists,
    pub argument: Argument,
}

/// Why a part has its bound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Argument {
    /// Branch and cut. Without columns it is one leaf, which is a fractional packing.
    Tree(Tree),
    Refutation(Refutation),
}

impl ProofPart {
    /// Its tree, if that is to be read as a fractional packing.
    fn shares(&self) -> Option<&Tree> {
        match &self.argument {
            Argument::Tree(tree) if self.columns.is_empty() => Some(tree),
            _ => None,
        }
    }
}

fn malformed(reason: &'static str) -> Fault {
    Fault::Malformed { within: WITHIN, reason }
}

impl Checker<'_> {
    /// The bound on the goal that a valid proof proves.
    pub fn proof_bound(self, goal: Goal, proof: &Proof) -> Result<u64, Fault> {
        proof.bound(self, goal, &mut |_, _| ())
    }

    /// The formula that each refutation of a valid proof refutes, after the number of its part.
    pub fn refuted_formulas(self, goal: Goal, proof: &Proof) -> Result<Vec<(usize, Formula)>, Fault> {
        let mut formulas = Vec::new();
        let mut size = 0;
        proof.bound(self, goal, &mut |part, formula| {
            size += formula.cnf.variables + formula.cnf.clauses.items().len();
            if size <= MAX_KEPT {
                formulas.push((part, formula));
            }
        })?;
        if size > MAX_KEPT { Err(Fault::FormulaTooLarge { limit: MAX_KEPT }) } else { Ok(formulas) }
    }
}

/// Is given each formula once it has been refuted, after the number of its part.
type Refuted<'a> = &'a mut dyn FnMut(usize, Formula);

impl Proof {
    fn bound(&self, checker: Checker<'_>, goal: Goal, refuted: Refuted<'_>) -> Result<u64, Fault> {
        if let Some(denominator) = self.denominator {
            return self.fractional_cover_bound(checker, goal, denominator);
        }
        let (mut rows, mut columns) = (Lists::default(), Lists::default());
        for part in &self.parts {
            rows.append(&part.rows);
            columns.append(&part.columns);
        }
        let parts = Parts::new(&self.parts, Rows::new(checker, &rows, WITHIN)?, Sets::new(checker, &columns, WITHIN)?)?;
        match goal {
            Goal::Cover if self.taken.cliques.is_empty() => self.lower_bound(&parts, refuted),
            Goal::Packing if self.peeled.is_empty() => self.upper_bound(&parts, refuted),
            _ => Err(malformed("it bounds the other problem: covers use `peeled`, and packings `taken`")),
        }
    }

    /// Each clique holds at most one packed t-clique, so no packing outweighs a fractional cover.
    fn fractional_cover_bound(&self, checker: Checker<'_>, goal: Goal, denominator: u64) -> Result<u64, Fault> {
        let problem = checker.problem;
        if goal != Goal::Packing || !self.peeled.is_empty() || !self.parts.is_empty() {
            return Err(malformed("a proof with a `denominator` bounds packings, and has only `taken`"));
        } else if denominator == 0 {
            return Err(malformed("a denominator is 0"));
        }
        let weights = problem.weights.times(denominator).ok_or(Fault::Overflow { within: WITHIN })?;
        let scaled = Problem { weights, ..problem.clone() };
        let times = &self.taken.multiplicities;
        check_counts(&self.taken.cliques, times, WITHIN)?;
        Sets::new(checker.of(&scaled), &self.taken.cliques, WITHIN)?
            .check_cover(Worths { counts: times, added: times.len() })?;
        Ok(checked_sum(times.iter().copied(), WITHIN)? / denominator)
    }

    fn lower_bound(&self, parts: &Parts<'_>, refuted: Refuted<'_>) -> Result<u64, Fault> {
        let mut all = self.peeled.clone();
        all.append(&parts.rows.cliques);
        let all = Rows::new(parts.rows.checker, &all, WITHIN)?;
        let (mut weights, mut open): (Vec<u64>, _) = (all.weights().collect(), OpenRows::new(&all));
        for row in 0..self.peeled.len() {
            all.checker.poll_at(row)?;
            let counted = weights[row];
            if open.close(row) {
                open.close_sharing(row, |other| {
                    weights[other] = weights[other].saturating_sub(counted);
                    weights[other] == 0
                });
            }
        }
        let (counted, demands) = weights.split_at(self.peeled.len());
        let groups = parts.independent_groups()?;
        let shares = parts.bound_by_shares(&groups, demands)?;
        let has_columns = |group: &&[u32]| !parts.of_row(group[0]).columns.is_empty();
        check_all_cliques(&parts.rows, groups.iter().filter(has_columns), parts)?;
        let mut bounds = vec![shares];
        for part in (0..self.parts.len()).filter(|&part| self.parts[part].shares().is_none()) {
            bounds.push(parts.bound(part, Goal::Cover, demands, refuted)?);
        }
        checked_sum(counted.iter().copied().chain(bounds), WITHIN)
    }

    fn upper_bound(&self, parts: &Parts<'_>, refuted: Refuted<'_>) -> Result<u64, Fault> {
        let (checker, times) = (parts.rows.checker, &self.taken.multiplicities);
        check_counts(&self.taken.cliques, times, WITHIN)?;
        let counted = checked_sum(times.iter().copied(), WITHIN)?;
        let taken = Sets::new(checker, &self.taken.cliques, WITHIN)?;
        let mut demands = Vec::with_capacity(parts.rows.cliques.len());
        for (row, weight) in parts.rows.cliques.iter().zip(parts.rows.weights()) {
            checker.poll_at(demands.len())?;
            demands.push(weight.saturating_sub(taken.around(row).map(|set| times[set]).sum()));
        }

        // A row stands in for each t-clique that lies in all its columns and has no more weight left.
        let mut sets = taken.sets.into_owned();
        let limit = sets.items().len() + MAX_ENTRIES;
        for (row, columns) in parts.incidence.iter().enumerate() {
            checker.poll_at(row)?;
            let part = parts.of_row(row as u32);
            if part.columns.is_empty() && matches!(part.argument, Argument::Refutation(_)) {
                sets.push(parts.rows.clique(row));
                continue;
            }
            let mut columns = columns.iter().map(|&column| &parts.columns.sets[column as usize]);
            let first = columns.next().ok_or(malformed("a row lies in none of its part's columns"))?;
            sets.push_iter(first.iter().copied().filter(|v| columns.clone().all(|set| set.binary_search(v).is_ok())));
            if sets.items().len() > limit {
                return Err(malformed("its parts are past the checker's size limit"));
            }
        }
        let counts = &[&times[..], &demands].concat();
        Sets::new(checker, &sets, WITHIN)?.check_cover(Worths { counts, added: times.len() })?;

        let mut bounds = vec![counted];
        for part in 0..self.parts.len() {
            bounds.push(parts.bound(part, Goal::Packing, &demands, refuted)?);
        }
        checked_sum(bounds, WITHIN)
    }
}

/// The rows and columns of all parts, numbered end to end.
struct Parts<'a> {
    parts: &'a [ProofPart],
    rows: Rows<'a>,
    columns: Sets<'a>,
    /// The rows and the columns of each part.
    ranges: Vec<(Range<usize>, Range<usize>)>,
    /// The part of each row.
    owners: Vec<usize>,
    /// For each row, the columns of its own part that hold it, in increasing order.
    incidence: Lists,
}

impl<'a> Parts<'a> {
    fn new(parts: &'a [ProofPart], rows: Rows<'a>, columns: Sets<'a>) -> Result<Self, Fault> {
        let (mut ranges, mut owners, mut first_column) = (Vec::new(), Vec::new(), 0);
        for (index, part) in parts.iter().enumerate() {
            let (rows_end, columns_end) = (owners.len() + part.rows.len(), first_column + part.columns.len());
            ranges.push((owners.len()..rows_end, first_column..columns_end));
            owners.resize(rows_end, index);
            first_column = columns_end;
        }
        columns.check_cliques(None)?;
        let mut incidence = Lists::default();
        for (row, &part) in rows.cliques.iter().zip(&owners) {
            rows.checker.poll_at(incidence.len())?;
            let own = columns.around(row).filter(|column| ranges[part].1.contains(column));
            incidence.push_iter(own.map(|column| column as u32));
            if incidence.items().len() > MAX_ENTRIES {
                return Err(malformed("its parts are past the checker's size limit"));
            }
        }
        Ok(Self { parts, rows, columns, ranges, owners, incidence })
    }

    fn of_row(&self, row: u32) -> &ProofPart {
        &self.parts[self.owners[row as usize]]
    }

    /// The groups of the rows, if each lies within one part.
    fn independent_groups(&self) -> Result<Lists, Fault> {
        let groups = self.rows.groups()?;
        for group in groups.iter() {
            let mut group = group.iter().map(|&row| row as usize).peekable();
            let part = group.peek().map(|&row| self.owners[row]);
            if let Some(stray) = group.clone().find(|&row| Some(self.owners[row]) != part) {
                let fits =
                    |&u: &Vertex| self.rows.clique(stray).iter().all(|&v| u == v || self.rows.problem.adjacent(u, v));
                let partner = group.find(|&row| self.rows.clique(row).iter().all(fits));
                return Err(self.rows.shared(partner.expect("a row shares a clique with itself"), stray));
            }
        }
        Ok(groups)
    }

    /// What the parts that are fractional packings prove together.
    fn bound_by_shares(&self, groups: &Lists, demands: &[u64]) -> Result<u64, Fault> {
        let (mut numerators, mut denominators) = (vec![0u64; demands.len()], vec![1; demands.len()]);
        for (part, (rows, _)) in self.parts.iter().zip(&self.ranges) {
            let Some(tree) = part.shares() else { continue };
            let [Step::Leaf(leaf)] = &tree.steps[..] else {
                return Err(malformed("the tree of a part without columns is not a single leaf"));
            };
            if leaf.denominator == 0 {
                return Err(malformed("a denominator is 0"));
            }
            denominators[rows.clone()].fill(leaf.denominator);
            for &(row, numerator) in &leaf.terms {
                let sum = numerators[rows.clone()].get_mut(row as usize).ok_or(malformed("a leaf names no row"))?;
                *sum = checked_sum([*sum, numerator], WITHIN)?;
            }
        }
        let shares = Shares {
            within: WITHIN,
            t: self.rows.problem.t,
            numerators: &numerators,
            denominator: &|row| denominators[row as usize],
        };
        shares.bound(&self.rows, groups.iter(), demands)
    }

    /// What the argument of one part proves.
    fn bound(&self, part: usize, goal: Goal, demands: &[u64], refuted: Refuted<'_>) -> Result<u64, Fault> {
        let (rows, columns) = self.ranges[part].clone();
        let mut incidence = Lists::default();
        for row in rows.clone() {
            incidence.push_iter(self.incidence[row].iter().map(|column| column - columns.start as u32));
        }
        let checker = self.rows.checker;
        let demands = &demands[rows];
        let bound = match &self.parts[part].argument {
            Argument::Tree(tree) => {
                let least = Program::new(goal, &incidence, columns.len(), demands).bound(checker, tree, part)?;
                if goal == Goal::Cover { least } else { least.saturating_neg() }
            }
            Argument::Refutation(Refutation { theta, symmetry, lemmas }) => {
                let columns = &incidence.transposed(columns.len());
                let rows = &self.parts[part].rows;
                let formula = checker.formula(Question { goal, theta: *theta, rows, demands, columns, symmetry })?;
                checker.replay(&formula.cnf, lemmas, part)?;
                refuted(part, formula);
                i128::from(*theta) + if goal == Goal::Cover { 1 } else { -1 }
            }
        };
        u64::try_from(bound.max(0)).map_err(|_| Fault::Overflow { within: WITHIN })
    }
}

/// The rows that any clique holds lie in one column.
impl Rule for Parts<'_> {
    fn holds(&self, node: &Node, scope: &mut Scope<'_>) -> bool {
        let columns = |row: &u32| &self.incidence[scope.rows[*row as usize] as usize];
        let holds_all = |column| node.rows.iter().rev().all(|row| columns(row).binary_search(column).is_ok());
        columns(&node.rows[0]).iter().any(holds_all)
    }

    fn fault(&self, clique: Vec<Vertex>, _: &[u32]) -> Fault {
        Fault::MissingColumn { clique }
    }
}
