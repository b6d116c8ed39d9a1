//! Reading graph files. Bytes become text, the text's format is detected, and that format's reader fills a [`Builder`].
//!
//! Nothing here knows the solver or its options, so the fuzzers can build this folder alone.

mod builder;
mod detect;
mod format;
pub mod grid;
mod input;
mod json_value;
pub mod layout;
mod limits;
pub mod number;
mod open;
pub mod spreadsheet;
pub mod stream;
pub mod syntax;
mod table;
pub mod unpack;
pub mod words;

#[cfg(test)]
pub(crate) mod tests;

use std::borrow::Cow;

pub use builder::parsed::{FileWeight, Loaded, Parsed};
pub use builder::{Builder, Holder, Places};
pub use format::Format;
use grid::workbook::Workbook;
use grid::{Grid, Separator};
pub use input::InputReport;
use layout::{Choices, Columns};
pub use limits::Limits;
pub use open::refuse_sheet;
pub use syntax::graph6;
use syntax::{dimacs, dl, dot, gdf, gml, json, leda, lists, matrix_market, metis, pajek, printed, tgf, xml};
pub use unpack::is_gzip;

use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;

/// What the user said about how to read a file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading<'a> {
    /// The column or attribute that holds weights, and whose they are.
    pub weight: Option<(&'a str, Holder)>,
    /// Whether a table's first row is a header.
    pub header: Option<bool>,
    /// The two columns of a table that hold the ends, as the `columns` option spells them.
    pub columns: Option<&'a str>,
    /// Whether the two ends of an edge are different kinds of thing.
    pub two_mode: Option<bool>,
}

impl Reading<'_> {
    fn refuse_columns(&self) -> Result<(), Error> {
        let fault = Diagnostic::from("only a table with an edge in each row has columns to choose");
        let fault = fault.at(Place::option("columns")).give("if this is one", "format", "table");
        self.columns.map_or(Ok(()), |_| Err(Error::input(fault)))
    }

    /// Tells the builder of the two sides, in a format that says which end of an edge comes first. A table names its own.
    fn apply_two_mode(&self, builder: &mut Builder<'_>, format: Format) -> Result<(), Error> {
        if self.two_mode != Some(true) {
            return Ok(());
        } else if !matches!(format, Format::Json | Format::Printed | Format::AdjacencyList | Format::Sif)
            && !format.is_table()
        {
            let cause = format!("in the format {}, a label names the same vertex at either end", format.name());
            return Err(Error::input(Diagnostic::from(cause).at(Place::option("two_mode"))));
        }
        builder.set_sides(["left", "right"]);
        Ok(())
    }
}

/// A file's bytes, expanded if they are compressed or in an archive.
pub fn unpacked(file: &[u8], limits: Limits) -> Result<Cow<'_, [u8]>, Error> {
    Ok(unpack::unpack(file, limits.expanded_bytes)?.bytes)
}

/// A file that is unpacked: a workbook, or a decoded text with no line that ends in a lone carriage return.
#[derive(Debug)]
pub struct Source<'a> {
    /// It is empty in a workbook.
    text: Cow<'a, str>,
    workbook: Option<Workbook>,
    /// The index of the sheet that is read.
    tab: Option<usize>,
    /// The format that the file's name suggests.
    hint: Option<Format>,
    pub limits: Limits,
    pub places: Places,
    /// What is known of how the file is read, before its format is.
    input: InputReport,
}

