//! Excel workbooks. One sheet becomes CSV text, with a line for each row, and is then read as any other table.
//!
//! A workbook is a zip archive of XML files, its *parts* (ECMA-376). They are read here, since a crate for the purpose
//! brings a dozen others into the library.

mod date;
mod package;
mod sheet;
mod strings;
mod workbook;

use package::Package;
use workbook::Workbook;

use super::words::{counted, listed, quoted};
use crate::error::Error;

/// The most bytes that all parts of a workbook may expand to. A full sheet of three columns takes 170 MB.
const MAX_BYTES: u64 = 256 << 20;

/// Past this size, a workbook may be compressed at most [`MAX_RATIO`]-fold.
const FREE_BYTES: u64 = 16 << 20;
const MAX_RATIO: u64 = 100;

/// The first of the sheets that look most like a graph. A warning names the others that hold anything.
pub fn to_csv(file: &[u8], limit: u64, warnings: &mut Vec<String>) -> Result<String, Error> {
    let package = Package::open(file, limit.min(MAX_BYTES).min(FREE_BYTES.max(MAX_RATIO * file.len() as u64)))?;
    let workbook = Workbook::read(&package)?;
    let (mut filled, mut best) = (Vec::new(), (0, "", Ok(String::new())));
    for (name, part) in &workbook.sheets {
        let text = sheet::to_csv(&package, &workbook, part);
        let promise = text.as_deref().map_or(2, |text| {
            1 + u8::from(!text.is_empty()) + u8::from(super::layout::names_the_ends(super::grid::Grid::of_table(text)))
        });
        filled.extend((promise > 0).then_some(name));
        if promise > best.0 {
            best = (promise, name, text);
        }
    }
    let (_, name, text) = best;
    let text = text?;
    filled.retain(|other| *other != name);
    if !filled.is_empty() {
        let (count, others) = (counted(filled.len(), "other sheet"), listed(filled.iter().map(|name| quoted(name))));
        warnings.push(format!("read the sheet {}, and left out {count} ({others})", quoted(name)));
    }
    Ok(text)
}
