//! CSV, with one row for each clique and member.

use std::io::{self, Write};

use crate::formats::spreadsheet::Breaks;
use crate::graph::{Label, Spelling};
use crate::report::Report;

pub fn write_cover(report: &Report, out: &mut impl Write) -> io::Result<()> {
    write("multiplicity", report.cover.cliques.iter().map(|clique| (&clique.vertices, Some(clique.multiplicity))), out)
}

/// Without `weights`, their cells are empty.
pub fn write_packing(report: &Report, weights: Option<&[u64]>, out: &mut impl Write) -> io::Result<()> {
    let cliques = report.packing.cliques.iter().enumerate();
    write("weight", cliques.map(|(index, clique)| (clique, weights.map(|weights| weights[index]))), out)
}

fn write<'a>(
    last_column: &str,
    cliques: impl Iterator<Item = (&'a Vec<Label>, Option<u64>)>,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    table.write_record(["clique", "vertex", last_column])?;
    for ((labels, value), number) in cliques.zip(1usize..) {
        let (number, value) = (number.to_string(), value.map(|value| value.to_string()).unwrap_or_default());
        for label in labels {
            table.write_record([&number, &cell(label), &value])?;
        }
    }
    table.flush()
}

/// A label, of which a spreadsheet takes no part for a formula.
pub fn cell(label: &Label) -> String {
    match label.spelling() {
        Spelling::Text(text) => Breaks::IN_CSV.guarded(text),
        Spelling::Integer(number) => number.to_string(),
    }
}
