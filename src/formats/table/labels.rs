//! Labels that show that a table was split wrongly or has lost something: lists, code, and what spreadsheets leave.

use std::collections::HashSet;

use unicode_normalization::UnicodeNormalization;

use super::findings::doubt;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::grid::{Kind, Row, Separator};
use crate::formats::layout::cells::is_number;
use crate::formats::layout::{Edges, Layout};
use crate::formats::number::natural;
use crate::formats::words::quoted;
use crate::graph::{Label, Spelling};

/// What may stand between the labels of a list.
const LIST_MARKS: [char; 4] = [',', ';', '|', '\t'];

/// Lists and code are a sign once one label in so many is such. A large network has some "Paris, Texas" beside "Paris".
const ONE_IN: usize = 20;

const ELLIPSES: [&str; 4] = ["...", "…", "..", "⋮"];
const SPREADSHEET_ERRORS: [&str; 5] = ["#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"];

pub fn comment_in_doubt(cell: &str) -> Diagnostic {
    let cause = format!(
        "{} may be a label or start a comment; put labels that start with # or % in quotes, and `# ` before a comment",
        quoted(cell)
    );
    Diagnostic::new("comment_in_doubt", cause)
}

/// The first row that has this label as an end.
fn row_of<'t>(layout: &Layout<'t>, edges: &Edges, label: &str) -> Option<Row<'t>> {
    let (mut rows, mut row) = (layout.data, Row::default());
    while rows.next(&mut row).ok()? {
        if edges.ends.iter().any(|&end| row.cell(end) == label) {
            return Some(row);
        }
    }
    None
}

pub fn place_of(layout: &Layout<'_>, edges: &Edges, label: &str) -> usize {
    row_of(layout, edges, label).map_or(layout.top, |row| row.at)
}

pub fn check(builder: &Builder<'_>, layout: &Layout<'_>, edges: &Edges) -> Result<(), Error> {
    // Most labels are one word, which is none of these things.
    let is_plain = |text: &str| text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let odd: Vec<(usize, &str)> = (builder.labels().iter().enumerate())
        .filter_map(|(v, label)| if let Label::Text(text) = label { Some((v, text.as_str())) } else { None })
        .filter(|(_, text)| !is_plain(text))
        .collect();
    if odd.is_empty() {
        return Ok(());
    }
    let mut is_on = vec![[false; 2]; builder.labels().len()];
    for &(u, v) in builder.edges() {
        (is_on[u as usize][0], is_on[v as usize][1]) = (true, true);
    }
    let is_vertex = |label: &str| builder.find(Spelling::of(label)).is_some();
    let refuse = |label: &str, refusal: Diagnostic| Err(builder.fault(place_of(layout, edges, label), refusal));
    let (mut lists, mut code, mut listed_parts) = (Vec::new(), Vec::new(), HashSet::new());
    let mut struck_out = None;
    for (v, label) in odd {
        if let Some(cause) = loss_in(label, is_vertex) {
            return refuse(label, doubt("damaged_label", cause));
        } else if is_on[v] != [true; 2] && (is_list(label, is_vertex) || has_listed_part(label, &mut listed_parts)) {
            lists.push(label);
        } else if edges.header.names.is_none() && is_code(label, layout.data.grid.separator()) {
            code.push(label);
        } else if !is_on[v][1] && label.strip_prefix(['#', '%']).is_some_and(|rest| is_vertex(rest.trim_start())) {
            struck_out = struck_out.or(Some(label));
        }
    }
    let is_bare = |label: &str| {
        let row = row_of(layout, edges, label);
        row.is_some_and(|row| row.cells.iter().any(|cell| &**cell == label && cell.kind == Kind::Bare))
    };
    let are_many = |labels: &[&str]| ONE_IN * labels.len() >= is_on.len();
    if are_many(&lists) {
        let cause = format!("{} looks like a list of labels; give each edge a row of its own", quoted(lists[0]));
        refuse(lists[0], doubt("label_is_list", cause))
    } else if are_many(&code) && is_bare(code[0]) {
        let cause = format!("{} looks like code, so the file is in no format that ktcover knows", quoted(code[0]));
        refuse(code[0], doubt("label_is_code", cause))
    } else if let Some(label) = struck_out.filter(|label| is_bare(label)) {
        refuse(label, comment_in_doubt(label))
    } else {
        Ok(())
    }
}

