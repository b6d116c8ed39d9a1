//! One vertex or one edge, in each way that is printed.

use std::borrow::Cow;

use super::EDGE_HEADS;
use super::term::{Group, items, outer, split, unwrapped};
use super::tokens::{Kind, unquoted};
use crate::error::Error;
use crate::formats::builder::{Builder, Holder};
use crate::formats::number::real;
use crate::formats::syntax::python::attribute;
use crate::formats::words::quoted;
use crate::graph::{Spelling, Vertex};

/// A string's content, or bare words as they stand.
pub fn atom(term: &str) -> Option<Cow<'_, str>> {
    let term = unwrapped(term);
    let mut tokens = outer(term);
    match tokens.next()?.kind {
        Kind::Quoted => tokens.next().is_none().then(|| unquoted(term)),
        Kind::Word => tokens.all(|token| token.kind == Kind::Word).then(|| term.into()),
        _ => None,
    }
}

/// A vertex's label: an atom, or a tuple of them, as the vertices of a grid are.
pub fn label<'t>(builder: &Builder<'_>, term: &'t str) -> Result<Cow<'t, str>, Error> {
    let tuple = || {
        let group = Group::of(term).filter(|group| items(group.inside).all(|item| atom(item).is_some()))?;
        let parts: Vec<&str> = items(group.inside).map(unwrapped).collect();
        Some(format!("{}{}{}{}", group.head, group.bracket, parts.join(", "), &term[term.len() - 1..]).into())
    };
    atom(term).or_else(tuple).filter(|label| !label.is_empty()).ok_or_else(|| builder.expected("a vertex", term))
}

pub fn end(builder: &mut Builder<'_>, term: &str) -> Result<Vertex, Error> {
    builder.end(Spelling::of(&label(builder, term)?), builder.at(term))
}

/// The weight in what is said of an edge, if it is asked for: a number, a dictionary of attributes, or `None`.
pub fn weight<'t>(builder: &mut Builder<'_>, data: &'t str) -> Result<Option<&'t str>, Error> {
    match unwrapped(data) {
        "None" => Ok(None),
        data if data.starts_with('{') => attribute(builder, data),
        data if real(data).is_some() => Ok(builder.is_unnamed_weight(Holder::Edge).then_some(data)),
        _ => Err(builder.expected("a weight or attributes after an edge's two ends", data)),
    }
}

/// An edge as it is written.
pub struct Edge<'t> {
    pub ends: [&'t str; 2],
    pub data: Option<&'t str>,
    /// It has an arrow or Wolfram's name for an edge, and whether that has a direction.
    pub arrow: Option<bool>,
}

impl<'t> Edge<'t> {
    /// `has_keys` says that a number after the ends tells parallel edges apart, as in networkx's multigraphs.
    pub fn of(builder: &Builder<'_>, whole: &'t str, has_keys: bool) -> Result<Self, Error> {
        let (term, fault) = (unwrapped(whole), || builder.expected("an edge, such as (1, 2) or 1 <-> 2", whole));
        let is_atom = |term: &str| atom(term).is_some();
        let Some(group) = Group::of(term) else {
            let Some((u, Kind::Arrow { directed }, v)) = split(term, |kind| matches!(kind, Kind::Arrow { .. })) else {
                return Err(fault());
            };
            if v.starts_with('{') && is_atom(u) {
                let doubt =
                    format!("in {}, the list could be one vertex or several; write each edge by itself", quoted(term));
                return Err(builder.fault_in(term, doubt));
            }
            return Ok(Self { ends: [u, v], data: None, arrow: Some(directed) });
        };
        let arrow = EDGE_HEADS.iter().find(|(name, _)| *name == group.head).map(|&(_, directed)| directed);
        let mut parts = items(group.inside);
        let (Some(u), Some(v)) = (parts.next(), parts.next()) else { return Err(fault()) };
        if group.bracket == "{" && member(u).is_some() {
            return Self::of_record(group.inside).ok_or_else(fault);
        }
        // Two tuples in a list are rather two edges, of one graph among several.
        let may_be_ends =
            arrow.is_some() || (group.head.is_empty() && (group.bracket == "(" || (is_atom(u) && is_atom(v))));
        let data = match (parts.next(), parts.next(), parts.next()) {
            // Wolfram's third argument is a tag.
            (_, None, _) if arrow.is_some() || has_keys => None,
            (data, None, _) => data,
            (_, Some(data), None) if data.starts_with('{') => Some(data),
            _ => return Err(fault()),
        };
        may_be_ends.then_some(Self { ends: [u, v], data, arrow }).ok_or_else(fault)
    }

    /// Reads the inside of `{'source': 1, 'target': 2, 'weight': 3}`.
    fn of_record(members: &'t str) -> Option<Self> {
        let value = |names: &[&str]| {
            let is_named =
                |key: &str| atom(key).is_some_and(|key| names.iter().any(|name| name.eq_ignore_ascii_case(&key)));
            items(members).filter_map(member).find(|(key, _)| is_named(key)).map(|(_, value)| value)
        };
        Some(Self {
            ends: [value(&["source", "from"])?, value(&["target", "to"])?],
            data: value(&["weight"]),
            arrow: None,
        })
    }

    pub fn add(&self, builder: &mut Builder<'_>) -> Result<(), Error> {
        let (u, v) = (end(builder, self.ends[0])?, end(builder, self.ends[1])?);
        let weight = self.data.map(|data| weight(builder, data)).transpose()?.flatten();
        if self.arrow.is_some() {
            builder.input.format.get_or_insert_with(|| "wolfram".into());
        }
        builder.directed += usize::from(self.arrow == Some(true));
        builder.weighted_edge(u, v, weight, builder.at(self.ends[0]))
    }
}

/// The key and the value of `key: value`.
pub fn member(term: &str) -> Option<(&str, &str)> {
    split(term, |kind| kind == Kind::Colon).map(|(key, _, value)| (key, value))
}
