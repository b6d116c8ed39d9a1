//! Finding, adding, declaring and naming vertices.

use super::Builder;
use crate::diagnostic::Place;
use crate::error::Error;
use crate::formats::number;
use crate::formats::words::{prefix, shown};
use crate::graph::{Label, Spelling, Vertex};

impl Builder<'_> {
    pub fn find(&self, spelling: Spelling<'_>) -> Option<Vertex> {
        self.index.get(spelling).or_else(|| self.other_forms.get(&self.index, spelling))
    }

    /// Says that the vertex with this integer label will soon be asked for.
    #[inline(always)]
    pub fn expect(&self, number: u64) {
        self.index.fetch(number);
    }

    /// The vertex with this label, which is added if it is new.
    #[inline(always)]
    pub fn vertex(&mut self, spelling: Spelling<'_>) -> Result<Vertex, Error> {
        match self.index.get(spelling) {
            Some(v) => Ok(v),
            None => self.respell_or_add(spelling),
        }
    }

    /// The vertex for a new spelling, which may be another Unicode form of a known label.
    fn respell_or_add(&mut self, spelling: Spelling<'_>) -> Result<Vertex, Error> {
        let Some(v) = self.other_forms.get(&self.index, spelling) else { return self.add_vertex(spelling) };
        // A program means the blanks that it writes around a label.
        let padding = |label: String| label.len() - label.trim_ascii().len();
        if self.typed && padding(spelling.to_label().to_string()) != padding(self.labels[v as usize].to_string()) {
            return self.add_vertex(spelling);
        }
        self.index.insert(spelling, v);
        self.respelled.push(v);
        Ok(v)
    }

    fn add_vertex(&mut self, spelling: Spelling<'_>) -> Result<Vertex, Error> {
        if self.labels.len() >= self.limits.vertices {
            return Err(self.limits.too_many_vertices(Place::default(), "the graph's"));
        }
        let v = self.labels.len() as Vertex;
        self.index.insert(spelling, v);
        self.other_forms.insert(spelling, v);
        self.labels.push(spelling.to_label());
        Ok(v)
    }

    /// As [`Self::vertex`], for a program's own labels: a new vertex keeps its type and its Unicode form.
    pub fn labelled(&mut self, label: Label) -> Result<Vertex, Error> {
        if let Some(v) = self.index.get(label.spelling()) {
            return Ok(v);
        }
        let v = self.add_vertex(label.spelling())?;
        self.retype(v, label);
        Ok(v)
    }

    /// Gives a vertex's label another type. It must be spelled as before.
    pub fn retype(&mut self, v: Vertex, label: Label) {
        self.labels[v as usize] = label;
    }

    pub fn is_text(&self, v: Vertex) -> bool {
        matches!(self.labels[v as usize], Label::Text(_))
    }

    /// Lets edges name a vertex in a second way, unless that is taken.
    pub fn alias(&mut self, v: Vertex, spelling: Spelling<'_>) {
        if self.index.get(spelling).is_none() {
            self.index.insert(spelling, v);
        }
    }

    /// Declares a vertex, in a format that declares each one once. Two Unicode forms that are both declared are two vertices.
    pub fn declare(&mut self, spelling: Spelling<'_>, at: usize) -> Result<Vertex, Error> {
        let is_declared = |v: Vertex| self.declared.get(v as usize) == Some(&true);
        let v = match self.index.get(spelling) {
            Some(v) => v,
            None if self.other_forms.get(&self.index, spelling).is_some_and(is_declared) => {
                self.add_vertex(spelling)?
            }
            None => self.respell_or_add(spelling)?,
        };
        self.declared.resize(self.labels.len(), false);
        if std::mem::replace(&mut self.declared[v as usize], true) {
            return Err(self.fault(at, format!("vertex {} is listed twice", shown(&spelling.to_label()))));
        }
        Ok(v)
    }

    /// An edge's end, which must be declared somewhere if any vertex is.
    #[inline]
    pub fn end(&mut self, spelling: Spelling<'_>, at: usize) -> Result<Vertex, Error> {
        let known = self.labels.len();
        let v = self.vertex(spelling)?;
        if v as usize == known {
            self.awaited.push((v, at));
        }
        Ok(v)
    }

    /// Takes a header's word that there are `count` vertices, labelled from `first`. Nothing is allocated yet.
    pub fn number_vertices(&mut self, count: u64, first: i64, at: usize) -> Result<(), Error> {
        if count > self.limits.vertices as u64 {
            return Err(self.limits.too_many_vertices(self.place(at), count));
        }
        self.numbered = Some((count as usize, first));
        Ok(())
    }

    /// The vertex that a word of the text gives by its number from 1.
    #[inline]
    pub fn numbered(&self, word: &str) -> Result<Vertex, Error> {
        let count = self.numbered.map_or(0, |(count, _)| count);
        match number::natural(word) {
            Some(number) if (1..=count as u64).contains(&number) => Ok(number as Vertex - 1),
            Some(_) => {
                let number = prefix(word, 30);
                let cause = format!("vertex {number} is out of range: the header declares vertices 1 to {count}");
                Err(self.fault_in(word, cause))
            }
            None => Err(self.expected("a vertex number", word)),
        }
    }

    /// Gives a vertex a name, to stand for its id if no two vertices end up alike.
    pub fn name_exactly(&mut self, v: Vertex, name: Label) {
        self.names.push((v, name));
    }

    /// As [`Self::name_exactly`], for a name in a text. An empty one is none.
    pub fn name(&mut self, v: Vertex, name: &str) {
        if !name.is_empty() {
            self.name_exactly(v, Spelling::of(name).to_label());
        }
    }
}
