//! The definitions, computed the slow and plain way.

use crate::small::{Set, Small, members};

impl Small {
    pub fn is_clique(&self, set: Set) -> bool {
        members(set).all(|v| set & !self.0[v] == 1 << v)
    }

    pub fn cliques(&self, t: usize) -> Vec<Set> {
        (1..=self.everyone()).filter(|&set| set.count_ones() as usize == t && self.is_clique(set)).collect()
    }

    pub fn maximal_cliques(&self) -> Vec<Set> {
        (1..=self.everyone()).filter(|&set| self.is_clique(set) && self.0.iter().all(|row| set & !row != 0)).collect()
    }

    /// The fewest cliques that cover the t-cliques.
    pub fn cover_number(&self, t: usize) -> u64 {
        fn fewest(open: &[Set], columns: &[Set]) -> u64 {
            let holders = |row: Set| columns.iter().filter(move |&&column| row & !column == 0);
            let Some(&row) = open.iter().min_by_key(|&&row| holders(row).count()) else { return 0 };
            let without = |column: &Set| open.iter().copied().filter(|row| row & !column != 0).collect::<Vec<_>>();
            1 + holders(row).map(|column| fewest(&without(column), columns)).min().unwrap()
        }
        fewest(&self.cliques(t), &self.maximal_cliques())
    }

    /// The vertices of `set` that can be reached inside it from its first.
    pub fn first_component(&self, set: Set) -> Set {
        let grow = |reached: Set, _| members(reached).fold(reached, |reached, v| reached | self.0[v] & set);
        (0..self.n()).fold(set & set.wrapping_neg(), grow)
    }

    /// Whether `set` induces a cycle, which may be a triangle.
    pub fn is_cycle(&self, set: Set) -> bool {
        set != 0 && members(set).all(|v| (self.0[v] & set).count_ones() == 2) && self.first_component(set) == set
    }

    /// Whether `set` has no induced path of three vertices.
    pub fn is_union_of_cliques(&self, set: Set) -> bool {
        members(set).all(|middle| self.is_clique(self.0[middle] & set))
    }

    /// Whether any order eliminates the whole graph: no choice is greedy.
    pub fn is_semichordal(&self) -> bool {
        let mut can_eliminate = vec![true];
        for set in 1..=self.everyone() {
            let starts = |v: usize| can_eliminate[(set ^ 1 << v) as usize] && self.is_union_of_cliques(self.0[v] & set);
            can_eliminate.push(members(set).any(starts));
        }
        can_eliminate[self.everyone() as usize]
    }

    pub fn has_three_wheel(&self, least_rim: u32) -> bool {
        let is_centre = |centre: usize, rim: Set| {
            let spokes = self.0[centre] & rim;
            rim >> centre & 1 == 0 && members(spokes).any(|middle| (self.0[middle] & spokes).count_ones() == 2)
        };
        let mut rims = (1..=self.everyone()).filter(|&rim| rim.count_ones() >= least_rim && self.is_cycle(rim));
        rims.any(|rim| (0..self.n()).any(|centre| is_centre(centre, rim)))
    }
}
