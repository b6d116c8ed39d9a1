//! Gathers weights from the graph file, the options and a weights file, and checks them against the graph.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use foldhash::fast::RandomState;

use crate::error::Error;
use crate::formats::grid::{Kind, Row, Separator};
use crate::formats::layout::{Line, Rows, is_tag};
use crate::formats::syntax::json::Value;
use crate::formats::words::{counted, listed, shown};
use crate::formats::{FileWeight, Source, number};
use crate::graph::{Labels, Lists, Spelling, Vertex};
use crate::options::Options;
use crate::problem::{MAX_TOTAL_WEIGHT, Problem, Weights};

/// More t-cliques than this cannot be covered one by one, so their number need not be known more closely.
const MAX_CLIQUE_COUNT: u64 = 1 << 32;

pub struct Listed<'a> {
    problem: &'a Problem,
    labels: &'a Labels,
    options: &'a Options,
    from_graph_file: &'a [FileWeight],
    /// The weights from elsewhere.
    others: HashMap<Vec<Vertex>, u64, RandomState>,
}

impl<'a> Listed<'a> {
    pub fn new(
        problem: &'a Problem,
        labels: &'a Labels,
        options: &'a Options,
        from_graph_file: &'a [FileWeight],
    ) -> Self {
        Self { problem, labels, options, from_graph_file, others: HashMap::default() }
    }

    /// Adds the `weights` option. `in_body` is where it stands in a JSON request.
    pub fn add_options(&mut self, in_body: Option<Value<'_>>) -> Result<(), Error> {
        for (index, entry) in self.options.weights.iter().enumerate() {
            self.add(entry.clique.iter().map(|label| label.spelling()), entry.weight).map_err(|fault| match in_body
                .and_then(|list| list.items("").ok()?.nth(index))
            {
                Some(entry) => entry.fault(fault),
                None => Error::input(format!("weights[{index}]: {fault}")),
            })?;
        }
        Ok(())
    }

    /// Adds a weights file: a table with t labels and a weight in each row, and perhaps a header.
    pub fn add_file(&mut self, file: &[u8]) -> Result<(), Error> {
        if file.trim_ascii().is_empty() {
            return Ok(());
        }
        let mut source = Source::open(file, None, None)?;
        // The option `sheet` is for the graph's own file, so it is no remedy here.
        source.choose_sheet(None, |_| false).map_err(|error| Error::input(error.diagnostic().cause.clone()))?;
        let (mut rows, mut row) = (Rows::new(source.grid()), Row::default());
        let (mark, mut is_first) = (rows.grid.separator().and_then(Separator::mark), true);
        while rows.grid.next_line(&mut row)? {
            let is_vertex = |cell: &str| self.labels.find_spelled(Spelling::of(cell)).is_some();
            let is_row = match rows.line(&row) {
                Line::Comment => is_tag(row.cell(0)) && is_vertex(row.cell(0)),
                line => line == Line::Row,
            };
            let Some((weight, clique)) = row.cells.split_last().filter(|_| is_row) else { continue };
            let is_header = std::mem::take(&mut is_first)
                && number::real(weight).is_none()
                && !clique.is_empty()
                && !clique.iter().any(|cell| is_vertex(cell));
            let added = if is_header {
                Ok(())
            } else if let Some(cell) = row.cells.iter().find(|cell| cell.kind == Kind::Broken) {
                Err(format!("a cell holds {}", &**cell))
            } else if clique.len() != self.problem.t {
                let (vertices, fields) = (counted(self.problem.t, "vertex"), counted(row.cells.len(), "field"));
                Err(format!("expected {vertices} and a weight, found {fields}"))
            } else {
                let weight = number::check_point(weight, mark).and_then(|()| number::weight(weight));
                weight.and_then(|weight| self.add(clique.iter().map(|cell| Spelling::of(cell)), weight))
            };
            added.map_err(|fault| rows.grid.fault(row.at, fault))?;
        }
        Ok(())
    }

