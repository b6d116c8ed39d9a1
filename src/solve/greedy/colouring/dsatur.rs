//! Brélaz's greedy colouring: always colour the vertex that sees the most colours.

use super::VERTICES_PER_LOOK;
use crate::graph::{Vertex, bits};
use crate::solve::model::conflicts::UNCOLOURED;
use crate::solve::model::tournament::Tournament;
use crate::solve::run::stop::Stop;

/// A colouring with the colours 0, 1, 2 and so on, in which those `given` are kept. `None` if stopped.
pub fn dsatur<Neighbours: Iterator<Item = Vertex>>(
    given: &[u32],
    degree: impl Fn(Vertex) -> usize,
    neighbours: impl Fn(Vertex) -> Neighbours,
    stop: &Stop,
) -> Option<Vec<u32>> {
    let vertices = 0..given.len() as Vertex;
    // A vertex never needs a colour past its degree, so it keeps a bit for each of its neighbours, and one more.
    let mut starts = vec![0];
    for v in vertices.clone() {
        starts.push(starts[v as usize] + degree(v) + 1);
    }
    let mut seen = vec![0; starts[given.len()].div_ceil(64)];
    let mut colours = vec![UNCOLOURED; given.len()];
    let mut saturations = Tournament::new(vertices.clone().map(&degree));
    let mut first = vertices.filter(|&v| given[v as usize] != UNCOLOURED);
    for turn in 0..given.len() {
        if turn.is_multiple_of(VERTICES_PER_LOOK) && stop.is_due() {
            return None;
        }
        let v = first.next().or_else(|| saturations.winner())?;
        saturations.remove(v);
        let colour = match given[v as usize] {
            UNCOLOURED => (starts[v as usize]..).take_while(|&bit| bits::contains(&seen, bit)).count(),
            colour => colour as usize,
        };
        colours[v as usize] = colour as u32;
        neighbours(v).for_each(|u| {
            let bit = starts[u as usize] + colour;
            if colours[u as usize] == UNCOLOURED && bit < starts[u as usize + 1] && !bits::contains(&seen, bit) {
                bits::insert(&mut seen, bit);
                saturations.raise(u, 1);
            }
        });
    }
    Some(colours)
}
