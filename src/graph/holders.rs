//! Which of some cliques hold an edge or a t-clique.

use super::{Lists, Places, Vertex};

/// Answers for many edges at one vertex at a time, by reading that vertex's cliques once for them all.
pub struct Holders<'a> {
    cliques: &'a Lists,
    of_vertex: Lists,
    others: Places,
}

impl<'a> Holders<'a> {
    /// For cliques of a graph with so many vertices.
    pub fn new(cliques: &'a Lists, vertices: usize) -> Self {
        Self { cliques, of_vertex: cliques.transposed(vertices), others: Places::new(vertices) }
    }

    /// The cliques that hold `v`, in increasing order.
    pub fn of_vertex(&self, v: Vertex) -> &[u32] {
        &self.of_vertex[v as usize]
    }

    /// For each of `others`, which are distinct, the cliques that hold both it and `v`, in increasing order.
    pub fn of_pairs(&mut self, v: Vertex, others: &[Vertex]) -> Lists {
        self.others.set(others);
        Lists::dealt(others.len(), |dealer| {
            for &clique in self.of_vertex(v) {
                self.others.among(&self.cliques[clique as usize]).for_each(|place| dealer.deal(place, clique));
            }
        })
    }

    /// For each of `rows`, none of which is empty, the cliques that hold all of it, in increasing order.
    pub fn of_rows(&mut self, rows: &Lists) -> Lists {
        let rarest = |row: &[Vertex]| row.iter().copied().min_by_key(|&v| self.of_vertex(v).len()).unwrap_or_default();
        let rows_at = Lists::grouped(self.of_vertex.len(), rows.iter().map(rarest).zip(0..));
        let (mut found, mut seconds) = (Vec::new(), Vec::new());
        for (group, v) in rows_at.iter().zip(0..).filter(|(group, _)| !group.is_empty()) {
            let second = |row: u32| rows[row as usize].iter().copied().find(|&u| u != v).unwrap_or(v);
            seconds.clear();
            seconds.extend(group.iter().map(|&row| second(row)));
            seconds.sort_unstable();
            seconds.dedup();
            let with_second = self.of_pairs(v, &seconds);
            for &row in group {
                let (vertices, second) = (&rows[row as usize], second(row));
                let rest = vertices.iter().filter(|&&u| u != v && u != second);
                for &clique in &with_second[self.others.get(second).unwrap_or_default() as usize] {
                    if rest.clone().all(|&u| self.of_vertex(u).binary_search(&clique).is_ok()) {
                        found.push((row, clique));
                    }
                }
            }
        }
        Lists::grouped(rows.len(), found.iter().copied())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_is_held_by_the_cliques_that_have_all_its_vertices() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut sets = |count: usize, most: usize| -> Lists {
            let set = |_| {
                let size = rng.usize(1..=most);
                rng.choose_multiple(0..12, size)
            };
            (0..count).map(set).collect()
        };
        let (cliques, rows) = (sets(30, 8), sets(200, 4));
        let found = Holders::new(&cliques, 12).of_rows(&rows);
        for (row, found) in rows.iter().zip(found.iter()) {
            let holds = |&clique: &u32| row.iter().all(|v| cliques[clique as usize].contains(v));
            assert_eq!(found, Vec::from_iter((0..30).filter(holds)));
        }
    }
}
