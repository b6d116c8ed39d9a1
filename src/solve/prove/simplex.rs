//! A linear program in HiGHS that is changed and solved again from its last basis, within a budget of work.
//!
//! The `highs` crate gives neither the basis inverse nor dual rays, so this calls the C interface.

use std::ffi::{CStr, c_void};
use std::ptr::{null, null_mut};

use highs_sys::{self as sys, HighsInt};

use super::Unproved;
use crate::certificate::{Constraint, Program};
use crate::solve::run::stop::Stop;

/// What starting a solve costs, in iterations.
const START_ITERATIONS: u64 = 8;

/// The most work between two looks at the clock.
const WORK_PER_RUN: u64 = 20_000_000;

/// Minimises a program's objective over real numbers.
pub struct Simplex<'a> {
    /// Valid until the drop.
    highs: *mut c_void,
    columns: usize,
    /// The number of entries in each row.
    row_lengths: Vec<usize>,
    ceiling: f64,
    work_left: u64,
    stop: &'a Stop,
}

/// The optimum of the program, as last solved.
pub struct SimplexSolution {
    pub values: Vec<f64>,
    pub activities: Vec<f64>,
    pub duals: Vec<f64>,
}

fn succeeded(status: HighsInt) -> Result<(), Unproved> {
    if status == sys::STATUS_ERROR { Err(Unproved::SizeLimit) } else { Ok(()) }
}

impl<'a> Simplex<'a> {
    /// The relaxation of `program`, with each variable at most `ceiling`.
    pub fn new(program: &Program, ceiling: f64, work: u64, stop: &'a Stop) -> Result<Self, Unproved> {
        let (columns, costs) = (program.costs.len(), program.costs.iter().map(|&cost| cost as f64).collect::<Vec<_>>());
        // SAFETY: this has no precondition.
        let highs = unsafe { sys::Highs_create() };
        let mut lp = Self { highs, columns, row_lengths: Vec::new(), ceiling, work_left: work, stop };
        let (lower, upper) = (vec![0.0; columns], vec![ceiling; columns]);
        // SAFETY: the strings end in NUL, each array has an entry for each column, and the columns have no entries.
        succeeded(unsafe {
            sys::Highs_setBoolOptionValue(highs, c"output_flag".as_ptr(), 0);
            sys::Highs_setStringOptionValue(highs, c"presolve".as_ptr(), c"off".as_ptr());
            let (costs, lower, upper) = (costs.as_ptr(), lower.as_ptr(), upper.as_ptr());
            sys::Highs_addCols(highs, columns as HighsInt, costs, lower, upper, 0, null(), null(), null())
        })?;
        lp.set(c"threads", 1)?;
        lp.set(c"simplex_scale_strategy", 0)?;
        lp.add_rows(&program.constraints)?;
        Ok(lp)
    }

    fn set(&mut self, option: &CStr, value: HighsInt) -> Result<(), Unproved> {
        // SAFETY: the name ends in NUL.
        succeeded(unsafe { sys::Highs_setIntOptionValue(self.highs, option.as_ptr(), value) })
    }

    /// The number of entries in the matrix.
    pub fn entries(&self) -> usize {
        self.row_lengths.iter().sum()
    }

    pub fn work_left(&self) -> u64 {
        self.work_left
    }

    /// Counts some work, and fails if the budget or the time is used up.
    pub fn spend(&mut self, work: u64) -> Result<(), Unproved> {
        self.work_left = self.work_left.checked_sub(work).ok_or(Unproved::SizeLimit)?;
        if self.stop.is_due() { Err(Unproved::TimeLimit) } else { Ok(()) }
    }