    fn add<'s>(&mut self, labels: impl ExactSizeIterator<Item = Spelling<'s>>, weight: u64) -> Result<(), String> {
        let t = self.problem.t;
        if labels.len() != t {
            return Err(format!("the clique has {}, but t is {t}", counted(labels.len(), "vertex")));
        }
        let find = |label: Spelling<'_>| {
            self.labels
                .find_spelled(label)
                .ok_or_else(|| format!("the graph has no vertex {}", shown(&label.to_label())))
        };
        let mut clique: Vec<Vertex> = labels.map(find).collect::<Result<_, _>>()?;
        clique.sort_unstable();
        let name = |v: Vertex| shown(self.labels.get(v));
        let names = |clique: &[Vertex]| format!("[{}]", listed(clique.iter().map(|&v| name(v))));
        for (index, &u) in clique.iter().enumerate() {
            if let Some(&v) = clique[index + 1..].iter().find(|&&v| !self.problem.adjacent(u, v)) {
                let graph = if self.options.complement { "the complement" } else { "the graph" };
                let why = if u == v {
                    format!("it repeats vertex {}", name(u))
                } else {
                    format!("{} and {} are not adjacent", name(u), name(v))
                };
                return Err(format!("{} is not a {t}-clique of {graph}: {why}", names(&clique)));
            }
        }
        let conflict = |clique: &[Vertex], other: u64, place: &str| {
            (other == weight)
                .then_some(())
                .ok_or_else(|| format!("conflicting weights: {} has {weight} here and {other} {place}", names(clique)))
        };
        if let Ok(at) = self.from_graph_file.binary_search_by_key(&[clique[0], clique[t - 1]], |entry| entry.ends) {
            return conflict(&clique, self.from_graph_file[at].weight, "in the graph");
        }
        match self.others.entry(clique) {
            Entry::Occupied(entry) => conflict(entry.key(), *entry.get(), "earlier"),
            Entry::Vacant(entry) => {
                entry.insert(weight);
                Ok(())
            }
        }
    }

    pub fn finish(self) -> Result<Weights, Error> {
        let (mut cliques, mut values) = (Lists::default(), Vec::new());
        let from_graph_file = self.from_graph_file.iter().map(|entry| (&entry.ends[..self.problem.t], entry.weight));
        for (clique, weight) in from_graph_file.chain(self.others.iter().map(|(clique, &weight)| (&clique[..], weight)))
        {
            cliques.push(clique);
            values.push(weight);
        }
        let default = self.options.default_weight;
        let sum: u128 = values.iter().map(|&weight| u128::from(weight)).sum();
        let fits = |count: u64| {
            sum + u128::from(default) * u128::from(count.saturating_sub(values.len() as u64)) <= MAX_TOTAL_WEIGHT.into()
        };
        if fits(MAX_CLIQUE_COUNT) || fits(clique_count_bound(self.problem)) {
            return Ok(Weights::new(default, &cliques, &values));
        }
        let field = if sum > u128::from(MAX_TOTAL_WEIGHT / 2) { "weights" } else { "default_weight" };
        Err(Error::input(format!(
            "{field}: the sum of all weights would overflow; it may be at most {MAX_TOTAL_WEIGHT}"
        )))
    }
}

/// At least the number of t-cliques, unless that is above [`MAX_CLIQUE_COUNT`].
fn clique_count_bound(problem: &Problem) -> u64 {
    let graph = &problem.graph;
    if problem.t == 1 {
        return graph.vertex_count() as u64;
    }
    // Each t-clique is its first vertex with t - 1 of that vertex's later neighbours.
    let later =
        |v: Vertex| graph.neighbours(v).iter().filter(|&&u| (graph.degree(u), u) > (graph.degree(v), v)).count();
    graph.vertices().map(|v| binomial(later(v) as u64, problem.t as u64 - 1)).sum::<u64>().min(MAX_CLIQUE_COUNT)
}

/// n choose k, or [`MAX_CLIQUE_COUNT`] if that is less.
fn binomial(n: u64, k: u64) -> u64 {
    let Some(rest) = n.checked_sub(k) else { return 0 };
    let step = |count: u64, i: u64| Some(count * (n - i) / (i + 1)).filter(|&count| count < MAX_CLIQUE_COUNT);
    (0..k.min(rest)).try_fold(1, step).unwrap_or(MAX_CLIQUE_COUNT)
}
