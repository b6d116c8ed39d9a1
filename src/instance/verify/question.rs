//! Puts a request and a document together, for the command line and HTTP alike.
//!
//! Each is parsed once. The request sets the question. Only where it is silent on `t` or the problem does the document
//! fill in, and a warning then says so.

use std::time::Duration;

use super::document::{Answer, Document};
use super::subject::name_of;
use super::verdict::Verdict;
use crate::diagnostic::{Diagnostic, Place};
use crate::error::Error;
use crate::instance::Instance;
use crate::instance::read::{Request, Stated};
use crate::options::Options;
use crate::problem::Goal;
use crate::report::Report;

/// The members that a JSON request to verify may have beside the options.
const MEMBERS: [&str; 3] = ["result", "cliques", "problem"];

/// The options, other than `weights`, that decide which answers are right.
const DEFINING_OPTIONS: [&str; 6] = ["t", "complement", "alpha", "p_column", "default_weight", "weight"];

/// A question, and a document that claims to answer it.
pub(crate) struct Verification {
    instance: Instance,
    goal: Goal,
    document: Document,
}

impl Verification {
    /// Reads both. `goal` and `file` are the problem and the document, where they came beside the request.
    ///
    /// Nothing here looks at the clock. `on_time_limit` is told the limit as soon as it is known, before the document and the
    /// graph are read, and the caller abandons the work when it has passed.
    pub fn read(
        request: Request<'_>,
        goal: Option<Goal>,
        file: Option<&[u8]>,
        on_time_limit: impl FnOnce(Duration),
    ) -> Result<Self, Error> {
        let settle = |options: &mut Options, stated: &Stated<'_>| {
            on_time_limit(checked_duration(options.time_limit)?);
            let document = the_document(stated, file, request.max_expanded_bytes)?;
            let own_goal = stated.choice("problem")?;
            let mut overruled = overruled(stated, request.weights_file.is_some());
            overruled.extend(goal.zip(own_goal).filter(|(beside, own)| beside != own).map(|_| "problem"));
            let overruling = |name| {
                Diagnostic::new("overruled", "the request's own value is overruled by the one given beside it")
                    .at(Place::option(name))
            };
            let mut warnings: Vec<Diagnostic> = overruled.into_iter().map(overruling).collect();
            let adopting = |name: &str, value: &str| {
                Diagnostic::new(
                    "taken_from_result",
                    format!("the result's {name} = {value} was taken, as none was given"),
                )
                .choose("to demand one", name)
            };
            if let Some(t) = document.t().filter(|&t| t > 0 && t != options.t && !stated.has("t")) {
                options.t = t;
                warnings.push(adopting("t", &t.to_string()));
            }
            let goal = goal.or(own_goal).unwrap_or_else(|| {
                let claimed = document.problem().unwrap_or_default();
                warnings.extend((claimed != Goal::default()).then(|| adopting("problem", name_of(claimed))));
                claimed
            });
            Ok((goal, document, warnings))
        };
        let (mut instance, (goal, document, warnings)) = Instance::from_request_with(request, &MEMBERS, settle)?;
        instance.warnings.extend(warnings);
        Ok(Self { instance, goal, document })
    }

    /// The time limit among the options beside a request. It is known before anything is read, and wins over the body's.
    pub fn time_limit_among(options: &[(String, String)]) -> Result<Option<Duration>, Error> {
        let given: Vec<_> = options.iter().filter(|(name, _)| name == "time_limit").cloned().collect();
        let limit = checked_duration(Options::from_pairs(&given)?.time_limit)?;
        Ok((!given.is_empty()).then_some(limit))
    }

    /// What was odd about the graph, and where the question is not simply the request's.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.instance.warnings
    }

    /// The instance and the document, if that is a whole result.
    pub fn result(&self) -> Option<(&Instance, &Report)> {
        match &self.document.answer {
            Answer::Result(report) => Some((&self.instance, report)),
            _ => None,
        }
    }

    /// Checks that the document is about this question, and that its every claim holds.
    pub fn verdict(&self) -> Result<Verdict, Error> {
        self.instance.verify_document(self.goal, &self.document)
    }
}

/// The other options cannot be checked until `t` is settled.
fn checked_duration(time_limit: f64) -> Result<Duration, Error> {
    Options { time_limit, ..Options::default() }.check().map(|()| Duration::from_secs_f64(time_limit))
}

fn the_document(stated: &Stated<'_>, file: Option<&[u8]>, max_expanded_bytes: Option<u64>) -> Result<Document, Error> {
    match (file, stated.member("result"), stated.member("cliques")) {
        (Some(file), None, None) => Document::read(file, max_expanded_bytes),
        (None, Some(member), None) | (None, None, Some(member)) if member.is_object() || member.is_array() => {
            Document::from_json(member.raw)
        }
        _ => Err(Error::input(
            "give one thing to verify: an object `result` or a list `cliques` in a JSON request, or a file `result` beside it",
        )),
    }
}

/// The body's options that define the question, and that were given another value beside it.
fn overruled(stated: &Stated<'_>, has_weights_file: bool) -> Vec<&'static str> {
    let mut names: Vec<_> = DEFINING_OPTIONS.into_iter().filter(|name| stated.overruled.contains(name)).collect();
    let lists_weights = stated.member("weights").is_some_and(|list| list.first_item_start() != Some(']'));
    let sources = [lists_weights, stated.is_beside("weights"), has_weights_file];
    names.extend((sources.into_iter().filter(|&is_given| is_given).count() > 1).then_some("weights"));
    names
}
