//! The formula that puts each row into some of θ cliques. It needs no columns, and suits a small θ.
//!
//! The cliques are numbered in the order in which the rows first use them. So the pinned rows own the first ones, a row
//! uses none past the demands so far, and a clique is used only after the one before it.

use rustc_hash::FxHashMap;

use super::clauses::{Builder, Literal};
use super::counter::Block;
use super::{Meaning, Question, share_a_clique};
use crate::certificate::Fault;
use crate::certificate::view::visit_conflicts;
use crate::graph::Vertex;
use crate::problem::Problem;

/// For each of some rows or vertices, and each clique, the variable that says that the clique holds it, if it can.
struct Table {
    theta: usize,
    variables: Vec<Option<Literal>>,
}

impl Table {
    fn new(count: usize, theta: usize) -> Result<Self, Fault> {
        Builder::require_room(count as u128 * theta as u128)?;
        Ok(Self { theta, variables: vec![None; count * theta] })
    }

    fn of(&self, index: usize) -> &[Option<Literal>] {
        &self.variables[index * self.theta..][..self.theta]
    }

    fn at(&mut self, index: usize, clique: usize) -> &mut Option<Literal> {
        &mut self.variables[index * self.theta + clique]
    }
}

/// The vertices of some rows, in the order in which they first appear. A proof may have many small parts, so nothing here
/// is as large as the graph.
#[derive(Default)]
struct Vertices {
    list: Vec<Vertex>,
    places: FxHashMap<Vertex, usize>,
}

impl Vertices {
    fn of<'a>(rows: impl Iterator<Item = &'a [Vertex]>) -> Self {
        let mut vertices = Self::default();
        for &v in rows.flatten() {
            if !vertices.places.contains_key(&v) {
                vertices.places.insert(v, vertices.list.len());
                vertices.list.push(v);
            }
        }
        vertices
    }

    /// Fills `found` with the places before `place` whose vertices are not adjacent to its own, in increasing order.
    fn earlier_non_neighbours(&self, problem: &Problem, place: usize, found: &mut Vec<usize>) {
        let v = self.list[place];
        found.clear();
        match &problem.conflicts {
            Some(conflicts) => {
                visit_conflicts(conflicts, v, &self.list[..place], |u| found.extend(self.places.get(&u)));
                found.retain(|&other| other < place);
                found.sort_unstable();
            }
            None => found.extend((0..place).filter(|&other| !problem.graph.has_edge(self.list[other], v))),
        }
    }
}

pub(super) fn write(builder: &mut Builder<'_>, question: Question<'_>) -> Result<(), Fault> {
    let Question { rows, demands, symmetry, .. } = question;
    let owned: u128 = demands[..symmetry.pinned].iter().map(|&demand| u128::from(demand)).sum();
    if owned > question.theta.into() {
        return builder.clause([]);
    }
    Builder::require_room(question.theta.into())?;
    let vertices = Vertices::of(rows.iter().skip(symmetry.pinned));
    let held_rows = cover_rows(builder, question)?;
    if builder.checker.problem.t == 1 {
        separate(builder, &vertices, &held_rows)?;
    } else {
        let held_vertices = hold_vertices(builder, question, &vertices, &held_rows)?;
        separate(builder, &vertices, &held_vertices)?;
    }
    order_cliques(builder, question, &held_rows, owned as usize)
}

/// Gives each row that is not pinned its variables, and demands enough of them.
fn cover_rows(builder: &mut Builder<'_>, question: Question<'_>) -> Result<Table, Fault> {
    let Question { rows, demands, symmetry, .. } = question;
    let theta = question.theta as usize;
    let owners: Vec<usize> = question.owners().collect();
    let mut held = Table::new(rows.len() - symmetry.pinned, theta)?;
    let mut demanded = owners.len() as u64;
    for row in symmetry.pinned..rows.len() {
        demanded = demanded.saturating_add(demands[row]).min(question.theta);
        let mut terms = Vec::new();
        for clique in 0..demanded as usize {
            builder.checker.poll_at(clique)?;
            let fits = |&owner: &usize| share_a_clique(builder.checker.problem, &rows[owner], &rows[row]);
            if owners.get(clique).is_none_or(fits) {
                let literal = builder.variable(Meaning::Held { row: row as u32, clique: clique as u32 })?;
                *held.at(row - symmetry.pinned, clique) = Some(literal);
                terms.push((literal, 1));
            }
        }
        builder.at_least(&[Block::free(terms)], demands[row].into())?;
    }
    Ok(held)
}

/// A clique that holds a row holds its vertices.
fn hold_vertices(
    builder: &mut Builder<'_>,
    question: Question<'_>,
    vertices: &Vertices,
    held_rows: &Table,
) -> Result<Table, Fault> {
    let mut held = Table::new(vertices.list.len(), held_rows.theta)?;
    for (index, row) in question.rows.iter().skip(question.symmetry.pinned).enumerate() {
        for (clique, holds_row) in held_rows.of(index).iter().enumerate() {
            let Some(holds_row) = *holds_row else { continue };
            for v in row {
                let variable = held.at(vertices.places[v], clique);
                let holds_vertex = match *variable {
                    Some(literal) => literal,
                    None => *variable.insert(builder.helper()?),
                };
                builder.clause([!holds_row, holds_vertex])?;
            }
        }
    }
    Ok(held)
}

/// No clique holds two vertices that are not adjacent.
fn separate(builder: &mut Builder<'_>, vertices: &Vertices, held: &Table) -> Result<(), Fault> {
    let mut earlier = Vec::new();
    for place in 0..vertices.list.len() {
        builder.checker.poll()?;
        vertices.earlier_non_neighbours(builder.checker.problem, place, &mut earlier);
        for &other in &earlier {
            for pair in held.of(other).iter().zip(held.of(place)) {
                if let (&Some(first), &Some(second)) = pair {
                    builder.clause([!first, !second])?;
                }
            }
        }
    }
    Ok(())
}

/// Past the `owned` cliques, a row uses a clique only if the one before it is used by then.
fn order_cliques(
    builder: &mut Builder<'_>,
    question: Question<'_>,
    held_rows: &Table,
    owned: usize,
) -> Result<(), Fault> {
    for clique in owned + 1..held_rows.theta {
        builder.checker.poll()?;
        // It says that one of the rows so far uses the clique before.
        let mut is_used: Option<Literal> = None;
        for (index, &demand) in question.demands[question.symmetry.pinned..].iter().enumerate() {
            let held = held_rows.of(index);
            let Some(uses_before) = held[clique - 1] else { continue };
            if let Some(uses) = held[clique] {
                let itself = if demand > 1 { Some(uses_before) } else { None };
                builder.clause([!uses].into_iter().chain(is_used).chain(itself))?;
            }
            let is_used_now = builder.helper()?;
            builder.clause([!is_used_now, uses_before].into_iter().chain(is_used))?;
            is_used = Some(is_used_now);
        }
    }
    Ok(())
}
