//! Tells a file's format from its start. The name only decides between readings that the content allows.

use super::builder::{Builder, Places};
use super::format::Format;
use super::number::{natural, real};
use super::syntax::{dimacs, dl, dot, gdf, gml, graph6, leda, lists, matrix_market, metis, pajek, printed, tgf, xml};
use super::table;
use super::words::{after, content_lines, prefix};
use crate::error::Error;

/// How much of a file is looked at.
const START_BYTES: usize = 64 << 10;

/// How files begin that would otherwise be misread as tables.
const FOREIGN: &[(&str, &str)] = &[
    ("```", "wrapped in a code fence; remove its first and last line"),
    ("version https://git-lfs", "a Git LFS pointer, not the graph itself"),
    ("404: not found", "an error message, not a graph; a download may have failed"),
    ("404 not found", "an error message, not a graph; a download may have failed"),
    ("*node data", "VNA, which is not supported; export it as GEXF, GraphML or CSV"),
    ("(tlp ", "Tulip's TLP, which is not supported; export it as GML"),
];

pub fn is_json(text: &str, hint: Option<Format>) -> bool {
    let start = prefix(text.trim_start(), START_BYTES);
    let first = content_lines(start, &['/']).next().unwrap_or_default();
    let Some(rest) = first.strip_prefix(['{', '[']) else { return false };
    // A table's first label may be in brackets, and graph6 starts so for 28 and 60 vertices.
    let is_label = |(inside, more): (&str, &str)| !more.is_empty() && !inside.contains(['"', '[', '{', ':']);
    let is_table = hint != Some(Format::Json)
        && rest.starts_with(char::is_alphanumeric)
        && rest.split_once([']', '}']).is_some_and(is_label);
    !is_table && !graph6::recognises(text) && !printed::recognises(start) && !pajek::recognises(start)
}

pub fn detect(builder: &mut Builder<'_>, hint: Option<Format>) -> Result<Format, Error> {
    let (text, start) = (builder.text, prefix(builder.text.trim_start(), START_BYTES));
    if builder.places == Places::Rows {
        Ok(Format::Table)
    } else if is_json(text, hint) {
        Ok(Format::Json)
    } else if let Some(format) = of_markup(start)? {
        Ok(format)
    } else if matrix_market::banner(start).is_some() || (hint == Some(Format::MatrixMarket) && has_size_line(start)) {
        Ok(Format::MatrixMarket)
    } else if let Some((_, what)) = FOREIGN.iter().find(|(mark, _)| after(start, mark).is_some()) {
        Err(Error::input(format!("the file is {what}")))
    } else if pajek::recognises(start) {
        Ok(Format::Pajek)
    } else if printed::recognises(start) && !graph6::recognises(text) {
        Ok(Format::Printed)
    } else if dl::recognises(start) {
        Ok(Format::Dl)
    } else if gdf::recognises(start) {
        Ok(Format::Gdf)
    } else if leda::recognises(start) {
        Ok(Format::Leda)
    } else if dot::recognises(start) {
        Ok(Format::Dot)
    } else if gml::recognises(start) {
        Ok(Format::Gml)
    } else if tgf::recognises(builder, hint)? {
        Ok(Format::Tgf)
    } else if dimacs::recognises(start) {
        Ok(Format::Dimacs)
    } else if graph6::recognises(text) || (hint == Some(Format::Graph6) && !start.trim_end().contains([' ', '\t', ',']))
    {
        Ok(Format::Graph6)
    } else if hint == Some(Format::Sif) && table::sif::allows(builder) {
        Ok(Format::Sif)
    } else if is_metis(builder, start, hint) {
        Ok(Format::Metis)
    } else {
        Ok(lists::recognise(builder, start, hint).unwrap_or(Format::Table))
    }
}

/// The format of a file whose columns the user has named: a table, unless it is plainly something else.
pub fn detect_with_columns(builder: &mut Builder<'_>) -> Result<Format, Error> {
    detect(builder, None).map(|format| match format {
        Format::Metis | Format::AdjacencyList | Format::Lgl => Format::Table,
        other => other,
    })
}

/// The format of an XML file. None if it is no markup: a table's first label may look like a tag.
fn of_markup(start: &str) -> Result<Option<Format>, Error> {
    if !start.starts_with('<') {
        return Ok(None);
    }
    let first_line = start.lines().next().unwrap_or_default().trim_end();
    let is_markup = start.starts_with("<?")
        || start.starts_with("<!")
        || (start.contains("</") && first_line.ends_with('>') && !first_line.contains([',', ';', '\t']));
    let what = match xml::root(start).as_deref() {
        Some("graphml") => return Ok(Some(Format::GraphMl)),
        Some("gexf") => return Ok(Some(Format::Gexf)),
        Some("html" | "head" | "body") => "an HTML page, not a graph; a download may have failed".into(),
        _ if !is_markup => return Ok(None),
        Some(root) => {
            format!("XML or HTML that starts with <{}>, and neither GraphML nor GEXF", prefix(root, 40).escape_debug())
        }
        None => "XML that is broken or cut short before its first element".into(),
    };
    Err(Error::input(format!("the file is {what}")))
}

/// Whether the first line could give a square matrix's size. Some collections leave Matrix Market's banner out.
fn has_size_line(start: &str) -> bool {
    let first = content_lines(start, &['%']).next().unwrap_or_default();
    matches!(first.split_ascii_whitespace().map(natural).collect::<Vec<_>>()[..], [Some(rows), Some(columns), Some(_)] if rows == columns)
}

/// A file that adds up is METIS. So is one that is too ragged for a table of numbers: its reader will name the fault.
fn is_metis(builder: &mut Builder<'_>, start: &str, hint: Option<Format>) -> bool {
    if !metis::has_header(builder.text) {
        return false;
    }
    let lines = content_lines(start, &['%']).take(200);
    let is_whole = lines.clone().flat_map(str::split_ascii_whitespace).all(|word| natural(word).is_some());
    let widths =
        lines.map(|line| line.split_ascii_whitespace().try_fold(0usize, |width, word| real(word).map(|_| width + 1)));
    let widths = widths.collect::<Option<Vec<usize>>>().filter(|_| is_whole || metis::has_weights(builder.text));
    let Some(mut widths) = widths else { return false };
    widths.sort_unstable();
    widths.dedup();
    if metis::adds_up(builder.text) {
        let is_named_otherwise = matches!(hint, Some(Format::EdgeList | Format::Tsv | Format::Matrix));
        if widths.len() == 1 && is_named_otherwise {
            return false;
        } else if widths.len() == 1 && hint != Some(Format::Metis) {
            builder.warn("read as METIS, though it could be an edge list; for that, give format=edgelist");
        }
        return true;
    } else if !is_whole && hint != Some(Format::Metis) && widths.iter().all(|&width| width <= 4) {
        // An edge list may have a weight and a time.
        return false;
    }
    widths.len() > 2 || (widths.len() == 2 && (widths[1] > 3 || (widths[1] == 3 && hint == Some(Format::Metis))))
}
