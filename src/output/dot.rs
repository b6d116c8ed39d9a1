//! The covered graph for Graphviz. Each clique is a subgraph and has a colour, which its vertices and edges wear.

use std::io::{self, Write};

use crate::graph::{Holders, Label, Lists};
use crate::instance::Instance;
use crate::report::Report;

/// The most colours on one vertex or edge.
pub const MAX_COLOURS: usize = 8;

/// A longer string goes on in the next line, since Graphviz reads no more than 16,384 bytes of one at a time.
const LINE_CHARACTERS: usize = 4000;

/// The attributes that make Graphviz lay out a network and not a hierarchy.
pub const LAYOUT: &str = "  layout=neato\n  overlap=false\n  outputorder=edgesfirst";

/// The first line for a graph that is known only from its result.
pub const PARTIAL: &str =
    "// The job's file is no longer read as it was. These are only the vertices and edges that its result shows.";

pub fn write(instance: &Instance, report: &Report, cover: &Lists, out: &mut impl Write) -> io::Result<()> {
    let graph = &instance.problem.graph;
    let ids: Vec<String> = graph.vertices().map(|v| id(instance.labels.get(v))).collect();
    let mut holders = Holders::new(cover, graph.vertex_count());
    writeln!(out, "graph cover {{\n{LAYOUT}\n  edge [penwidth=2]")?;
    for ((id, label), v) in ids.iter().zip(instance.labels.all()).zip(0..) {
        let cliques = holders.of_vertex(v);
        let style = if cliques.len() > 1 { "wedged" } else { "filled" };
        let fill = colours(cliques.iter(), 0.35, 1.0);
        writeln!(out, "  {id} [style={style}, fillcolor=\"{fill}\"{}]", drawn_as(label))?;
    }
    for ((vertices, clique), number) in cover.iter().zip(&report.cover.cliques).zip(1..) {
        let members: Vec<&str> = vertices.iter().map(|&v| ids[v as usize].as_str()).collect();
        writeln!(out, "  subgraph clique_{number} {{ multiplicity={}; {} }}", clique.multiplicity, members.join("; "))?;
    }
    for (id, u) in ids.iter().zip(0..) {
        let neighbours = graph.neighbours(u);
        let greater = &neighbours[neighbours.partition_point(|&v| v < u)..];
        for (&v, cliques) in greater.iter().zip(holders.of_pairs(u, greater).iter()) {
            writeln!(out, "  {id} -- {} [color=\"{}\"]", ids[v as usize], colours(cliques.iter(), 0.8, 0.8))?;
        }
    }
    writeln!(out, "}}")
}

/// A vertex's name in the file.
pub fn id(label: &Label) -> String {
    string(&label.to_string())
}

/// A further attribute for a vertex whose name Graphviz would not draw as it is. It takes a name that starts with `%`
/// for one of its own, and reads HTML's entities in whatever it draws.
pub fn drawn_as(label: &Label) -> String {
    match label {
        Label::Text(text) if text.starts_with('%') || text.contains('&') => {
            format!(", label={}", string(&text.replace('&', "&amp;")))
        }
        _ => String::new(),
    }
}

/// A text in quotes. Backslashes are doubled, so that none ends the string or stands for something in a drawing.
fn string(text: &str) -> String {
    let mut string = String::from('"');
    for (index, character) in text.chars().enumerate() {
        if index > 0 && index % LINE_CHARACTERS == 0 {
            string.push_str("\\\n");
        }
        if matches!(character, '\\' | '"') {
            string.push('\\');
        }
        string.push(character);
    }
    string + "\""
}

/// The hue of a numbered colour, from 0 to 1. Steps of the golden ratio keep the hues apart.
pub fn hue(colour: u32) -> f64 {
    (f64::from(colour) * 0.618_033_988_75).fract()
}

/// The cliques' colours as hue, saturation and value; grey for none.
fn colours<'a>(cliques: impl Iterator<Item = &'a u32>, saturation: f64, value: f64) -> String {
    let colour = |&clique: &u32| format!("{:.3} {saturation} {value}", hue(clique));
    let colours: Vec<String> = cliques.take(MAX_COLOURS).map(colour).collect();
    if colours.is_empty() { "gray85".into() } else { colours.join(":") }
}
