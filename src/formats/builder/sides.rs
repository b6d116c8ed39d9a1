//! Two-mode data, whose two sides each have their own labels: person 1 is not event 1.

use super::{Builder, Holder};
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::formats::words::shown;
use crate::graph::{Label, Vertex};

/// The first end of each edge is on side 0, and the second on side 1.
#[derive(Debug)]
pub(super) struct Sides {
    names: [String; 2],
    /// Vertices that are on a side whether or not an edge puts them there.
    members: Vec<(Vertex, usize)>,
}

impl Builder<'_> {
    /// Says that the two ends of an edge are different kinds of thing, with these names. It comes before any edge.
    pub fn set_sides(&mut self, names: [&str; 2]) {
        self.sides = Some(Sides { names: names.map(str::to_owned), members: Vec::new() });
        self.input.two_mode = true;
    }

    /// Puts a vertex on a side, if there are sides.
    pub fn put_on_side(&mut self, v: Vertex, side: usize) {
        if let Some(sides) = &mut self.sides {
            sides.members.push((v, side));
        }
    }

    /// Labels stay as they are, unless one is on both sides. Then each gets the name of its side in front.
    pub(super) fn split_sides(&mut self) -> Result<(), Error> {
        let Some(Sides { names, members }) = self.sides.take() else { return Ok(()) };
        let mut is_on = vec![[false; 2]; self.labels.len()];
        for (v, side) in self.edges.iter().flat_map(|&(u, v)| [(u, 0), (v, 1)]).chain(members) {
            is_on[v as usize][side] = true;
        }
        if let Some(shared) = is_on.iter().position(|sides| sides[0] && sides[1]) {
            if self.wanted.is_some_and(|(_, holder)| holder == Holder::Vertex) {
                let cause = format!(
                    "{} is on both sides; give vertices their weights in a file of their own",
                    shown(&self.labels[shared])
                );
                return Err(Error::input(Diagnostic::from(cause).at(Place::option("weight"))));
            }
            self.name_by_sides(&is_on, &names);
            self.input.sides = names.into();
        }
        self.weights.iter_mut().for_each(|entry| entry.ends.sort_unstable());
        Ok(())
    }

    fn name_by_sides(&mut self, is_on: &[[bool; 2]], names: &[String; 2]) {
        let (mut labels, mut renumbered) = (Vec::new(), vec![[0; 2]; is_on.len()]);
        for (v, label) in self.labels.iter().enumerate() {
            // A vertex that nothing puts on a side goes with the first.
            for side in (0..2).filter(|&side| is_on[v][side] || (side == 0 && !is_on[v][1])) {
                renumbered[v][side] = labels.len() as Vertex;
                labels.push(Label::Text(format!("{} {label}", names[side])));
            }
        }
        let renumber = |u: Vertex, v: Vertex| (renumbered[u as usize][0], renumbered[v as usize][1]);
        self.edges.iter_mut().for_each(|edge| *edge = renumber(edge.0, edge.1));
        self.weights.iter_mut().for_each(|entry| entry.ends = renumber(entry.ends[0], entry.ends[1]).into());
        self.labels = labels;
    }
}
