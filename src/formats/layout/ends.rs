//! Which two columns hold the ends, where the header has no well-known names for them. The first rule that applies decides.
//!
//! 1. Columns of fractions, dates and truth values are left out, and those headed as ids, kinds or values. Two that remain
//!    are the ends.
//! 2. Two headings make a pair, and no other two columns could be the graph.
//! 3. Two columns of words share labels, and no column before them could be an end.
//! 4. The first two columns are words that share no label, and the others only describe their rows.
//! 5. With no header, the first two columns are numbers, and no other two look more like a graph.
//!
//! Unless the header speaks of ends, no other column may hold the ends' labels, as it does in lists of neighbours.

use super::cells::series;
use super::column::{Column, Content, tells};
use super::headings::{self, MAX_HEADINGS, Role, is_relation};
use crate::formats::grid::Row;

/// An edge list of bare numbers has at most so many columns: the ends, a weight and two times.
const MAX_NUMBER_COLUMNS: usize = 5;

/// Why no two columns are the ends for certain.
#[derive(Clone, Copy, Debug)]
pub enum Doubt {
    /// Fewer than two columns can hold labels.
    Values,
    /// These two are one of several pairs that may be.
    Rivals([usize; 2]),
    /// These two may be, but this column holds their labels too.
    Neighbours([usize; 2], usize),
}

type Pair<'c, 'r> = [&'c Column<'r>; 2];

/// A table with more than two columns.
pub struct Table<'r> {
    pub names: Option<&'r [String]>,
    pub rows: &'r [Row<'r>],
    /// The column that the option `weight` names.
    pub weight: Option<usize>,
    /// The user said that the ends are different kinds of thing, so they need share no label.
    pub is_two_mode: bool,
    /// Blanks separate the cells, and so may have split a label.
    pub by_blanks: bool,
}

