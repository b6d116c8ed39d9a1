//! Checks that no clique carries more than the denominator, and works out what the shares prove.

use super::cover::{check_counts, checked_sum};
use super::fault::{Evidence, Fault};
use super::rows::Rows;
use super::search::{Node, Rule, Scope, check_all_cliques};
use super::{Checker, FractionalPacking, bits};
use crate::graph::Vertex;

impl Checker<'_> {
    /// The lower bound that a valid fractional packing proves.
    pub fn fractional_bound(self, packing: &FractionalPacking) -> Result<u64, Fault> {
        let within = Evidence::FractionalPacking;
        let rows = Rows::new(self, &packing.cliques, within)?;
        check_counts(&packing.cliques, &packing.numerators, within)?;
        if packing.denominator == 0 {
            return Err(Fault::Malformed { within, reason: "its denominator is 0" });
        }
        let groups = rows.groups()?;
        let denominator = &|_| packing.denominator;
        let shares = Shares { within, t: self.problem.t, numerators: &packing.numerators, denominator };
        shares.bound(&rows, groups.iter(), &rows.weights().collect::<Vec<_>>())
    }
}

/// A share for each row.
pub struct Shares<'a> {
    pub within: Evidence,
    pub t: usize,
    pub numerators: &'a [u64],
    /// The denominator of a row: positive, and the same throughout a group.
    pub denominator: &'a (dyn Fn(u32) -> u64 + Sync),
}

impl Shares<'_> {
    /// Checks the shares of these groups, and adds up their values, each rounded up.
    pub fn bound<'g>(
        &self,
        rows: &Rows<'_>,
        groups: impl Iterator<Item = &'g [u32]> + Clone,
        demands: &[u64],
    ) -> Result<u64, Fault> {
        let heavy = groups.clone().filter(|group| self.load(group) > (self.denominator)(group[0]).into());
        check_all_cliques(rows, heavy, self)?;
        let value = |group: &[u32]| {
            let worth = |&row: &u32| u128::from(demands[row as usize]) * u128::from(self.numerators[row as usize]);
            let sum = group.iter().map(worth).try_fold(0, u128::checked_add)?;
            u64::try_from(sum.div_ceil((self.denominator)(group[0]).into())).ok()
        };
        let values: Option<Vec<u64>> = groups.map(value).collect();
        checked_sum(values.ok_or(Fault::Overflow { within: self.within })?, self.within)
    }

    /// Fewer than 2³² numbers of 64 bits cannot overflow 128.
    fn load(&self, rows: &[u32]) -> u128 {
        rows.iter().map(|&row| u128::from(self.numerators[row as usize])).sum()
    }
}

impl Shares<'_> {
    /// Whether the colour classes of the candidates are so few that a clique has too few t-cliques to pass `limit`, even if
    /// each had the largest share. That decides where all shares are equal.
    fn is_within_count(&self, node: &Node, scope: &mut Scope<'_>, limit: u128) -> bool {
        let most = node.rows.iter().map(|&row| self.numerators[scope.rows[row as usize] as usize]).max().unwrap_or(0);
        // The largest size of a clique whose t-cliques are few enough, and how many the next size has.
        let (mut size, mut count) = (self.t - 1, 1u128);
        while count.saturating_mul(most.into()) <= limit && size < node.size() + 64 * node.candidates.len() {
            size += 1;
            count = count * (size as u128 + 1) / (size + 1 - self.t) as u128;
            if count > u64::MAX.into() {
                break;
            }
        }
        let Some(room) = size.checked_sub(node.size()) else {
            return false;
        };
        let (mut left, mut class) = (node.candidates.clone(), Vec::new());
        for _ in 0..room.min(bits::count(&left)) {
            scope.view.colour_class(&left, &mut class);
            bits::subtract(&mut left, &class);
        }
        bits::first(&left).is_none()
    }
}

impl Rule for Shares<'_> {
    /// Each row's share is charged to one candidate that it needs. A clique has at most one vertex in a colour class,
    /// so a class in which every vertex is relieved of the same charge adds only that much to the clique's load.
    fn holds(&self, node: &Node, scope: &mut Scope<'_>) -> bool {
        let limit = u128::from((self.denominator)(scope.rows[0]));
        if self.is_within_count(node, scope, limit) {
            return true;
        }
        let (mut load, mut charged) = (0, 0);
        let mut open = vec![0; node.candidates.len()];
        for &row in &node.rows {
            let share = u128::from(self.numerators[scope.rows[row as usize] as usize]);
            match scope.places[row as usize].iter().find(|&&place| bits::has(&node.candidates, place as usize)) {
                Some(&place) => {
                    scope.charges[place as usize] += share;
                    bits::insert(&mut open, place as usize);
                    charged += share;
                }
                None => load += share,
            }
        }
        let mut class = Vec::new();
        while load <= limit && load + charged > limit {
            scope.view.colour_class(&open, &mut class);
            let relief = bits::members(&class).map(|place| scope.charges[place]).min().expect("a charge is left");
            load += relief;
            for place in bits::members(&class) {
                scope.charges[place] -= relief;
                charged -= relief;
                if scope.charges[place] == 0 {
                    bits::remove(&mut open, place);
                }
            }
        }
        bits::members(&open).for_each(|place| scope.charges[place] = 0);
        load <= limit
    }

    fn fault(&self, clique: Vec<Vertex>, rows: &[u32]) -> Fault {
        let (load, denominator) = (self.load(rows), (self.denominator)(rows[0]));
        Fault::Overloaded { within: self.within, clique, load, denominator }
    }
}
