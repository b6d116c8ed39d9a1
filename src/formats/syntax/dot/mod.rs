//! Graphviz's DOT: chains of edges between vertices and subgraphs, with attributes and their defaults.

mod tokens;

use std::borrow::Cow;

use tokens::{Token, Tokens};

use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::limits::{MAX_DEPTH, too_deep};
use crate::formats::words::{prefix, quoted};
use crate::graph::{Spelling, Vertex};

/// Passes `[strict] graph [NAME] {`, if that is up next.
fn take_opening(tokens: &mut Tokens<'_>) -> bool {
    if tokens.current.is_keyword("strict") {
        tokens.advance();
    }
    let keyword = tokens.advance();
    if matches!(tokens.current, Token::Bare(_) | Token::Quoted(_)) {
        tokens.advance();
    }
    (keyword.is_keyword("graph") || keyword.is_keyword("digraph")) && tokens.take(b'{')
}

pub fn recognises(start: &str) -> bool {
    take_opening(&mut Tokens::new(start))
}

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
    let is_igraph = prefix(builder.text, 100).contains("Created by igraph");
    let mut parser =
        Parser { tokens: Tokens::new(builder.text), builder, is_igraph, mentioned: Vec::new(), weights: Vec::new() };
    if !take_opening(&mut parser.tokens) {
        return Err(parser.builder.fault(parser.tokens.start, "a DOT file starts with `graph {` or `digraph {`"));
    }
    parser.statements(Defaults::default(), 1)?;
    parser.tokens.take(b';');
    if parser.tokens.current != Token::End {
        return Err(parser
            .builder
            .fault(parser.tokens.start, "text follows the graph's end; give one graph at a time"));
    }
    for (weight, v) in parser.weights.into_iter().zip(0..) {
        weight.inspect(|&(weight, at)| builder.weigh_exactly(v, v, weight, at));
    }
    Ok(())
}

/// A weight, and where it stands.
type Weight = Option<(u64, usize)>;

/// The weights that `node [...]` and `edge [...]` have set.
#[derive(Clone, Copy, Default)]
struct Defaults {
    vertex: Weight,
    edge: Weight,
}

struct Parser<'a, 't> {
    tokens: Tokens<'t>,
    builder: &'a mut Builder<'t>,
    /// igraph numbers its vertices, and keeps their names in an attribute.
    is_igraph: bool,
    /// The vertices named so far in the current outermost statement. Each subgraph is a range of it.
    mentioned: Vec<Vertex>,
    /// Each vertex's latest weight.
    weights: Vec<Weight>,
}

