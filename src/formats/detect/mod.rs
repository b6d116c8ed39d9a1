//! Tells a file's format by one ordered table. The name only decides between readings that the content allows.

mod foreign;

use super::format::Format;
use super::syntax::lists::{self, colons, lgl};
use super::syntax::{Fit, dimacs, dl, dot, gdf, gml, graph6, leda, matrix_market, metis, pajek, printed, tgf, xml};
use super::words::{content_lines, prefix};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use Rule::{Read, Refuse};

/// How much of a file most rules look at.
const START_BYTES: usize = 64 << 10;

/// What the rules go by.
struct File<'t> {
    text: &'t str,
    /// The first part of the text, from its first word on.
    start: &'t str,
    /// The format that the file's name suggests.
    hint: Option<Format>,
    /// The user has named the columns that hold the ends.
    has_columns: bool,
}

enum Rule {
    Read(Format, fn(&File<'_>) -> bool),
    Refuse(fn(&File<'_>) -> Option<Diagnostic>),
}

/// The first rule that applies decides. A file to which none applies is a table.
const RULES: &[Rule] = &[
    // Formats that have a mark of their own.
    Read(Format::GraphMl, |file| xml::root(file.start).as_deref() == Some("graphml")),
    Read(Format::Gexf, |file| xml::root(file.start).as_deref() == Some("gexf")),
    Refuse(|file| foreign::markup(file.start)),
    Read(Format::MatrixMarket, |file| matrix_market::banner(file.start).is_some()),
    Read(Format::Pajek, |file| pajek::recognises(file.start)),
    Read(Format::Dl, |file| dl::recognises(file.start)),
    Read(Format::Gdf, |file| gdf::recognises(file.start)),
    Read(Format::Leda, |file| leda::recognises(file.start)),
    Read(Format::Dot, |file| dot::recognises(file.start)),
    Read(Format::Graph6, |file| graph6::recognises(file.text)),
    Refuse(|file| foreign::language(file.start)),
    Read(Format::MultilineList, |file| file.is_named_as_list() && lists::is_multiline(file.start)),
    Read(Format::AdjacencyList, |file| file.is_named_as_list()),
    Read(Format::Printed, |file| printed::recognises(file.start)),
    Read(Format::Json, opens_as_json),
    Read(Format::Gml, |file| gml::recognises(file.start)),
    Read(Format::Dimacs, |file| dimacs::recognises(file.start)),
    // The rest look like tables, and are tables if the user names columns.
    Read(Format::Table, |file| file.has_columns),
    Read(Format::MatrixMarket, |file| file.is_named(Format::MatrixMarket) && matrix_market::has_size_line(file.start)),
    Read(Format::Graph6, |file| file.is_named(Format::Graph6) && !file.start.trim_end().contains([' ', '\t', ','])),
    Read(Format::Tgf, |file| tgf::fit(file.text, file.hint) == Fit::Certain),
    Refuse(|file| (file.hint.is_none() && tgf::fit(file.text, None) == Fit::Possible).then(tgf::doubt)),
    Read(Format::AdjacencyList, |file| colons::fit(file.start) == Fit::Certain),
    Refuse(|file| (colons::fit(file.start) == Fit::Possible).then(colons::doubt)),
    Read(Format::Metis, |file| metis::adds_up(file.text) && !file.is_named_as_its_table()),
    Refuse(|file| foreign::table(file.start)),
    // Its reader names the fault.
    Read(Format::Metis, |file| metis::is_broken(file.start, file.is_named(Format::Metis))),
    Read(Format::Lgl, |file| lgl::fit(file.start, file.hint) == Fit::Certain),
    Refuse(|file| (lgl::fit(file.start, file.hint) == Fit::Possible).then(lgl::doubt)),
];

/// The format of a text. `hint` is what the file's name suggests.
pub fn detect(text: &str, hint: Option<Format>) -> Result<Format, Error> {
    File::new(text, hint).format()
}

/// The format of a text whose columns the user has named: a table, unless it is plainly something else.
pub fn detect_with_columns(text: &str) -> Result<Format, Error> {
    File { has_columns: true, ..File::new(text, None) }.format()
}

pub fn is_json(text: &str, hint: Option<Format>) -> bool {
    let file = File::new(text, hint);
    opens_as_json(&file) && file.format() == Ok(Format::Json)
}

impl<'t> File<'t> {
    fn new(text: &'t str, hint: Option<Format>) -> Self {
        Self { text, start: prefix(text.trim_start(), START_BYTES), hint, has_columns: false }
    }

    fn format(&self) -> Result<Format, Error> {
        for rule in RULES {
            match rule {
                Read(format, applies) if applies(self) => return Ok(*format),
                Refuse(refusal) => refusal(self).map_or(Ok(()), |cause| Err(Error::input(cause)))?,
                Read(..) => {}
            }
        }
        Ok(Format::Table)
    }

    fn is_named(&self, format: Format) -> bool {
        self.hint == Some(format)
    }

    /// Whether its name or networkx's header says that it lists neighbours, and it is no JSON.
    fn is_named_as_list(&self) -> bool {
        let is_named = self.is_named(Format::AdjacencyList) || self.is_named(Format::MultilineList);
        !self.has_columns && !opens_as_json(self) && (is_named || lists::has_networkx_header(self.start))
    }

    /// Whether it is named as a table, and has as many words on each line.
    fn is_named_as_its_table(&self) -> bool {
        let mut widths = content_lines(self.start, &['%']).map(|line| line.split_ascii_whitespace().count());
        let first = widths.next();
        matches!(self.hint, Some(Format::EdgeList | Format::Tsv | Format::Matrix)) && widths.all(|it| Some(it) == first)
    }
}

/// Whether it starts with a bracket that is not part of a table's first label.
fn opens_as_json(file: &File<'_>) -> bool {
    let first = content_lines(file.start, &['/']).next().unwrap_or_default();
    let Some(rest) = first.strip_prefix(['{', '[']) else { return false };
    let is_label = |(inside, more): (&str, &str)| !more.is_empty() && !inside.contains(['"', '[', '{', ':']);
    let is_table = rest.starts_with(|first: char| first.is_alphanumeric() || first == ',')
        && rest.split_once([']', '}']).is_some_and(is_label);
    file.is_named(Format::Json) || !is_table
}
