//! The graph that a reader is building. Labels, limits, weights and warnings work alike in every format, here.

mod finish;
pub mod parsed;
mod sides;
mod vertices;

use super::input::InputReport;
use super::json_value;
use super::limits::Limits;
use super::number;
use super::words::{Tally, counted, line_at, offset_in, quoted};
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::graph::{BitGraph, Label, LabelIndex, OtherForms, Vertex};
use parsed::FileWeight;
pub use parsed::Holder;

/// How messages name a place in the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Places {
    #[default]
    Lines,
    /// By the number of a sheet's row, which takes the place of an offset.
    Rows,
    /// By the path to a JSON value, and its line.
    Json,
}

/// A graph as read so far. Places in the file are byte offsets into `text`; only an error turns one into a line.
#[derive(Debug, Default)]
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
    sides: Option<sides::Sides>,
    /// The first few attributes that were not the weight.
    unused: Vec<(Holder, String)>,
    warnings: Vec<Diagnostic>,
    /// How the file was read.
    pub input: InputReport,
}

impl<'t> Builder<'t> {
    pub fn new(text: &'t str, places: Places, limits: Limits, wanted: Option<(&'t str, Holder)>) -> Self {
        let index = LabelIndex::new(text.len().clamp(1 << 10, 1 << 25));
        Self { text, places, limits, wanted, index, ..Self::default() }
    }

    /// Where a slice of the text begins.
    pub fn at(&self, part: &str) -> usize {
        offset_in(self.text, part)
    }

    /// A place as messages name it.
    pub fn place(&self, at: usize) -> Place {
        match self.places {
            Places::Lines => Place::line(line_at(self.text.as_bytes(), at)),
            Places::Rows => Place::row(at),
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

    /// Something that the text lacks at its end.
    #[cold]
    pub fn fault_at_end(&self, message: impl Into<Diagnostic>) -> Error {
        self.fault(self.text.trim_end().len(), message)
    }

    /// A slice of the text that is not what belongs there.
    #[cold]
    pub fn expected(&self, what: &str, found: &str) -> Error {
        self.fault_in(found, format!("expected {what}, found {}", quoted(found)))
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
        let weight = weight.filter(|_| !self.is_loop(u, v)).map(|weight| self.parse_weight(weight, at)).transpose()?;
        self.exact_edge(u, v, weight, at)
    }

    /// As [`Self::weighted_edge`], for a weight that is a number already.
    #[inline]
    pub fn exact_edge(&mut self, u: Vertex, v: Vertex, weight: Option<u64>, at: usize) -> Result<(), Error> {
        if let Some(weight) = weight.filter(|_| !self.is_loop(u, v)) {
            self.weigh_exactly(u, v, weight, at);
        }
        self.edge(u, v)
    }

    /// Adds an edge, with the one value that a format gives it without a name.
    #[inline]
    pub fn valued_edge(&mut self, u: Vertex, v: Vertex, value: Option<&str>, at: usize) -> Result<(), Error> {
        let weight = value.filter(|_| self.is_unnamed_weight(Holder::Edge));
        self.weighted_edge(u, v, weight, at)
    }

    /// With two sides, an edge may join a label to itself.
    #[inline]
    pub fn is_loop(&self, u: Vertex, v: Vertex) -> bool {
        u == v && self.sides.is_none()
    }

    /// Records the weight of the edge `u v`, or of the vertex if they are the same.
    pub fn weigh(&mut self, u: Vertex, v: Vertex, weight: &str, at: usize) -> Result<(), Error> {
        self.weigh_exactly(u, v, self.parse_weight(weight, at)?, at);
        Ok(())
    }

    #[inline]
    pub fn parse_weight(&self, weight: &str, at: usize) -> Result<u64, Error> {
        number::weight(weight).map_err(|message| self.fault(at, message))
    }

    #[inline]
    pub fn weigh_exactly(&mut self, u: Vertex, v: Vertex, weight: u64, at: usize) {
        let ends = if self.sides.is_some() { [u, v] } else { [u.min(v), u.max(v)] };
        self.weights.push(FileWeight { ends, weight, at });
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
