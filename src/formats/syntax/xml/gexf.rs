//! GEXF, which Gephi writes. Hierarchy and time are ignored.

use super::{Declared, Element, Walker, default_weight};
use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::graph::Spelling;

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
    Walker::walk(builder, "gexf", |walker, builder, root| {
        let mut reader = Reader { walker, builder, declared: Default::default(), is_directed: None };
        reader.children(root, Holder::Vertex)?;
        if reader.is_directed.is_some() { Ok(()) } else { Err(root.lacks(builder, "<graph>")) }
    })
}

struct Reader<'a, 't> {
    walker: &'a mut Walker<'t>,
    builder: &'a mut Builder<'t>,
    /// The attributes of vertices, and of edges.
    declared: [Declared; 2],
    /// What edges are by default, once the graph has begun.
    is_directed: Option<bool>,
}

impl Reader<'_, '_> {
    /// Reads all that is in `parent`, and returns the weight that it gives its `holder`.
    fn children(&mut self, parent: &Element<'_>, holder: Holder) -> Result<Option<u64>, Error> {
        let mut found = None;
        while let Some(child) = self.walker.child(self.builder, parent)? {
            match child.name() {
                "graph" => {
                    let [default, mode] = child.attributes(self.builder, ["defaultedgetype", "mode"])?;
                    if mode.as_deref() == Some("dynamic") {
                        self.builder.note("took the edges of all times together".into());
                    }
                    if self.is_directed.replace(default.as_deref() == Some("directed")).is_some() {
                        return Err(self.builder.fault(child.at, "a second graph; give one graph at a time"));
                    }
                    self.children(&child, holder)?;
                }
                "attributes" => {
                    let [class] = child.attributes(self.builder, ["class"])?;
                    let whose = if class.as_deref() == Some("edge") { Holder::Edge } else { Holder::Vertex };
                    self.children(&child, whose)?;
                }
                "attribute" => self.declaration(&child, holder)?,
                "node" => self.vertex(&child)?,
                "edge" => self.edge(&child)?,
                "nodes" | "edges" | "attvalues" => found = self.children(&child, holder)?.or(found),
                "attvalue" => {
                    let [key, old_key, value] = child.attributes(self.builder, ["for", "id", "value"])?;
                    if let Some((key, value)) = key.or(old_key).zip(value)
                        && self.builder.is_weight(holder, self.declared[holder as usize].name(&key))
                    {
                        let value = self.builder.parse_weight(value.trim(), child.at)?;
                        if found.replace(value).is_some_and(|earlier| earlier != value) {
                            return Err(self
                                .builder
                                .fault(child.at, "the weight changes over time; export one moment"));
                        }
                    }
                    self.walker.skip(self.builder, &child)?;
                }
                _ => self.walker.skip_unknown(self.builder, &child)?,
            }
        }
        Ok(found)
    }

    fn declaration(&mut self, attribute: &Element<'_>, holder: Holder) -> Result<(), Error> {
        let [Some(id), title] = attribute.attributes(self.builder, ["id", "title"])? else {
            return Err(attribute.lacks(self.builder, "id"));
        };
        let (title, declared) = (title.as_deref().unwrap_or(&id), &mut self.declared[holder as usize]);
        let is_weight = self.builder.is_weight(holder, title);
        declared.default_weight =
            default_weight(self.walker, self.builder, attribute, is_weight)?.or(declared.default_weight);
        declared.names.insert(id.to_string(), title.to_owned());
        Ok(())
    }

    fn vertex(&mut self, node: &Element<'_>) -> Result<(), Error> {
        let [Some(id), label] = node.attributes(self.builder, ["id", "label"])? else {
            return Err(node.lacks(self.builder, "id"));
        };
        let v = self.builder.declare(Spelling::of(&id), node.at)?;
        if let Some(label) = label.filter(|label| *label != id) {
            self.builder.name(v, &label);
        }
        let weight = self.children(node, Holder::Vertex)?.or(self.declared[Holder::Vertex as usize].default_weight);
        weight.inspect(|&weight| self.builder.weigh_exactly(v, v, weight, node.at));
        Ok(())
    }

    fn edge(&mut self, edge: &Element<'_>) -> Result<(), Error> {
        let [Some(u), Some(v), kind, own] = edge.attributes(self.builder, ["source", "target", "type", "weight"])?
        else {
            return Err(edge.lacks(self.builder, "source or its target"));
        };
        let (u, v) = (self.builder.end(Spelling::of(&u), edge.at)?, self.builder.end(Spelling::of(&v), edge.at)?);
        self.builder.directed += usize::from(kind.map_or(self.is_directed == Some(true), |kind| kind == "directed"));
        let own = own.filter(|_| self.builder.is_weight(Holder::Edge, "weight"));
        let own = own.map(|own| self.builder.parse_weight(own.trim(), edge.at)).transpose()?;
        let weight = self.children(edge, Holder::Edge)?.or(own).or(self.declared[Holder::Edge as usize].default_weight);
        // Gephi leaves a weight of 1 out.
        let is_implied =
            matches!(self.builder.wanted(), Some((name, Holder::Edge)) if name.eq_ignore_ascii_case("weight"));
        self.builder.exact_edge(u, v, weight.or(is_implied.then_some(1)), edge.at)
    }
}
