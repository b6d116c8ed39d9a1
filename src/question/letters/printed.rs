//! Sets a printed table in columns. Blanks part its columns, and also the words of its names and headings.
//!
//! The columns are told by how the words line up. Where they no longer do, they are counted off from the right.
//! A wrong split leaves names that do not make a table of all pairs, which is then refused.

use std::collections::HashSet;
use std::ops::Range;

use super::frame::{Frame, p_headings};
use super::headings::{Heading, are_twins, key};
use super::line::Line;
use super::lines::MAX_CELLS;
use super::notes;
use super::value::{PValue, is_datum, is_mark, is_missing};
use super::words::{glued, row_number};

/// The most words in one heading, as in `95.00% CI of diff.`.
const MAX_HEADING_WORDS: usize = 5;

/// Joins the words of each heading that is known or `wanted`.
pub fn headings<'t>(line: &Line<'t>, wanted: Option<&str>) -> Line<'t> {
    glued(line, |start| {
        let is_heading = |&count: &usize| {
            let (heading, last) = (line.join(start..start + count), key(line.cell(start + count - 1)));
            // In "Sig. Adj. Sig." the middle word goes with the last.
            let starts_next =
                last.starts_with("adj") && matches!(&*key(line.cell(start + count)), "p" | "pvalue" | "sig");
            let is_whole = !last.is_empty() && !key(line.cell(start)).is_empty() && !starts_next;
            // agricolae's "pvalue signif." and pingouin's "A B" are two headings each.
            let are_two =
                key(&heading) == "ab" || (count == 2 && last.starts_with("sig") && key(&heading).starts_with('p'));
            wanted == Some(&*heading)
                || (count == 2 && matches!(line.cell(start), "(I)" | "(J)"))
                || (is_whole && !are_two && Heading::of(&heading) != Heading::Unknown)
        };
        (2..=MAX_HEADING_WORDS.min(line.cells.len() - start)).rev().find(is_heading).unwrap_or(1)
    })
}

/// The table below a header. Its rows are the lines with at least half as many values as the first, and no known note.
pub fn frame<'l, 't>(header: &Line<'t>, body: &[Line<'t>], wanted: Option<&str>) -> Option<Frame<'l, 't>> {
    let lines = body.iter().filter(|line| !notes::is_known(line));
    let values = lines.clone().map(Line::data).find(|&values| values > 0)?;
    let (rows, others): (Vec<&Line<'t>>, Vec<_>) = lines.partition(|line| 2 * line.data() >= values);
    let has_p_values = |frame: &Frame<'_, '_>| {
        let is_p = |cell| PValue::parse(cell).is_some() || is_missing(cell);
        frame.p_columns(wanted).into_iter().any(|column| frame.column(column).all(is_p))
    };
    let mut frame = aligned(header, &rows, wanted).filter(has_p_values).or_else(|| counted(header, &rows))?;
    // Any other line below the first row must prove to be a note.
    let below = others.into_iter().filter(|line| line.at > rows[0].at);
    frame.rows.to_mut().extend(below.map(|line| line.with(vec![line.join(0..line.cells.len())])));
    Some(Frame { is_printed: true, ..frame })
}

/// A run of places in which some line has a word.
#[derive(Clone, Debug)]
struct Column {
    span: Range<usize>,
    has_heading: bool,
    has_text: bool,
    has_numbers: bool,
}

fn aligned<'l, 't>(header: &Line<'t>, rows: &[&Line<'t>], wanted: Option<&str>) -> Option<Frame<'l, 't>> {
    let mut words: Vec<(&Range<usize>, Option<&str>)> = header.spans.iter().map(|span| (span, None)).collect();
    words.extend(rows.iter().flat_map(|row| row.spans.iter().zip(row.texts().map(Some))));
    words.sort_unstable_by_key(|(span, _)| span.start);
    let mut runs: Vec<Column> = Vec::new();
    for (span, word) in words {
        if runs.last().is_none_or(|run| run.span.end < span.start) {
            runs.push(Column { span: span.clone(), has_heading: false, has_text: false, has_numbers: false });
        }
        let run = runs.last_mut()?;
        run.span.end = run.span.end.max(span.end);
        match word {
            None => run.has_heading = true,
            Some(word) if is_mark(word) => {}
            Some(word) if word != "-" && is_datum(word) => run.has_numbers = true,
            Some(_) => run.has_text = true,
        }
    }
    // A header that has lost its indentation no longer reaches the last numbers.
    let is_shifted = !runs.iter().rfind(|run| run.has_numbers)?.has_heading;
    // A word with no heading and one blank on either side could belong to either of two names.
    let touch = |left: &Column, right: &Column| left.span.end + 1 == right.span.start;
    let is_torn =
        |it: &[Column]| !it[1].has_heading && it[1].has_text && touch(&it[0], &it[1]) && touch(&it[1], &it[2]);
    if is_shifted || (twins(header).is_some() && runs.windows(3).any(is_torn)) {
        return None;
    }
    let columns = Some(merged(runs, header, rows)).filter(|columns| columns.len() * rows.len() <= MAX_CELLS)?;
    let set = |line: &Line<'t>| {
        let end = |column: &Column| line.spans.partition_point(|span| span.start < column.span.end);
        let start = |column: &Column| line.spans.partition_point(|span| span.start < column.span.start);
        line.with(columns.iter().map(|column| line.join(start(column)..end(column).max(start(column)))).collect())
    };
    let frame = Frame::new(set(header), rows.iter().map(|row| set(row)).collect::<Vec<_>>());
    let stands_alone = |&column: &usize| frame.header.texts().any(|heading| heading == header.cell(column));
    let is_unfilled =
        |at| Heading::of(frame.header.cell(at)) == Heading::Statistic && frame.column(at).all(str::is_empty);
    (p_headings(header, wanted).iter().all(stands_alone) && !(0..columns.len()).any(is_unfilled)).then_some(frame)
}