impl<'t> Parser<'_, 't> {
    /// Reads up to and including the closing brace.
    fn statements(&mut self, mut defaults: Defaults, depth: usize) -> Result<(), Error> {
        if depth > MAX_DEPTH {
            return Err(too_deep(self.builder.place(self.tokens.start)));
        }
        while !self.tokens.take(b'}') {
            let keyword = ["node", "edge", "graph"].into_iter().find(|keyword| self.tokens.current.is_keyword(keyword));
            if let Some(keyword) = keyword {
                self.tokens.advance();
                if self.tokens.current != Token::Sign(b'[') {
                    return Err(self.unexpected(&format!("`[` after the keyword {keyword}")));
                }
                match keyword {
                    "node" => defaults.vertex = self.attributes(Some(Holder::Vertex), None)?.or(defaults.vertex),
                    "edge" => defaults.edge = self.attributes(Some(Holder::Edge), None)?.or(defaults.edge),
                    _ => _ = self.attributes(None, None)?,
                }
            } else if !self.tokens.take(b';') {
                self.chain(defaults, depth)?;
            }
            if depth == 1 {
                self.mentioned.clear();
            }
        }
        Ok(())
    }

    /// Reads a vertex, a subgraph, a chain of edges between such, or `key = value`.
    fn chain(&mut self, defaults: Defaults, depth: usize) -> Result<(), Error> {
        let from = self.mentioned.len();
        let is_subgraph = self.is_at_subgraph();
        if is_subgraph {
            self.subgraph(defaults, depth)?;
        } else {
            let first = self.id("a vertex")?;
            if self.tokens.take(b'=') {
                return self.id("a value").map(drop);
            }
            self.vertices(first, defaults)?;
        }
        if !matches!(self.tokens.current, Token::Edge { .. }) {
            let vertex = self.mentioned.get(from).copied().filter(|_| !is_subgraph);
            if let Some(weight) = self.attributes(vertex.and(Some(Holder::Vertex)), vertex)? {
                self.mentioned[from..].iter().for_each(|&v| self.weights[v as usize] = Some(weight));
            }
            return Ok(());
        }
        // The attributes come last, so the chain's edges wait for them.
        let (mut bounds, mut directions) = (vec![from, self.mentioned.len()], Vec::new());
        while let Token::Edge { directed } = self.tokens.current {
            self.tokens.advance();

            if self.is_at_subgraph() {
                self.subgraph(defaults, depth)?;
            } else {
                let first = self.id("a vertex")?;
                self.vertices(first, defaults)?;
            }
            bounds.push(self.mentioned.len());
            directions.push(directed);
        }
        let (weight, at) = self.attributes(Some(Holder::Edge), None)?.or(defaults.edge).unzip();
        for (bounds, directed) in bounds.windows(3).zip(directions) {
            let (sources, targets) = (bounds[0]..bounds[1], bounds[1]..bounds[2]);
            if sources.len().saturating_mul(targets.len()) > self.builder.limits.edges {
                return Err(self.builder.limits.too_many_edges());
            }
            for &u in &self.mentioned[sources] {
                for &v in &self.mentioned[targets.clone()] {
                    self.builder.directed += usize::from(directed);
                    self.builder.exact_edge(u, v, weight, at.unwrap_or_default())?;
                }
            }
        }
        Ok(())
    }

    fn is_at_subgraph(&self) -> bool {
        self.tokens.current == Token::Sign(b'{') || self.tokens.current.is_keyword("subgraph")
    }

    /// Reads a subgraph, and leaves each of its vertices once at the end of `mentioned`.
    fn subgraph(&mut self, defaults: Defaults, depth: usize) -> Result<(), Error> {
        if self.tokens.advance() != Token::Sign(b'{') && !self.tokens.take(b'{') {
            self.id("the subgraph's name")?;
            if !self.tokens.take(b'{') {
                return Err(self.unexpected("`{`"));
            }
        }
        let from = self.mentioned.len();
        self.statements(defaults, depth + 1)?;
        let mut members = self.mentioned.split_off(from);
        members.sort();
        members.dedup();
        self.mentioned.append(&mut members);
        Ok(())
    }

    /// Reads the rest of `a:port, b, c`.
    fn vertices(&mut self, mut id: Cow<'t, str>, defaults: Defaults) -> Result<(), Error> {
        loop {
            let v = self.builder.vertex(Spelling::of(&id))?;
            if matches!(self.builder.wanted(), Some((_, Holder::Vertex))) {
                self.weights.resize(self.builder.labels().len(), defaults.vertex);
            }
            self.mentioned.push(v);
            while self.tokens.take(b':') {
                self.id("a port")?;
            }
            if !self.tokens.take(b',') {
                return Ok(());
            }
            id = self.id("a vertex")?;
        }
    }

    /// Reads any lists of attributes, and returns the weight among them.
    fn attributes(&mut self, holder: Option<Holder>, vertex: Option<Vertex>) -> Result<Weight, Error> {
        let mut weight = None;
        while self.tokens.take(b'[') {
            while !self.tokens.take(b']') {
                let (at, key) = (self.tokens.start, self.id("an attribute or `]`")?);
                let value = if self.tokens.take(b'=') { self.id("the attribute's value")? } else { "true".into() };
                if holder.is_some_and(|holder| self.builder.is_weight(holder, &key)) {
                    weight = Some((self.builder.parse_weight(&value, at)?, at));
                } else if let Some(v) = vertex.filter(|_| self.is_igraph && key == "name") {
                    self.builder.name(v, &value);
                }
                _ = self.tokens.take(b',') || self.tokens.take(b';');
            }
        }
        Ok(weight)
    }

    /// Reads a name, a number, or strings joined by `+`.
    fn id(&mut self, what: &str) -> Result<Cow<'t, str>, Error> {
        let mut id = match &mut self.tokens.current {
            Token::Bare(word) => Cow::Borrowed(*word),
            Token::Quoted(text) => std::mem::take(text),
            _ => return Err(self.unexpected(what)),
        };
        self.tokens.advance();
        while self.tokens.take(b'+') {
            let Token::Quoted(more) = &self.tokens.current else { return Err(self.unexpected("a string after `+`")) };
            id.to_mut().push_str(more);
            self.tokens.advance();
        }
        Ok(id)
    }

    fn unexpected(&self, what: &str) -> Error {
        let Tokens { current, start, end, .. } = &self.tokens;
        let found = quoted(&self.builder.text[*start..*end]);
        match current {
            Token::End => self.builder.fault_at_end(format!("the DOT file is cut short: expected {what}")),
            Token::Broken(why) => self.builder.fault(*start, format!("{why}: {found}")),
            _ => self.builder.fault(*start, format!("expected {what}, found {found}")),
        }
    }
}
