//! The graph that a reader is building. Labels, limits, weights and warnings work alike in every format, here.

mod finish;
pub mod parsed;

use super::input::InputReport;
use super::limits::Limits;
use super::number;
use super::syntax::json_value;
use super::words::{Tally, counted, line_at, offset_in, quoted, shown};
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::graph::{BitGraph, Label, LabelIndex, OtherForms, Spelling, Vertex};
use parsed::FileWeight;
pub use parsed::Holder;

/// How messages name a place in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Places {
    Lines,
    /// Each line is a row of a spreadsheet.
    Rows,
    /// By the path to a JSON value, and its line.
    Json,
}

/// A graph as read so far. Places in the file are byte offsets into `text`; only an error turns one into a line.
#[derive(Debug)]
pub struct Builder<'t> {
    pub text: &'t str,
    pub places: Places,
    pub limits: Limits,
    /// How many edges the file marks as directed.
    pub directed: usize,
    /// The format lists each edge from both of its ends, so that is no cause for a warning.
    pub mirrored: bool,
    /// Labels keep the types that they were given.
    pub typed: bool,
    wanted: Option<(&'t str, Holder)>,
    index: LabelIndex,
    other_forms: OtherForms,
    /// The vertices whose labels were also written in another Unicode form.
    respelled: Vec<Vertex>,
    labels: Vec<Label>,
    /// How many vertices a header declared, and the number of the first.
    numbered: Option<(usize, i64)>,
    /// Whether each vertex was declared, in formats that declare them.
    declared: Vec<bool>,
    /// Vertices that an edge named before any declaration, and where.
    awaited: Vec<(Vertex, usize)>,
    names: Vec<(Vertex, Label)>,
    edges: Vec<(Vertex, Vertex)>,
    /// All the edges, in a format that gives them as bits.
    edge_bits: Option<BitGraph>,
    weights: Vec<FileWeight>,
    /// The first few attributes that were not the weight.
    unused: Vec<(Holder, String)>,
    warnings: Vec<Diagnostic>,
    /// How the file was read.
    pub input: InputReport,
}

