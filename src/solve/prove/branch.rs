//! Depth-first branching, with variables chosen by reliability branching (Achterberg, Koch and Martin, 2005).

use super::{Prover, Unproved};
use crate::certificate::{Constraint, Step};

/// A variable's average gains are trusted once it has this many. More probes cost more than the nodes that they save.
const RELIABLE: u32 = 1;

/// Probing ends after this many candidates in a row that are no better than the best.
const LOOKAHEAD: usize = 6;

/// The simplex iterations of one probe.
const PROBE_ITERATIONS: u64 = 40;

/// A bound that a branch has put on a variable.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    value: u64,
    /// Its number among the constraints in force.
    pub constraint: u32,
}

/// The tightest branches on one variable.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    pub lower: Option<Limit>,
    pub upper: Option<Limit>,
}

/// The two cases of a branch, in the order of the tree.
const DOWN: usize = 0;
const UP: usize = 1;

/// A branch on the way to the current node.
struct Branch {
    variable: usize,
    /// The variable's value, and the objective, at the node that was split.
    value: f64,
    objective: f64,
    case: usize,
    before: Limits,
}

/// For each case, the sum and the number of the gains in the objective that were seen, per unit of change.
#[derive(Clone, Copy, Default)]
struct Gains([(f64, u32); 2]);

impl Gains {
    fn add(&mut self, case: usize, value: f64, gain: f64) {
        self.0[case] = (self.0[case].0 + gain / change(case, value), self.0[case].1 + 1);
    }

    fn expected(&self, case: usize, value: f64) -> Option<f64> {
        let (sum, count) = self.0[case];
        (count > 0).then(|| sum / f64::from(count) * change(case, value))
    }
}

fn change(case: usize, value: f64) -> f64 {
    if case == DOWN { value.fract() } else { 1.0 - value.fract() }
}

fn score(gains: [f64; 2]) -> f64 {
    (gains[DOWN] + 1e-3) * (gains[UP] + 1e-3)
}

/// Whether a value of the relaxation is clearly no integer.
pub fn is_fractional(value: f64) -> bool {
    (value - value.round()).abs() > 1e-5
}

impl Prover<'_> {
    /// Branches until every case ends in a leaf that proves the target.
    pub(super) fn branch(&mut self) -> Result<(), Unproved> {
        let variables = self.program.costs.len();
        let (mut limits, mut gains) = (vec![Limits::default(); variables], vec![Gains::default(); variables]);
        let mut path: Vec<Branch> = Vec::new();
        loop {
            let objective = self.lp.solve()?;
            if let Some(last) = path.last() {
                gains[last.variable].add(last.case, last.value, self.gain(last.objective, objective));
            }
            let leaf = if self.shortfall(objective) < 0.0 { self.leaf(objective, &limits)? } else { None };
            let decision = if let Some(leaf) = leaf {
                self.record(Step::Leaf(leaf))?;
                loop {
                    let Some(last) = path.pop() else { return Ok(()) };
                    self.program.constraints.pop();
                    limits[last.variable] = last.before;
                    self.restrict(last.variable, last.before)?;
                    if last.case == DOWN {
                        break Branch { case: UP, ..last };
                    }
                }
            } else if objective.is_finite() {
                let values = self.lp.solution().values;
                let variable = self.choose(&values, objective, &limits, &mut gains)?;
                let (variable, value) =
                    variable.map(|best| (best, values[best])).ok_or_else(|| self.dead_end(&values))?;
                self.record(Step::Branch { at_most: value as u64, variables: vec![variable as u32] })?;
                Branch { variable, value, objective, case: DOWN, before: limits[variable] }
            } else {
                return Err(Unproved::SizeLimit);
            };
            let Branch { variable, value, case, before, .. } = decision;
            limits[variable] = self.narrowed(before, case, value);
            self.restrict(variable, limits[variable])?;
            self.program.constraints.push(Constraint::cases(value as u64, &[variable as u32])[case].clone());
            path.push(decision);
        }
    }

    /// How much an objective has risen, up to a little more than is needed.
    fn gain(&self, before: f64, after: f64) -> f64 {
        (after - before).min(1.2 * self.shortfall(before) + 0.01).max(0.0)
    }

    fn narrowed(&self, limits: Limits, case: usize, value: f64) -> Limits {
        let limit =
            Some(Limit { value: value as u64 + case as u64, constraint: self.program.constraints.len() as u32 });
        if case == DOWN { Limits { upper: limit, ..limits } } else { Limits { lower: limit, ..limits } }
    }

    fn restrict(&mut self, variable: usize, Limits { lower, upper }: Limits) -> Result<(), Unproved> {
        self.lp.set_bounds(variable, lower.map_or(0, |limit| limit.value), upper.map(|limit| limit.value))
    }

    /// The fractional variable whose two cases promise to raise the objective most.
    fn choose(
        &mut self,
        values: &[f64],
        objective: f64,
        limits: &[Limits],
        gains: &mut [Gains],
    ) -> Result<Option<usize>, Unproved> {
        let expected = |variable: usize, case| {
            gains[variable].expected(case, values[variable]).unwrap_or_else(|| change(case, values[variable]))
        };
        let fractional = (0..values.len()).filter(|&variable| is_fractional(values[variable]));
        let mut candidates: Vec<(f64, usize)> =
            fractional.map(|variable| (score([DOWN, UP].map(|case| expected(variable, case))), variable)).collect();
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut best, mut since_best) = (None::<(f64, usize)>, 0);
        for (mut promise, variable) in candidates {
            if gains[variable].0.iter().any(|&(_, count)| count < RELIABLE) {
                let mut probed = [0.0; 2];
                for case in [DOWN, UP] {
                    self.restrict(variable, self.narrowed(limits[variable], case, values[variable]))?;
                    let (reached, _) = self.lp.iterate(PROBE_ITERATIONS)?;
                    probed[case] = self.gain(objective, reached);
                    gains[variable].add(case, values[variable], probed[case]);
                }
                self.restrict(variable, limits[variable])?;
                promise = score(probed);
            }
            since_best += 1;
            if best.is_none_or(|(best, _)| promise > best) {
                (best, since_best) = (Some((promise, variable)), 0);
            }
            if since_best == LOOKAHEAD {
                break;
            }
        }
        Ok(best.map(|(_, variable)| variable))
    }

    /// Why a node with no fractional variable has no leaf: its solution beats the target, or floating point misled.
    fn dead_end(&self, values: &[f64]) -> Unproved {
        let values: Vec<u64> = values.iter().map(|value| value.round() as u64).collect();
        let term =
            |&(variable, coefficient): &(u32, i64)| i128::from(coefficient) * i128::from(values[variable as usize]);
        let is_met = |constraint: &Constraint| constraint.terms.iter().map(term).sum::<i128>() >= constraint.at_least;
        let objective: i128 =
            self.program.costs.iter().zip(&values).map(|(cost, &value)| cost * i128::from(value)).sum();
        let is_better = objective < self.target && self.program.constraints.iter().all(is_met);
        if is_better { Unproved::Better(values) } else { Unproved::SizeLimit }
    }
}
