//! The user's graph for Graphviz, with its vertices filled in their colours and the bounding clique in heavy lines.

use std::io::{self, Write};

use crate::formats::words::counted;
use crate::graph::Vertex;
use crate::instance::Instance;
use crate::output::dot::{LAYOUT, MAX_COLOURS, drawn_as, hue, id};
use crate::output::groups::Groups;

/// Saturations and values that the colours take in turn, since hues alone are alike past the first few. All bear black text.
const SHADES: [(f64, f64); 3] = [(0.65, 1.0), (0.28, 1.0), (0.6, 0.78)];
/// This many colours in a row have one shade. Their hues are at least 0.14 of the circle apart.
const HUES_PER_SHADE: u32 = 5;

/// `clique` is in increasing order.
pub fn write(instance: &Instance, colours: &Groups, clique: &[Vertex], out: &mut impl Write) -> io::Result<()> {
    let graph = instance.input_graph();
    let ids: Vec<String> = graph.vertices().map(|v| id(instance.labels.get(v))).collect();
    let listed = |vertices: &[Vertex]| vertices.iter().map(|&v| &*ids[v as usize]).collect::<Vec<_>>().join("; ");
    let in_clique = |v: Vertex| clique.binary_search(&v).is_ok();
    let (count, size) = (counted(colours.count(), "colour"), counted(clique.len(), "vertex"));
    writeln!(out, "graph colouring {{\n{LAYOUT}\n  label=\"{count}. In heavy lines: a clique of {size}.\"")?;
    writeln!(out, "  edge [color=gray60]")?;
    for (own, v) in colours.members.transposed(graph.vertex_count()).iter().zip(0..) {
        let style = if own.len() > 1 { "wedged" } else { "filled" };
        let fills: Vec<String> = own.iter().take(MAX_COLOURS).map(|&colour| fill(colour)).collect();
        let numbers: Vec<String> = own.iter().map(|colour| (colour + 1).to_string()).collect();
        let (fill, tooltip) = match own {
            [] => ("white".into(), "no colour".into()),
            _ => (fills.join(":"), format!("colour {}", numbers.join(", "))),
        };
        let (id, heavy) = (&ids[v as usize], if in_clique(v) { ", penwidth=3" } else { "" });
        let label = drawn_as(instance.labels.get(v));
        writeln!(out, "  {id} [style={style}, fillcolor=\"{fill}\", tooltip=\"{tooltip}\"{heavy}{label}]")?;
    }
    for ((members, times), number) in colours.members.iter().zip(&colours.multiplicities).zip(1..) {
        writeln!(out, "  subgraph colour_{number} {{ multiplicity={times}; {} }}", listed(members))?;
    }
    writeln!(out, "  subgraph clique {{ {} }}", listed(clique))?;
    for (u, v) in graph.edges() {
        let heavy = if in_clique(u) && in_clique(v) { " [color=black, penwidth=2.5]" } else { "" };
        writeln!(out, "  {} -- {}{heavy}", ids[u as usize], ids[v as usize])?;
    }
    writeln!(out, "}}")
}

fn fill(colour: u32) -> String {
    let (saturation, value) = SHADES[(colour / HUES_PER_SHADE) as usize % SHADES.len()];
    format!("{:.3} {saturation} {value}", hue(colour))
}
