//! A screenful about a colouring: its colours, the clique that bounds them, and what is proved.

use std::io::{self, Write};

use crate::formats::words::counted;
use crate::instance::Instance;
use crate::output::groups::{self, Groups};
use crate::output::reading;
use crate::output::summary::{self, SHOWN_CLIQUES, Terms};
use crate::problem::Goal;
use crate::report::Report;

const TERMS: Terms = Terms { cover: "colouring", clique: "colour", packing: "clique", fractional: "fractional clique" };

pub fn write(instance: &Instance, report: &Report, colours: &Groups, out: &mut impl Write) -> io::Result<()> {
    // A cover may hold a clique that no vertex needs, and that is no colour.
    let value = if report.problem == Goal::Cover { colours.count() } else { report.value };
    let standing = summary::standing(report, value);
    let (count, size) = (counted(colours.count(), "colour"), counted(report.packing.cliques.len(), "vertex"));
    let (colouring, clique) = if summary::is_weighted(instance) {
        let weight = report.packing.value;
        (
            format!("{count}, giving each vertex at least as many as its weight"),
            format!("{size} of total weight {weight}"),
        )
    } else {
        (format!("{count}, with no edge inside a colour"), size)
    };
    let clique = format!("{clique}, every two joined by an edge");
    match report.problem {
        Goal::Cover => writeln!(out, "Colours: {colouring} ({standing})\nClique:  {clique}")?,
        Goal::Packing => writeln!(out, "Clique:  {clique} ({standing})\nColours: {colouring}")?,
    }
    let vertices = counted(report.graph.vertices, "vertex");
    writeln!(out, "Graph:   {vertices}, {}", counted(report.graph.complement().edges, "edge"))?;
    reading::write(report, out)?;
    writeln!(out, "Solved:  {}\n\n{}", summary::effort(report), summary::what_is_proved(report, value, &TERMS))?;
    if !report.packing.cliques.is_empty() {
        writeln!(out, "\nThe clique:\n  {}", summary::line(&report.packing.cliques.concat(), 1))?;
    }
    if report.problem == Goal::Cover { list(instance, colours, out) } else { Ok(()) }
}

fn list(instance: &Instance, colours: &Groups, out: &mut impl Write) -> io::Result<()> {
    let whole = if groups::check(instance).is_ok() { "groups" } else { "csv" };
    match colours.members.len() {
        0 => {}
        1..=SHOWN_CLIQUES => writeln!(out, "\nThe colours (the output {whole} has every vertex):")?,
        _ => writeln!(out, "\nThe first {SHOWN_CLIQUES} colours (the output {whole} has all):")?,
    }
    for ((members, &times), number) in colours.members.iter().zip(&colours.multiplicities).zip(1..=SHOWN_CLIQUES) {
        writeln!(out, "  {number:>2}: {}", summary::line(&instance.labels.of(members), times))?;
    }
    Ok(())
}