impl<'a> Source<'a> {
    /// The same file, under other limits on its graph.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The file as a table.
    pub fn grid(&self) -> Grid<'_> {
        self.sheet().map_or_else(|| Grid::of_table(&self.text), Grid::of_sheet)
    }

    /// The file as a table of this format, which may say what separates its cells.
    fn grid_as(&self, format: Format) -> Grid<'_> {
        let grid = self.grid();
        match (format, grid.text()) {
            (Format::Tsv, Some((text, _))) => Grid::of_text(text, Separator::TAB),
            (Format::Csv, Some((text, Separator::Blanks))) => Grid::of_text(text, Separator::Mark(",")),
            (Format::Sif, Some((text, _))) if text.contains('\t') => Grid::of_text(text, Separator::TAB),
            (Format::Sif, Some((text, _))) => Grid::of_text(text, Separator::Blanks),
            _ => grid,
        }
    }

    fn choices<'r>(&self, format: Format, reading: Reading<'r>) -> Result<Choices<'r>, Error> {
        Ok(Choices {
            format,
            is_named_sif: self.hint == Some(Format::Sif),
            dialect: self.workbook.as_ref().map(|workbook| workbook.dialect),
            header: reading.header,
            columns: reading.columns.map(Columns::parse).transpose()?,
            weight: reading.weight.map(|(name, _)| name),
            two_mode: reading.two_mode,
            konect: None,
        })
    }

    /// The first rows of the file, if it is a table, for a preview. Comments are left out, but for one that heads the table.
    pub fn first_rows(&self, format: Option<Format>, count: usize) -> Vec<Vec<String>> {
        let detected = || detect::detect(&self.text, self.hint).ok();
        let format = format.or(self.sheet().map(|_| Format::Table)).or_else(detected);
        match format.filter(|format| format.has_cells()) {
            Some(format) => layout::first_rows(self.grid_as(format), count),
            None => Vec::new(),
        }
    }

    /// The file's outermost JSON value, if it is JSON.
    pub fn json(&self, format: Option<Format>) -> Result<Option<json::Document<'_>>, Error> {
        let is_json = format.map_or_else(|| detect::is_json(&self.text, self.hint), |format| format == Format::Json);
        (is_json && self.workbook.is_none()).then(|| json::Document::parse(&self.text)).transpose()
    }

    /// Reads the graph of this file's JSON document. `format` is that of a file that it holds as a string.
    pub fn read_json(
        &self,
        document: &json::Document<'_>,
        format: Option<Format>,
        reading: Reading<'_>,
    ) -> Result<Parsed, Error> {
        if let Some(file) = document.embedded_file()? {
            let read = Source::open(file.as_bytes(), None, None)
                .and_then(|source| source.with_limits(self.limits).read_embedded(format, reading));
            return read.map_err(|error| error.within("graph"));
        }
        if !document.has_rows() {
            reading.refuse_columns()?;
        }
        let mut builder = self.builder(Places::Json, reading);
        reading.apply_two_mode(&mut builder, Format::Json)?;
        document.read(&mut builder, reading.columns.map(Columns::parse).transpose()?)?;
        builder.finish_file(Format::Json, false)
    }

    /// Reads a file that a request holds as a string. If that is a request too, nothing would heed its options.
    fn read_embedded(&self, format: Option<Format>, reading: Reading<'_>) -> Result<Parsed, Error> {
        let Some(document) = self.json(format)? else { return self.read(format, reading) };
        match document.others.first().filter(|_| document.is_request) {
            Some((name, value)) => Err(value.fault(format!(
                "a request within a request cannot have {}; put it beside the outer \"graph\"",
                words::quoted(name)
            ))),
            None => self.read_json(&document, None, reading),
        }
    }

    /// Reads the graph, in the given format or the detected one.
    pub fn read(&self, format: Option<Format>, reading: Reading<'_>) -> Result<Parsed, Error> {
        let mut builder = self.builder(self.places, reading);
        let chosen = match format {
            Some(format) if self.workbook.is_some() => open::of_workbook(format)?,
            Some(format) => format,
            None if self.places == Places::Rows => Format::Table,
            None if reading.columns.is_some() => detect::detect_with_columns(&self.text)?,
            None => detect::detect(&self.text, self.hint)?,
        };
        if !matches!(chosen, Format::Table | Format::EdgeList | Format::Csv | Format::Tsv | Format::Json) {
            reading.refuse_columns()?;
        }
        reading.apply_two_mode(&mut builder, chosen)?;
        match chosen {
            Format::Json => return self.read_json(&json::Document::parse(&self.text)?, None, reading),
            Format::Table
            | Format::EdgeList
            | Format::Csv
            | Format::Tsv
            | Format::Matrix
            | Format::TwoMode
            | Format::Sif => table::read(&mut builder, self.grid_as(chosen), &self.choices(chosen, reading)?),
            Format::Metis => metis::read(&mut builder),
            Format::Dimacs => dimacs::read(&mut builder),
            Format::AdjacencyList => {
                let has_header =
                    reading.header.unwrap_or_else(|| format.is_some() && layout::starts_with_header(self.grid()));
                lists::read_adjacency_list(&mut builder, self.grid(), has_header)
            }
            Format::MultilineList => lists::read_multiline_list(&mut builder),
            Format::Lgl => lists::lgl::read(&mut builder),
            Format::MatrixMarket => matrix_market::read(&mut builder),
            Format::Gml => gml::read(&mut builder),
            Format::GraphMl => xml::graphml::read(&mut builder),
            Format::Gexf => xml::gexf::read(&mut builder),
            Format::Dot => dot::read(&mut builder),
            Format::Pajek => pajek::read(&mut builder),
            Format::Leda => leda::read(&mut builder),
            Format::Dl => dl::read(&mut builder),
            Format::Gdf => gdf::read(&mut builder),
            Format::Tgf => tgf::read(&mut builder),
            Format::Printed => printed::read(&mut builder),
            Format::Graph6 => graph6::read(&mut builder),
        }?;
        builder.finish_file(chosen, format.is_none())
    }

    pub fn builder<'t>(&'t self, places: Places, reading: Reading<'t>) -> Builder<'t> {
        let mut builder = Builder::new(&self.text, places, self.limits, reading.weight);
        builder.input = self.input.clone();
        builder
    }
}
