//! The names that users give to vertices.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Vertex;

/// A vertex's name, as it was given.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Label {
    /// An integer.
    Integer(i64),
    /// Any text.
    Text(String),
}

impl std::fmt::Display for Label {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(out),
            Self::Text(text) => text.fmt(out),
        }
    }
}

/// The label of each vertex. Labels that are spelled alike, as `7` and `"7"`, name the same vertex.
#[derive(Debug, Default)]
pub struct Labels {
    labels: Vec<Label>,
    vertices: OnceLock<FxHashMap<String, Vertex>>,
}

impl Labels {
    /// Labels for the vertices `0..labels.len()`.
    pub fn new(labels: Vec<Label>) -> Self {
        Self { labels, vertices: OnceLock::new() }
    }

    /// The label of `v`.
    pub fn get(&self, v: Vertex) -> &Label {
        &self.labels[v as usize]
    }

    /// The labels of some vertices.
    pub fn of(&self, vertices: &[Vertex]) -> Vec<Label> {
        vertices.iter().map(|&v| self.get(v).clone()).collect()
    }

    /// The vertex that has this label.
    pub fn find(&self, label: &Label) -> Option<Vertex> {
        let vertices = self.vertices.get_or_init(|| self.labels.iter().map(Label::to_string).zip(0..).collect());
        vertices.get(&label.to_string()).copied()
    }
}
