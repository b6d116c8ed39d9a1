//! The formula that puts each row into some of θ cliques. It needs no columns, and suits a small θ.
//!
//! The cliques are numbered in the order in which the rows first use them. So the pinned rows own the first ones, a row
//! uses none past the demands so far, and a clique is used only after the one before it.

use super::clauses::{Builder, Literal};
use super::counter::Block;
use super::{Meaning, Question, share_a_clique};
use crate::certificate::Fault;
use crate::graph::Places;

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

pub(super) fn write(builder: &mut Builder<'_>, question: Question<'_>) -> Result<(), Fault> {
    let Question { rows, demands, symmetry, .. } = question;
    let owned: u128 = demands[..symmetry.pinned].iter().map(|&demand| u128::from(demand)).sum();
    if owned > question.theta.into() {
        return builder.clause([]);
    }
    Builder::require_room(question.theta.into())?;
    let mut vertices = Places::new(builder.checker.problem.graph.vertex_count());
    for &v in rows.iter().skip(symmetry.pinned).flatten() {
        vertices.insert(v);
    }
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
    let owners: Vec<usize> =
        (0..symmetry.pinned).flat_map(|row| std::iter::repeat_n(row, demands[row] as usize)).collect();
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
    vertices: &Places,
    held_rows: &Table,
) -> Result<Table, Fault> {
    let mut held = Table::new(vertices.members().len(), held_rows.theta)?;
    for (index, row) in question.rows.iter().skip(question.symmetry.pinned).enumerate() {
        for (clique, holds_row) in held_rows.of(index).iter().enumerate() {
            let Some(holds_row) = *holds_row else { continue };
            for place in vertices.among(row) {
                let variable = held.at(place as usize, clique);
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
fn separate(builder: &mut Builder<'_>, vertices: &Places, held: &Table) -> Result<(), Fault> {
    let mut earlier = Vec::new();
    for place in 0..vertices.members().len() {
        builder.checker.poll()?;
        builder.checker.problem.earlier_non_neighbours(vertices, place, &mut earlier);
        for &other in &earlier {
            for pair in held.of(other as usize).iter().zip(held.of(place)) {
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