/// Joins each run that has no heading to the number that its stars follow, or to the name that it is a word of.
fn merged(runs: Vec<Column>, header: &Line<'_>, rows: &[&Line<'_>]) -> Vec<Column> {
    let is_numbered = Heading::of(header.cell(0)) != Heading::Difference && has_row_numbers(rows);
    let mut columns: Vec<Column> = Vec::new();
    for run in runs {
        let follows_row_numbers = is_numbered && columns.len() == 1;
        let joins = |last: &&mut Column| match (last.has_heading, run.has_heading) {
            (true, false) if !run.has_text && !run.has_numbers => true,
            _ if last.span.end + 1 < run.span.start => false,
            (false, _) if follows_row_numbers && !last.has_text => false,
            (false, _) => run.has_text || !run.has_heading,
            (true, _) => last.has_text && !run.has_heading,
        };
        match columns.last_mut().filter(joins) {
            Some(last) => {
                last.span.end = run.span.end;
                last.has_heading |= run.has_heading;
                last.has_text |= run.has_text;
            }
            None => columns.push(run),
        }
    }
    columns
}

/// Whether each line starts with a number of its own, as those of a data frame do.
fn has_row_numbers(rows: &[&Line<'_>]) -> bool {
    let numbers: HashSet<u64> = rows.iter().filter_map(|row| row_number(row.cell(0))).collect();
    numbers.len() == rows.len()
}

/// The first of two headings such as `group1` and `group2`.
fn twins(header: &Line<'_>) -> Option<usize> {
    let before_p = header.texts().take_while(|cell| !Heading::of_whole(cell).is_p()).count();
    (0..before_p.saturating_sub(1)).find(|&first| are_twins(header.cell(first), header.cell(first + 1)))
}

/// A word for each heading, but for those over the names, which take all the words that are left.
fn counted<'l, 't>(header: &Line<'t>, rows: &[&Line<'t>]) -> Option<Frame<'l, 't>> {
    let kinds: Vec<Heading> = header.texts().map(Heading::of_whole).collect();
    let leading = kinds.iter().take_while(|kind| kind.may_name_groups() || **kind == Heading::Context).count();
    let names = (twins(header).map(|first| first..first + 2))
        .or_else(|| kinds[..leading].iter().position(|&kind| kind == Heading::Pair).map(|pair| pair..pair + 1))
        .unwrap_or(0..leading);
    // Stars go with the p-value before them, as some rows may have none.
    let heads_stars = |&column: &usize| {
        let key = key(header.cell(column));
        column > 0 && kinds[column - 1].is_p() && (key == "sig" || key.ends_with("signif") || key.ends_with("stars"))
    };
    let values: Vec<usize> = (names.end..kinds.len()).filter(|column| !heads_stars(column)).collect();
    let is_numbered = has_row_numbers(rows) && (rows.len() > 2 || header.spans[0].start > rows[0].spans[0].start);
    let start = usize::from(is_numbered) + names.start;
    let set = |row: &&Line<'t>| {
        let row = with_stars(row, is_mark);
        let end = row.cells.len().checked_sub(values.len()).filter(|&end| end > start)?;
        Some(row.with([&[row.join(start..end)], &row.cells[end..]].concat()))
    };
    let rows = rows.iter().map(set).collect::<Option<Vec<_>>>()?;
    let headings = values.iter().map(|&column| header.cells[column].clone());
    Some(Frame::new(header.with([header.join(names)].into_iter().chain(headings).collect()), rows))
}

/// The line with each word that `is_sign` joined to the p-value before it.
pub fn with_stars<'t>(line: &Line<'t>, is_sign: impl Fn(&str) -> bool) -> Line<'t> {
    let is_p = |word: &str| PValue::parse(word).is_some_and(|value| !value.is_mark());
    glued(line, |start| 1 + usize::from(start > 0 && is_p(line.cell(start)) && is_sign(line.cell(start + 1))))
}

/// Lines with no header. Each word is a cell if the user numbered the columns or there are three; else the last is the p-value.
pub fn bare<'t>(lines: &[Line<'t>], is_numbered: bool) -> Vec<Line<'t>> {
    let lines: Vec<Line<'t>> = lines.iter().map(|line| with_stars(line, is_mark)).collect();
    let rows = || lines.iter().filter(|line| line.data() > 0 && !notes::is_known(line));
    let are_cells = is_numbered || rows().all(|line| line.cells.len() == 3);
    // MATLAB prints the numbers of the groups as it prints any other.
    let is_whole = |word: &str| word.strip_suffix(".0000").is_some_and(|whole| row_number(whole).is_some());
    let is_matlab = rows().all(|line| is_whole(line.cell(0)) && is_whole(line.cell(1)));
    let set = |line: &Line<'t>| {
        let (mut cells, last) = (line.cells.clone(), line.cells.len() - 1);
        if notes::is_known(line) || line.data() == 0 {
            cells = vec![line.join(0..last + 1)];
        } else if !are_cells {
            cells = vec![line.join(0..last), line.cells[last].clone()];
        } else if is_matlab {
            cells[..2].iter_mut().for_each(|name| *name = name.replace(".0000", "").into());
        }
        line.with(cells)
    };
    lines.iter().map(set).collect()
}
