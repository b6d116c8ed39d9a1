//! The lines of a summary that say how the file was read.

use std::io::{self, Write};

use super::printable;
use crate::formats::InputReport;
use crate::graph::Label;
use crate::report::Report;

pub fn write(report: &Report, out: &mut impl Write) -> io::Result<()> {
    for (index, line) in report.input.iter().flat_map(InputReport::lines).enumerate() {
        writeln!(out, "{:9}{}", if index == 0 { "Read:" } else { "" }, printable(&Label::Text(line)))?;
    }
    Ok(())
}
