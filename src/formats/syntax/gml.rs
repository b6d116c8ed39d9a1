//! GML: keys with values, where a value is a number, a string or a list in brackets.

use super::{may_hold_graph, unescaped};
use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::limits::{MAX_DEPTH, too_deep};
use crate::formats::words::quoted;
use crate::graph::Spelling;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Token<'t> {
    Open,
    Close,
    /// A key, a number, or a string without its quotes.
    Word(&'t str),
    End,
    UnclosedString,
}

struct Tokens<'t> {
    text: &'t str,
    at: usize,
    /// Where the last token started.
    start: usize,
}

impl<'t> Tokens<'t> {
    fn next(&mut self) -> Token<'t> {
        let bytes = self.text.as_bytes();
        loop {
            self.start = self.at;
            let Some(&byte) = bytes.get(self.at) else { return Token::End };
            self.at += 1;
            match byte {
                b'[' => return Token::Open,
                b']' => return Token::Close,
                b'#' => self.at += memchr::memchr(b'\n', &bytes[self.at..]).unwrap_or(bytes.len() - self.at),
                b'"' => {
                    let Some(length) = memchr::memchr(b'"', &bytes[self.at..]) else { return Token::UnclosedString };
                    self.at += length + 1;
                    return Token::Word(&self.text[self.start + 1..self.at - 1]);
                }
                _ if byte.is_ascii_whitespace() => {}
                _ => {
                    self.at += bytes[self.at..]
                        .iter()
                        .take_while(|&&b| !b.is_ascii_whitespace() && !matches!(b, b'[' | b']' | b'"'))
                        .count();
                    return Token::Word(&self.text[self.start..self.at]);
                }
            }
        }
    }

    /// The next key with its value, or with none if a list follows. Nothing at the list's `end`.
    fn pair(&mut self, builder: &Builder<'_>, end: Token<'_>) -> Result<Option<(&'t str, Option<&'t str>)>, Error> {
        let token = match self.next() {
            token if token == end => return Ok(None),
            Token::Word(key) if key.starts_with(|first: char| first.is_alphabetic() || first == '_') => {
                match self.next() {
                    Token::Word(value) => return Ok(Some((key, Some(value)))),
                    Token::Open => return Ok(Some((key, None))),
                    Token::Close => {
                        return Err(builder.fault(self.start, format!("the GML key {} has no value", quoted(key))));
                    }
                    token => token,
                }
            }
            token => token,
        };
        Err(match token {
            Token::End => builder.fault_at_end("the GML file is cut short: a list is never closed"),
            Token::UnclosedString => builder.fault(self.start, "a quote is opened and never closed"),
            _ => builder.expected("a GML key", &self.text[self.start..self.at]),
        })
    }

    /// Passes a list that is not expected here, unless it may hold a part of the graph.
    fn skip_unknown(&mut self, builder: &Builder<'_>, key: &str, depth: usize) -> Result<(), Error> {
        if may_hold_graph(key) {
            return Err(builder.fault_in(key, format!("GML has no list {} in this place", quoted(key))));
        }
        self.skip_list(builder, depth)
    }

    /// Passes the rest of a list that is open at `depth`.
    fn skip_list(&mut self, builder: &Builder<'_>, depth: usize) -> Result<(), Error> {
        if depth > MAX_DEPTH {
            return Err(too_deep(builder.place(self.start)));
        }
        while let Some((_, value)) = self.pair(builder, Token::Close)? {
            if value.is_none() {
                self.skip_list(builder, depth + 1)?;
            }
        }
        Ok(())
    }
}

/// Whether a text starts with a few keys and values, and then `graph [`.
pub fn recognises(start: &str) -> bool {
    let mut tokens = Tokens { text: start, at: 0, start: 0 };
    let mut pairs = std::iter::repeat_with(|| (tokens.next(), tokens.next())).take(8);
    matches!(pairs.find(|pair| !matches!(pair, (Token::Word(_), Token::Word(_)))), Some((Token::Word(key), Token::Open)) if is(key, "graph"))
}

