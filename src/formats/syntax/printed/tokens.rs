//! The tokens that Python's and the Wolfram Language's literals have in common. Blanks and comments are skipped.

/// The ways to write an edge between its ends, and whether each has a direction. Wolfram's notebooks use private characters.
const ARROWS: &[(&str, bool)] = &[
    ("<->", false),
    ("->", true),
    ("\\[UndirectedEdge]", false),
    ("\\[DirectedEdge]", true),
    ("\\[TwoWayRule]", false),
    ("\\[Rule]", true),
    ("\u{f3d4}", false),
    ("\u{f3d5}", true),
    ("\u{f120}", false),
    ("\u{f522}", true),
    ("↔", false),
    ("→", true),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Open,
    Close,
    /// Also a semicolon.
    Comma,
    Colon,
    Equals,
    Arrow {
        directed: bool,
    },
    /// A string with its quotes.
    Quoted,
    /// A quote that its line does not close.
    Unclosed,
    Word,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    /// The blanks and comments before it.
    pub gap: &'t str,
}

impl Token<'_> {
    pub fn is_atom(self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Quoted)
    }
}

#[derive(Clone)]
pub struct Tokens<'t>(pub &'t str);

impl<'t> Iterator for Tokens<'t> {
    type Item = Token<'t>;

    fn next(&mut self) -> Option<Token<'t>> {
        let start = past_gap(self.0);
        let gap = &self.0[..self.0.len() - start.len()];
        let (kind, length) = match start.as_bytes() {
            [] => return None,
            [b'(' | b'[' | b'{', ..] => (Kind::Open, 1),
            [b')' | b']' | b'}', ..] => (Kind::Close, 1),
            [b',' | b';', ..] => (Kind::Comma, 1),
            [b':', ..] => (Kind::Colon, 1),
            [b'=', ..] => (Kind::Equals, 1),
            [b'\'' | b'"', ..] => string(start, 0),
            [b'u' | b'b', b'\'' | b'"', ..] => string(start, 1),
            _ => arrow(start).unwrap_or_else(|| (Kind::Word, word_length(start))),
        };
        let (text, rest) = start.split_at(length);
        self.0 = rest;
        Some(Token { kind, text, gap })
    }
}

fn past_gap(mut text: &str) -> &str {
    loop {
        text = text.trim_ascii_start();
        text = match text.as_bytes() {
            // A hashtag is a label.
            [b'#', b' ' | b'#' | b'\r' | b'\n', ..] => text.split_once('\n').map_or("", |(_, rest)| rest),
            [b'(', b'*', ..] => text[2..].split_once("*)").map_or("", |(_, rest)| rest),
            [b'\\', b'\r' | b'\n', ..] => &text[1..],
            _ => return text,
        };
    }
}

fn arrow(text: &str) -> Option<(Kind, usize)> {
    let may_start = matches!(text.as_bytes().first(), Some(b'<' | b'-' | b'\\' | 0x80..));
    let (mark, directed) = *may_start.then(|| ARROWS.iter().find(|(mark, _)| text.starts_with(mark)))??;
    Some((Kind::Arrow { directed }, mark.len()))
}

/// The string whose quote is at `open`.
fn string(text: &str, open: usize) -> (Kind, usize) {
    let (bytes, mut at) = (text.as_bytes(), open + 1);
    while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'\n') {
        if byte == bytes[open] {
            return (Kind::Quoted, at + 1);
        }
        at += if byte == b'\\' { 2 } else { 1 };
    }
    (Kind::Unclosed, text.ceil_char_boundary(at.min(text.len())))
}

fn word_length(text: &str) -> usize {
    let ends = |&(at, letter): &(usize, char)| {
        letter.is_ascii_whitespace() || "()[]{},;:=".contains(letter) || arrow(&text[at..]).is_some()
    };
    text.char_indices().skip(1).find(ends).map_or(text.len(), |(at, _)| at)
}

/// What a string holds. An escape that is not known, such as Wolfram's `\[Alpha]`, stays as it is.
pub fn unquoted(string: &str) -> std::borrow::Cow<'_, str> {
    let mut rest = &string[1 + usize::from(string.starts_with(['u', 'b']))..string.len() - 1];
    if !rest.contains('\\') {
        return rest.into();
    }
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let coded = |digits: usize| {
            let code = u32::from_str_radix(escape.get(1..=digits)?, 16).ok()?;
            Some((Some(char::from_u32(code)?), 1 + digits))
        };
        let (letter, length) = match escape.chars().next() {
            Some(letter @ ('\\' | '\'' | '"')) => Some((Some(letter), 1)),
            Some('n') => Some((Some('\n'), 1)),
            Some('t') => Some((Some('\t'), 1)),
            Some('r') => Some((Some('\r'), 1)),
            Some('\n') => Some((None, 1)),
            Some('x' | '.') => coded(2),
            Some('u' | ':') => coded(4),
            Some('U') => coded(8),
            _ => None,
        }
        .unwrap_or((Some('\\'), 0));
        text.extend(plain.chars().chain(letter));
        rest = &escape[length..];
    }
    (text + rest).into()
}