impl<'t> Builder<'t> {
    pub fn new(text: &'t str, places: Places, limits: Limits, wanted: Option<(&'t str, Holder)>) -> Self {
        Self {
            text,
            places,
            limits,
            directed: 0,
            mirrored: false,
            typed: false,
            wanted,
            index: LabelIndex::new(text.len().clamp(1 << 10, 1 << 25)),
            other_forms: OtherForms::default(),
            respelled: Vec::new(),
            labels: Vec::new(),
            numbered: None,
            declared: Vec::new(),
            awaited: Vec::new(),
            names: Vec::new(),
            edges: Vec::new(),
            edge_bits: None,
            weights: Vec::new(),
            unused: Vec::new(),
            warnings: Vec::new(),
            input: InputReport::default(),
        }
    }

    /// A builder of the same text with no graph yet, in which to try one reading.
    pub fn emptied(&self) -> Self {
        Self { warnings: self.warnings.clone(), ..Self::new(self.text, self.places, self.limits, self.wanted) }
    }

    /// Where a slice of the text begins.
    pub fn at(&self, part: &str) -> usize {
        offset_in(self.text, part)
    }

    /// A place as messages name it.
    pub fn place(&self, at: usize) -> Place {
        match self.places {
            Places::Lines => Place::line(line_at(self.text.as_bytes(), at)),
            Places::Rows => Place::row(line_at(self.text.as_bytes(), at)),
            Places::Json => json_value::place(self.text, at),
        }
    }

    #[cold]
    pub fn fault(&self, at: usize, message: impl Into<Diagnostic>) -> Error {
        Error::input(message.into().at(self.place(at)))
    }

    /// A fault in a slice of the text.
    #[cold]
    pub fn fault_in(&self, part: &str, message: impl Into<Diagnostic>) -> Error {
        self.fault(self.at(part), message)
    }

    pub fn warn(&mut self, warning: impl Into<Diagnostic>) {
        self.warnings.push(warning.into());
    }

    /// Says something that was decided by rule, and is no cause for doubt.
    pub fn note(&mut self, note: String) {
        self.input.notes.push(note);
    }

    /// Warns of something if it happened, with its count and its first place.
    pub fn warn_of(&mut self, tally: Tally, noun: &str, warning: impl FnOnce(String) -> String) {
        if tally.count > 0 {
            self.warn(format!("{}, from {} on", warning(counted(tally.count, noun)), self.place(tally.first)));
        }
    }

    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    pub fn edges(&self) -> &[(Vertex, Vertex)] {
        &self.edges
    }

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
            Some(_) => Err(self.fault_in(
                word,
                format!(
                    "vertex {} is out of range: the header declares vertices 1 to {count}",
                    quoted(word).replace('"', "")
                ),
            )),
            None => Err(self.fault_in(word, format!("expected a vertex number, found {}", quoted(word)))),
        }
    }

    /// Gives a vertex a name, to stand for its id if no two vertices end up alike.
    pub fn name(&mut self, v: Vertex, name: Label) {
        self.names.push((v, name));
    }

    /// Makes room for about `count` more edges, as far as the limit allows.
    pub fn reserve_edges(&mut self, count: usize) {
        self.edges.reserve(count.min(self.limits.edges.saturating_sub(self.edges.len())));
    }

    #[inline(always)]
    pub fn edge(&mut self, u: Vertex, v: Vertex) -> Result<(), Error> {
        if self.edges.len() >= self.limits.edges {
            return Err(self.limits.too_many_edges());
        }
        self.edges.push((u, v));
        Ok(())
    }

    /// Takes all the edges at once.
    pub fn set_edges(&mut self, graph: BitGraph) -> Result<(), Error> {
        if graph.edge_count() > self.limits.edges {
            return Err(self.limits.too_many_edges());
        }
        self.edge_bits = Some(graph);
        Ok(())
    }

    /// Adds an edge, with its weight if it has one.
    #[inline]
    pub fn weighted_edge(&mut self, u: Vertex, v: Vertex, weight: Option<&str>, at: usize) -> Result<(), Error> {
        if let Some(weight) = weight.filter(|_| u != v) {
            self.weigh(u, v, weight, at)?;
        }
        self.edge(u, v)
    }

    /// Records the weight of the edge `u v`, or of the vertex if they are the same.
    pub fn weigh(&mut self, u: Vertex, v: Vertex, weight: &str, at: usize) -> Result<(), Error> {
        let weight = number::weight(weight).map_err(|message| self.fault(at, message))?;
        self.weigh_exactly(u, v, weight, at);
        Ok(())
    }

    #[inline]
    pub fn weigh_exactly(&mut self, u: Vertex, v: Vertex, weight: u64, at: usize) {
        self.weights.push(FileWeight { ends: [u.min(v), u.max(v)], weight, at });
    }

    /// The column or attribute that the `weight` option names, and whose weights it holds.
    pub fn wanted(&self) -> Option<(&'t str, Holder)> {
        self.wanted
    }

    /// Whether this attribute holds the weights. If not, it is noted as unused.
    pub fn is_weight(&mut self, holder: Holder, attribute: &str) -> bool {
        if self.wanted.is_some_and(|(name, whose)| whose == holder && name.eq_ignore_ascii_case(attribute)) {
            return true;
        }
        if self.unused.len() < 64 && !self.unused.iter().any(|(whose, name)| *whose == holder && name == attribute) {
            self.unused.push((holder, attribute.to_owned()));
        }
        false
    }

    /// As [`Self::is_weight`], for the one value that a format gives without a name.
    pub fn is_unnamed_weight(&mut self, holder: Holder) -> bool {
        let alias = |name: &str| name == "3" || name.eq_ignore_ascii_case("value");
        self.wanted.is_some_and(|(name, whose)| whose == holder && alias(name)) || self.is_weight(holder, "weight")
    }
}