impl Table<'_> {
    pub fn ends(&self) -> Result<[usize; 2], Doubt> {
        let width = self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0).min(MAX_HEADINGS);
        let all: Vec<Column<'_>> = (0..width).map(|index| Column::of(self.rows, index)).collect();
        let columns: Vec<&Column<'_>> = all.iter().filter(|column| self.may_hold_ends(column)).collect();
        let ends = match columns[..] {
            [] | [_] => return Err(Doubt::Values),
            [first, second] => Some([first, second]),
            _ if self.twins(&columns).any(|(_, is_telling)| is_telling) => self.by_headings(&columns),
            _ => self
                .by_headings(&columns)
                .or_else(|| self.by_shared_words(&columns))
                .or_else(|| self.by_position(&columns)),
        };
        let ends = ends.ok_or_else(|| Doubt::Rivals(indices(likeliest(&columns))))?;
        if let Some(id) = all.iter().find(|column| self.may_be_vertex_id(column, ends, &columns)) {
            return Err(Doubt::Rivals([id.index, ends[0].index]));
        }
        // Numbers after `0 -> 1` may be more neighbours, as words may anywhere.
        let has_arrows = all.iter().any(|column| column.content == Content::Arrows);
        let series_of = |column: &Column<'_>| self.name(column).and_then(series).filter(|name| name.len() > 1);
        let lists_labels = |column: &&&Column<'_>| {
            let is_next_in_series = series_of(column).is_some()
                && ends.iter().all(|end| end.index != column.index && series_of(end) == series_of(column));
            is_next_in_series || ((column.is_words() || has_arrows) && column.names_others(ends))
        };
        match columns.iter().find(lists_labels) {
            Some(column) => Err(Doubt::Neighbours(indices(ends), column.index)),
            None => Ok(indices(ends)),
        }
    }

    fn name(&self, column: &Column<'_>) -> Option<&str> {
        self.names?.get(column.index).map(String::as_str)
    }

    fn may_hold_ends(&self, column: &Column<'_>) -> bool {
        let is_headed_otherwise = match self.name(column).and_then(headings::role) {
            Some(Role::Id) => column.has_no_repeats(),
            Some(Role::Kind) => true,
            Some(Role::Value) => !column.is_words(),
            None => false,
        };
        let is_named_as_end = || {
            let twins = headings::twins(self.names.unwrap_or_default());
            twins.iter().any(|twins| twins.are_telling && twins.columns.contains(&column.index))
        };
        let has_labels = match column.content {
            Content::Fractions => is_named_as_end(),
            content => matches!(content, Content::Integers | Content::Words),
        };
        has_labels && !is_headed_otherwise && self.weight != Some(column.index)
    }

    /// A column headed `id` numbers the edges, or else the vertices, as beside `boss` or `name`.
    fn may_be_vertex_id(&self, column: &Column<'_>, ends: Pair<'_, '_>, columns: &[&Column<'_>]) -> bool {
        self.name(column).is_some_and(|name| name.eq_ignore_ascii_case("id"))
            && !indices(ends).contains(&column.index)
            && (ends.iter().any(|end| end.shares_with(column))
                || (ends[0].has_no_repeats() && !ends[0].shares_with(ends[1])))
            && !self.twins(columns).any(|(pair, _)| indices(pair) == indices(ends))
    }

    /// The pairs that the headings make, and whether each speaks of ends.
    fn twins<'c, 'r>(&self, columns: &[&'c Column<'r>]) -> impl Iterator<Item = (Pair<'c, 'r>, bool)> {
        let find = |index: usize| columns.iter().copied().find(|column| column.index == index);
        let twins = headings::twins(self.names.unwrap_or_default()).into_iter();
        twins.filter_map(move |twins| Some(([find(twins.columns[0])?, find(twins.columns[1])?], twins.are_telling)))
    }

    fn by_headings<'c, 'r>(&self, columns: &[&'c Column<'r>]) -> Option<Pair<'c, 'r>> {
        let any_is_telling = self.twins(columns).any(|(_, is_telling)| is_telling);
        let named: Vec<Pair<'_, '_>> =
            self.twins(columns).filter(|&(_, is_telling)| is_telling == any_is_telling).map(|(pair, _)| pair).collect();
        let ends =
            *named.iter().find(|&&ends| named.len() == 1 || named.iter().all(|&other| describes(other, ends)))?;
        let are_words = ends.iter().all(|end| end.is_words());
        let are_apart = |other: Pair<'_, '_>| other.iter().all(|column| !indices(ends).contains(&column.index));
        let is_rival = |other: Pair<'_, '_>| {
            let counts = other[0].is_words() || !(are_words || any_is_telling);
            counts && are_apart(other) && other[0].shares_with(other[1]) && !describes(other, ends)
        };
        let before = columns.iter().filter(|column| column.index < ends[0].index.min(ends[1].index)).count();
        let is_in_front = before <= usize::from(are_words);
        ((any_is_telling || is_in_front) && !pairs(columns).any(is_rival)).then_some(ends)
    }

    fn by_shared_words<'c, 'r>(&self, columns: &[&'c Column<'r>]) -> Option<Pair<'c, 'r>> {
        let [first, second, third, ..] = *columns else { return None };
        let share_words = |[one, other]: &Pair<'_, '_>| one.is_words() && one.shares_with(other);
        if second.labels.iter().all(|cell| is_relation(cell)) && first.content == third.content {
            return Some([first, third]);
        }
        let mut sharing = pairs(columns).filter(share_words);
        let ends = sharing.next()?;
        let mut passed_over =
            columns.iter().filter(|column| column.index < ends[1].index && column.index != ends[0].index);
        let is_no_end = match (passed_over.next(), passed_over.next()) {
            // Words that describe the ends, such as their classes, make the same pair again and again.
            (None, _) => {
                !first.repeats_with(second) || !pairs(&columns[2..]).any(|[one, other]| one.shares_with(other))
            }
            (Some(column), None) => {
                let is_kind = self.names.is_none() && column.labels.len() < ends[1].labels.len();
                sharing.next().is_none() && (!column.is_words() || column.numbers_rows() || is_kind)
            }
            _ => false,
        };
        is_no_end.then_some(ends)
    }

    fn by_position<'c, 'r>(&self, columns: &[&'c Column<'r>]) -> Option<Pair<'c, 'r>> {
        let [first, second, ref rest @ ..] = *columns else { return None };
        let are_ends = match (first.is_words(), second.is_words()) {
            (true, true) => self.are_two_kinds_of_words([first, second], rest),
            _ if self.names.is_some() => false,
            _ if self.is_two_mode => !first.numbers_rows() && !first.may_be_clock(),
            (false, false) => are_numbered_ends([first, second], rest),
            _ => false,
        };
        are_ends.then_some([first, second])
    }

    fn are_two_kinds_of_words(&self, ends: Pair<'_, '_>, rest: &[&Column<'_>]) -> bool {
        let is_beside = |column: &&Column<'_>| {
            let has_few_values = ends.iter().all(|end| column.labels.len() <= end.labels.len());
            !column.is_words() || (has_few_values && self.rows.len() > 1 && !self.by_blanks && !ends[0].numbers_rows())
        };
        let is_named_plainly = self.names.is_none()
            || (matches!(rest, [column] if !column.is_words()) && self.twins(&[ends[1], rest[0]]).next().is_none());
        is_named_plainly && rest.iter().all(is_beside) && !ends[0].repeats_with(ends[1])
    }
}

