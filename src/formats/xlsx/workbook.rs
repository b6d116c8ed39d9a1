//! What a workbook says of all its sheets: their names and parts, the shared strings, and which styles are dates.

use std::collections::HashMap;

use super::date::{self, Epoch};
use super::package::{Package, Step, attribute, damaged};
use super::strings::SharedStrings;
use crate::error::Error;
use crate::formats::words::quoted;

/// How many sheets are looked at.
const MAX_SHEETS: usize = 16;

pub struct Workbook {
    /// Each sheet's name, and its part.
    pub sheets: Vec<(String, String)>,
    pub strings: SharedStrings,
    /// For each style that a cell can name, whether it shows a number as a date.
    pub date_styles: Vec<bool>,
    pub epoch: Epoch,
}

/// One part's reference to another.
struct Link {
    id: String,
    /// A URL that ends in the kind of part, such as `/styles`.
    kind: String,
    part: String,
}

impl Workbook {
    pub fn read(package: &Package<'_>) -> Result<Self, Error> {
        let main = linked(package, &links(package, "")?, "officeDocument", "xl/workbook.xml")
            .ok_or_else(|| damaged("it has no list of its sheets"))?;
        let links = links(package, &main)?;
        let (mut sheets, mut epoch) = (Vec::new(), Epoch::default());
        package.walk(&main, |step| {
            match step {
                Step::Open("sheet", tag) if sheets.len() < MAX_SHEETS => {
                    let (name, id) = (attribute(tag, "name")?.unwrap_or_default(), attribute(tag, "id")?);
                    let link = links.iter().find(|link| Some(&*link.id) == id.as_deref());
                    let link = link.ok_or_else(|| damaged(format!("it lacks the sheet {}", quoted(&name))))?;
                    sheets.push((name.into_owned(), link.part.clone()));
                }
                Step::Open("workbookPr", tag)
                    if matches!(attribute(tag, "date1904")?.as_deref(), Some("1" | "true")) =>
                {
                    epoch = Epoch::Of1904;
                }
                _ => {}
            }
            Ok(())
        })?;
        let beside = |kind: &str| linked(package, &links, kind, &resolve(&main, &format!("{kind}.xml")));
        let strings = beside("sharedStrings").map(|part| SharedStrings::read(package, &part)).transpose()?;
        let date_styles = beside("styles").map(|part| date_styles(package, &part)).transpose()?;
        Ok(Self { sheets, strings: strings.unwrap_or_default(), date_styles: date_styles.unwrap_or_default(), epoch })
    }
}

/// The part of this kind. Some writers leave out the link to a part that has its usual name.
fn linked(package: &Package<'_>, links: &[Link], kind: &str, usual: &str) -> Option<String> {
    let named = links.iter().find(|link| link.kind.rsplit('/').next() == Some(kind)).map(|link| &*link.part);
    named.into_iter().chain([usual]).find(|part| package.has(part)).map(str::to_owned)
}

/// The links from a part, or from the whole package if `from` is empty.
fn links(package: &Package<'_>, from: &str) -> Result<Vec<Link>, Error> {
    let (folder, name) = from.split_at(from.rfind('/').map_or(0, |slash| slash + 1));
    let (list, mut links) = (format!("{folder}_rels/{name}.rels"), Vec::new());
    if package.has(&list) {
        package.walk(&list, |step| {
            if let Step::Open("Relationship", tag) = step {
                let text = |name| attribute(tag, name).map(|value| value.unwrap_or_default().into_owned());
                links.push(Link { id: text("Id")?, kind: text("Type")?, part: resolve(from, &text("Target")?) });
            }
            Ok(())
        })?;
    }
    Ok(links)
}

/// The name of the part that `from` calls `target`. Some writers leave the slash off a target that begins at the top.
fn resolve(from: &str, target: &str) -> String {
    let target = target.replace('\\', "/");
    let folder = from.rsplit_once('/').map_or("", |(folder, _)| folder);
    let is_from_top = target.starts_with('/') || target.strip_prefix(folder).is_some_and(|rest| rest.starts_with('/'));
    let mut path = Vec::new();
    for step in if is_from_top { "" } else { folder }.split('/').chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => drop(path.pop()),
            _ => path.push(step),
        }
    }
    path.join("/")
}

fn date_styles(package: &Package<'_>, part: &str) -> Result<Vec<bool>, Error> {
    let (mut own_formats, mut formats) = (HashMap::new(), Vec::new());
    // The same elements also stand in lists that no cell refers to.
    let (mut is_in_formats, mut is_in_cell_styles) = (false, false);
    package.walk(part, |step| {
        let number = |tag| attribute(tag, "numFmtId").map(|id| id.and_then(|id| id.trim().parse().ok()).unwrap_or(0));
        match step {
            Step::Open("numFmts", _) => is_in_formats = true,
            Step::Open("cellXfs", _) => is_in_cell_styles = true,
            Step::Close("numFmts" | "cellXfs") => (is_in_formats, is_in_cell_styles) = (false, false),
            Step::Open("numFmt", tag) if is_in_formats => {
                own_formats.insert(number(tag)?, date::is_code(&attribute(tag, "formatCode")?.unwrap_or_default()));
            }
            Step::Open("xf", tag) if is_in_cell_styles => formats.push(number(tag)?),
            _ => {}
        }
        Ok(())
    })?;
    Ok(formats.iter().map(|format| own_formats.get(format).copied().unwrap_or(date::is_built_in(*format))).collect())
}
