//! Whether the two ends of an edge are different kinds of thing, each with its own numbers.

use super::column::{Column, Content};
use super::headings;
use super::sample::Rows;
use super::{Choices, Konect};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::grid::Row;
use crate::formats::words::quoted;

/// The names of the two sides, if there are two. `table` is at the first row of data, and `data` is the first few of those.
pub fn find(
    table: Rows<'_>,
    names: Option<&[String]>,
    data: &[Row<'_>],
    ends: [usize; 2],
    choices: &Choices<'_>,
) -> Result<Option<[String; 2]>, Error> {
    let unnamed = || ["left".to_owned(), "right".to_owned()];
    let heading = |end: usize| names?.get(end).map(String::as_str);
    let [Some(first), Some(second)] = ends.map(heading) else {
        return Ok(choices.two_mode.unwrap_or(choices.konect == Some(Konect::TwoMode)).then(unnamed));
    };
    let (pair, stated) = ([first, second], headings::neo4j_sides([first, second]));
    let is_open = !choices.is_literal() && ends.iter().all(|&end| Content::of(data, end) == Content::Integers);
    if choices.two_mode.unwrap_or(stated.is_some() || (is_open && headings::take_part(pair))) {
        let sides = stated.unwrap_or_else(|| pair.map(headings::side_name));
        let are_usable = sides[0] != sides[1] && !sides.iter().any(String::is_empty);
        return Ok(Some(if are_usable { sides } else { unnamed() }));
    } else if choices.two_mode.is_some() || !is_open || headings::name_one_kind(pair) {
        return Ok(None);
    }
    let rows = table.spread();
    let [left, right] = ends.map(|end| Column::of(&rows, end));
    let Some(number) = left.cells.iter().flatten().find(|cell| right.labels.contains(*cell)) else { return Ok(None) };
    let (first, second) = (quoted(first), quoted(second));
    let cause = format!(
        "{number} stands under both {first} and {second}, which may be two kinds of thing that are numbered apart"
    );
    let doubt = Diagnostic::new("two_mode_in_doubt", cause).give("if they are", "two_mode", true);
    Err(Error::input(doubt.give("if it is one vertex", "two_mode", false)))
}