/// Small weights look like labels, so the first two columns stand unless they have a flaw that another two lack.
fn are_numbered_ends([first, second]: Pair<'_, '_>, rest: &[&Column<'_>]) -> bool {
    let is_graph = |[one, other]: Pair<'_, '_>| one.is_like(other) && !one.makes_loop_with(other);
    let numbers: Vec<&Column<'_>> = [first, second].iter().chain(rest).copied().filter(|it| !it.is_words()).collect();
    let is_simple = first.shares_with(second) && !first.makes_loop_with(second) && !first.repeats_with(second);
    // A path numbers its rows in both columns.
    let may_be_id = first.numbers_rows() && !second.numbers_rows() && (first.starts_a_count() || !is_simple);
    let are_more_vertices = match numbers[2..] {
        [] => false,
        [third] => {
            third.has_leading_zeros()
                || (second.shares_with(third) && first.is_always_below(second) && second.is_always_below(third))
        }
        ref further => further.iter().all(|column| column.is_like(second) || column.names_others([first, second])),
    };
    // Two rows may be the first ends and the second ends, each from left to right.
    let may_be_turned = first.cells.len() == 2 && numbers.len() > 3 && !numbers.iter().any(|it| it.may_be_clock());
    if are_more_vertices || may_be_turned || numbers.len() > MAX_NUMBER_COLUMNS {
        false
    } else if may_be_id || first.may_be_clock() {
        first.is_like(second) && !(may_be_id && is_graph([second, rest[0]]))
    } else {
        let has_word_rival = pairs(rest).any(|[one, other]| one.is_words() && one.shares_with(other));
        // A column of times or layers may come first, with the graph behind it.
        let is_apart = !first.shares_with(second) && !first.shares_with(rest[0]);
        let is_in_front = is_apart && second.shares_with(rest[0]) && !second.makes_loop_with(rest[0]);
        is_simple || is_graph([first, second]) || !(has_word_rival || is_in_front || pairs(&numbers).any(is_graph))
    }
}

/// Whether a pair only describes the vertices of a graph, as their names do beside their ids.
fn describes(other: Pair<'_, '_>, ends: Pair<'_, '_>) -> bool {
    ends[0].shares_with(ends[1]) && tells(ends, other)
}

fn pairs<'c, 'r>(columns: &[&'c Column<'r>]) -> impl Iterator<Item = Pair<'c, 'r>> {
    (1..columns.len()).flat_map(move |second| (0..second).map(move |first| [columns[first], columns[second]]))
}

/// The pair that a refusal gives as its example.
fn likeliest<'c, 'r>(columns: &[&'c Column<'r>]) -> Pair<'c, 'r> {
    let is_graph = |[one, other]: &Pair<'_, '_>| one.shares_with(other) && !one.makes_loop_with(other);
    pairs(columns).find(is_graph).unwrap_or([columns[0], columns[1]])
}

fn indices(pair: Pair<'_, '_>) -> [usize; 2] {
    pair.map(|column| column.index)
}
