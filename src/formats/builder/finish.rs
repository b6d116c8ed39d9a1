//! The checks that need the whole file, and the labels' final form.

use std::hash::BuildHasher;

use super::{Builder, Holder};
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::formats::builder::parsed::Parsed;
use crate::formats::format::Format;
use crate::formats::words::{counted, listed, quoted, shown};
use crate::graph::{Label, LabelIndex, Vertex, bits};

/// The largest integer that JavaScript, and so many a reader of our JSON, holds exactly.
const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

/// How many edges a result shows, which is enough to see whether the right things were taken as their ends.
const FIRST_EDGES: usize = 3;

impl Builder<'_> {
    /// As [`Self::finish`], for a file that was read in this format. If that was a guess, it must have found something.
    pub fn finish_file(mut self, format: Format, is_guessed: bool) -> Result<Parsed, Error> {
        // Other formats mark each vertex as one, and so do a matrix and a list of neighbours.
        let is_unmarked = matches!(format, Format::Table | Format::Sif | Format::Lgl);
        let lists_vertices = self.numbered.is_some() || !self.declared.is_empty() || self.mirrored;
        if is_guessed && is_unmarked && !lists_vertices && self.edges.iter().all(|&(u, v)| self.is_loop(u, v)) {
            let cause = Diagnostic::new(
                "no_edges",
                "no line of the file is an edge, with a blank, a comma or a tab between its ends",
            );
            return Err(Error::input(cause.give("if it lists vertices that have no edges", "format", "edgelist")));
        }
        self.input.format.get_or_insert_with(|| format.name().into());
        self.finish()
    }

    pub fn finish(mut self) -> Result<Parsed, Error> {
        self.check_declarations()?;
        if let Some((count, first)) = self.numbered {
            self.labels = (first..).take(count).map(Label::Integer).collect();
        }
        self.warn_of_unicode_forms();
        self.apply_names();
        self.split_sides()?;
        let is_safe = |label: &Label| matches!(label, Label::Integer(n) if n.unsigned_abs() <= MAX_SAFE_INTEGER);
        if !self.typed && !self.labels.iter().all(is_safe) {
            for label in self.labels.iter_mut().filter(|label| matches!(label, Label::Integer(_))) {
                *label = Label::Text(label.to_string());
            }
        }
        self.check_weights()?;
        self.warn_of_case_twins();
        self.input.first_edges = self.first_edges();
        let unused: Vec<String> = self.attributes(Holder::Edge).collect();
        if !unused.is_empty() {
            let (count, names) = (counted(unused.len(), "edge attribute"), listed(unused));
            let warning = Diagnostic::new("unused_attributes", format!("left out {count} ({names})"));
            self.warn(warning.choose("to use one as the weights", "weight"));
        }
        let weighted = self.wanted.map(|(_, holder)| holder);
        let Self { labels, edges, edge_bits, weights, warnings, directed, mirrored, input, .. } = self;
        Ok(Parsed { labels, edges, edge_bits, weights, weighted, warnings, input, directed, mirrored })
    }

    fn attributes(&self, holder: Holder) -> impl Iterator<Item = String> {
        self.unused.iter().filter(move |(whose, _)| *whose == holder).map(|(_, name)| quoted(name))
    }

    fn check_declarations(&self) -> Result<(), Error> {
        match self.awaited.iter().find(|&&(v, _)| self.declared.get(v as usize) != Some(&true)) {
            Some(&(v, at)) if !self.declared.is_empty() => {
                let label = shown(&self.labels[v as usize]);
                Err(self.fault(at, format!("an edge ends at vertex {label}, which is not among the listed vertices")))
            }
            _ => Ok(()),
        }
    }

    /// The first few edges, each once, by their labels.
    fn first_edges(&self) -> Vec<Vec<Label>> {
        let as_bits = self.edge_bits.iter().flat_map(|graph| {
            let neighbours = move |u: Vertex| bits::members(graph.row(u)).map(move |v| (u, v as Vertex));
            (0..graph.vertex_count() as Vertex).flat_map(neighbours)
        });
        let mut first = Vec::new();
        for (u, v) in self.edges.iter().copied().chain(as_bits) {
            if first.len() == FIRST_EDGES {
                break;
            } else if u != v && !first.contains(&[u, v]) && !first.contains(&[v, u]) {
                first.push([u, v]);
            }
        }
        first.iter().map(|ends| ends.map(|v| self.labels[v as usize].clone()).into()).collect()
    }

    /// Names the labels that differ only in letter case, unless a program has listed its own vertices.
    fn warn_of_case_twins(&mut self) {
        let texts = self.labels.iter().filter_map(|it| if let Label::Text(text) = it { Some(text) } else { None });
        if (self.typed && !self.declared.is_empty()) || !texts.clone().any(|text| text.contains(char::is_uppercase)) {
            return;
        }
        // Sorting hashes takes less time and memory than a map of the labels in small letters.
        let hasher = foldhash::quality::FixedState::default();
        let mut small = String::new();
        let mut hashed = Vec::with_capacity(self.labels.len());
        for (place, text) in texts.enumerate() {
            if text.is_ascii() {
                small.clone_from(text);
                small.make_ascii_lowercase();
            } else {
                small = text.to_lowercase();
            }
            hashed.push((hasher.hash_one(&small), place, text));
        }
        hashed.sort_unstable_by_key(|&(hash, place, _)| (hash, place));
        let mut twins: Vec<_> = hashed.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1).collect();
        twins.sort_unstable_by_key(|group| group[0].1);
        let names = listed(twins.iter().map(|group| format!("{} and {}", quoted(group[0].2), quoted(group[1].2))));
        if !names.is_empty() {
            let cause = format!("kept labels apart that differ only in letter case: {names}");
            self.warn(Diagnostic::new("labels_differ_in_case", cause));
        }
    }

    fn warn_of_unicode_forms(&mut self) {
        self.respelled.sort_unstable();
        self.respelled.dedup();
        if let Some(&first) = self.respelled.first() {
            let (labels, first) = (counted(self.respelled.len(), "label"), shown(&self.labels[first as usize]));
            self.warn(format!("merged the Unicode forms of {labels} whose spaces or accents are written in several ways, first {first}"));
        }
    }

    fn apply_names(&mut self) {
        if self.names.is_empty() {
            return;
        }
        let mut named = self.labels.clone();
        self.names.drain(..).for_each(|(v, name)| named[v as usize] = name);
        let mut index = LabelIndex::new(2 * named.len());
        for (name, v) in named.iter().zip(0..) {
            if index.get(name.spelling()).is_some() {
                return self.warn(format!("two vertices are named {}, so all go by their ids instead", shown(name)));
            }
            index.insert(name.spelling(), v);
        }
        self.labels = named;
    }

    /// Sorts the weights and merges repeats, which must agree.
    fn check_weights(&mut self) -> Result<(), Error> {
        let Some((name, holder)) = self.wanted else { return Ok(()) };
        let has_edge_bits = self.edge_bits.as_ref().is_some_and(|graph| graph.edge_count() > 0);
        let (noun, any) = match holder {
            Holder::Edge => ("edge", has_edge_bits || self.edges.iter().any(|(u, v)| u != v)),
            Holder::Vertex => ("vertex", !self.labels.is_empty()),
        };
        if self.weights.is_empty() && any {
            let mut message = format!("no {noun} of the graph has a value for {}", quoted(name));
            for (whose, words) in [(Holder::Edge, "edges (t = 2)"), (Holder::Vertex, "vertices (t = 1)")] {
                if self.attributes(whose).next().is_some() {
                    message += &format!("; its {words} have {}", listed(self.attributes(whose)));
                }
            }
            return Err(Error::input(Diagnostic::from(message).at(Place::option("weight"))));
        }
        self.weights
            .sort_unstable_by_key(|entry| (u64::from(entry.ends[0]) << 32 | u64::from(entry.ends[1]), entry.at));
        let clashes =
            self.weights.windows(2).filter(|pair| pair[0].ends == pair[1].ends && pair[0].weight != pair[1].weight);
        if let Some([first, second]) = clashes.min_by_key(|pair| pair[1].at) {
            let [u, v] = first.ends.map(|v| shown(&self.labels[v as usize]));
            let what = if holder == Holder::Edge { format!("the edge {u} – {v}") } else { format!("vertex {u}") };
            let (now, before, place) = (second.weight, first.weight, self.place(first.at));
            let cause = format!("conflicting weights: {what} has {now} here and {before} at {place}");
            let fault = Diagnostic::new("conflicting_weights", cause).with("holder", what);
            return Err(self.fault(second.at, fault.with("weights", [now, before])));
        }
        self.weights.dedup_by_key(|entry| entry.ends);
        Ok(())
    }
}
