//! From calamine's values to a sheet's cells.

use std::collections::BTreeMap;
use std::ops::Range;

use calamine::{Data, Dimensions, ExcelDateTime};

use crate::error::Error;
use crate::formats::grid::{Cell, Kind, Sheet};

/// The memory that a cell takes without its text.
const CELL_BYTES: usize = size_of::<Cell<'_>>();

/// The numbers that are dates in Excel, whose calendar ends with the year 9999.
const CALENDAR: Range<f64> = 0.0..2_958_466.0;

/// How many more cells a workbook may have.
pub struct Budget {
    limit: usize,
    left: usize,
}

impl Budget {
    pub fn new(limit: usize) -> Self {
        Self { limit, left: limit }
    }

    pub fn spend(&mut self, cells: usize) -> Result<(), Error> {
        self.left = self.left.checked_sub(cells).ok_or_else(|| self.exceeded())?;
        Ok(())
    }

    /// A few bytes of a file can repeat a long text again and again, so a text counts as the cells that it would fill.
    pub fn spend_on_text(&mut self, bytes: usize, copies: usize) -> Result<(), Error> {
        self.spend(bytes.saturating_mul(copies) / CELL_BYTES)
    }

    pub fn exceeded(&self) -> Error {
        let limit = self.limit;
        Error::too_large(format!(
            "the workbook expands past {limit} cells, the limit for a file of this size; save the sheet as CSV"
        ))
    }
}

/// A sheet as it is read. Rows and columns count from 0.
pub struct Cells<'b> {
    budget: &'b mut Budget,
    rows: BTreeMap<u32, Vec<Cell<'static>>>,
    pub merges: Vec<Dimensions>,
    /// The formulas that store 0, an empty text or nothing.
    blank_formulas: Vec<(u32, u32)>,
    /// Some formula stores another value.
    is_computed: bool,
}

impl<'b> Cells<'b> {
    pub fn new(budget: &'b mut Budget) -> Self {
        Self { budget, rows: BTreeMap::new(), merges: Vec::new(), blank_formulas: Vec::new(), is_computed: false }
    }

    pub fn put(&mut self, at: (u32, u32), value: &Data, is_formula: bool) -> Result<(), Error> {
        let cell = match value {
            Data::Empty if is_formula => uncomputed(),
            Data::Empty => Cell::bare(""),
            Data::Error(error) => Cell { text: format!("the error {error}").into(), kind: Kind::Broken },
            // Blanks around a text cannot be seen in a sheet, and are dropped as they are from a CSV cell.
            Data::String(text) => Cell::bare(text.trim().to_owned()),
            Data::Bool(truth) => Cell::bare(if *truth { "TRUE" } else { "FALSE" }),
            Data::DateTime(moment) => Cell::bare(date(moment)),
            Data::DateTimeIso(moment) => Cell::bare(moment.trim_end_matches("T00:00:00").replace('T', " ")),
            Data::Int(_) | Data::Float(_) | Data::DurationIso(_) => Cell::bare(value.to_string()),
        };
        if is_formula && (*value == Data::Empty || matches!(&*cell, "" | "0")) {
            self.blank_formulas.push(at);
        } else {
            self.is_computed |= is_formula;
        }
        if cell.is_empty() { self.budget.spend(1) } else { self.set(at, cell) }
    }

    fn set(&mut self, (row, column): (u32, u32), cell: Cell<'static>) -> Result<(), Error> {
        let (cells, column) = (self.rows.entry(row).or_default(), column as usize);
        let width = cells.len().max(column + 1);
        self.budget.spend((width - cells.len()).max(1))?;
        self.budget.spend_on_text(cell.len(), 1)?;
        cells.resize(width, Cell::bare(""));
        cells[column] = cell;
        Ok(())
    }

    pub fn finish(mut self) -> Result<Sheet, Error> {
        // Libraries that cannot compute a formula store 0 or an empty text for each.
        if !self.is_computed {
            for at in std::mem::take(&mut self.blank_formulas) {
                self.set(at, uncomputed())?;
            }
        }
        self.spread_merges()?;
        Ok(Sheet { rows: self.rows.into_iter().map(|(row, cells)| (row as usize + 1, cells)).collect() })
    }

    /// A merged cell counts in each of its rows that holds something else. It counts in each of its columns only among
    /// the data, so that a title or a heading stays one cell, and only where that column holds something else.
    fn spread_merges(&mut self) -> Result<(), Error> {
        if self.merges.is_empty() {
            return Ok(());
        }
        let is_used = self.used_columns();
        let top = self.rows.iter().find(|(_, cells)| filled(cells) > 1).map_or(u32::MAX, |(&row, _)| row);
        // A heading over two subheadings makes a header of two rows, whose other headings are merged downwards.
        let has_subheadings = self.merges.iter().any(|merge| merge.start.0 == top && merge.end.1 > merge.start.1);
        self.merges.retain(|merge| merge.start.0 != top || !has_subheadings);
        for Dimensions { start, end } in std::mem::take(&mut self.merges) {
            let Some(first_row) = self.rows.get(&start.0).filter(|_| start.0 <= end.0) else { continue };
            let Some(cell) = first_row.get(start.1 as usize).filter(|cell| !cell.is_empty()).cloned() else { continue };
            let mut columns = vec![start.1];
            if end.1 > start.1 && start.0 > top {
                self.budget.spend(is_used.len())?;
                let spanned = (start.1 + 1..is_used.len() as u32).take_while(|&column| column <= end.1);
                if filled(first_row) > 1 {
                    columns.extend(spanned.filter(|&column| is_used[column as usize]));
                }
            }
            let rows: Vec<u32> = self.rows.range(start.0..=end.0).map(|(&row, _)| row).collect();
            for row in rows {
                for &column in &columns {
                    self.set((row, column), cell.clone())?;
                }
            }
        }
        Ok(())
    }

    /// Whether each column holds something.
    fn used_columns(&self) -> Vec<bool> {
        let mut is_used = vec![false; self.rows.values().map(Vec::len).max().unwrap_or(0)];
        for (column, cell) in self.rows.values().flat_map(|cells| cells.iter().enumerate()) {
            is_used[column] |= !cell.is_empty();
        }
        is_used
    }
}

fn filled(cells: &[Cell<'_>]) -> usize {
    cells.iter().filter(|cell| !cell.is_empty()).count()
}

fn uncomputed() -> Cell<'static> {
    let text = "a formula with no stored value (a spreadsheet program stores one when it recalculates and saves)";
    Cell { text: text.into(), kind: Kind::Broken }
}

/// As in ISO 8601, with the time left out at midnight. A duration stays a number of days.
fn date(moment: &ExcelDateTime) -> String {
    if moment.is_duration() || !CALENDAR.contains(&moment.as_f64()) {
        return moment.as_f64().to_string();
    }
    match moment.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
    }
}
