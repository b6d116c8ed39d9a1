//! Guesses which two columns hold the ends, where the header has no well-known names for them.
//!
//! The *usual* pair is the first two columns. A graph's end columns share labels, while a column of ids or kinds shares
//! none; but neither do the sides of a bipartite graph, and small weights look like small labels. So the usual pair
//! stands until a *rival* pair is more like a graph. The rival is taken if the columns that it passes over are plainly
//! something else, and otherwise the table is in doubt.

use super::names::{self, Role};
use super::survey::{Column, Content, Pair, Survey};

/// Two columns of numbers are alike from this [`Pair::likeness`] on.
const ALIKE: f64 = 0.3;

/// With fewer rows, columns of small numbers look like a graph by chance too often.
const ENOUGH_ROWS: usize = 5;

/// Where chance would give this many loops, it gives none in under 1% of tables.
const TELLING_LOOPS: f64 = 5.0;

/// In a part of a large file, this many shared words are no accident, however many others there are.
const MANY_SHARED: usize = 8;

#[derive(Debug)]
pub enum Guess {
    Ends([usize; 2]),
    /// The other pair that may hold the ends, if there is one.
    Doubt(Option<[usize; 2]>),
}

/// What the evidence makes of a rival.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Standing {
    Possible,
    Clear,
}

struct Judge<'a> {
    survey: &'a Survey<'a>,
    names: Option<&'a [String]>,
    /// The column that the `weight` option names.
    weight: Option<usize>,
    usual: Pair,
}

/// The first two columns that are in use, and that the header does not name as something else.
pub fn usual(names: Option<&[String]>, is_used: impl Fn(usize) -> bool, width: usize) -> [usize; 2] {
    let first_two = |count: usize, may_be_end: &dyn Fn(usize) -> bool| {
        let mut columns = (0..count).filter(|&column| may_be_end(column));
        Some([columns.next()?, columns.next()?])
    };
    let is_value = |name: &str| names::role(name) == Some(Role::Value);
    match names {
        Some(names) => first_two(names.len(), &|column| !names::is_hardly_an_end(&names[column]))
            .filter(|ends| !ends.iter().any(|&end| is_value(&names[end])))
            .or_else(|| first_two(names.len(), &|column| !names::is_never_an_end(&names[column]))),
        None => first_two(width, &is_used),
    }
    .unwrap_or([0, 1])
}

pub fn guess(survey: &Survey<'_>, names: Option<&[String]>, weight: Option<usize>, usual: [usize; 2]) -> Guess {
    if usual[1] >= survey.columns.len() {
        return Guess::Ends(usual);
    }
    let judge = Judge { survey, names, weight, usual: survey.pair(usual) };
    let twins = names::twins(names.unwrap_or_default());
    let twins: Vec<_> = twins.into_iter().filter(|twins| twins.columns.iter().all(|&c| judge.may_be_end(c))).collect();
    if twins.iter().any(|twins| twins.columns == usual || twins.columns == [usual[1], usual[0]]) {
        return Guess::Ends(usual);
    } else if judge.has_relations() {
        return Guess::Ends([0, 2]);
    }
    let named = twins.iter().filter_map(|twins| judge.named_rival(survey.pair(twins.columns), twins.are_telling));
    judge.choose(named.collect()).or_else(|| judge.choose(judge.rivals())).unwrap_or_else(|| judge.without_rival())
}

