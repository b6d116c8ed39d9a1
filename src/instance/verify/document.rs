//! Reads what users hand in to be verified. It needs no graph, so the question can be settled before the graph is read.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;
use serde_json::value::RawValue;

use super::subject::Subject;
use super::table::{Header, Table};
use crate::error::Error;
use crate::formats::syntax::json;
use crate::formats::unpack::text::decode;
use crate::formats::words::quoted;
use crate::formats::{Limits, number, unpacked};
use crate::problem::Goal;
use crate::report::{CoverClique, Report};

/// Something to verify.
pub(in crate::instance) struct Document {
    pub(super) answer: Answer,
    /// All that it says of its question, from the answer itself to the job around it.
    pub(super) subjects: Vec<Subject>,
}

pub(super) enum Answer {
    Result(Box<Report>),
    /// A list in JSON, perhaps with the cost that it claims.
    Cliques {
        cliques: Vec<CoverClique>,
        cost: Option<u64>,
    },
    /// Text with one clique on each line.
    Lines(String),
    /// Text that starts with the header of our CSV. In a graph that has such vertices, the header may be a clique instead.
    Table {
        table: Result<Table, Error>,
        text: String,
    },
}

/// The fields that tell a job, a result and a list apart, and those that name a question.
#[derive(Deserialize)]
struct Outline<'a> {
    #[serde(borrow)]
    result: Option<&'a RawValue>,
    #[serde(borrow)]
    cliques: Option<&'a RawValue>,
    cost: Option<u64>,
    state: Option<String>,
    cover: Option<IgnoredAny>,
    value: Option<IgnoredAny>,
    bound: Option<IgnoredAny>,
    status: Option<IgnoredAny>,
    certified: Option<IgnoredAny>,
    certified_bound: Option<IgnoredAny>,
    t: Option<usize>,
    // Another tool may use these names for anything, so they count only with values such as ours.
    #[serde(default)]
    problem: Value,
    #[serde(default)]
    complement: Value,
    #[serde(default)]
    default_weight: Value,
    #[serde(default)]
    options: Value,
}

impl Outline<'_> {
    /// What its own members say, and what its `options` do.
    fn subjects(&self) -> [Subject; 2] {
        let subject = |t, problem: &Value, complement: &Value, default_weight: &Value| Subject {
            is_job: self.state.is_some(),
            t,
            problem: Goal::deserialize(unboxed(problem)).ok(),
            complement: unboxed(complement).as_bool(),
            default_weight: whole_number(default_weight),
            alpha: unboxed(&self.options["alpha"]).as_f64().filter(|_| self.state.is_some()),
        };
        let options = &self.options;
        let t = whole_number(&options["t"]).and_then(|t| t.try_into().ok());
        [
            subject(self.t, &self.problem, &self.complement, &self.default_weight),
            subject(t, &options["problem"], &options["complement"], &options["default_weight"]),
        ]
    }
}

fn unboxed(value: &Value) -> &Value {
    if let Some([only]) = value.as_array().map(Vec::as_slice) { only } else { value }
}

fn whole_number(value: &Value) -> Option<u64> {
    number::weight(&unboxed(value).as_number()?.to_string()).ok()
}

/// Reads JSON as we write it or, more slowly, as it comes back from R.
fn parse<'a, T: Deserialize<'a>>(text: &'a str, what: &str) -> Result<T, Error> {
    let parsed = serde_json::from_str(text).or_else(|error| match json::Value::parse(text) {
        Ok(value) => value.read_as(),
        Err(_) => Err(Error::input(error.to_string())),
    });
    parsed.map_err(|error| error.within(&format!("{what} cannot be read")))
}

/// Whether the text is one JSON array with a list or an object in it.
fn is_nested_list(text: &str) -> bool {
    let items = json::Value::parse(text).and_then(|list| list.items(""));
    items.is_ok_and(|mut items| items.any(|item| !item.is_scalar()))
}

