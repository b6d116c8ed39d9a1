//! The cells of one sheet, as CSV.

use std::fmt::Write;

use quick_xml::events::BytesStart;

use super::date::Moment;
use super::package::{Package, Step, attribute, damaged};
use super::strings::{Runs, push_unescaped};
use super::workbook::Workbook;
use crate::error::Error;
use crate::formats::words::quoted;

/// Excel's own limits.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;

/// A row and a column, counted from 0.
type Position = (u32, u32);

/// The sheet in this part. A chart's part has no cells, and gives no text.
pub fn to_csv(package: &Package<'_>, workbook: &Workbook, part: &str) -> Result<String, Error> {
    let (mut table, mut cell, mut runs) = (Table::default(), Cell::default(), Runs::default());
    let (mut is_in_cells, mut is_in_value, mut field) = (false, false, String::new());
    // A few bytes of a sheet can name a long shared string, and do so again and again.
    let mut spelled_bytes = 0;
    package.walk(part, |step| {
        match step {
            Step::Open("sheetData", _) => is_in_cells = true,
            Step::Close("sheetData") => is_in_cells = false,
            _ if !is_in_cells => {}
            Step::Open("row", tag) => {
                let stated = attribute(tag, "r")?.map(|number| row(&number).ok_or_else(misplaced)).transpose()?;
                cell.position = (stated.unwrap_or(cell.position.0), 0);
            }
            Step::Close("row") => cell.position.0 = cell.position.0.saturating_add(1),
            Step::Open("c", tag) => cell.begin(tag, workbook)?,
            Step::Open("v", _) => is_in_value = true,
            Step::Close("v") => is_in_value = false,
            Step::Text(piece) if is_in_value => cell.value += piece,
            Step::Close("c") => {
                field.clear();
                spelled_bytes += cell.spell(workbook, &mut field)?;
                table.put(cell.position, &field)?;
                cell.position.1 = cell.position.1.saturating_add(1);
                if table.text.len().max(spelled_bytes) > package.limit {
                    return Err(package.too_large());
                }
            }
            Step::Open("is", _) => _ = cell.inline.insert(String::new()),
            _ => cell.inline.iter_mut().try_for_each(|text| runs.follow(step, text))?,
        }
        Ok(())
    })?;
    Ok(table.text)
}

fn misplaced() -> Error {
    damaged("its cells are out of order or out of range")
}

fn row(number: &str) -> Option<u32> {
    number.trim().parse::<u32>().ok()?.checked_sub(1)
}

/// The position that a name such as `AB12` stands for.
fn position(name: &str) -> Option<Position> {
    let (letters, number) = name.split_at(name.find(|c: char| !c.is_ascii_alphabetic())?);
    let add =
        |column: u32, letter: u8| column.checked_mul(26)?.checked_add(u32::from(letter.to_ascii_uppercase() - b'@'));
    Some((row(number)?, letters.bytes().try_fold(0, add)?.checked_sub(1)?))
}

/// The cell that is being read. One that states no position follows the one before it.
#[derive(Default)]
struct Cell {
    position: Position,
    kind: String,
    is_date: bool,
    value: String,
    /// A string that is written in the cell and not shared.
    inline: Option<String>,
}

impl Cell {
    fn begin(&mut self, tag: &BytesStart<'_>, workbook: &Workbook) -> Result<(), Error> {
        if let Some(name) = attribute(tag, "r")? {
            self.position = position(&name).ok_or_else(misplaced)?;
        }
        let style = attribute(tag, "s")?.and_then(|style| workbook.date_styles.get(style.parse::<usize>().ok()?));
        self.is_date = style == Some(&true);
        attribute(tag, "t")?.as_deref().unwrap_or("").clone_into(&mut self.kind);
        self.value.clear();
        self.inline = None;
        Ok(())
    }

    /// Writes the cell as a field of CSV, or nothing if it is empty. Returns the bytes of the shared string that it names.
    fn spell(&self, workbook: &Workbook, field: &mut String) -> Result<usize, Error> {
        let refuse = |what: &str| {
            let (row, column) = (u64::from(self.position.0) + 1, u64::from(self.position.1) + 1);
            Error::input(format!("row {row}: column {column} holds {what}"))
        };
        let value = self.value.trim_ascii();
        let is_not = |what: &str| refuse(&format!("{}, which is not {what}; the xlsx file is damaged", quoted(value)));
        match (&self.inline, &*self.kind) {
            (Some(text), _) => write_text(field, text),
            (None, "inlineStr" | "is") => {}
            _ if value.is_empty() => {}
            (None, "s") => {
                let text = value.parse().ok().and_then(|index| workbook.strings.get(index));
                let text = text.ok_or_else(|| is_not("the number of a shared string"))?;
                write_text(field, text);
                return Ok(text.len());
            }
            // The text that a formula gave, or a date in ISO 8601.
            (None, "str" | "d") => {
                let mut text = String::new();
                push_unescaped(&mut text, value);
                write_text(field, &text);
            }
            (None, "b") if value == "1" || value.eq_ignore_ascii_case("true") => *field += "TRUE",
            (None, "b") if value == "0" || value.eq_ignore_ascii_case("false") => *field += "FALSE",
            (None, "b") => return Err(is_not("true or false")),
            (None, "e") => return Err(refuse(&format!("the error {}", quoted(value)))),
            (None, "n" | "") => match value.parse::<f64>() {
                Ok(number) => match self.is_date.then(|| Moment::new(number, workbook.epoch)).flatten() {
                    Some(moment) => _ = write!(field, "{moment}"),
                    None => _ = write!(field, "{number}"),
                },
                Err(_) if self.kind.is_empty() => write_text(field, value),
                Err(_) => return Err(is_not("a number")),
            },
            (None, kind) => return Err(refuse(&format!("a value of the unknown type {}", quoted(kind)))),
        }
        Ok(0)
    }
}

/// Blanks around a cell's text cannot be seen in a sheet, and are dropped as they are from a CSV cell without quotes.
fn write_text(field: &mut String, text: &str) {
    _ = write!(field, "\"{}\"", text.trim().replace('"', "\"\""));
}

/// CSV text in which each field stands at its cell's row and column.
#[derive(Default)]
struct Table {
    text: String,
    last: Option<Position>,
}

impl Table {
    fn put(&mut self, (row, column): Position, field: &str) -> Result<(), Error> {
        if field.is_empty() {
            return Ok(());
        } else if self.last >= Some((row, column)) || row >= MAX_ROWS || column >= MAX_COLUMNS {
            return Err(misplaced());
        }
        let (last_row, last_column) = self.last.replace((row, column)).unwrap_or((0, 0));
        let commas = if row == last_row { column - last_column } else { column };
        self.text.extend(std::iter::repeat_n('\n', (row - last_row) as usize));
        self.text.extend(std::iter::repeat_n(',', commas as usize));
        self.text += field;
        Ok(())
    }
}
