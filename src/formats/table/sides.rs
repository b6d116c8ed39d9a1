//! Two-mode data, whose two sides each have their own labels: person 1 is not event 1.

use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::words::{prefix, quoted};
use crate::graph::{LabelIndex, Spelling, Vertex};

/// What the first line of a KONECT file calls its network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Konect {
    OneMode,
    TwoMode,
}

pub fn konect(text: &str) -> Option<Konect> {
    let line = prefix(text, 200).trim_start().lines().next()?.strip_prefix('%')?;
    match line.split([' ', '\t', ',']).find(|word| !word.is_empty())? {
        "bip" => Some(Konect::TwoMode),
        "sym" | "asym" => Some(Konect::OneMode),
        _ => None,
    }
}

/// Gives each side's labels their own vertices, called by the side's name and the label.
pub struct Sides {
    names: [String; 2],
    vertices: [LabelIndex; 2],
}

impl Sides {
    pub fn new(builder: &Builder<'_>, names: [String; 2]) -> Self {
        Self { names, vertices: [(); 2].map(|()| LabelIndex::new(builder.text.len().clamp(1 << 10, 1 << 24))) }
    }

    pub fn vertex(&mut self, builder: &mut Builder<'_>, side: usize, label: &str) -> Result<Vertex, Error> {
        let spelling = Spelling::of(label);
        if let Some(v) = self.vertices[side].get(spelling) {
            return Ok(v);
        }
        let (name, known) = (format!("{} {label}", self.names[side]), builder.labels().len());
        let v = builder.vertex(Spelling::of(&name))?;
        if (v as usize) < known {
            return Err(Error::input(format!("a vertex of each side would be called {}", quoted(&name))));
        }
        self.vertices[side].insert(spelling, v);
        Ok(v)
    }

    pub fn warn(&self, builder: &mut Builder<'_>) {
        let [first, second] = self.names.each_ref().map(|name| quoted(&format!("{name} 1")));
        builder.warn(format!(
            "the data have two modes with their own labels, so the vertices have names such as {first} and {second}"
        ));
    }
}

/// Whether some label of the edges that were read is on both sides.
pub fn overlap(builder: &Builder<'_>) -> bool {
    let mut is_first = vec![false; builder.labels().len()];
    builder.edges().iter().for_each(|&(u, _)| is_first[u as usize] = true);
    builder.edges().iter().any(|&(_, v)| is_first[v as usize])
}
