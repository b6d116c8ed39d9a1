//! Where an edge table's parts are: its data, its ends and its weights.

use super::columns::{self, Columns, listing};
use super::ends::{self, Guess};
use super::header::Header;
use super::names::{is_relation, twins};
use super::rows::{Row, Rows};
use super::sample::Sample;
use super::survey::{Content, Survey, is_time};
use super::{cytoscape, sif};
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::words::quoted;

/// Who says which columns hold the ends.
#[derive(Clone, Copy, Debug)]
pub enum Choice<'a> {
    /// The `columns` option.
    Given(&'a Columns),
    /// The file is known to be an edge list, so without a header they are the first two.
    First,
    Guessed,
}

#[derive(Clone, Debug)]
pub struct Layout {
    /// Where the first row of data starts.
    pub start: usize,
    /// The header's cells, if there is one.
    pub names: Option<Vec<String>>,
    /// How many cells a row may have, if a header says so.
    pub width: Option<usize>,
    /// The same column twice, where one cell holds both ends.
    pub ends: [usize; 2],
    /// The user or the data chose the ends, so words in further cells raise no doubt.
    pub are_chosen: bool,
    /// The table is SIF: every cell from the third on is a neighbour of the first.
    pub is_sif: bool,
    /// The data show a vertex, a kind and a vertex, so a longer row further on may be SIF's.
    pub is_triples: bool,
    pub weight: Option<usize>,
    /// A column that only holds the `--` or `->` between the ends.
    pub arrow: Option<usize>,
    /// The column in which Gephi says whether each edge is directed.
    kind: Option<usize>,
    /// Nothing but a guess says that the first row is data.
    pub header_in_doubt: bool,
}

