//! The readers. Bytes become text, the text's format is detected, and that format's reader fills a [`Draft`].
//!
//! Nothing here knows the solver or its options, so the fuzzers can build this folder alone.

mod decode;
mod detect;
mod dimacs;
mod draft;
mod format;
pub mod graph6;
mod gzip;
pub mod json;
mod limits;
mod metis;
pub mod number;
mod parsed;
mod python;
pub mod table;
pub mod words;

use std::borrow::Cow;

pub use draft::{Draft, Holder, Places};
pub use format::Format;
pub use limits::Limits;
pub use parsed::{FileWeight, Loaded, Parsed};

use crate::error::Error;

/// What the user said about how to read a file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading<'a> {
    /// The column or attribute that holds weights, and whose they are.
    pub weight: Option<(&'a str, Holder)>,
    /// Whether a table's first row is a header.
    pub header: Option<bool>,
}

/// A file as text: unpacked, decoded, and with no line that ends in a lone carriage return.
#[derive(Debug)]
pub struct Source<'a> {
    text: Cow<'a, str>,
    /// The format that the file's name suggests.
    hint: Option<Format>,
    limits: Limits,
    places: Places,
    warnings: Vec<String>,
}

impl<'a> Source<'a> {
    /// Unpacks and decodes a file.
    pub fn open(file: &'a [u8], name: Option<&str>, max_expanded_bytes: Option<u64>) -> Result<Self, Error> {
        let limits = Limits::new(file.len(), max_expanded_bytes);
        let bytes =
            if gzip::is_gzip(file) { Cow::Owned(gzip::expand(file, limits.expanded_bytes)?) } else { file.into() };
        let mut warnings = Vec::new();
        let (text, places) = (decode::decode(bytes, &mut warnings)?, Places::Lines);
        if text.trim_start().is_empty() {
            return Err(Error::Input("the file is empty".into()));
        }
        Ok(Self { text, hint: name.and_then(Format::of_file_name), limits, places, warnings })
    }

    /// A graph file that this one holds as a string.
    fn embedded<'b>(&self, file: &'b str) -> Result<Source<'b>, Error> {
        Ok(Source { limits: self.limits, ..Source::open(file.as_bytes(), None, None)? })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The file's outermost JSON value, if it is JSON.
    pub fn json(&self, format: Option<Format>) -> Result<Option<json::Document<'_>>, Error> {
        let is_json = format.map_or_else(|| detect::is_json(&self.text, self.hint), |format| format == Format::Json);
        is_json.then(|| json::Document::parse(&self.text)).transpose()
    }

    /// Reads the graph of this file's JSON document. `format` is that of a file that it holds as a string.
    pub fn read_json(
        &self,
        document: &json::Document<'_>,
        format: Option<Format>,
        reading: Reading<'_>,
    ) -> Result<Parsed, Error> {
        if let Some(file) = document.embedded_file()? {
            let read = self.embedded(&file).and_then(|source| source.read(format, reading));
            return read.map_err(|error| words::within("graph", error));
        }
        let mut draft = self.draft(Places::Json, reading);
        document.read(&mut draft)?;
        draft.finish()
    }

    /// Reads the graph, in the given format or the detected one.
    pub fn read(&self, format: Option<Format>, reading: Reading<'_>) -> Result<Parsed, Error> {
        let mut draft = self.draft(self.places, reading);
        let chosen = match format {
            Some(format) => format,
            None => detect::detect(&mut draft, self.hint)?,
        };
        match chosen {
            Format::Json => return self.read_json(&json::Document::parse(&self.text)?, None, reading),
            Format::Table | Format::EdgeList | Format::Csv | Format::Tsv | Format::Matrix => {
                table::read(&mut draft, chosen, reading.header)
            }
            Format::Metis => metis::read(&mut draft),
            Format::Dimacs => dimacs::read(&mut draft),
            Format::Graph6 => graph6::read(&mut draft),
        }?;
        draft.finish()
    }

    fn draft<'t>(&'t self, places: Places, reading: Reading<'t>) -> Draft<'t> {
        let mut draft = Draft::new(&self.text, places, self.limits, reading.weight);
        self.warnings.iter().for_each(|warning| draft.warn(warning.clone()));
        draft
    }
}
