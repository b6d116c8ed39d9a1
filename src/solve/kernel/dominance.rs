//! The three reductions of a matrix, applied to a fixed point, and its split into independent components.
//!
//! - A row with one column forces that column, as often as the row still needs.
//! - A column whose open rows lie inside another column is dropped.
//! - A row whose columns include all those of a row that needs at least as much is dropped.
//!
//! All three keep the best cover, the best packing and the best fractional packing.

use crate::graph::{Lists, Places, UnionFind, skip_to};
use crate::parallel;
use crate::solve::model::matrix::Matrix;
use crate::solve::run::stop::Stop;

/// A row or column is not compared with others through a list longer than this: such searches are dear, and rarely pay.
const MAX_SCAN: u32 = 1500;

/// Nor through so long a list that one round would make more comparisons than this.
const MAX_COMPARISONS: usize = 40_000_000;

/// Through a list this short, a column is always compared: it costs no more than reading the column.
const MIN_SCAN: usize = 30;

/// A row that forced a column.
#[derive(Clone, Copy, Debug)]
pub struct ForcedRow {
    pub row: u32,
    pub column: u32,
    pub times: u64,
}

/// Some rows and columns of a larger matrix.
#[derive(Clone, Debug, Default)]
pub struct Component {
    pub matrix: Matrix,
    /// The number of each row in the larger matrix, in increasing order.
    pub rows: Vec<u32>,
    /// Likewise for the columns.
    pub columns: Vec<u32>,
}

/// The rows, or the columns, of a matrix that is being reduced.
struct Side {
    /// Each list may still name some that are gone.
    lists: Lists,
    lengths: Vec<u32>,
    /// How many of each list remain; 0 once its owner is gone.
    counts: Vec<u32>,
    /// A bit for each member of a list, so that most subset tests fail at once.
    signatures: Vec<u64>,
    /// Those that lost a member since they were last compared.
    changed: Places,
}

impl Side {
    fn new(lists: Lists) -> Self {
        let lengths: Vec<u32> = lists.iter().map(|list| list.len() as u32).collect();
        let changed = Places::of(lists.len(), &(0..lists.len() as u32).collect::<Vec<_>>());
        Self { signatures: vec![u64::MAX; lists.len()], counts: lengths.clone(), lengths, lists, changed }
    }

    #[inline]
    fn list(&self, owner: u32) -> &[u32] {
        &self.lists[owner as usize][..self.lengths[owner as usize] as usize]
    }

    #[inline]
    fn count(&self, owner: u32) -> u32 {
        self.counts[owner as usize]
    }

    /// Drops from a list those that are gone.
    fn compact(&mut self, owner: u32, other: &Self) {
        let list = &mut self.lists.get_mut(owner as usize)[..self.lengths[owner as usize] as usize];
        let (mut kept, mut signature) = (0, 0);
        for index in 0..list.len() {
            let (member, stays) = (list[index], other.count(list[index]) > 0);
            list[kept] = member;
            kept += usize::from(stays);
            signature |= u64::from(stays) << (member.wrapping_mul(0x9e37_79b1) >> 26);
        }
        (self.lengths[owner as usize], self.signatures[owner as usize]) = (kept as u32, signature);
    }

    /// The changed ones that are worth comparing, compacted.
    fn take_changed(&mut self, other: &Self, longest: u32) -> Vec<u32> {
        let batch: Vec<u32> = self
            .changed
            .members()
            .iter()
            .copied()
            .filter(|&owner| (1..=longest).contains(&self.count(owner)))
            .collect();
        self.changed.set(&[]);
        batch.iter().for_each(|&owner| self.compact(owner, other));
        batch
    }

    fn remove(&mut self, owner: u32, other: &mut Self) {
        for &member in self.list(owner) {
            if other.count(member) > 0 {
                other.counts[member as usize] -= 1;
                other.changed.insert(member);
            }
        }
        (self.counts[owner as usize], self.signatures[owner as usize]) = (0, 0);
    }

    /// The others whose lists hold all of `owner`'s, which is compact. They are sought through its rarest member.
    fn supersets<'a>(&'a self, owner: u32, other: &'a Self, longest: u32) -> impl Iterator<Item = u32> + 'a {
        let (list, signature) = (self.list(owner), self.signatures[owner as usize]);
        let rarest = list.iter().copied().min_by_key(|&member| other.count(member));
        let candidates = rarest.filter(|&member| other.count(member) <= longest).map(|member| other.list(member));
        candidates.unwrap_or_default().iter().copied().filter(move |&candidate| {
            signature & !self.signatures[candidate as usize] == 0
                && candidate != owner
                && self.count(candidate) >= self.count(owner)
                && {
                    let mut rest = self.list(candidate);
                    list.iter().all(|&member| skip_to(&mut rest, member))
                }
        })
    }
}

/// A matrix that is being reduced.
pub struct Reducer {
    rows: Side,
    columns: Side,
    demands: Vec<u64>,
    /// The forced steps so far, in order.
    pub steps: Vec<ForcedRow>,
}

impl Reducer {
    pub fn new(matrix: Matrix) -> Self {
        Self {
            rows: Side::new(matrix.rows),
            columns: Side::new(matrix.columns),
            demands: matrix.demands,
            steps: Vec::new(),
        }
    }

