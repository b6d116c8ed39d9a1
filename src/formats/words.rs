//! Small helpers for taking text apart and for wording messages.

use crate::graph::Label;

/// The number of the line that holds the byte at `offset`.
pub fn line_at(bytes: &[u8], offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &bytes[..offset.min(bytes.len())]).count()
}

/// Where `part`, a slice of `text`, begins.
pub fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr().wrapping_sub(text.as_ptr().addr()).min(text.len())
}

/// The trimmed lines that are neither blank nor start with one of `comments`.
pub fn content_lines<'t>(text: &'t str, comments: &'t [char]) -> impl Iterator<Item = &'t str> + Clone {
    text.lines().map(str::trim_ascii).filter(move |line| !line.is_empty() && !line.starts_with(comments))
}

/// The start of a text: at most `bytes` of it.
pub fn prefix(text: &str, bytes: usize) -> &str {
    &text[..text.floor_char_boundary(bytes)]
}

/// What follows `start`, in any case, at the beginning of `text`.
pub fn after<'t>(text: &'t str, start: &str) -> Option<&'t str> {
    text.split_at_checked(start.len()).filter(|(head, _)| head.eq_ignore_ascii_case(start)).map(|(_, rest)| rest)
}

/// A user's text for a message: in quotes, short, and with no control characters.
pub fn quoted(text: &str) -> String {
    let start = prefix(text, 60);
    format!("{start:?}{}", if start.len() < text.len() { "…" } else { "" })
}

/// A label for a message.
pub fn shown(label: &Label) -> String {
    match label {
        Label::Integer(number) => number.to_string(),
        Label::Text(text) => quoted(text),
    }
}

/// A count with its noun, as in "1 edge" and "2 edges".
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    match (count.try_into().unwrap_or(u64::MAX), noun.strip_suffix("vertex")) {
        (1, _) => format!("1 {noun}"),
        (count, Some(start)) => format!("{count} {start}vertices"),
        (count, None) => format!("{count} {noun}s"),
    }
}

/// The first few items, with commas between.
pub fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().take(13).collect();
    if let Some(last) = items.get_mut(12) {
        *last = "…".into();
    }
    items.join(", ")
}

/// How often something happened, and where first.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub count: usize,
    pub first: usize,
}

impl Tally {
    pub fn add(&mut self, offset: usize) {
        if self.count == 0 {
            self.first = offset;
        }
        self.count += 1;
    }
}
