//! GraphML. Graphs within vertices, as yEd writes its groups, join the outer graph.

use super::{Declared, Element, Walker, default_weight};
use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::number::natural;
use crate::graph::{Spelling, Vertex};

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
    Walker::walk(builder, "graphml", |walker, builder, root| {
        let mut reader = Reader { walker, builder, keys: Declared::default(), names: Vec::new(), has_own_ids: false };
        let mut has_graph = false;
        while let Some(child) = reader.walker.child(reader.builder, root)? {
            match child.name() {
                "key" => reader.key(&child)?,
                "graph" if has_graph => {
                    return Err(reader.builder.fault(child.at, "a second graph; give one graph at a time"));
                }
                "graph" => {
                    has_graph = true;
                    reader.graph(&child)?;
                }
                _ => reader.walker.skip_unknown(reader.builder, &child)?,
            }
        }
        for (v, name) in reader.names.iter().filter(|_| !reader.has_own_ids) {
            reader.builder.name(*v, name);
        }
        if has_graph { Ok(()) } else { Err(root.lacks(builder, "<graph>")) }
    })
}

struct Reader<'a, 't> {
    walker: &'a mut Walker<'t>,
    builder: &'a mut Builder<'t>,
    keys: Declared,
    /// The vertices' names, which stand for their ids if those are all made up.
    names: Vec<(Vertex, String)>,
    /// Whether some id is not like the `n0` or `n0::n1` of igraph and yEd.
    has_own_ids: bool,
}

/// What is in a vertex or an edge.
struct Content {
    name: Option<String>,
    weight: Option<u64>,
}

impl Reader<'_, '_> {
    fn key(&mut self, key: &Element<'_>) -> Result<(), Error> {
        let [id, domain, name] = key.attributes(self.builder, ["id", "for", "attr.name"])?;
        let id = id.ok_or_else(|| key.lacks(self.builder, "id"))?;
        let name = name.as_deref().unwrap_or(&id);
        let is_weight = self.builder.wanted().is_some_and(|(wanted, holder)| {
            let own = if holder == Holder::Vertex { "node" } else { "edge" };
            wanted.eq_ignore_ascii_case(name) && domain.is_none_or(|domain| domain == own || domain == "all")
        });
        self.keys.default_weight =
            default_weight(self.walker, self.builder, key, is_weight)?.or(self.keys.default_weight);
        self.keys.names.insert(id.to_string(), name.to_owned());
        Ok(())
    }

    fn graph(&mut self, graph: &Element<'_>) -> Result<(), Error> {
        let [default] = graph.attributes(self.builder, ["edgedefault"])?;
        let is_directed = default.as_deref() == Some("directed");
        while let Some(child) = self.walker.child(self.builder, graph)? {
            match child.name() {
                "node" => self.vertex(&child)?,
                "edge" => self.edge(&child, is_directed)?,
                "hyperedge" => {
                    return Err(self.builder.fault(child.at, "a hyperedge; only edges with two ends can be read"));
                }
                "locator" => {
                    return Err(self.builder.fault(child.at, "the graph is in another file, which is never fetched"));
                }
                _ => self.walker.skip_unknown(self.builder, &child)?,
            }
        }
        Ok(())
    }

    fn vertex(&mut self, node: &Element<'_>) -> Result<(), Error> {
        let [Some(id)] = node.attributes(self.builder, ["id"])? else { return Err(node.lacks(self.builder, "id")) };
        let v = self.builder.declare(Spelling::of(&id), node.at)?;
        self.has_own_ids |= !id.split("::").all(|part| part.strip_prefix('n').and_then(natural).is_some());
        let Content { name, weight } = self.content(node, Holder::Vertex)?;
        self.names.extend(name.filter(|_| !self.has_own_ids).map(|name| (v, name)));
        weight.inspect(|&weight| self.builder.weigh_exactly(v, v, weight, node.at));
        Ok(())
    }

    fn edge(&mut self, edge: &Element<'_>, is_directed: bool) -> Result<(), Error> {
        let [Some(u), Some(v), directed] = edge.attributes(self.builder, ["source", "target", "directed"])? else {
            return Err(edge.lacks(self.builder, "source or its target"));
        };
        let (u, v) = (self.builder.end(Spelling::of(&u), edge.at)?, self.builder.end(Spelling::of(&v), edge.at)?);
        self.builder.directed += usize::from(directed.map_or(is_directed, |directed| directed == "true"));
        let weight = self.content(edge, Holder::Edge)?.weight;
        self.builder.exact_edge(u, v, weight, edge.at)
    }

    fn content(&mut self, element: &Element<'_>, holder: Holder) -> Result<Content, Error> {
        let is_wanted = self.builder.wanted().is_some_and(|(_, whose)| whose == holder);
        let mut content = Content { name: None, weight: self.keys.default_weight.filter(|_| is_wanted) };
        while let Some(child) = self.walker.child(self.builder, element)? {
            match (child.name(), child.attributes(self.builder, ["key"])?) {
                ("graph", _) => self.graph(&child)?,
                ("data", [Some(key)]) => {
                    let name = self.keys.name(&key);
                    if self.builder.is_weight(holder, name) {
                        let text = self.walker.text(self.builder, &child)?;
                        content.weight = Some(self.builder.parse_weight(text.trim(), child.at)?);
                    } else if name == "name" || (name == "label" && content.name.is_none()) {
                        content.name = Some(self.walker.text(self.builder, &child)?);
                    } else {
                        self.drawn_label(&child, &mut content.name)?;
                    }
                }
                _ => self.walker.skip_unknown(self.builder, &child)?,
            }
        }
        Ok(content)
    }

    /// Skips an element, but takes the first label that yEd draws in it.
    fn drawn_label(&mut self, element: &Element<'_>, label: &mut Option<String>) -> Result<(), Error> {
        while let Some(child) = self.walker.child(self.builder, element)? {
            if child.name() == "NodeLabel" && label.is_none() {
                *label = Some(self.walker.text(self.builder, &child)?.trim().to_owned());
            } else {
                self.drawn_label(&child, label)?;
            }
        }
        Ok(())
    }
}
