//! The checks that need the whole file, and the labels' final form.

use super::{Builder, Holder};
use crate::error::Error;
use crate::formats::builder::parsed::Parsed;
use crate::formats::words::{counted, listed, quoted, shown};
use crate::graph::{Label, LabelIndex, Spelling};

/// The largest integer that JavaScript, and so many a reader of our JSON, holds exactly.
const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;

impl Builder<'_> {
    pub fn finish(mut self) -> Result<Parsed, Error> {
        self.check_declarations()?;
        if let Some((count, first)) = self.numbered {
            self.labels = (first..).take(count).map(Label::Integer).collect();
        }
        self.warn_of_look_alikes();
        self.warn_of_unicode_forms();
        self.apply_names();
        let is_safe = |label: &Label| matches!(label, Label::Integer(n) if n.unsigned_abs() <= MAX_SAFE_INTEGER);
        if !self.typed && !self.labels.iter().all(is_safe) {
            for label in self.labels.iter_mut().filter(|label| matches!(label, Label::Integer(_))) {
                *label = Label::Text(label.to_string());
            }
        }
        self.check_weights()?;
        let unused: Vec<String> = self.attributes(Holder::Edge).collect();
        if !unused.is_empty() {
            let (count, names) = (counted(unused.len(), "edge attribute"), listed(unused));
            self.warn(format!("left out {count} ({names}); weights are used only when the `weight` option names them"));
        }
        let Self { labels, edges, edge_bits, weights, warnings, directed, mirrored, input, .. } = self;
        Ok(Parsed {
            labels,
            edges,
            edge_bits,
            weights,
            weighted: self.wanted.map(|(_, holder)| holder),
            warnings,
            input,
            directed,
            mirrored,
        })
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

    /// Text that was copied from a web page may differ from typed text in characters that cannot be seen.
    fn warn_of_look_alikes(&mut self) {
        const UNSEEN: [char; 4] = ['\u{a0}', '\u{ad}', '\u{200b}', '\u{feff}'];
        let texts =
            self.labels.iter().filter_map(|label| if let Label::Text(text) = label { Some(text) } else { None });
        let has_twin =
            |text: &&String| self.index.get(Spelling::of(&text.replace(UNSEEN[0], " ").replace(UNSEEN, ""))).is_some();
        let mut twins = texts.filter(|text| !text.is_ascii() && text.contains(UNSEEN)).filter(has_twin);
        if let Some(first) = twins.next() {
            let (labels, first) = (counted(1 + twins.count(), "label"), quoted(first));
            self.warn(format!("kept {labels} apart from others that differ only in unseen characters, first {first}"));
        }
    }

    fn warn_of_unicode_forms(&mut self) {
        self.respelled.sort_unstable();
        self.respelled.dedup();
        if let Some(&first) = self.respelled.first() {
            let (labels, first) = (counted(self.respelled.len(), "label"), shown(&self.labels[first as usize]));
            self.warn(format!("merged the Unicode forms of {labels} written in more than one, first {first}"));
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
            let mut message = format!("weight: no {noun} of the file has a value for {}", quoted(name));
            for (whose, words) in [(Holder::Edge, "edges (t = 2)"), (Holder::Vertex, "vertices (t = 1)")] {
                if self.attributes(whose).next().is_some() {
                    message += &format!("; its {words} have {}", listed(self.attributes(whose)));
                }
            }
            return Err(Error::input(message));
        }
        self.weights
            .sort_unstable_by_key(|entry| (u64::from(entry.ends[0]) << 32 | u64::from(entry.ends[1]), entry.at));
        let clashes =
            self.weights.windows(2).filter(|pair| pair[0].ends == pair[1].ends && pair[0].weight != pair[1].weight);
        if let Some([first, second]) = clashes.min_by_key(|pair| pair[1].at) {
            let [u, v] = first.ends.map(|v| shown(&self.labels[v as usize]));
            let what = if holder == Holder::Edge { format!("the edge {u} – {v}") } else { format!("vertex {u}") };
            let (now, before, place) = (second.weight, first.weight, self.place(first.at));
            return Err(
                self.fault(second.at, format!("conflicting weights: {what} has {now} here and {before} at {place}"))
            );
        }
        self.weights.dedup_by_key(|entry| entry.ends);
        Ok(())
    }
}
