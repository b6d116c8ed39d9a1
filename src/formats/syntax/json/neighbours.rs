//! Graphs that JSON gives vertex by vertex: neighbour maps, networkx's adjacency data, and matrices.

use super::elements::Elements;
use crate::error::Error;
use crate::formats::builder::Holder;
use crate::formats::json_value::Value;
use crate::formats::number::real;
use crate::formats::syntax::lists::refuse_table_as_map;
use crate::formats::syntax::matrix::add_entry;
use crate::graph::{Label, Spelling, Vertex};

impl Elements<'_, '_> {
    /// Reads `{"a": ["b", "c"]}` or `{"a": {"b": {"weight": 2}}}`.
    pub fn neighbour_map(&mut self, map: Value<'_>) -> Result<(), Error> {
        const NEIGHBOURS: &str = r#"a vertex's list of neighbours (a request has its graph in "graph")"#;
        self.builder.mirrored = true;
        for (key, _) in map.members("")? {
            self.builder.vertex(Spelling::of(&key.text()?))?;
        }
        let (keys, mut has_numbers) = (self.builder.labels().len(), false);
        let mut are_objects = None;
        for (key, neighbours) in map.members("")? {
            let is_empty = neighbours.is_absent() || neighbours.first_item_start() == Some(']');
            if !is_empty && *are_objects.get_or_insert(neighbours.is_object()) != neighbours.is_object() {
                return Err(neighbours.expected("a vertex's neighbours, written as those before them are"));
            }
            let u = self.builder.vertex(Spelling::of(&key.text()?))?;
            if neighbours.is_object() {
                for (end, data) in neighbours.members("")? {
                    let (v, fields) = (self.builder.vertex(Spelling::of(&end.text()?))?, self.data(data)?);
                    self.refuse_entry(u == v, data)?;
                    self.join(u, v, &fields, data)?;
                }
                continue;
            }
            for end in neighbours.items(NEIGHBOURS)? {
                has_numbers |= !end.unboxed().is_string();
                let v = self.builder.vertex(end.unboxed().label()?.spelling())?;
                self.builder.edge(u, v)?;
            }
        }
        refuse_table_as_map(self.builder, keys, map.at())?;
        // Keys have to be strings, so the neighbours show which type was meant.
        for v in 0..self.builder.labels().len() as Vertex {
            if !has_numbers && !self.builder.is_text(v) {
                self.builder.retype(v, Label::Text(self.builder.labels()[v as usize].to_string()));
            }
        }
        Ok(())
    }

    /// pandas writes a matrix as a map of maps, with a number for every pair, be it an edge or not.
    fn refuse_entry(&self, is_diagonal: bool, data: Value<'_>) -> Result<(), Error> {
        let Some(number) = real(data.raw) else { return Ok(()) };
        if is_diagonal || (number == 0.0 && self.builder.wanted().is_none()) {
            return Err(
                data.fault(r#"this may be a matrix's entry and no edge; save a matrix as CSV, or write {"edges": …}"#)
            );
        }
        Ok(())
    }

    /// Reads one list for each vertex: of its neighbours as objects, as networkx writes them, or a matrix's row.
    pub fn adjacency(&mut self, lists: Value<'_>) -> Result<(), Error> {
        const LISTS: &str = "one list for each vertex";
        let size = lists.items(LISTS)?.count();
        if self.builder.labels().is_empty() {
            (0..size as i64)
                .try_for_each(|number| self.builder.declare(Spelling::Integer(number), lists.at()).map(drop))?;
        } else if self.builder.labels().len() != size {
            return Err(lists.expected(LISTS));
        }
        (self.builder.mirrored, self.ends_are_places) = (true, false);
        for (list, u) in lists.items(LISTS)?.zip(0..) {
            if matches!(list.first_item_start(), Some('{' | ']')) {
                for item in list.items("")? {
                    let fields = self.fields(item, Holder::Edge)?;
                    let v = self.end(fields.id.ok_or_else(|| item.expected(r#"a neighbour with an "id""#))?, true)?;
                    self.join(u, v, &fields, item)?;
                }
                continue;
            } else if list.items("a list")?.count() != size {
                return Err(list.expected(&format!("a matrix row of {size} numbers")));
            }
            for (entry, v) in list.items("")?.zip(0..) {
                add_entry(self.builder, u, v, entry.raw)?;
            }
        }
        if self.is_directed {
            self.builder.directed = self.builder.edges().len();
        }
        Ok(())
    }
}
