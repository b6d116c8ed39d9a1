//! Two-mode data, whose two sides each have their own labels: person 1 is not event 1.

use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::words::quoted;
use crate::graph::{Spelling, Vertex};

/// Gives each side's labels their own vertices, called by the side's name and the label.
pub struct Sides {
    names: [String; 2],
    /// The side of each vertex.
    of_vertex: Vec<usize>,
    label: String,
}

impl Sides {
    pub fn new(builder: &mut Builder<'_>, names: [String; 2]) -> Self {
        builder.input.sides = names.to_vec();
        Self { names, of_vertex: Vec::new(), label: String::new() }
    }

    pub fn vertex(&mut self, builder: &mut Builder<'_>, side: usize, label: &str) -> Result<Vertex, Error> {
        self.label.clear();
        self.label.extend([&self.names[side], " ", label]);
        let v = builder.vertex(Spelling::of(&self.label))?;
        self.of_vertex.resize(builder.labels().len(), side);
        if self.of_vertex[v as usize] != side {
            return Err(Error::input(format!("a vertex of each side would be called {}", quoted(&self.label))));
        }
        Ok(v)
    }
}

/// The vertex with this label on this side, where there may be only one side.
#[inline(always)]
pub fn vertex(builder: &mut Builder<'_>, sides: &mut Option<Sides>, side: usize, label: &str) -> Result<Vertex, Error> {
    match sides {
        Some(sides) => sides.vertex(builder, side, label),
        None => builder.vertex(Spelling::of(label)),
    }
}
