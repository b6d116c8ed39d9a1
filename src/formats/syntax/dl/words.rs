//! DL's words: blanks and commas part them, and quotes keep a label together.

use crate::formats::grid::Cell;
use crate::formats::words::after;

#[derive(Clone, Copy)]
pub struct Word<'t> {
    pub text: &'t str,
    is_quoted: bool,
    /// In the header, `=` or `:` follows it.
    pub is_marked: bool,
}

impl Word<'_> {
    /// Whether it is one of these keywords, in any case.
    pub fn is(self, keywords: &[&str]) -> bool {
        !self.is_quoted && keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(self.text))
    }
}

#[derive(Clone)]
pub struct Words<'t> {
    rest: &'t str,
    is_header: bool,
}

impl<'t> Words<'t> {
    pub fn of_header(text: &'t str) -> Self {
        Self { rest: text, is_header: true }
    }

    pub fn of_data(text: &'t str) -> Self {
        Self { rest: text, is_header: false }
    }

    pub fn rest(&self) -> &'t str {
        self.rest
    }
}

impl<'t> Iterator for Words<'t> {
    type Item = Word<'t>;

    fn next(&mut self) -> Option<Word<'t>> {
        let is_header = self.is_header;
        let is_gap = |letter: char| letter.is_ascii_whitespace() || letter == ',' || (is_header && letter == '=');
        let start = self.rest.trim_start_matches(is_gap);
        if start.is_empty() {
            return None;
        } else if let Some((text, rest)) = Cell::in_quotes(start, |rest| rest.chars().next().is_none_or(is_gap)) {
            self.rest = rest;
            return Some(Word { text, is_quoted: true, is_marked: false });
        }
        // A colon ends these keywords, and may be part of a label.
        let is_keyword = |keyword: &&str| is_header && after(start, keyword).is_some_and(|rest| rest.starts_with(':'));
        let keyword = ["data", "labels", "embedded", "format"].into_iter().find(is_keyword);
        let (text, rest) = start.split_at(keyword.map(str::len).or_else(|| start.find(is_gap)).unwrap_or(start.len()));
        let past_mark = rest.trim_start_matches([' ', '\t']).strip_prefix([':', '=']).filter(|_| is_header);
        self.rest = past_mark.unwrap_or(rest);
        Some(Word { text, is_quoted: false, is_marked: past_mark.is_some() })
    }
}
