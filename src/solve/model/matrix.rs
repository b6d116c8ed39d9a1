//! The problem as set multicover: t-cliques are rows, and cliques are columns.

use crate::graph::Lists;

/// Which columns hold which rows, and how often each row must be held.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    /// For each row, the columns that hold it, in increasing order. None is empty.
    pub rows: Lists,
    /// For each column, its rows, in increasing order.
    pub columns: Lists,
    /// For each row, how often it must be covered, and so what it is worth in a packing. At least 1.
    pub demands: Vec<u64>,
}

impl Matrix {
    /// The matrix with these columns, each a sorted list of rows.
    pub fn new(columns: Lists, demands: Vec<u64>) -> Self {
        Self { rows: columns.transposed(demands.len()), columns, demands }
    }

    /// The number of pairs of a row and a column that holds it.
    pub fn entries(&self) -> usize {
        self.columns.items().len()
    }

    /// The largest demand among a column's rows: no best cover takes it more often.
    pub fn most_needed(&self, column: usize) -> u64 {
        self.columns[column].iter().map(|&row| self.demands[row as usize]).max().unwrap_or(0)
    }

    /// How often `picks` cover each row.
    pub fn coverage(&self, picks: &[Pick]) -> Vec<u64> {
        let mut covered = vec![0; self.demands.len()];
        for &(column, times) in picks {
            self.columns[column as usize].iter().for_each(|&row| covered[row as usize] += times);
        }
        covered
    }

    /// What each row still needs once `picks` are taken.
    pub fn left_by(&self, picks: &[Pick]) -> Vec<u64> {
        self.coverage(picks)
            .into_iter()
            .zip(&self.demands)
            .map(|(covered, demand)| demand.saturating_sub(covered))
            .collect()
    }

    /// The sum of some rows' demands.
    pub fn value(&self, rows: &[u32]) -> u64 {
        rows.iter().map(|&row| self.demands[row as usize]).sum()
    }

    /// A column that holds all of some rows, if they are any.
    pub fn column_holding(&self, rows: &[u32]) -> Option<u32> {
        let candidates = rows.iter().map(|&row| &self.rows[row as usize]).min_by_key(|columns| columns.len())?;
        let holds_all = |&column: &u32| rows.iter().all(|row| self.columns[column as usize].binary_search(row).is_ok());
        candidates.iter().copied().find(holds_all)
    }

    /// Whether no column holds two of `rows`.
    pub fn is_packing(&self, rows: &[u32]) -> bool {
        let mut used = vec![false; self.columns.len()];
        rows.iter()
            .flat_map(|&row| &self.rows[row as usize])
            .all(|&column| !std::mem::replace(&mut used[column as usize], true))
    }

    /// The matrix of just these columns, and of the rows that have something `left`. Each such row must be in one of them.
    pub fn restricted(&self, columns: &[u32], left: &[u64]) -> Self {
        let (mut numbers, mut demands) = (vec![0; left.len()], Vec::new());
        for (row, &demand) in left.iter().enumerate().filter(|&(_, &demand)| demand > 0) {
            numbers[row] = demands.len() as u32;
            demands.push(demand);
        }
        let mut lists = Lists::default();
        for &column in columns {
            let open = self.columns[column as usize].iter().filter(|&&row| left[row as usize] > 0);
            lists.push_iter(open.map(|&row| numbers[row as usize]));
        }
        Self::new(lists, demands)
    }
}

/// A column, and how often a cover takes it.
pub type Pick = (u32, u64);

/// The number of columns that `picks` take, repeats included.
pub fn cost(picks: &[Pick]) -> u64 {
    picks.iter().map(|&(_, times)| times).sum()
}

/// The same cover in increasing order of columns, each named once.
pub fn normalised(mut picks: Vec<Pick>) -> Vec<Pick> {
    picks.retain(|&(_, times)| times > 0);
    // Picks come as a few sorted runs, which the stable sort merges.
    picks.sort();
    picks.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        kept.1 += if same { next.1 } else { 0 };
        same
    });
    picks
}

/// The cover without what it can spare, the last picks giving way first. It is normalised.
pub fn pruned(matrix: &Matrix, mut picks: Vec<Pick>) -> Vec<Pick> {
    let mut covered = matrix.coverage(&picks);
    for (column, times) in picks.iter_mut().rev() {
        let rows = &matrix.columns[*column as usize];
        let spare = rows
            .iter()
            .map(|&row| covered[row as usize].saturating_sub(matrix.demands[row as usize]))
            .fold(*times, u64::min);
        if spare > 0 {
            *times -= spare;
            rows.iter().for_each(|&row| covered[row as usize] -= spare);
        }
    }
    normalised(picks)
}