impl Judge<'_> {
    fn column(&self, column: usize) -> &Column {
        &self.survey.columns[column]
    }

    fn role(&self, column: usize) -> Option<Role> {
        let named = || names::role(self.names?.get(column)?);
        if self.weight == Some(column) { Some(Role::Value) } else { named() }
    }

    fn may_be_end(&self, column: usize) -> bool {
        let name = self.names.and_then(|names| names.get(column)).map(|name| name.to_lowercase());
        let is_excluded = |name: &String, content: Content| {
            // After two columns, numbers that start and end something are times.
            names::is_hardly_an_end(name) || (name == "end" && column > 2 && content == Content::Integers)
        };
        self.survey.columns.get(column).is_some_and(|cells| {
            cells.may_hold_labels()
                && 2 * cells.filled > self.survey.wide_rows
                && self.role(column) != Some(Role::Value)
                && !name.is_some_and(|name| is_excluded(&name, cells.content))
        })
    }

    /// The usual columns that a rival leaves out.
    fn passed_over(&self, rival: &Pair) -> impl Iterator<Item = usize> {
        self.usual.columns.into_iter().filter(|column| !rival.columns.contains(column))
    }

    fn holds_ids(&self, column: usize) -> bool {
        self.column(column).is_unique() && (self.column(column).has_digits || self.role(column) == Some(Role::Id))
    }

    fn holds_values(&self, column: usize) -> bool {
        !self.column(column).may_hold_labels() || self.role(column) == Some(Role::Value)
    }

    /// Whether the second column is full of words such as SIF's `pp`.
    fn has_relations(&self) -> bool {
        let relations = || self.survey.rows.iter().filter(|row| names::is_relation(row.cell(1))).count();
        self.usual.columns == [0, 1]
            && self.usual.shared == 0
            && self.may_be_end(2)
            && self.column(0).content == self.column(2).content
            && self.column(1).content == Content::Text
            && 2 * relations() > self.survey.wide_rows
    }

    /// Judges two columns whose names are twins. Those that are not clear are judged by their data alone.
    fn named_rival(&self, rival: Pair, is_telling: bool) -> Option<(Pair, Standing)> {
        let usual = &self.usual;
        let is_counted = self.passed_over(&rival).any(|column| self.column(column).is_counter);
        let is_text = rival.columns.iter().all(|&column| self.column(column).content == Content::Text);
        let is_alike = if is_text { rival.shared > 0 } else { rival.likeness >= ALIKE / 2.0 };
        let is_kind = |column: usize| self.role(column) == Some(Role::Kind) || self.column(column).distinct() == 1;
        let is_id = |column: usize| self.holds_ids(column) && (is_text || self.role(column) == Some(Role::Id));
        let is_other = |column: usize| is_id(column) || is_kind(column) || self.holds_values(column);
        // One of the twins is a usual end, which the other then is too, unless both go with the first column.
        let overlaps = self.passed_over(&rival).count() == 1;
        let is_better = usual.loops + usual.repeats > rival.loops + rival.repeats;
        let is_half_usual = overlaps && (rival.columns.contains(&usual.columns[0]) || (is_better && is_alike));
        let is_clear = is_half_usual
            || self.passed_over(&rival).any(is_other)
            || (is_telling && (overlaps || is_counted || is_better));
        let is_graph = (is_alike || is_telling || is_half_usual) && 4 * rival.loops <= rival.rows;
        let is_outdone = usual.likeness >= ALIKE.max(rival.likeness) / 2.0 && !is_counted && !overlaps;
        (is_graph && is_clear && !is_outdone).then_some((rival, Standing::Clear))
    }

    fn rivals(&self) -> Vec<(Pair, Standing)> {
        let candidates: Vec<usize> = (0..self.survey.columns.len()).filter(|&column| self.may_be_end(column)).collect();
        let pairs = candidates.iter().flat_map(|&a| candidates.iter().filter(move |&&b| a < b).map(move |&b| [a, b]));
        let judged = pairs.filter(|&pair| pair != self.usual.columns).filter_map(|pair| {
            let standing = match pair.map(|column| self.column(column).content) {
                [Content::Text, Content::Text] if self.survey.shared(pair) > 0 => Self::standing_of_words,
                [Content::Integers, Content::Integers] => Self::standing_of_numbers,
                _ => return None,
            };
            let rival = self.survey.pair(pair);
            Some((rival, standing(self, &rival)?))
        });
        judged.collect()
    }

    fn standing_of_words(&self, rival: &Pair) -> Option<Standing> {
        let usual = &self.usual;
        let is_counted = self.passed_over(rival).any(|column| self.column(column).is_counter);
        let fewest = rival.columns.map(|column| self.column(column).distinct()).into_iter().min()?;
        let shares_much = 4 * rival.shared >= fewest || (!self.survey.is_whole && rival.shared >= MANY_SHARED);
        let is_kind = |column: usize| {
            let (cells, is_between) = (self.column(column), rival.columns[0] < column);
            let is_few = 2 * cells.distinct() <= rival.labels || (is_between && cells.has_verbs);
            let is_unnamed_kind = self.names.is_none() && (is_few || cells.content == Content::Integers);
            is_unnamed_kind || cells.distinct() == 1 || self.role(column) == Some(Role::Kind)
        };
        let is_other = |column: usize| self.holds_ids(column) || self.holds_values(column) || is_kind(column);
        // Two columns that describe the ends, such as their colours, repeat themselves where the ends do not.
        let describes = self.passed_over(rival).count() == 2 && rival.repeats + rival.loops > usual.repeats;
        if 4 * rival.loops > rival.rows || rival.shared <= 3 * usual.shared {
            None
        } else if usual.shared > 0 || describes || !shares_much {
            let is_numbered = is_counted && usual.shared == 0 && rival.loops == 0 && shares_much;
            (usual.repeats > 2 * rival.repeats || is_numbered).then_some(Standing::Possible)
        } else if self.passed_over(rival).all(is_other) {
            Some(Standing::Clear)
        } else {
            Some(Standing::Possible)
        }
    }

    fn standing_of_numbers(&self, rival: &Pair) -> Option<Standing> {
        let usual = &self.usual;
        let flaws = usual.loops + usual.repeats;
        let is_counted = self.passed_over(rival).any(|column| self.column(column).is_counter);
        let has_values = self.passed_over(rival).any(|column| self.holds_values(column));
        // A column of ids or kinds may meet the vertices' numbers, and then makes loops.
        let margin = match usual.loops {
            1.. if is_counted => 0.5,
            1.. if 5 * flaws >= usual.rows => 1.0,
            _ => 1.5,
        };
        let least = if has_values { ALIKE / 2.0 } else { ALIKE.max(margin * usual.likeness) };
        let takes_ids = |column: &usize| !usual.columns.contains(column) && self.column(*column).is_counter;
        let is_numbered = flaws == 0 && !has_values && rival.columns.iter().any(takes_ids);
        if rival.likeness < least || 50 * rival.loops > rival.rows || (is_numbered && rival.likeness < 2.0 * ALIKE) {
            return None;
        }
        let is_simple = 50 * rival.repeats <= rival.rows;
        let repeats_less = usual.repeats > 4 * rival.repeats && 8 * usual.repeats >= usual.rows;
        let is_unique = |column: usize| self.column(column).is_unique() && (is_counted || usual.shared == 0);
        let is_kind = |column: usize| self.column(column).content == Content::Text && rival.columns == [0, 2];
        let is_clear = |column: usize| {
            self.weight == Some(column)
                || (self.holds_values(column) && is_simple && rival.rows >= ENOUGH_ROWS && self.names.is_some())
                || (is_kind(column) && repeats_less && self.names.is_none())
        };
        if self.passed_over(rival).all(is_clear) {
            return Some(Standing::Clear);
        }
        let is_odd = self.passed_over(rival).any(|column| is_kind(column) || is_unique(column))
            || 5 * flaws >= usual.rows
            || (usual.shared == 0 && rival.likeness >= 2.0 * ALIKE);
        let is_possible = (is_simple && is_odd)
            || (repeats_less && usual.likeness < ALIKE / 2.0)
            || (rival.loops == 0 && rival.chance_loops >= TELLING_LOOPS);
        let is_beside = self.passed_over(rival).count() == 2 && !is_counted && usual.repeats == 0;
        ((is_possible && !is_beside && rival.rows >= ENOUGH_ROWS) || (has_values && is_simple))
            .then_some(Standing::Possible)
    }

    /// The first of the rivals with most labels, if the others only describe its vertices in other words.
    fn choose(&self, rivals: Vec<(Pair, Standing)>) -> Option<Guess> {
        let most = rivals.iter().map(|(rival, _)| rival.labels).max()?;
        let fine = rivals.iter().filter(|(rival, _)| 20 * rival.labels >= 19 * most);
        let &(best, standing) =
            fine.rev().max_by_key(|(rival, standing)| (rival.rows, *standing == Standing::Clear))?;
        let agrees = |other: &Pair| 4 * other.labels <= most || self.survey.tells(best.columns, other.columns);
        let is_sure = standing == Standing::Clear && rivals.iter().all(|(other, _)| agrees(other));
        Some(if is_sure { Guess::Ends(best.columns) } else { Guess::Doubt(Some(best.columns)) })
    }

    /// No other pair shares labels, but the table may be a bipartite graph in other columns, or no edge list at all.
    fn without_rival(&self) -> Guess {
        let (usual, all) = (&self.usual, 0..self.survey.columns.len());
        let is_words = |column: usize| self.may_be_end(column) && self.column(column).content == Content::Text;
        let mut further = all.clone().filter(|&column| column > usual.columns[1] && is_words(column));
        let [first, second] = usual.columns;
        if usual.shared > 0 {
            return Guess::Ends(usual.columns);
        }
        let is_no_end = |gone: usize, rival: &Pair| {
            let (cells, other) = (self.column(gone), self.column(rival.columns[1]));
            let is_simple = 8 * rival.repeats <= usual.repeats;
            let has_kinds = cells.distinct() < other.distinct()
                && is_simple
                && if cells.distinct() == 1 {
                    usual.repeats > 0
                        || (gone == second
                            && other.is_unique()
                            && cells.has_verbs
                            && !cells.has_digits
                            && rival.rows > 2)
                } else {
                    4 * usual.repeats >= usual.rows && !other.is_unique()
                };
            let is_web = rival.columns.iter().all(|&c| self.column(c).distinct() > 2 && !self.column(c).is_unique());
            let has_ids = gone == first && self.holds_ids(gone) && is_web && is_simple && rival.rows >= ENOUGH_ROWS;
            let is_described = self.role(rival.columns[1]) == Some(Role::Kind);
            self.holds_values(gone) || ((has_kinds || has_ids) && !is_described)
        };
        let rival = further.next().and_then(|third| {
            let rivals = [(first, [second, third]), (second, [first, third])];
            rivals.into_iter().find(|&(gone, rival)| is_no_end(gone, &self.survey.pair(rival))).map(|(_, rival)| rival)
        });
        let has_fractions = usual.columns.iter().any(|&column| self.column(column).content == Content::Fractions);
        let is_matrix = self.column(first).is_unique() && all.filter(|&c| self.column(c).is_binary()).count() > 2;
        if rival.is_some() || has_fractions || is_matrix { Guess::Doubt(rival) } else { Guess::Ends(usual.columns) }
    }
}
