//! Tells printed lists from JSON, and from tables whose labels have brackets, such as networkx's `(0, 0) (0, 1)`.

use super::term::{is_wrapper, outer, without_prompt};
use super::tokens::{Kind, Token, Tokens};
use super::{EDGE_HEADS, JSON_MEMBERS};

/// How many tokens are looked at.
const SAMPLE_TOKENS: usize = 200;

pub fn recognises(start: &str) -> bool {
    let text = without_prompt(start);
    let tokens: Vec<Token<'_>> = Tokens(text).take(SAMPLE_TOKENS).collect();
    let is_arrow = |token: &Token<'_>| matches!(token.kind, Kind::Arrow { .. });
    match &tokens[..] {
        [_, first, _, comma, _, second, ..]
            if tokens[0].is_atom() && is_arrow(first) && is_arrow(second) && comma.text == "," =>
        {
            true
        }
        [head, open, inner, ..] if head.kind == Kind::Word && open.kind == Kind::Open && open.gap.is_empty() => {
            let wraps_list = is_wrapper(head.text) && (inner.kind == Kind::Open || head.text == "defaultdict");
            let is_graph = head.text == "Graph" && inner.text == "{";
            is_graph || ((wraps_list || EDGE_HEADS.iter().any(|(name, _)| *name == head.text)) && stands_alone(text))
        }
        [open, inside @ ..] if open.kind == Kind::Open => {
            starts_as_list(inside) && (text.len() < start.len() || !could_be_json(&tokens)) && stands_alone(text)
        }
        _ => false,
    }
}

/// Whether the tokens after a bracket start another, or have a comma, a colon or an arrow on their line.
fn starts_as_list(inside: &[Token<'_>]) -> bool {
    let atoms = inside.iter().take_while(|token| token.is_atom()).count();
    let is_one_line = inside.iter().take(atoms + 1).skip(1).all(|token| !token.gap.contains('\n'));
    is_one_line
        && inside
            .get(atoms)
            .is_some_and(|token| matches!(token.kind, Kind::Open | Kind::Comma | Kind::Colon | Kind::Arrow { .. }))
}

/// Whether each outermost bracket has its line to itself, or the lines are runs of pairs. Two tuples on every line are an
/// edge between them, as networkx writes a grid.
fn stands_alone(text: &str) -> bool {
    let tokens: Vec<Token<'_>> = outer(text).take(SAMPLE_TOKENS).collect();
    let mut lines: Vec<&[Token<'_>]> = tokens.chunk_by(|_, next| !next.gap.contains('\n')).collect();
    if tokens.len() == SAMPLE_TOKENS && lines.len() > 1 {
        lines.pop();
    }
    let is_in_run = |token: &Token<'_>| token.text == tokens[0].text || matches!(token.kind, Kind::Close | Kind::Comma);
    let is_two_tuples = |line: &&[Token<'_>]| line.iter().filter(|token| token.text == "(").count() == 2;
    let is_run = tokens.iter().all(is_in_run) && !lines.iter().all(is_two_tuples);
    is_run
        || tokens.windows(2).all(|pair| match (pair[0].kind, pair[1].kind) {
            (Kind::Open, Kind::Close) | (Kind::Close, Kind::Comma) => true,
            (Kind::Word, Kind::Open) => pair[1].gap.is_empty(),
            (Kind::Close | Kind::Comma, Kind::Open | Kind::Word) => pair[1].gap.contains('\n'),
            _ => false,
        })
}

/// Whether the tokens are JSON or were meant to be, in which case its reader words the fault better.
fn could_be_json(tokens: &[Token<'_>]) -> bool {
    let is_json_key = |key: Token<'_>| key.text.starts_with('"') || JSON_MEMBERS.contains(&key.text.trim_matches('\''));
    match *tokens {
        [open, key, colon, ..] if open.text == "{" && colon.kind == Kind::Colon => return is_json_key(key),
        [_, open, key, colon, ..] if open.text == "{" && colon.kind == Kind::Colon => return key.text.starts_with('"'),
        [open, ..] if open.text != "[" => return false,
        [_, open, next, ..] if open.text == "{" => return next.text == "}",
        // numpy prints no commas.
        [_, open, first, second, ..] if open.text == "[" && first.is_atom() && second.is_atom() => return false,
        _ => {}
    }
    let mut depth = 0usize;
    tokens.iter().enumerate().all(|(place, token)| match token.kind {
        Kind::Open => {
            depth += 1;
            token.text != "(" && (depth > 1 || place == 0)
        }
        Kind::Close => {
            depth = depth.saturating_sub(1);
            true
        }
        Kind::Quoted => token.text.starts_with('"'),
        Kind::Arrow { .. } => false,
        _ => {
            place != 2
                || !token.text.starts_with(char::is_alphabetic)
                || ["true", "false", "null"].contains(&token.text)
        }
    })
}
