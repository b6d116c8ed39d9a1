//! Finds what separates a table's cells: the mark that most lines have, or else blanks.

use crate::formats::number::{natural, real};
use crate::formats::words::{after, prefix};

/// The marks that may separate cells. Each is less likely to be part of a label than the next.
const MARKS: [&str; 11] = ["\t", ";", ",", "|", "::", " <-> ", " -> ", " -- ", " → ", " – ", " - "];

/// What may stand between the two ends of an edge, as a word of its own.
pub const ARROWS: [&str; 6] = ["--", "->", "-", "<->", "–", "→"];

/// How much of a text is looked at.
const START_BYTES: usize = 64 << 10;
const START_LINES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Mark(&'static str),
    /// Runs of blanks, in a list of edges, which may have comments and attributes at the ends of its lines.
    Blanks,
    /// Runs of blanks, in a printed report.
    Words,
}

impl Separator {
    pub const TAB: Self = Self::Mark("\t");

    pub fn mark(self) -> Option<&'static str> {
        if let Self::Mark(mark) = self { Some(mark) } else { None }
    }
}

/// The separator, and where the table starts.
pub fn find(text: &str) -> (Separator, usize) {
    // Excel's way to name the separator.
    let named = after(text, "sep=").and_then(|rest| rest.lines().next());
    if let Some(mark) = MARKS.into_iter().find(|&mark| named == Some(mark)) {
        return (Separator::Mark(mark), "sep=".len() + mark.len());
    }
    let is_comment = |line: &&str| line.starts_with(['#', '%']);
    let all = prefix(text, START_BYTES).lines().map(|line| line.trim_matches([' ', '\r']));
    // Rules, and lines with one label, tell nothing.
    let all = all.filter(|line| line.contains(char::is_alphanumeric) || !line.contains(['-', '=']));
    let telling = |line: &str| Some(outside_labels(line)).filter(|line| line.contains(' ') || has_mark(line));
    let mut lines: Vec<String> =
        all.clone().filter(|line| !is_comment(line)).filter_map(telling).take(START_LINES).collect();
    if lines.is_empty() {
        // Every row may start with a label such as `#rust`.
        lines = all
            .filter(|line| !line.starts_with("# ") && !line.starts_with("% "))
            .filter_map(telling)
            .take(START_LINES)
            .collect();
    }
    let count = |mark: &str| lines.iter().filter(|line| line.contains(mark)).count();
    let best = MARKS.into_iter().rev().max_by_key(|mark| count(mark)).unwrap_or_default();
    let (marked, unmarked): (Vec<&String>, Vec<&String>) = lines.iter().partition(|line| line.contains(best));
    // A list of vertices such as `New York` may come before their edges, and lines of a title above a header.
    let is_cell = |line: &&String| marked.iter().any(|other| other.split(best).any(|cell| cell.trim() == *line));
    let ends_with_table = marked.len() > 1 && lines[unmarked.len()..].iter().all(|line| line.contains(best));
    let is_usual = (marked.len() >= unmarked.len() && best.len() == 1) || ends_with_table || unmarked.is_empty();
    let is_usual = is_usual || unmarked.iter().any(is_cell);
    if marked.is_empty() || !is_usual || marked.iter().all(|line| blanks_separate(line, best)) {
        return (Separator::Blanks, 0);
    }
    (Separator::Mark(best), 0)
}

fn has_mark(line: &str) -> bool {
    MARKS.iter().any(|mark| line.contains(mark))
}

/// Whether a line is two labels and numbers with blanks between, although it holds the mark.
fn blanks_separate(line: &str, mark: &str) -> bool {
    let words: Vec<&str> = line.split_ascii_whitespace().collect();
    let are_numbers = |words: &[&str]| words.iter().all(|word| real(word).is_some());
    match words[..] {
        // Files of numbers mix tabs and spaces freely.
        _ if mark == "\t" => !line.contains("\t\t") && !line.starts_with('\t') && are_numbers(&words),
        // Names such as `std::io` may stand between blanks.
        [_, _, ..] if mark == "::" => true,
        [_, arrow, _, ref rest @ ..] if ARROWS.contains(&arrow) => {
            arrow == mark.trim() && !rest.iter().any(|word| word.starts_with(char::is_alphabetic))
        }
        // The mark is a decimal comma, or part of a later column.
        [u, v, ref rest @ ..] if !u.contains(mark) && !v.contains(mark) => {
            are_numbers(rest) || (natural(u).is_some() && natural(v).is_some())
        }
        _ => false,
    }
}

/// A line without what stands in quotes or brackets, and without the comment or the attributes at its end.
fn outside_labels(line: &str) -> String {
    let (mut outside, mut closing, mut previous) = (String::new(), None, ' ');
    for (at, letter) in line.char_indices() {
        let starts_word = previous == ' ' || previous == '\t';
        match letter {
            _ if closing.is_some() => closing = closing.filter(|&closing| closing != letter),
            '#' if previous == ' ' && line[at + 1..].starts_with(' ') => break,
            '{' if starts_word && line.ends_with('}') => break,
            // A tab after a comma only lines the columns up.
            '\t' if previous == ',' || previous == ';' => {}
            _ => {
                outside.push(letter);
                closing = match letter {
                    '"' if !previous.is_alphanumeric() => Some('"'),
                    '(' if starts_word => Some(')'),
                    '[' if starts_word => Some(']'),
                    _ => None,
                };
                closing = closing.filter(|&closing| closing == '"' || prefix(&line[at..], 200).contains(closing));
            }
        }
        previous = letter;
    }
    outside
}
