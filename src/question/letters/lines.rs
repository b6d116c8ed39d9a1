//! A file as lines of cells. Empty lines and rules are left out.

use std::borrow::Cow;
use std::ops::Range;

use super::line::{Line, is_rule};
use super::value::PValue;
use super::words;
use crate::error::Error;
use crate::formats::Source;
use crate::formats::grid::{Grid, Kind, Row, Separator};
use crate::formats::words::{offset_in, prefix};

/// The marks that may separate cells. Each is less likely to be part of a cell than the next.
const MARKS: [&str; 4] = ["\t", ";", ",", "|"];
/// The separator is chosen by so many lines, which reach past the titles and other tables of a long report.
pub const START_LINES: usize = 200;
pub const START_BYTES: usize = 64 << 10;
/// All cells are held at once. This is enough for 1,000 groups with a dozen cells for each pair.
pub const MAX_CELLS: usize = 8_000_000;
/// What a line costs beyond its cells, in cells.
const LINE_COST: usize = 3;

/// The first `most` lines of a text or a sheet.
pub fn read<'t>(source: &'t Source<'_>, most: usize) -> Result<Vec<Line<'t>>, Error> {
    let text = if most <= START_LINES { prefix(source.text(), START_BYTES) } else { source.text() };
    split(source.sheet().map_or_else(|| Grid::of_text(text, separator(text)), Grid::of_sheet), most)
}

/// The first mark that sets a p-value apart in at least half as many lines as any separator does, or else blanks.
fn separator(text: &str) -> Separator {
    let start = prefix(text, START_BYTES);
    let lines_with_p = |separator| {
        let (mut grid, mut row, mut count) = (Grid::of_text(start, separator), Row::default(), 0);
        for _ in 0..START_LINES {
            let Ok(true) = grid.next_line(&mut row) else { break };
            count += usize::from(row.cells.len() > 1 && row.texts().any(|cell| PValue::parse(cell).is_some()));
        }
        count
    };
    let marks = MARKS.into_iter().filter(|mark| start.contains(mark)).map(Separator::Mark);
    // The bars of a matrix with two lines for each row part no cells.
    let marks = marks.filter(|_| !start.contains(words::STACKED_CORNER));
    let counts: Vec<_> = marks.chain([Separator::Words]).map(|it| (it, lines_with_p(it))).collect();
    let most = counts.iter().map(|&(_, count)| count).max().unwrap_or(0);
    counts.iter().find(|(_, count)| 2 * count >= most).map_or(Separator::Words, |&(separator, _)| separator)
}

fn split(mut grid: Grid<'_>, most: usize) -> Result<Vec<Line<'_>>, Error> {
    let mut printed = grid.text().filter(|(_, separator)| *separator == Separator::Words).map(|(text, _)| text);
    let (mut lines, mut row, mut size) = (Vec::new(), Row::default(), 0);
    while lines.len() < most && grid.next_line(&mut row)? {
        if row.texts().all(is_rule) {
            continue;
        }
        size += row.cells.len() + LINE_COST;
        if size > MAX_CELLS {
            return Err(too_large());
        }
        // R's write.table puts blanks between the cells, and quotes around every heading.
        if lines.is_empty() && row.cells.iter().all(|cell| cell.kind == Kind::Quoted) {
            printed = None;
        }
        let spans = printed.map_or_else(Vec::new, |text| spans(text, &row));
        let mut line = Line { at: row.at, cells: row.cells.drain(..).map(|cell| cell.text).collect(), spans };
        if grid.separator() == Some(Separator::Mark("|")) {
            mend_bars(&mut line.cells);
        }
        lines.push(line);
    }
    Ok(if printed.is_some() { words::tidied(lines) } else { without_margin(lines) })
}

pub fn too_large() -> Error {
    Error::too_large(format!("a table of p-values may have about {MAX_CELLS} cells at most"))
}

fn spans(text: &str, row: &Row<'_>) -> Vec<Range<usize>> {
    // A character of Chinese, Japanese or Korean is twice as wide as others.
    let width = |part: &str| part.chars().map(|c| 1 + usize::from(c >= '\u{2e80}')).sum::<usize>();
    let (mut spans, mut at, mut column) = (Vec::new(), row.at, 0);
    for cell in &row.cells {
        let start = if let Cow::Borrowed(word) = cell.text { offset_in(text, word).max(at) } else { at };
        let end = text.floor_char_boundary(start + cell.len());
        let first = column + width(&text[at..start]);
        (at, column) = (end, first + width(&text[start..end]));
        spans.push(first..column);
    }
    spans
}

/// The bars of `Pr(>|t|)` are part of that heading.
fn mend_bars(cells: &mut Vec<Cow<'_, str>>) {
    if let Some(at) = cells.windows(3).position(|three| three[0].ends_with('>') && matches!(&*three[1], "t" | "z")) {
        let heading = cells[at..at + 3].join("|");
        cells.splice(at..at + 3, [heading.into()]);
    }
}

/// Drops the columns on the left that hold nothing but titles.
fn without_margin(mut lines: Vec<Line<'_>>) -> Vec<Line<'_>> {
    let indent = |line: &Line<'_>| line.texts().take_while(|cell| cell.is_empty()).count();
    let rows = lines.iter().filter(|line| line.cells.len() > indent(line) + 1);
    let margin = rows.map(indent).min().unwrap_or(0);
    for line in &mut lines {
        line.cells.drain(..margin.min(indent(line)));
    }
    lines
}