impl Document {
    /// Reads a file, in any encoding that a graph's may have.
    pub fn read(file: &[u8], max_expanded_bytes: Option<u64>) -> Result<Self, Error> {
        let unreadable = |error: Error| error.within("the result cannot be read");
        let bytes = unpacked(file, Limits::new(file.len(), max_expanded_bytes)).map_err(unreadable)?;
        // Our CSV is taken as it was written: decoding would refuse or change the control characters in its labels.
        let own_table = bytes.starts_with(b"clique,").then(|| str::from_utf8(&bytes).ok().and_then(Self::from_table));
        if let Some(document) = own_table.flatten() {
            return Ok(document);
        }
        let (text, _) = decode(bytes).map_err(unreadable)?;
        let mut start = text.chars().filter(|letter| !letter.is_whitespace());
        match (start.next(), start.next()) {
            (Some('{'), Some('"' | '}') | None) | (Some('['), Some('[' | '{' | ']') | None) => Self::from_json(&text),
            (Some('['), _) if is_nested_list(&text) => Self::from_json(&text),
            _ => Ok(Self::from_table(&text).unwrap_or_else(|| Self::bare(Answer::Lines(text.into_owned())))),
        }
    }

    /// Reads a result, a job that has one, or a list of cliques.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        Self::json(text, true)
    }

    /// The `t` that it says it is for.
    pub fn t(&self) -> Option<usize> {
        self.subjects.iter().find_map(|subject| subject.t)
    }

    /// The problem that it says it is for.
    pub fn problem(&self) -> Option<Goal> {
        self.subjects.iter().find_map(|subject| subject.problem)
    }

    fn bare(answer: Answer) -> Self {
        Self { answer, subjects: Vec::new() }
    }

    fn from_table(text: &str) -> Option<Self> {
        let table = Table::read(text, Header::of(text)?);
        let subject = |table: &Table| Subject { t: table.t(), problem: Some(table.problem), ..Subject::default() };
        let subjects = table.iter().map(subject).collect();
        Some(Self { answer: Answer::Table { table, text: text.to_owned() }, subjects })
    }

    fn json(text: &str, may_be_job: bool) -> Result<Self, Error> {
        if text.trim_start().starts_with('[') {
            return Ok(Self::bare(Answer::Cliques { cliques: json_cliques(text)?, cost: None }));
        }
        let outline: Outline<'_> = parse(text, "the result")?;
        let claims = [outline.cover, outline.value, outline.bound, outline.status, outline.certified];
        let mut document = match &outline {
            // Whatever else it has, a document that makes a result's claims is held to them.
            _ if claims.into_iter().chain([outline.certified_bound]).any(|claim| claim.is_some()) => {
                let report: Box<Report> = parse(text, "the result")?;
                Self { subjects: vec![Subject::of_report(&report)], answer: Answer::Result(report) }
            }
            Outline { result: Some(_), cliques: Some(_), .. } => {
                return Err(Error::input("the document has both `result` and `cliques`; give one thing to verify"));
            }
            Outline { result: Some(result), .. } if may_be_job => Self::json(result.get(), false)?,
            &Outline { cliques: Some(list), cost, .. } => {
                // Only a cover has a cost.
                let subjects = vec![Subject { problem: cost.map(|_| Goal::Cover), ..Subject::default() }];
                Self { answer: Answer::Cliques { cliques: json_cliques(list.get())?, cost }, subjects }
            }
            Outline { state: Some(state), .. } => {
                return Err(Error::input(format!("the job has no result: its state is {}", quoted(state))));
            }
            _ => {
                return Err(Error::input(
                    "the document is no result, job or list of cliques: it has no `cover`, `result` or `cliques`",
                ));
            }
        };
        document.subjects.extend(outline.subjects());
        Ok(document)
    }
}

/// An array whose items are arrays of labels, or cliques as a result has them. A label among them is a clique of one.
fn json_cliques(text: &str) -> Result<Vec<CoverClique>, Error> {
    let items: Vec<&RawValue> = parse(text, "the list of cliques")?;
    if items.len() > 1 && !items.iter().any(|item| item.get().starts_with(['[', '{'])) {
        return Err(Error::input(
            "cliques: a flat list of labels could be one clique, or one for each label; give each clique its own list",
        ));
    }
    let clique = |(index, item): (usize, &RawValue)| {
        let (what, once) = (format!("cliques[{index}]"), |vertices| CoverClique { vertices, multiplicity: 1 });
        if item.get().starts_with('{') { parse(item.get(), &what) } else { parse(item.get(), &what).map(once) }
    };
    items.into_iter().enumerate().map(clique).collect()
}
