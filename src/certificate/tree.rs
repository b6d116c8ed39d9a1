//! Checks a branch-and-cut tree that bounds an integer program, in exact integers.

use super::Checker;
use super::fault::{Fault, Flaw};
use super::step::{Combination, Step};
use crate::graph::Lists;
use crate::problem::Goal;

/// The most coefficients that are held at once, so that a short proof cannot demand much memory.
pub const MAX_ENTRIES: usize = 1 << 24;

/// Cuts, branches and leaves in preorder: a branch is followed by its "at most" case and then by its other case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    pub steps: Vec<Step>,
}

/// The sum of some variables, each times its coefficient, is at least a number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint {
    pub terms: Vec<(u32, i64)>,
    pub at_least: i128,
}

impl Constraint {
    fn uniform(variables: &[u32], coefficient: i64, at_least: i128) -> Self {
        Self { terms: variables.iter().map(|&variable| (variable, coefficient)).collect(), at_least }
    }

    /// The two cases of a branch.
    pub fn cases(at_most: u64, variables: &[u32]) -> [Self; 2] {
        [Self::uniform(variables, -1, -i128::from(at_most)), Self::uniform(variables, 1, i128::from(at_most) + 1)]
    }
}

/// Minimise the sum of the variables times their costs, over non-negative integers that meet the constraints.
#[derive(Clone, Debug)]
pub struct Program {
    pub costs: Vec<i128>,
    pub constraints: Vec<Constraint>,
}

impl Program {
    /// The cover program, or the packing program with its signs turned, given the columns that hold each row.
    pub fn new(goal: Goal, rows: &Lists, columns: usize, demands: &[u64]) -> Self {
        let demands = demands.iter().map(|&demand| i128::from(demand));
        match goal {
            Goal::Cover => Self {
                costs: vec![1; columns],
                constraints: rows
                    .iter()
                    .zip(demands)
                    .map(|(row, demand)| Constraint::uniform(row, 1, demand))
                    .collect(),
            },
            Goal::Packing => Self {
                costs: demands.map(|demand| -demand).collect(),
                constraints: rows.transposed(columns).iter().map(|rows| Constraint::uniform(rows, -1, -1)).collect(),
            },
        }
    }

    /// The coefficient of each variable in a combination, and its right side, both times the denominator.
    pub fn combine(&self, combination: &Combination) -> Result<(Vec<i128>, i128), Flaw> {
        if combination.denominator == 0 {
            return Err(Flaw::ZeroDenominator);
        }
        let (mut coefficients, mut at_least) = (vec![0i128; self.costs.len()], 0i128);
        for &(number, numerator) in &combination.terms {
            let constraint = self.constraints.get(number as usize).ok_or(Flaw::NoSuchConstraint(number))?;
            let right = constraint.at_least.checked_mul(numerator.into());
            at_least = right.and_then(|right| at_least.checked_add(right)).ok_or(Flaw::TooLarge)?;
            for &(variable, coefficient) in &constraint.terms {
                let sum = &mut coefficients[variable as usize];
                *sum = sum.checked_add(i128::from(coefficient) * i128::from(numerator)).ok_or(Flaw::TooLarge)?;
            }
        }
        Ok((coefficients, at_least))
    }

    /// The Chvátal–Gomory cut of a combination. Variables are non-negative, so coefficients may be rounded up; then the
    /// left side is an integer, so the right side may be too.
    pub fn cut(&self, combination: &Combination) -> Result<Constraint, Flaw> {
        let (coefficients, at_least) = self.combine(combination)?;
        let mut terms = Vec::new();
        for (variable, sum) in (0..).zip(coefficients).filter(|&(_, sum)| sum != 0) {
            let coefficient = i64::try_from(round_up(sum, combination.denominator)).map_err(|_| Flaw::TooLarge)?;
            terms.extend((coefficient != 0).then_some((variable, coefficient)));
        }
        Ok(Constraint { terms, at_least: round_up(at_least, combination.denominator) })
    }

    /// The lower bound on the objective from a combination in which no coefficient exceeds its variable's cost.
    pub fn leaf(&self, combination: &Combination) -> Result<i128, Flaw> {
        let (coefficients, at_least) = self.combine(combination)?;
        for (variable, (sum, cost)) in (0..).zip(coefficients.into_iter().zip(&self.costs)) {
            if sum > cost.checked_mul(combination.denominator.into()).ok_or(Flaw::TooLarge)? {
                return Err(Flaw::Overcharged(variable));
            }
        }
        Ok(round_up(at_least, combination.denominator))
    }

    /// The lower bound on the objective that a tree proves: that of its weakest leaf. It is for this `part` of a proof.
    pub(super) fn bound(mut self, checker: Checker<'_>, tree: &Tree, part: usize) -> Result<i128, Fault> {
        let bad = |step: usize, flaw: Flaw| Fault::BadStep { part, step, flaw };
        // For each branch whose second case is still to come: the constraints and entries before it, and that case.
        let mut waiting: Vec<(usize, usize, Constraint)> = Vec::new();
        let (mut bound, mut entries) = (i128::MAX, 0);
        for (index, step) in tree.steps.iter().enumerate() {
            checker.poll()?;
            let constraint = match step {
                Step::Cut(combination) => self.cut(combination).map_err(|flaw| bad(index, flaw))?,
                Step::Branch { at_most, variables } => {
                    if let Some(&variable) = variables.iter().find(|&&variable| variable as usize >= self.costs.len()) {
                        return Err(bad(index, Flaw::NoSuchVariable(variable)));
                    }
                    let [first, second] = Constraint::cases(*at_most, variables);
                    waiting.push((self.constraints.len(), entries, second));
                    first
                }
                Step::Leaf(combination) => {
                    bound = bound.min(self.leaf(combination).map_err(|flaw| bad(index, flaw))?);
                    let Some((constraints_before, entries_before, second)) = waiting.pop() else {
                        let is_last = index + 1 == tree.steps.len();
                        return if is_last { Ok(bound) } else { Err(bad(index + 1, Flaw::AfterTheEnd)) };
                    };
                    self.constraints.truncate(constraints_before);
                    entries = entries_before;
                    second
                }
            };
            entries += constraint.terms.len();
            if entries > MAX_ENTRIES {
                return Err(bad(index, Flaw::TooLarge));
            }
            self.constraints.push(constraint);
        }
        Err(bad(tree.steps.len(), Flaw::CutShort))
    }
}

fn round_up(numerator: i128, denominator: u64) -> i128 {
    let denominator = i128::from(denominator);
    numerator.div_euclid(denominator) + i128::from(numerator.rem_euclid(denominator) != 0)
}
