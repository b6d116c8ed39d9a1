//! Terms as slices of the text. Brackets and quotes are checked once; after that no tree is needed to take a term apart.

use super::tokens::{Kind, Token, Tokens};
use crate::error::Error;
use crate::formats::builder::Builder;
use crate::formats::limits::{MAX_DEPTH, too_deep};
use crate::formats::words::offset_in;

/// Checks that every bracket and quote is closed, and that nothing was left out in printing.
pub fn check(builder: &Builder<'_>) -> Result<(), Error> {
    let mut open: Vec<&str> = Vec::new();
    for Token { kind, text, .. } in Tokens(builder.text) {
        match kind {
            Kind::Open if open.len() == MAX_DEPTH => return Err(too_deep(builder.place(builder.at(text)))),
            Kind::Open => open.push(text),
            Kind::Close if !matches!((open.pop(), text), (Some("("), ")") | (Some("["), "]") | (Some("{"), "}")) => {
                return Err(builder.fault_in(text, format!("`{text}` closes no bracket of its kind")));
            }
            Kind::Unclosed => return Err(builder.fault_in(text, "a quote is opened and never closed")),
            Kind::Word if matches!(text, "..." | "…") || text.starts_with("<<") => {
                return Err(builder.fault_in(text, "the list was shortened when it was printed; print all of it"));
            }
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |text| {
        Err(builder.fault_in(text, format!("`{text}` is never closed; the file may be cut short")))
    })
}

/// The tokens of a text that are in no brackets. The outermost brackets themselves count.
pub fn outer(text: &str) -> impl Iterator<Item = Token<'_>> + Clone {
    let mut depth = 0usize;
    Tokens(text).filter(move |token| {
        depth = depth.saturating_sub(usize::from(token.kind == Kind::Close));
        let is_outer = depth == 0;
        depth += usize::from(token.kind == Kind::Open);
        is_outer
    })
}

/// The terms of a list. Commas part them, and blanks do between brackets or, as numpy prints, where there are no commas.
pub fn items(list: &str) -> impl Iterator<Item = &str> + Clone {
    let has_commas = outer(list).any(|token| token.kind == Kind::Comma);
    let mut tokens = outer(list).peekable();
    std::iter::from_fn(move || {
        let first = tokens.find(|token| token.kind != Kind::Comma)?;
        let mut last = first;
        let continues = |last: Token<'_>, next: &Token<'_>| {
            let is_new = (next.is_atom() || next.kind == Kind::Open)
                && (last.kind == Kind::Close || (last.is_atom() && !has_commas && !next.gap.is_empty()));
            next.kind != Kind::Comma && !is_new
        };
        while let Some(next) = tokens.next_if(|next| continues(last, next)) {
            last = next;
        }
        Some(&list[offset_in(list, first.text)..offset_in(list, last.text) + last.text.len()])
    })
}

/// A term's two sides, and the first mark between them that `is_mark` accepts.
pub fn split(term: &str, is_mark: impl Fn(Kind) -> bool) -> Option<(&str, Kind, &str)> {
    let mut tokens = outer(term);
    let mark = tokens.find(|token| is_mark(token.kind))?;
    let right = tokens.next().map_or(term.len(), |token| offset_in(term, token.text));
    Some((&term[..offset_in(term, mark.text) - mark.gap.len()], mark.kind, &term[right..]))
}

/// A term in brackets, perhaps with a name before them: `(1, 2)`, `EdgeView([…])`, `Graph[…]`.
#[derive(Clone, Copy)]
pub struct Group<'t> {
    pub head: &'t str,
    pub bracket: &'t str,
    pub inside: &'t str,
}

impl<'t> Group<'t> {
    pub fn of(term: &'t str) -> Option<Self> {
        let mut tokens = outer(term).peekable();
        let head = tokens.next_if(|token| token.kind == Kind::Word).map_or("", |token| token.text);
        let open = tokens.next().filter(|token| token.kind == Kind::Open)?;
        let close = tokens.next().filter(|_| tokens.next().is_none())?;
        Some(Self {
            head,
            bracket: open.text,
            inside: &term[offset_in(term, open.text) + 1..offset_in(term, close.text)],
        })
    }
}

/// Whether a name only wraps the term that it is given.
pub fn is_wrapper(head: &str) -> bool {
    const PYTHON: &[&str] =
        &["list", "tuple", "set", "frozenset", "dict", "defaultdict", "dict_keys", "array", "np.array"];
    const WOLFRAM: &[&str] = &["Property", "Annotation", "Labeled", "Style", "Tooltip"];
    let is_numpy_scalar = ["np.int", "np.uint", "np.float", "np.str"].iter().any(|start| head.starts_with(start));
    let is_view =
        ["EdgeView", "EdgeDataView", "AdjacencyView", "AtlasView", "NodeView"].iter().any(|end| head.ends_with(end));
    PYTHON.contains(&head) || WOLFRAM.contains(&head) || is_numpy_scalar || is_view
}

/// A term without the names that wrap it.
pub fn unwrapped(mut term: &str) -> &str {
    while term.starts_with(char::is_alphabetic)
        && let Some(group) = Group::of(term).filter(|group| is_wrapper(group.head))
    {
        // `set()` is empty, and a `defaultdict` is printed with its type first.
        term = items(group.inside).nth(usize::from(group.head == "defaultdict")).unwrap_or(&term[group.head.len()..]);
    }
    term
}

/// The text without `edges =` or `Out[3]=` before it.
pub fn without_prompt(text: &str) -> &str {
    let mut tokens = Tokens(text);
    let Some(name) = tokens.next().filter(|token| token.kind == Kind::Word) else { return text };
    let is_cell = name.text == "Out" && tokens.nth(2).is_some_and(|token| token.kind == Kind::Close);
    // Wolfram's prompt may name a form: `Out[3]//InputForm=`.
    match tokens.find(|token| !(is_cell && token.text.starts_with("//"))).map(|token| token.kind) {
        Some(Kind::Equals) => tokens.0,
        Some(Kind::Colon) if is_cell => tokens.0,
        _ => text,
    }
}
