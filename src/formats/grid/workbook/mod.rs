//! Workbooks, which calamine reads, and their sheets.

mod cells;
mod ods;
mod read;

use std::panic::catch_unwind;

use cells::Budget;

use super::Sheet;
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::formats::words::{listed, prefix, quoted};

/// How much of calamine's reason a message shows, as it may quote the file.
const MAX_REASON_BYTES: usize = 200;

/// About what a cell takes in a sheet's XML. A workbook with more XML than its cells may have is not parsed at all.
const XML_BYTES_PER_CELL: u64 = 50;

/// The format of a workbook. An xlsm file is xlsx.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Xlsx,
    Xlsb,
    Xls,
    Ods,
}

impl Dialect {
    pub fn name(self) -> &'static str {
        match self {
            Self::Xlsx => "xlsx",
            Self::Xlsb => "xlsb",
            Self::Xls => "xls",
            Self::Ods => "ods",
        }
    }
}

/// A sheet, and what its workbook says of it.
#[derive(Debug)]
pub struct Tab {
    pub name: String,
    is_visible: bool,
    pub sheet: Sheet,
}

#[derive(Debug)]
pub struct Workbook {
    pub dialect: Dialect,
    pub tabs: Vec<Tab>,
}

impl Workbook {
    /// Reads all sheets, which together may have `max_cells`. The file's parts expand to `part_bytes`.
    pub fn read(file: &[u8], dialect: Dialect, part_bytes: u64, max_cells: usize) -> Result<Self, Error> {
        Budget::new(max_cells).spend((part_bytes / XML_BYTES_PER_CELL) as usize)?;
        // calamine does not promise that no damaged file makes it panic.
        let tabs = catch_unwind(|| read::tabs(file, dialect, max_cells));
        Ok(Self { dialect, tabs: tabs.unwrap_or_else(|_| Err(damaged("its records contradict one another")))? })
    }

    /// The index of the sheet with this name, or else with this number from 1.
    pub fn find(&self, wanted: &str) -> Result<usize, Error> {
        let key = |name: &str| name.trim().to_lowercase();
        let exact = self.tabs.iter().position(|tab| tab.name == wanted);
        let similar = self.tabs.iter().position(|tab| key(&tab.name) == key(wanted));
        let numbered = (0..self.tabs.len()).find(|index| wanted.parse() == Ok(index + 1));
        exact.or(similar).or(numbered).ok_or_else(|| {
            let cause = format!("the workbook has no sheet {}, only {}", quoted(wanted), names(&self.tabs));
            Error::input(Diagnostic::new("unknown_sheet", cause).at(Place::option("sheet")))
        })
    }

    /// The indices of the visible sheets that hold a table. If none does, of those that hold anything.
    pub fn tables(&self) -> Vec<usize> {
        let visible = || (0..self.tabs.len()).filter(|&index| self.tabs[index].is_visible);
        let mut tables: Vec<usize> = visible().filter(|&index| self.tabs[index].holds_table()).collect();
        if tables.is_empty() {
            tables.extend(visible().filter(|&index| !self.tabs[index].sheet.rows.is_empty()));
        }
        tables
    }

    /// What to say if no rule picks one of these tables.
    pub fn no_choice(&self, tables: &[usize]) -> Error {
        if self.tabs.iter().all(|tab| tab.sheet.rows.is_empty()) {
            return Error::input("the workbook is empty");
        }
        let cause = if tables.is_empty() {
            format!("only hidden sheets hold anything, among {}", names(&self.tabs))
        } else {
            format!("several sheets hold a table: {}", names(tables.iter().map(|&index| &self.tabs[index])))
        };
        let all: Vec<&str> = self.tabs.iter().map(|tab| &*tab.name).collect();
        Error::input(Diagnostic::new("ambiguous_sheet", cause).choose("to pick one", "sheet").with("sheets", all))
    }
}

impl Tab {
    /// A single column is a page of notes.
    fn holds_table(&self) -> bool {
        self.sheet.rows.iter().any(|(_, cells)| cells.iter().filter(|cell| !cell.is_empty()).count() > 1)
    }
}

fn names<'w>(tabs: impl IntoIterator<Item = &'w Tab>) -> String {
    listed(tabs.into_iter().map(|tab| quoted(&tab.name)))
}

fn damaged(why: impl ToString) -> Error {
    let why = why.to_string().replace(char::is_control, " ");
    let why = prefix(&why, MAX_REASON_BYTES);
    Error::input(format!("the file is no workbook, is damaged, or needs a password ({why}); save it as xlsx or CSV"))
}