fn is(key: &str, name: &str) -> bool {
    key.eq_ignore_ascii_case(name)
}

pub fn read(builder: &mut Builder<'_>) -> Result<(), Error> {
    let mut tokens = Tokens { text: builder.text, at: 0, start: 0 };
    let (mut has_graph, mut is_igraph) = (false, false);
    while let Some((key, value)) = tokens.pair(builder, Token::End)? {
        match value {
            Some(value) => is_igraph |= is(key, "creator") && value.starts_with("igraph"),
            None if !is(key, "graph") => tokens.skip_unknown(builder, key, 1)?,
            None if has_graph => return Err(builder.fault_in(key, "a second graph; give one graph at a time")),
            None => {
                has_graph = true;
                graph(builder, &mut tokens, is_igraph)?;
            }
        }
    }
    if has_graph { Ok(()) } else { Err(builder.fault(0, "the GML file has no `graph [ … ]`")) }
}

fn graph(builder: &mut Builder<'_>, tokens: &mut Tokens<'_>, is_igraph: bool) -> Result<(), Error> {
    let mut is_directed = false;
    while let Some((key, value)) = tokens.pair(builder, Token::Close)? {
        match value {
            Some(value) => is_directed |= is(key, "directed") && value == "1",
            None if is(key, "node") => {
                let ([id, label, name], weight) = fields(builder, tokens, Holder::Vertex, ["id", "label", "name"])?;
                let id = id.or(label).ok_or_else(|| builder.fault_in(key, "the node has no id"))?;
                let v = builder.declare(Spelling::of(&unescaped(id)), builder.at(key))?;
                // igraph keeps a vertex's identity in `name`, and other programs in `label`.
                let name = if is_igraph { name.or(label) } else { label.or(name) };
                builder.name(v, &unescaped(name.unwrap_or_default()));
                weight.map_or(Ok(()), |weight| builder.weigh(v, v, weight, builder.at(weight)))?;
            }
            None if is(key, "edge") => {
                let ([Some(u), Some(v), _], weight) =
                    fields(builder, tokens, Holder::Edge, ["source", "target", "id"])?
                else {
                    return Err(builder.fault_in(key, "the edge lacks its source or its target"));
                };
                let u = builder.end(Spelling::of(&unescaped(u)), builder.at(u))?;
                let v = builder.end(Spelling::of(&unescaped(v)), builder.at(v))?;
                builder.weighted_edge(u, v, weight, builder.at(weight.unwrap_or(key)))?;
            }
            None => tokens.skip_unknown(builder, key, 2)?,
        }
    }
    builder.directed = if is_directed { builder.edges().len() } else { 0 };
    Ok(())
}

type Fields<'t> = ([Option<&'t str>; 3], Option<&'t str>);

/// The values of three keys in a node's or an edge's list, and its weight.
fn fields<'t>(
    builder: &mut Builder<'_>,
    tokens: &mut Tokens<'t>,
    holder: Holder,
    keys: [&str; 3],
) -> Result<Fields<'t>, Error> {
    let (mut values, mut weight) = ([None; 3], None);
    while let Some((key, value)) = tokens.pair(builder, Token::Close)? {
        match keys.iter().position(|name| is(key, name)) {
            _ if value.is_none() && (is(key, "node") || is(key, "edge")) => {
                return Err(builder.fault_in(key, format!("the list before this {key} is never closed")));
            }
            _ if value.is_none() => tokens.skip_list(builder, 3)?,
            Some(index) if values[index].is_none() => values[index] = value,
            Some(_) if keys.contains(&key) => return Err(builder.fault_in(key, format!("{key} is given twice"))),
            _ if builder.is_weight(holder, key) => weight = value,
            _ => {}
        }
    }
    Ok((values, weight))
}
