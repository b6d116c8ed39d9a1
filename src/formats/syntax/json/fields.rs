//! The object that stands for one vertex or edge.

use std::borrow::Cow;

use crate::error::Error;
use crate::formats::json_value::Value;
use crate::graph::{Label, Spelling};

/// The members of a vertex's or an edge's object that matter.
#[derive(Default)]
pub struct Fields<'t> {
    pub id: Option<Value<'t>>,
    pub name: Option<Value<'t>>,
    pub ends: [Option<Value<'t>>; 2],
    pub weight: Option<Cow<'t, str>>,
    pub is_undirected: bool,
    /// Cytoscape's desktop program makes its ids up.
    pub has_made_up_id: bool,
}

impl<'t> Fields<'t> {
    /// `is_weight` is asked about each member that has no meaning of its own.
    pub fn of(object: Value<'t>, mut is_weight: impl FnMut(&str) -> bool) -> Result<Self, Error> {
        let mut fields = Self::default();
        fields.collect(object, &mut is_weight, 0)?;
        Ok(fields)
    }

    /// With each boxed label taken out of its box.
    pub fn unboxed(self) -> Self {
        let unboxed = |label: Option<Value<'t>>| label.map(Value::unboxed);
        Self { id: unboxed(self.id), name: unboxed(self.name), ends: self.ends.map(unboxed), ..self }
    }

    /// Cytoscape keeps all fields one level down (`depth` 1), and graphology the attributes (`depth` 2).
    fn collect(&mut self, object: Value<'t>, is_weight: &mut impl FnMut(&str) -> bool, depth: u8) -> Result<(), Error> {
        for (key, value) in object.members("an object")? {
            match &*key.text()? {
                _ if value.is_null() => {}
                "data" if depth == 0 && value.is_object() => self.collect(value, is_weight, 1)?,
                "attributes" | "metadata" if depth == 0 && value.is_object() => self.collect(value, is_weight, 2)?,
                "source" | "Source" if depth < 2 => self.ends[0] = Some(value),
                "target" | "Target" if depth < 2 => self.ends[1] = Some(value),
                "from" | "From" if depth < 2 && self.ends[0].is_none() => self.ends[0] = Some(value),
                "to" | "To" if depth < 2 && self.ends[1].is_none() => self.ends[1] = Some(value),
                "id" | "Id" | "ID" if depth < 2 && (depth == 0 || self.id.is_none()) => self.id = Some(value),
                "key" if depth == 0 => self.id = self.id.or(Some(value)),
                "undirected" if depth == 0 => self.is_undirected = value.raw == "true",
                "SUID" => self.has_made_up_id = true,
                name => {
                    if name == "name" || (name == "label" && self.name.is_none()) {
                        self.name = Some(value);
                    }
                    if is_weight(name) {
                        self.weight = Some(value.unboxed().text()?);
                    }
                }
            }
        }
        Ok(())
    }
}

/// A label, where a fraction or a tuple, which networkx allows, becomes its text.
pub fn loose_label(value: Value<'_>) -> Result<Label, Error> {
    if value.is_array() && !value.raw.contains('"') {
        Ok(Label::Text(value.raw.split_ascii_whitespace().collect()))
    } else if value.is_array()
        || (value.raw.parse::<f64>().is_ok() && matches!(Spelling::of(value.raw), Spelling::Text(_)))
    {
        Ok(value.raw.lines().map(str::trim_ascii).collect::<String>().into())
    } else {
        value.label()
    }
}
