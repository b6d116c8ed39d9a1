//! Reads what users hand in to be verified.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use crate::error::Error;
use crate::formats::read::decode::decode;
use crate::formats::read::words::{quoted, shown};
use crate::graph::{Label, Labels};
use crate::report::{CoverClique, Report};

/// The `t` that a result, or a job's result, was solved for. A bare list of cliques has none.
pub(crate) fn claimed_t(bytes: &[u8]) -> Option<usize> {
    #[derive(Deserialize)]
    struct Claim {
        t: Option<usize>,
        result: Option<Box<Claim>>,
    }
    // Callers also ask this of graph files, which are not worth decoding.
    let first = bytes.iter().find(|byte| byte.is_ascii_graphic());
    let text = decode(first.filter(|&&byte| byte == b'{').and(Some(bytes.into()))?, &mut Vec::new()).ok()?;
    let claim: Claim = serde_json::from_str(&text).ok()?;
    claim.result.and_then(|result| result.t).or(claim.t).filter(|&t| t > 0)
}

/// Something to verify.
pub(super) enum Document {
    Result(Box<Report>),
    /// A cover alone, perhaps with the cost and the t that it claims.
    Cliques {
        cliques: Vec<CoverClique>,
        cost: Option<u64>,
        t: Option<usize>,
    },
}

/// The fields that tell a job, a result and a cover apart.
#[derive(Deserialize)]
struct Outline<'a> {
    #[serde(borrow)]
    result: Option<&'a RawValue>,
    #[serde(borrow)]
    cliques: Option<&'a RawValue>,
    cost: Option<u64>,
    t: Option<usize>,
    state: Option<String>,
    cover: Option<IgnoredAny>,
    value: Option<IgnoredAny>,
    bound: Option<IgnoredAny>,
    status: Option<IgnoredAny>,
    certified: Option<IgnoredAny>,
    certified_bound: Option<IgnoredAny>,
}

fn parse<'a, T: Deserialize<'a>>(text: &'a str, what: &str) -> Result<T, Error> {
    serde_json::from_str(text).map_err(|error| Error::Input(format!("{what} cannot be read: {error}")))
}

impl Document {
    /// The graph's labels decide how a line of text is split.
    pub(super) fn read(bytes: &[u8], labels: &Labels) -> Result<Self, Error> {
        let text = &*decode(bytes.into(), &mut Vec::new())
            .map_err(|error| Error::Input(format!("the result cannot be read: {error}")))?;
        let mut start = text.chars().filter(|letter| !letter.is_whitespace());
        match (start.next(), start.next()) {
            (Some('{'), Some('"' | '}') | None) | (Some('['), Some('[' | '{' | ']') | None) => Self::json(text, true),
            _ => Ok(Self::Cliques { cliques: lines(text, labels)?, cost: None, t: None }),
        }
    }

    fn json(text: &str, may_be_job: bool) -> Result<Self, Error> {
        if text.trim_start().starts_with('[') {
            return Ok(Self::Cliques { cliques: json_cliques(text)?, cost: None, t: None });
        }
        let outline: Outline<'_> = parse(text, "the result")?;
        let claims = [outline.cover, outline.value, outline.bound, outline.status, outline.certified];
        match outline {
            // Whatever else it has, a document that makes a result's claims is held to them.
            _ if claims.into_iter().chain([outline.certified_bound]).any(|claim| claim.is_some()) => {
                parse(text, "the result").map(Self::Result)
            }
            Outline { result: Some(result), .. } if may_be_job => Self::json(result.get(), false),
            Outline { cliques: Some(list), cost, t, .. } => {
                Ok(Self::Cliques { cliques: json_cliques(list.get())?, cost, t })
            }
            Outline { state: Some(state), .. } => {
                Err(Error::Input(format!("the job has no result: its state is {}", quoted(&state))))
            }
            _ => Err(Error::Input(
                "the document is no result, job or list of cliques: it has no `cover`, `result` or `cliques`".into(),
            )),
        }
    }
}

/// The error for a label at this place of a document that is no vertex of the graph.
pub(super) fn unknown_vertex(place: &str, label: &Label) -> Error {
    Error::FalseClaim(format!("{place} names vertex {}, which is not in the graph", shown(label)))
}

fn once(vertices: Vec<Label>) -> CoverClique {
    CoverClique { vertices, multiplicity: 1 }
}

/// An array whose items are arrays of labels, or cliques as a result has them.
fn json_cliques(text: &str) -> Result<Vec<CoverClique>, Error> {
    let items: Vec<&RawValue> = parse(text, "the list of cliques")?;
    let clique = |(index, item): (usize, &RawValue)| {
        let what = format!("cliques[{index}]");
        if item.get().starts_with('{') { parse(item.get(), &what) } else { parse(item.get(), &what).map(once) }
    };
    items.into_iter().enumerate().map(clique).collect()
}

/// One clique on each line. Blank lines are skipped, and so are comments that cannot be read as vertices.
fn lines(text: &str, labels: &Labels) -> Result<Vec<CoverClique>, Error> {
    let mut cliques = Vec::new();
    for (number, line) in (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty()) {
        match split_line(line, labels) {
            Ok(vertices) => cliques.push(once(vertices)),
            Err(_) if line.starts_with(['#', '%']) => {}
            Err(label) => return Err(unknown_vertex(&format!("line {number}"), &label)),
        }
    }
    Ok(cliques)
}

/// Splits a line in the first way that gives only labels of the graph, or returns a word that is none.
fn split_line(line: &str, labels: &Labels) -> Result<Vec<Label>, Label> {
    let text = |word: &str| Label::Text(word.to_owned());
    let known = |words: Vec<Label>| match words.iter().find(|word| labels.find(word).is_none()) {
        Some(unknown) => Err(unknown.clone()),
        None => Ok(words),
    };
    let split =
        |line: &str, bare: fn(&str) -> &str| match ['\t', ',', ';'].into_iter().find(|&mark| line.contains(mark)) {
            Some(mark) => {
                known(line.split(mark).map(str::trim).filter(|word| !word.is_empty()).map(bare).map(text).collect())
            }
            None => known(line.split_whitespace().map(bare).map(text).collect()),
        };
    let whole_words = || known(line.split_whitespace().map(text).collect()).or_else(|_| known(vec![text(line)]));
    // As a programming language prints a list or a set.
    let printed = || split(line.trim_matches(['[', ']', '(', ')', '{', '}']), |word| word.trim_matches(['"', '\'']));
    split(line, |word| word).or_else(|_| whole_words()).or_else(|_| printed())
}
