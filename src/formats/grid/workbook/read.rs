//! The calls to calamine. A sheet is taken cell by cell where it can be, so that the range it claims is never allocated.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xls, XlsError, XlsOptions, Xlsb, Xlsx};

use super::cells::{Budget, Cells};
use super::{Dialect, Tab, damaged, ods};
use crate::error::Error;

/// How often calamine may read the file's bytes. It reads a sheet once for its cells and once for its merges.
const MAX_PASSES: u64 = 4;

/// What it may read besides, in the search for a small file's parts.
const SPARE_BYTES: u64 = 256 << 10;

pub fn tabs(file: &[u8], dialect: Dialect, max_cells: usize) -> Result<Vec<Tab>, Error> {
    let mut budget = Budget::new(max_cells);
    let input = Metered { file: Cursor::new(file), left: MAX_PASSES * file.len() as u64 + SPARE_BYTES };
    match dialect {
        Dialect::Xlsx => each_sheet(Xlsx::new(input).map_err(damaged)?, &mut budget, |book, name, cells| {
            let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
                cells.put(cell.pos, &cell.value.into(), cell.formula.is_some())?;
            }
            drop(reader);
            cells.merges = book.merge_cells_by_sheet_name(name).map_err(damaged)?;
            Ok(())
        }),
        Dialect::Xlsb => each_sheet(Xlsb::new(input).map_err(damaged)?, &mut budget, |book, name, cells| {
            let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some(cell) = reader.next_cell().map_err(damaged)? {
                cells.put(cell.get_position(), &cell.get_value().clone().into(), false)?;
            }
            drop(reader);
            cells.merges = book.merge_cells_by_sheet_name(name).map_err(damaged)?;
            Ok(())
        }),
        Dialect::Xls => {
            let mut options = XlsOptions::default();
            options.max_cells = max_cells;
            let book = Xls::new_with_options(Cursor::new(file), options).map_err(|error| match error {
                XlsError::CellLimitExceeded { .. } => budget.exceeded(),
                other => damaged(other),
            })?;
            each_sheet(book, &mut budget, |book, name, cells| {
                cells.merges = book.merge_cells_by_sheet_name(name).map_err(damaged)?;
                whole_sheet(book, name, cells)
            })
        }
        Dialect::Ods => {
            let mut merges = ods::survey(file, Budget::new(max_cells))?;
            each_sheet(Ods::new(input).map_err(damaged)?, &mut budget, |book, name, cells| {
                cells.merges = merges.remove(name).unwrap_or_default();
                whole_sheet(book, name, cells)
            })
        }
    }
}

/// Has `fill` read each sheet that is no chart or macro.
fn each_sheet<File: Read + Seek, Book: Reader<File>>(
    mut book: Book,
    budget: &mut Budget,
    mut fill: impl FnMut(&mut Book, &str, &mut Cells<'_>) -> Result<(), Error>,
) -> Result<Vec<Tab>, Error> {
    let (sheets, mut tabs) = (book.sheets_metadata().to_vec(), Vec::new());
    for calamine::Sheet { name, typ, visible } in sheets {
        let mut cells = Cells::new(budget);
        if typ == SheetType::WorkSheet {
            fill(&mut book, &name, &mut cells)?;
        }
        tabs.push(Tab { name, is_visible: visible == SheetVisible::Visible, sheet: cells.finish()? });
    }
    Ok(tabs)
}

/// Takes a sheet that calamine has only as a rectangle of values and one of formulas.
fn whole_sheet<File: Read + Seek, Book: Reader<File, Error: ToString>>(
    book: &mut Book,
    name: &str,
    cells: &mut Cells<'_>,
) -> Result<(), Error> {
    let values = book.worksheet_range(name).map_err(damaged)?;
    let formulas = book.worksheet_formula(name).map_err(damaged)?;
    let position = |start: Option<(u32, u32)>, row: usize, column: usize| {
        let (top, left) = start.unwrap_or_default();
        (top + row as u32, left + column as u32)
    };
    for (row, column, value) in values.used_cells() {
        let at = position(values.start(), row, column);
        if formulas.get_value(at).is_none_or(String::is_empty) {
            cells.put(at, value, false)?;
        }
    }
    for (row, column, _) in formulas.used_cells() {
        let at = position(formulas.start(), row, column);
        cells.put(at, values.get_value(at).unwrap_or(&Data::Empty), true)?;
    }
    Ok(())
}

/// A file that can be read only so often. Else a thousand sheets could name one part, and each expand it again.
struct Metered<'f> {
    file: Cursor<&'f [u8]>,
    left: u64,
}

impl Read for Metered<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let length = self.file.read(out)?;
        self.left = self.left.checked_sub(length as u64).ok_or_else(|| io::Error::other("its sheets share a part"))?;
        Ok(length)
    }
}

impl Seek for Metered<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}