/// What a label shows to have been lost or changed on the way into the file.
fn loss_in(label: &str, is_vertex: impl Fn(&str) -> bool) -> Option<String> {
    let starts_comment =
        |start: &str, rest: &str| start.ends_with(' ') && rest.starts_with(' ') && is_vertex(start.trim_end());
    if ELLIPSES.contains(&label) {
        Some(format!("{label} stands for rows that were left out, so the table is not whole"))
    } else if SPREADSHEET_ERRORS.contains(&label) {
        Some(format!("{label} is a spreadsheet's error, and no label"))
    } else if label.split_once('#').is_some_and(|(start, rest)| starts_comment(start, rest)) {
        Some(format!("{} may end in a comment, which needs a line of its own", quoted(label)))
    } else if label.starts_with(|first: char| first.is_ascii_digit()) && label.contains("E+") && is_number(label) {
        Some(format!("{label} may be a long id that a spreadsheet has rounded; save such ids as text"))
    } else {
        // Asian keyboards type digits of full width.
        let digits = Some(label.strip_suffix(".0").unwrap_or(label)).filter(|it| it.chars().all(char::is_numeric))?;
        let whole: String = digits.nfkc().collect();
        (natural(&whole).is_some() && is_vertex(&whole))
            .then(|| format!("{label} and {whole} may be one vertex; write them alike"))
    }
}

/// Whether a label stands in the brackets of a list, has a vertex between marks, or is vertices or numbers between blanks.
fn is_list(label: &str, is_vertex: impl Fn(&str) -> bool) -> bool {
    let is_bracketed = [("[", "]"), ("{", "}"), ("c(", ")")].iter().any(|(open, close)| {
        let inside = label.strip_prefix(open).and_then(|rest| rest.strip_suffix(close));
        inside.is_some_and(|inside| inside.is_empty() || inside.contains([',', '\'', '"']) || is_vertex(inside))
    });
    let has_marks = label.contains(LIST_MARKS) && label.split(LIST_MARKS).any(|part| is_vertex(part.trim()));
    let words = || label.split(' ').filter(|word| !["", "and", "&"].contains(word));
    let has_blanks = words().count() > 1 && words().all(|word| is_number(word) || is_vertex(word));
    is_bracketed || has_marks || has_blanks
}

/// Whether a label has semicolons, and a part between them that an earlier such label had too.
fn has_listed_part<'l>(label: &'l str, earlier: &mut HashSet<&'l str>) -> bool {
    let parts = label.split(';').map(str::trim).filter(|part| !part.is_empty());
    label.contains(';') && parts.filter(|part| !earlier.insert(part)).count() > 0
}

/// Whether a label has a bracket that it does not close, is two words with an arrow between, ends as a statement does,
/// or starts with a bullet.
fn is_code(label: &str, separator: Option<Separator>) -> bool {
    let brackets = [('(', ')'), ('[', ']'), ('{', '}')];
    let is_unbalanced =
        brackets.iter().any(|&(open, close)| label.matches(open).count() != label.matches(close).count());
    let is_statement =
        separator == Some(Separator::Blanks) && (label.ends_with([';', ',', ':']) || label.contains('='));
    let is_word = |end: &str| !end.is_empty() && end.chars().all(char::is_alphanumeric);
    let is_edge =
        ["--", "->"].iter().filter_map(|arrow| label.split_once(arrow)).any(|(u, v)| is_word(u) && is_word(v));
    let is_edge = is_edge || label.split_once('-').is_some_and(|(u, v)| natural(u).is_some() && natural(v).is_some());
    let has_bullet = ["- ", "* ", "• "].iter().any(|bullet| label.starts_with(bullet));
    is_unbalanced || is_statement || is_edge || has_bullet
}