impl Layout {
    pub fn find<'t>(
        builder: &mut Builder<'_>,
        table: &Rows<'t>,
        sample: &Sample<'t>,
        header: Header,
        choice: Choice<'_>,
        is_header_given: bool,
    ) -> Result<Self, Error> {
        let (data, names) = (&sample.rows[header.data_row..], header.names.as_deref());
        let is_arrow = |row: &Row<'_>| {
            row.cells.len() == 1 || (row.cells.len() > 2 && ["--", "->", "-", "<->", "–", "→"].contains(&row.cell(1)))
        };
        let width = data.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let has_header_row = names.is_some() && !header.is_comment;
        let usual = ends::usual(names, |column| data.iter().any(|row| !row.cell(column).is_empty()), width);
        let mut layout = Self {
            start: sample.start_of(header.data_row),
            names: header.names.clone(),
            width: names.map(<[String]>::len).filter(|_| has_header_row),
            ends: usual,
            are_chosen: false,
            is_sif: false,
            is_triples: false,
            weight: None,
            arrow: (!has_header_row && width > 2 && data.iter().all(is_arrow)).then_some(1),
            kind: names.into_iter().flatten().position(|name| name.eq_ignore_ascii_case("type")),
            header_in_doubt: !is_header_given && names.is_none(),
        };
        // Where there are other columns, `from` and `to` above dates say how long an edge lasted.
        let are_times = |ends: [usize; 2]| ends[0] > 1 && data.iter().all(|row| is_time(row.cell(ends[0])));
        match (choice, header.ends.filter(|&ends| data.is_empty() || !are_times(ends))) {
            (Choice::Given(columns), _) => (layout.ends, layout.are_chosen) = (columns.find(names, data)?, true),
            _ if layout.arrow.is_some() => layout.ends = [0, 2],
            (_, Some(ends)) => layout.ends = ends,
            (Choice::First, _) if !has_header_row => {}
            _ => match cytoscape::column(names, data) {
                Some(column) => layout.ends = [column; 2],
                None if width > 2 => {
                    layout.guess(builder, &Survey::take(table.from(layout.start)), sample.by_blanks)?
                }
                None => {}
            },
        }
        if let Some((name, _)) = builder.wanted() {
            layout.weight = columns::weight_column(name, names, header.is_comment, data, layout.ends)?;
        }
        Ok(layout)
    }

    /// Moves the ends to where the data show them to be, or refuses the table.
    fn guess(&mut self, builder: &mut Builder<'_>, survey: &Survey<'_>, by_blanks: bool) -> Result<(), Error> {
        let (names, usual) = (self.names.as_deref(), self.ends);
        let widths = || survey.rows.iter().map(|row| row.cells.len()).filter(|&width| width > 1);
        let is_ragged = widths().min() != widths().max();
        // Labels may have been split at their blanks, which the reader will say.
        if by_blanks && names.is_none() && widths().any(|width| width == 2) {
            return Ok(());
        }
        let lists = "if each row lists a vertex and its neighbours, give format=adjlist";
        let refusal = |why: &str, example: [usize; 2], otherwise: &str| {
            let (columns, [u, v]) = (listing(names, &survey.rows), example.map(|column| column + 1));
            Err(Error::input(format!(
                "cannot tell which two columns hold the ends of the edges: {why}; {columns}; \
                 name the two, as in columns={u},{v}{otherwise}"
            )))
        };
        let weight = builder.wanted().and_then(|(name, _)| columns::of_weight(name, names));
        let ends = match ends::guess(survey, names, weight, usual) {
            Guess::Ends(ends) => ends,
            Guess::Doubt(Some(rival)) => {
                let ([a, b], [c, d]) = (usual.map(|column| column + 1), rival.map(|column| column + 1));
                let lists = if is_ragged { format!("; {lists}, or for SIF, format=sif") } else { String::new() };
                return refusal(&format!("they may be {a} and {b}, or {c} and {d}"), rival, &lists);
            }
            Guess::Doubt(None) => {
                let matrix = "; for a square matrix, give format=matrix, and for people by events, format=two-mode";
                return refusal("most hold values, not labels", usual, matrix);
            }
        };
        self.is_triples = names.is_none() && ends == [0, 2];
        self.is_sif = self.is_triples && weight.is_none() && sif::has_several_targets(survey, is_ragged);
        if self.is_sif {
            return Ok(());
        } else if ends == usual {
            return match lists_neighbours(survey, ends, is_ragged && names.is_none()) {
                Some(column) if names.is_none_or(|names| twins(names).is_empty()) => {
                    refusal(&format!("column {} holds their labels too", column + 1), usual, &format!("; {lists}"))
                }
                _ => Ok(()),
            };
        }
        let is_words = |column: &usize| survey.columns[*column].content == Content::Text;
        if by_blanks && names.is_none() && (ends[1] + 1..survey.columns.len()).any(|column| is_words(&column)) {
            return refusal("labels may have been split at their blanks", ends, ", or put such labels in quotes");
        } else if self.header_in_doubt && may_start_with_header(survey, ends, usual) {
            return refusal("the first row may be a header", ends, ", with header=true or header=false");
        }
        let [u, v] = ends.map(|column| self.column_name(column));
        builder
            .warn(format!("took the ends of the edges from {u} and {v}; to choose others, give the `columns` option"));
        (self.ends, self.are_chosen) = (ends, true);
        Ok(())
    }

    /// A column as messages name it.
    pub fn column_name(&self, column: usize) -> String {
        match self.names.as_ref().and_then(|names| names.get(column)) {
            Some(name) if !name.is_empty() => format!("column {} {}", column + 1, quoted(name)),
            _ => format!("column {}", column + 1),
        }
    }

    /// Whether a row repeats the header, as in files that were joined end to end.
    pub fn is_header(&self, row: &Row<'_>) -> bool {
        self.names
            .as_ref()
            .is_some_and(|names| self.ends.iter().all(|&end| names.get(end).is_some_and(|name| name == row.cell(end))))
    }

    pub fn is_directed(&self, row: &Row<'_>) -> bool {
        self.arrow.is_some_and(|column| ["->", "→"].contains(&row.cell(column)))
            || self.kind.is_some_and(|column| row.cell(column).eq_ignore_ascii_case("directed"))
    }
}

/// A further column that is mostly the labels of other vertices. Numbers may be weights, unless rows hold ever more.
fn lists_neighbours(survey: &Survey<'_>, ends: [usize; 2], is_ragged: bool) -> Option<usize> {
    let further = ends[1] + 1..survey.columns.len();
    let has_labels = |&column: &usize| {
        let [cells, labels] = survey.further_labels(ends, column);
        cells > 0 && 2 * labels >= cells + usize::from(!is_ragged)
    };
    let is_words = |&column: &usize| survey.columns[column].content == Content::Text;
    let are_numbers_labels = is_ragged && further.len() > 1 && further.clone().all(|column| has_labels(&column));
    further.filter(|column| are_numbers_labels || is_words(column)).find(has_labels)
}

/// Whether the first row has nothing that the others have, not even its kind of id or edge.
fn may_start_with_header(survey: &Survey<'_>, ends: [usize; 2], usual: [usize; 2]) -> bool {
    let has_digit = |cell: &str| cell.contains(|letter: char| letter.is_ascii_digit());
    let is_odd = |column: usize| {
        let cells = &survey.columns[column];
        let is_among_ids = survey.rows[1..].iter().all(|row| has_digit(row.cell(column)));
        !has_digit(survey.rows[0].cell(column)) && (is_among_ids || 2 * cells.distinct() <= cells.filled + 1)
    };
    survey.rows.len() > 1
        && !is_relation(survey.rows[0].cell(1))
        && (0..survey.columns.len()).all(|column| survey.is_alone(0, column))
        && usual.into_iter().any(|column| !ends.contains(&column) && is_odd(column))
}
