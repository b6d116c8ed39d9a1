//! What calamine leaves undone in an ods file: it reports no merged cells, and it spells out every repeat count.

use std::collections::HashMap;
use std::io::{BufReader, Cursor};

use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

use super::cells::Budget;
use super::damaged;
use crate::error::Error;

/// calamine drops what lies past this many rows or columns, in silence.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;

/// The merged cells of each sheet, by its name. It fails if calamine would build more cells than the budget has.
pub fn survey(file: &[u8], mut budget: Budget) -> Result<HashMap<String, Vec<Dimensions>>, Error> {
    let mut archive = ZipArchive::new(Cursor::new(file)).map_err(damaged)?;
    let mut reader = Reader::from_reader(BufReader::new(archive.by_name("content.xml").map_err(damaged)?));
    reader.config_mut().expand_empty_elements = true;
    let (mut merges, mut buffer, mut open) = (HashMap::new(), Vec::new(), None::<Table>);
    loop {
        buffer.clear();
        match (reader.read_event_into(&mut buffer).map_err(damaged)?, &mut open) {
            (Event::Eof, _) => return Ok(merges),
            (Event::Start(tag), None) if tag.name().into_inner() == "table:table" => {
                open = Some(Table { name: attribute(&tag, "table:name")?.unwrap_or_default(), ..Table::default() });
            }
            (Event::End(tag), Some(_)) if tag.name().into_inner() == "table:table" => {
                merges.extend(open.take().map(|table| (table.name, table.merges)));
            }
            (event, Some(table)) => table.follow(&event, &mut budget)?,
            (_, None) => {}
        }
    }
}

/// A sheet as it is walked. Each pair is of rows and of columns.
#[derive(Default)]
struct Table {
    name: String,
    merges: Vec<Dimensions>,
    /// Where the latest cell starts, and how often it is repeated.
    at: (u32, u32),
    repeats: (u32, u32),
    is_in_cell: bool,
    /// How many copies there are of that cell's value, if it has one.
    copies: usize,
    /// The size of the rectangle that holds all values so far.
    extent: (usize, usize),
}

impl Table {
    fn follow(&mut self, event: &Event<'_>, budget: &mut Budget) -> Result<(), Error> {
        let is_cell = |name: &str| name == "table:table-cell" || name == "table:covered-table-cell";
        let text_bytes = match event {
            Event::Start(tag) => match tag.name().into_inner() {
                name if name == "table:table" || (self.is_in_cell && (is_cell(name) || name == "table:table-row")) => {
                    return Err(damaged("a table lies within another"));
                }
                name if is_cell(name) => self.start_cell(tag, budget)?,
                "table:table-row" => {
                    self.at = (self.at.0.saturating_add(self.repeats.0), 0);
                    self.repeats = (count(tag, "table:number-rows-repeated")?, 0);
                    0
                }
                "text:s" => count(tag, "text:c")? as usize,
                _ => 1,
            },
            Event::End(tag) => {
                self.is_in_cell &= !is_cell(tag.name().into_inner());
                0
            }
            Event::Text(text) => text.len(),
            _ => 1,
        };
        if self.is_in_cell { budget.spend_on_text(text_bytes, self.copies) } else { Ok(()) }
    }

    /// Returns the bytes of the value that its attributes hold.
    fn start_cell(&mut self, tag: &BytesStart<'_>, budget: &mut Budget) -> Result<usize, Error> {
        let empty_before = if self.copies == 0 { self.repeats.1.min(MAX_COLUMNS) } else { 0 };
        self.at.1 = self.at.1.saturating_add(self.repeats.1);
        self.repeats.1 = count(tag, "table:number-columns-repeated")?;
        (self.is_in_cell, self.copies) = (true, 0);
        let last = |at: u32, span: u32| at.saturating_add(span - 1);
        let spans = (count(tag, "table:number-rows-spanned")?, count(tag, "table:number-columns-spanned")?);
        if spans != (1, 1) {
            self.merges.push(Dimensions::new(self.at, (last(self.at.0, spans.0), last(self.at.1, spans.1))));
        }
        let mut value_bytes = None;
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(damaged)?;
            let key = attribute.key.into_inner();
            if key.contains("value") || key == "table:formula" {
                *value_bytes.get_or_insert(0) += attribute.value.len();
            }
        }
        let Some(value_bytes) = value_bytes else {
            // calamine builds a run of empty cells whenever another cell follows it.
            budget.spend(empty_before as usize)?;
            return Ok(0);
        };
        let (row, column) = (last(self.at.0, self.repeats.0.max(1)), last(self.at.1, self.repeats.1));
        if row >= MAX_ROWS || column >= MAX_COLUMNS {
            let excess = format!("a sheet is past the limit of {MAX_ROWS} rows and {MAX_COLUMNS} columns");
            return Err(Error::too_large(excess + "; save it as CSV"));
        }
        let (height, width) = self.extent;
        self.extent = (height.max(row as usize + 1), width.max(column as usize + 1));
        budget.spend(self.extent.0 * self.extent.1 - height * width)?;
        self.copies = self.repeats.0.max(1) as usize * self.repeats.1 as usize;
        Ok(value_bytes)
    }
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Result<Option<String>, Error> {
    let Some(attribute) = tag.try_get_attribute(name).map_err(damaged)? else { return Ok(None) };
    Ok(Some(attribute.normalized_value(XmlVersion::Implicit1_0).map_err(damaged)?.into_owned()))
}

/// A count is at least 1, and is 1 unless it is given.
fn count(tag: &BytesStart<'_>, name: &str) -> Result<u32, Error> {
    let Some(text) = attribute(tag, name)? else { return Ok(1) };
    text.parse().ok().filter(|&count| count > 0).ok_or_else(|| damaged(format!("{name} is {text}")))
}
