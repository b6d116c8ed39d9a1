//! From a file's bytes to its text, or to one sheet of its workbook.

use std::collections::HashMap;

use super::grid::workbook::Workbook;
use super::grid::{Kind, Sheet};
use super::words::{counted, listed, quoted};
use super::{Format, InputReport, Limits, Parsed, Places, Source, unpack};
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::graph::Label;

impl<'a> Source<'a> {
    /// Unpacks and decodes a file. A workbook holds nothing until [`Self::choose_sheet`] is called.
    pub fn open(file: &'a [u8], name: Option<&str>, max_expanded_bytes: Option<u64>) -> Result<Self, Error> {
        let limits = Limits::new(file.len(), max_expanded_bytes);
        let unpack::Unpacked { bytes, member, workbook, part_bytes } = unpack::unpack(file, limits.expanded_bytes)?;
        let hint = member.as_deref().or(name).and_then(Format::of_file_name);
        let mut input = InputReport { member, ..InputReport::default() };
        if let Some(dialect) = workbook {
            let workbook = Some(Workbook::read(&bytes, dialect, part_bytes, limits.cells)?);
            return Ok(Self { text: "".into(), workbook, tab: None, hint, limits, places: Places::Rows, input });
        }
        let (text, encoding) = unpack::text::decode(bytes)?;
        if text.trim_start().is_empty() {
            return Err(Error::input("the file is empty"));
        }
        input.encoding = encoding.map(str::to_owned);
        Ok(Self { text, workbook: None, tab: None, hint, limits, places: Places::Lines, input })
    }

    /// The names of a workbook's sheets, hidden ones included. Any other file has none.
    pub fn sheet_names(&self) -> Vec<String> {
        self.workbook.iter().flat_map(|workbook| &workbook.tabs).map(|tab| tab.name.clone()).collect()
    }

    /// Takes the sheet that is `wanted`. By default that is the only visible one that holds a table, or else the only
    /// such sheet that `fits` the question.
    pub fn choose_sheet(&mut self, wanted: Option<&str>, fits: impl Fn(&Self) -> bool) -> Result<(), Error> {
        let Some(workbook) = &self.workbook else { return refuse_sheet(wanted) };
        let tables = match wanted {
            Some(wanted) => vec![workbook.find(wanted)?],
            None => workbook.tables(),
        };
        let mut fitting = Vec::new();
        for &index in &tables {
            self.tab = Some(index);
            if tables.len() == 1 || fits(self) {
                fitting.push(index);
            }
        }
        self.tab = None;
        let [index] = fitting[..] else { return Err(workbook.no_choice(&tables)) };
        let name = &workbook.tabs[index].name;
        let others = workbook.tabs.iter().filter(|tab| tab.name != *name && !tab.sheet.rows.is_empty());
        let others: Vec<String> = others.map(|tab| quoted(&tab.name)).collect();
        if wanted.is_none() && !others.is_empty() {
            self.input.notes.push(format!("left out {}: {}", counted(others.len(), "other sheet"), listed(others)));
        }
        self.input.sheet = Some(name.clone());
        self.tab = Some(index);
        Ok(())
    }

    /// Refuses a graph in which a cell that has no value became a vertex, in whatever layout.
    pub fn refuse_broken_labels(&self, graph: &Parsed) -> Result<(), Error> {
        let Some(sheet) = self.sheet() else { return Ok(()) };
        let mut first_rows = HashMap::new();
        for (row, cells) in &sheet.rows {
            for cell in cells.iter().filter(|cell| cell.kind == Kind::Broken) {
                first_rows.entry(&**cell).or_insert(*row);
            }
        }
        for label in graph.labels() {
            let Label::Text(text) = label else { continue };
            // The name of a side may stand in front.
            let bare = graph.input.sides.iter().filter_map(|side| text.strip_prefix(side)?.strip_prefix(' '));
            if let Some((what, &row)) = bare.chain([&**text]).find_map(|text| first_rows.get_key_value(text)) {
                let cause = Diagnostic::from(format!("a cell that names a vertex holds {what}"));
                return Err(Error::input(cause.at(Place::row(row))));
            }
        }
        Ok(())
    }

    /// The sheet that was chosen.
    pub fn sheet(&self) -> Option<&Sheet> {
        Some(&self.workbook.as_ref()?.tabs[self.tab?].sheet)
    }
}

/// The format, if a sheet can be in it.
pub(super) fn of_workbook(format: Format) -> Result<Format, Error> {
    if format.has_cells() {
        return Ok(format);
    }
    let cause = Diagnostic::from(format!("the file is a workbook, so it cannot be read as {}", format.name()));
    Err(Error::input(cause.at(Place::option("format"))))
}

/// Refuses the option `sheet`, for a file that is no workbook.
pub fn refuse_sheet(wanted: Option<&str>) -> Result<(), Error> {
    if wanted.is_none() {
        return Ok(());
    }
    let cause = Diagnostic::new("unknown_sheet", "the file is no workbook, so it has no sheets");
    Err(Error::input(cause.at(Place::option("sheet"))))
}
