//! DOT's words and signs.

use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token<'t> {
    /// A name or a number, which may be a keyword.
    Bare(&'t str),
    /// A string, in quotes or in angle brackets.
    Quoted(Cow<'t, str>),
    /// One of `{}[]=;,:+`.
    Sign(u8),
    Edge {
        directed: bool,
    },
    End,
    /// What is wrong here.
    Broken(&'static str),
}

impl Token<'_> {
    pub fn is_keyword(&self, keyword: &str) -> bool {
        matches!(self, Self::Bare(word) if word.eq_ignore_ascii_case(keyword))
    }
}

pub struct Tokens<'t> {
    text: &'t str,
    /// The token that is up next, where it starts, and where it ends.
    pub current: Token<'t>,
    pub start: usize,
    pub end: usize,
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t str) -> Self {
        let mut tokens = Self { text, current: Token::End, start: 0, end: 0 };
        tokens.advance();
        tokens
    }

    /// Moves on, and returns the token that was up next.
    pub fn advance(&mut self) -> Token<'t> {
        let next = self.scan();
        std::mem::replace(&mut self.current, next)
    }

    /// Moves on if this sign is up next.
    pub fn take(&mut self, sign: u8) -> bool {
        let is_next = matches!(self.current, Token::Sign(next) if next == sign);
        if is_next {
            self.advance();
        }
        is_next
    }

    fn scan(&mut self) -> Token<'t> {
        loop {
            self.start = self.end;
            let rest = &self.text[self.start..];
            let (token, length) = match rest.as_bytes() {
                [] => (Some(Token::End), 0),
                [byte, ..] if byte.is_ascii_whitespace() => (None, 1),
                [b'#', ..] | [b'/', b'/', ..] => (None, rest.find('\n').unwrap_or(rest.len())),
                [b'/', b'*', ..] => match rest[2..].find("*/") {
                    Some(length) => (None, length + 4),
                    None => (Some(Token::Broken("a comment is opened and never closed")), rest.len()),
                },
                [b'-', second @ (b'-' | b'>'), ..] => (Some(Token::Edge { directed: *second == b'>' }), 2),
                [sign @ (b'{' | b'}' | b'[' | b']' | b'=' | b';' | b',' | b':' | b'+'), ..] => {
                    (Some(Token::Sign(*sign)), 1)
                }
                [b'"', ..] => closed(quoted(rest), rest),
                [b'<', ..] => closed(bracketed(rest), rest),
                [b'-', b'0'..=b'9' | b'.', ..] => bare(rest),
                [first, ..] if is_word_byte(*first) => bare(rest),
                _ => (Some(Token::Broken("DOT allows this character only within quotes")), 1),
            };
            self.end += length;
            if let Some(token) = token {
                return token;
            }
        }
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'.' || !byte.is_ascii()
}

fn bare(rest: &str) -> (Option<Token<'_>>, usize) {
    let length_from = |from: usize| from + rest.bytes().skip(from).take_while(|&byte| is_word_byte(byte)).count();
    let mut length = length_from(1);
    // Some writers leave numbers such as 1e-05 bare.
    if let [.., b'0'..=b'9', b'e' | b'E'] = rest.as_bytes()[..length]
        && let [b'-' | b'+', b'0'..=b'9', ..] = rest.as_bytes()[length..]
    {
        length = length_from(length + 1);
    }
    (Some(Token::Bare(&rest[..length])), length)
}

fn closed<'t>(string: Option<(Cow<'t, str>, usize)>, rest: &str) -> (Option<Token<'t>>, usize) {
    match string {
        Some((text, length)) => (Some(Token::Quoted(text)), length),
        None => (Some(Token::Broken("a string is opened and never closed")), rest.len()),
    }
}

/// A string in quotes, and its length in the file.
fn quoted(rest: &str) -> Option<(Cow<'_, str>, usize)> {
    let (mut text, mut from) = (String::new(), 1);
    loop {
        let at = from + memchr::memchr2(b'"', b'\\', &rest.as_bytes()[from..])?;
        let (replacement, length) = match rest.as_bytes()[at..] {
            [b'"', ..] if from == 1 => return Some((rest[1..at].into(), at + 1)),
            [b'"', ..] => return Some(((text + &rest[from..at]).into(), at + 1)),
            [_, b'"', ..] => ("\"", 2),
            [_, b'\\', ..] => ("\\", 2),
            [_, b'\n', ..] => ("", 2),
            [_, b'\r', b'\n', ..] => ("", 3),
            _ => ("\\", 1),
        };
        text.extend([&rest[from..at], replacement]);
        from = at + length;
    }
}

/// An HTML string, in which angle brackets nest, and its length in the file.
fn bracketed(rest: &str) -> Option<(Cow<'_, str>, usize)> {
    let mut depth = 0;
    let close = rest.bytes().position(|byte| {
        depth += i64::from(byte == b'<') - i64::from(byte == b'>');
        depth == 0
    })?;
    Some((rest[1..close].into(), close + 1))
}