    /// Applies the rules until none applies, or until stopped.
    pub fn reduce(&mut self, threads: usize, stop: &Stop) {
        let (weighted, mut swept) = (self.demands.iter().any(|&demand| demand != self.demands[0]), 0);
        while !stop.is_due() {
            self.force();
            self.drop_rows(stop);
            self.drop_columns(threads, stop);
            if self.rows.changed.members().is_empty() {
                // A row whose demand fell may now give way to one that did not change.
                if !weighted || self.steps.len() == swept {
                    return;
                }
                swept = self.steps.len();
                self.rows.changed.set(&(0..self.demands.len() as u32).collect::<Vec<_>>());
            }
        }
    }

    fn force(&mut self) {
        let mut single: Vec<u32> =
            self.rows.changed.members().iter().copied().filter(|&row| self.rows.count(row) == 1).collect();
        // The neediest row first, so that a column is forced once.
        single.sort_by_key(|&row| std::cmp::Reverse(self.demands[row as usize]));
        for row in single {
            let column = self.rows.list(row).iter().copied().find(|&column| self.columns.count(column) > 0);
            let Some(column) = column.filter(|_| self.rows.count(row) == 1) else { continue };
            let times = self.demands[row as usize];
            self.steps.push(ForcedRow { row, column, times });
            for index in 0..self.columns.list(column).len() {
                let other = self.columns.list(column)[index];
                let demand = &mut self.demands[other as usize];
                *demand = demand.saturating_sub(times);
                if *demand == 0 && self.rows.count(other) > 0 {
                    self.rows.remove(other, &mut self.columns);
                }
            }
        }
    }

    fn drop_rows(&mut self, stop: &Stop) {
        let mut batch = self.rows.take_changed(&self.columns, MAX_SCAN);
        batch.sort_by_key(|&row| (self.rows.count(row), std::cmp::Reverse(self.demands[row as usize])));
        let mut weaker = Vec::new();
        for (index, row) in batch.into_iter().enumerate() {
            if index.is_multiple_of(256) && stop.is_due() {
                return;
            }
            if self.rows.count(row) > 0 {
                let needs_no_more = |&other: &u32| self.demands[other as usize] <= self.demands[row as usize];
                weaker.extend(self.rows.supersets(row, &self.columns, u32::MAX).filter(needs_no_more));
                weaker.drain(..).for_each(|other| self.rows.remove(other, &mut self.columns));
            }
        }
    }

    fn drop_columns(&mut self, threads: usize, stop: &Stop) {
        let batch = self.columns.take_changed(&self.rows, u32::MAX);
        self.columns.changed.set(&batch);
        let (columns, rows) = (&self.columns, &self.rows);
        let longest = (MAX_COMPARISONS / batch.len().max(1)).clamp(MIN_SCAN, MAX_SCAN as usize) as u32;
        // Of equal columns, one that is not being compared stays. The order is strict, so all can go at once.
        let rank = |column: u32| (columns.count(column), !columns.changed.contains(column), column);
        let dominated =
            |&column: &u32| columns.supersets(column, rows, longest).any(|other| rank(other) > rank(column));
        let found = parallel::blocks(
            threads,
            batch.len(),
            2048,
            || (),
            |(), block| {
                if stop.is_due() { Vec::new() } else { batch[block].iter().copied().filter(dominated).collect() }
            },
        );
        self.columns.changed.set(&[]);
        found.into_iter().flatten().for_each(|column| self.columns.remove(column, &mut self.rows));
    }

    /// What remains, as one component.
    pub fn into_component(self) -> Component {
        let all = vec![0; self.demands.len()];
        self.into_components(&all, 1).pop().unwrap_or_default()
    }

    /// What remains, as components that share no row or column, the smallest first.
    pub fn split(self) -> Vec<Component> {
        let mut sets = UnionFind::new(self.demands.len());
        for column in (0..self.columns.counts.len() as u32).filter(|&column| self.columns.count(column) > 0) {
            let mut rows = self.columns.list(column).iter().filter(|&&row| self.rows.count(row) > 0);
            let first = rows.next().map_or(0, |&first| sets.find(first));
            rows.fold(first, |root, &row| sets.join(root, row));
        }
        let mut roots = Places::new(self.demands.len());
        let mut component_of = |row: u32| {
            let root = sets.find(row);
            roots.insert(root);
            roots.get(root).unwrap_or_default()
        };
        let homes: Vec<u32> = (0..self.demands.len() as u32)
            .map(|row| if self.rows.count(row) > 0 { component_of(row) } else { 0 })
            .collect();
        let mut components = self.into_components(&homes, roots.members().len());
        components.sort_by_key(|component| component.matrix.entries());
        components
    }

    /// Deals what remains into `count` components; `homes` gives each row's.
    fn into_components(self, homes: &[u32], count: usize) -> Vec<Component> {
        let Self { rows: Side { counts, .. }, columns, demands, .. } = self;
        let (mut components, mut numbers) = (vec![Component::default(); count], vec![0; demands.len()]);
        for row in (0..demands.len()).filter(|&row| counts[row] > 0) {
            let component = &mut components[homes[row] as usize];
            numbers[row] = component.rows.len() as u32;
            component.rows.push(row as u32);
            component.matrix.demands.push(demands[row]);
        }
        for column in (0..columns.counts.len() as u32).filter(|&column| columns.count(column) > 0) {
            let mut rows =
                columns.list(column).iter().map(|&row| row as usize).filter(|&row| counts[row] > 0).peekable();
            let component = &mut components[rows.peek().map_or(0, |&row| homes[row] as usize)];
            component.columns.push(column);
            component.matrix.columns.push_iter(rows.map(|row| numbers[row]));
        }
        drop(columns);
        components
            .iter_mut()
            .for_each(|component| component.matrix.rows = component.matrix.columns.transposed(component.rows.len()));
        components
    }
}