    pub fn add_rows(&mut self, rows: &[Constraint]) -> Result<(), Unproved> {
        let (mut starts, mut columns, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for row in rows {
            starts.push(columns.len() as HighsInt);
            columns.extend(row.terms.iter().map(|&(column, _)| column as HighsInt));
            values.extend(row.terms.iter().map(|&(_, value)| value as f64));
        }
        let lower: Vec<f64> = rows.iter().map(|row| row.at_least as f64).collect();
        let upper = vec![f64::INFINITY; rows.len()];
        self.row_lengths.extend(rows.iter().map(|row| row.terms.len()));
        // SAFETY: the bounds and starts have an entry for each row, and the columns and values one for each entry.
        succeeded(unsafe {
            let (rows, entries) = (rows.len() as HighsInt, columns.len() as HighsInt);
            let (starts, columns, values) = (starts.as_ptr(), columns.as_ptr(), values.as_ptr());
            sys::Highs_addRows(self.highs, rows, lower.as_ptr(), upper.as_ptr(), entries, starts, columns, values)
        })
    }

    /// Deletes the rows whose flag is false.
    pub fn retain_rows(&mut self, keep: &[bool]) -> Result<(), Unproved> {
        let mut doomed: Vec<HighsInt> = (0..self.row_lengths.len()).map(|row| HighsInt::from(!keep[row])).collect();
        let mut keep = keep.iter();
        self.row_lengths.retain(|_| keep.next() == Some(&true));
        // SAFETY: the mask has an entry for each row.
        succeeded(unsafe { sys::Highs_deleteRowsByMask(self.highs, doomed.as_mut_ptr()) })
    }

    pub fn set_bounds(&mut self, column: usize, lower: u64, upper: Option<u64>) -> Result<(), Unproved> {
        let upper = upper.map_or(self.ceiling, |upper| upper as f64);
        // SAFETY: HiGHS checks the index.
        succeeded(unsafe { sys::Highs_changeColBounds(self.highs, column as HighsInt, lower as f64, upper) })
    }

    /// The least objective, which is infinite if there is no solution.
    pub fn solve(&mut self) -> Result<f64, Unproved> {
        loop {
            if let (objective, true) = self.iterate((WORK_PER_RUN / self.size()).max(100))? {
                return Ok(objective);
            }
        }
    }

    fn size(&self) -> u64 {
        (200 + self.row_lengths.len() + self.columns / 4 + self.entries() / 8) as u64
    }

    /// The objective after at most so many iterations of the dual simplex method, and whether it is final.
    pub fn iterate(&mut self, limit: u64) -> Result<(f64, bool), Unproved> {
        self.set(c"simplex_iteration_limit", limit as HighsInt)?;
        // SAFETY: these take only the handle.
        let (status, iterations, objective) = unsafe {
            succeeded(sys::Highs_run(self.highs))?;
            let iterations = sys::Highs_getSimplexIterationCount(self.highs);
            (sys::Highs_getModelStatus(self.highs), iterations, sys::Highs_getObjectiveValue(self.highs))
        };
        self.spend((START_ITERATIONS + iterations.max(0) as u64) * self.size())?;
        match status {
            sys::MODEL_STATUS_OPTIMAL | sys::MODEL_STATUS_MODEL_EMPTY => Ok((objective, true)),
            sys::MODEL_STATUS_INFEASIBLE => Ok((f64::INFINITY, true)),
            sys::MODEL_STATUS_REACHED_ITERATION_LIMIT => Ok((objective, false)),
            _ => Err(Unproved::SizeLimit),
        }
    }

    pub fn solution(&self) -> SimplexSolution {
        let rows = vec![0.0; self.row_lengths.len()];
        let (mut values, mut activities, mut duals) = (vec![0.0; self.columns], rows.clone(), rows);
        // SAFETY: the arrays have an entry for each column or row, and HiGHS skips the null one.
        unsafe {
            let (values, activities, duals) = (values.as_mut_ptr(), activities.as_mut_ptr(), duals.as_mut_ptr());
            sys::Highs_getSolution(self.highs, values, null_mut(), activities, duals);
        }
        SimplexSolution { values, activities, duals }
    }

    /// Multipliers of the rows that show that there is no solution, with the largest 1.
    pub fn ray(&mut self) -> Result<Vec<f64>, Unproved> {
        let (mut found, mut ray) = (0, vec![0.0f64; self.row_lengths.len()]);
        // SAFETY: the array has an entry for each row.
        succeeded(unsafe { sys::Highs_getDualRay(self.highs, &raw mut found, ray.as_mut_ptr()) })?;
        let largest = ray.iter().fold(f64::MIN_POSITIVE, |largest, entry| entry.abs().max(largest));
        Ok(ray.iter().map(|entry| entry.abs() / largest).collect())
    }

    /// The column at each place of the basis that holds no row's slack.
    pub fn basic_columns(&mut self) -> Result<Vec<(usize, usize)>, Unproved> {
        let mut basis: Vec<HighsInt> = vec![0; self.row_lengths.len()];
        // SAFETY: the array has an entry for each row.
        succeeded(unsafe { sys::Highs_getBasicVariables(self.highs, basis.as_mut_ptr()) })?;
        Ok((0..).zip(basis).filter_map(|(place, column)| Some((place, usize::try_from(column).ok()?))).collect())
    }

    /// The multipliers of the rows that give the tableau's row at this place of the basis.
    pub fn inverse_row(&mut self, place: usize) -> Result<Vec<f64>, Unproved> {
        let mut row = vec![0.0; self.row_lengths.len()];
        // SAFETY: the array has an entry for each row, HiGHS checks the place, and it skips the null arguments.
        succeeded(unsafe {
            sys::Highs_getBasisInverseRow(self.highs, place as HighsInt, row.as_mut_ptr(), null_mut(), null_mut())
        })?;
        Ok(row)
    }
}

impl Drop for Simplex<'_> {
    fn drop(&mut self) {
        // SAFETY: the handle is not used again.
        unsafe { sys::Highs_destroy(self.highs) }
    }
}
