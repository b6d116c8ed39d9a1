//! What a job is made of.

use std::sync::atomic::{AtomicI64, Ordering};

use axum::body::Bytes;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::content::Content;
use super::id::JobId;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::formats::InputReport;
use crate::instance::Request;
use crate::problem::Goal;
use crate::report::GraphSize;
use crate::solve::Progress;

/// Whose jobs these are: a hash of an API key, or the empty text on a server without keys.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Owner(pub String);

/// Where a job is in its life.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum JobState {
    Queued,
    Running,
    Succeeded,
    Failed,
    Cancelled,
}

impl JobState {
    pub const ALL: [Self; 5] = [Self::Queued, Self::Running, Self::Succeeded, Self::Failed, Self::Cancelled];

    pub fn name(self) -> &'static str {
        match self {
            Self::Queued => "queued",
            Self::Running => "running",
            Self::Succeeded => "succeeded",
            Self::Failed => "failed",
            Self::Cancelled => "cancelled",
        }
    }

    pub fn parse(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|state| state.name() == name)
    }

    pub fn has_ended(self) -> bool {
        !matches!(self, Self::Queued | Self::Running)
    }
}

/// A stored job, without its request. Times are microseconds since 1970.
#[derive(Clone, Debug, PartialEq)]
pub struct Job {
    pub id: JobId,
    pub description: Description,
    pub state: JobState,
    /// Its place in the queue, from 1, if it waits and that was looked up.
    pub position: Option<u64>,
    pub attempts: u32,
    pub progress: Progress,
    /// Whether it has ended with a result.
    pub has_result: bool,
    /// That result, unless the job is one of a list.
    pub result: Option<Content>,
    pub failure: Option<Failure>,
    pub created_at: i64,
    pub started_at: Option<i64>,
    pub finished_at: Option<i64>,
}

/// What was learnt about a request when it was accepted. It is stored, so a new field needs a default.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Description {
    pub problem: Goal,
    pub name: Option<String>,
    /// Every option but the list of weights, which may be as long as the graph. So may a start, unless it names a job.
    pub options: serde_json::Map<String, serde_json::Value>,
    pub graph: GraphSize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub input: Option<InputReport>,
    pub warnings: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub diagnostics: Vec<Diagnostic>,
}

impl Description {
    /// The job's time limit, in seconds.
    pub fn time_limit(&self) -> f64 {
        self.options.get("time_limit").and_then(serde_json::Value::as_f64).unwrap_or_default()
    }

    /// The job that the option `start` names.
    pub fn start_job(&self) -> Option<&str> {
        self.options.get("start")?.as_str()
    }

    /// The number of threads that the user asked for.
    pub fn threads(&self) -> Option<usize> {
        self.options.get("threads")?.as_u64()?.try_into().ok()
    }
}

/// A request as it arrived.
#[derive(Clone, Debug, Default)]
pub struct Submission {
    pub parameters: Parameters,
    pub body: Bytes,
    pub weights: Option<Bytes>,
    /// A file to start from, or the result of the job that was named. It wins over the option `start`.
    pub start: Option<Bytes>,
}

/// What came beside a request's body. It is stored, so a new field needs a default.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Parameters {
    pub name: Option<String>,
    pub options: Vec<(String, String)>,
    /// The limit of the server that accepted the request, so that a worker with other settings can read it too.
    pub max_expanded_bytes: u64,
    /// The length of the stored start, which is always in pieces.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start_bytes: Option<usize>,
    /// Whether the file was the whole body, and not a form's field.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_raw_body: bool,
}

impl Submission {
    /// The bytes of its files.
    pub fn size(&self) -> usize {
        self.body.len() + self.weights.iter().chain(&self.start).map(Bytes::len).sum::<usize>()
    }

    pub(super) fn request(&self) -> Request<'_> {
        Request {
            body: &self.body,
            name: self.parameters.name.as_deref(),
            options: &self.parameters.options,
            weights_file: self.weights.as_deref(),
            max_expanded_bytes: Some(self.parameters.max_expanded_bytes),
            is_raw_body: self.parameters.is_raw_body,
        }
    }
}

/// A checked result document, with the two numbers by which it is compared.
#[derive(Clone, Debug)]
pub struct Answer {
    pub value: u64,
    pub bound: u64,
    pub document: Bytes,
}

impl Answer {
    /// Whether it has a better value than `other`, or the same value and a better bound.
    pub fn beats(&self, other: &Self, goal: Goal) -> bool {
        match goal {
            Goal::Cover => (self.value, other.bound) < (other.value, self.bound),
            Goal::Packing => (self.value, other.bound) > (other.value, self.bound),
        }
    }
}

/// Takes a value and a bound into the progress, each only if it is better than the one there.
pub(super) fn keep_best(progress: &mut Progress, goal: Goal, value: Option<u64>, bound: Option<u64>) {
    let values = [progress.value, value].into_iter().flatten();
    let bounds = [progress.bound, bound].into_iter().flatten();
    (progress.value, progress.bound) = match goal {
        Goal::Cover => (values.min(), bounds.max()),
        Goal::Packing => (values.max(), bounds.min()),
    };
}

/// Why some work gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Failure {
    pub kind: FailureKind,
    pub detail: String,
    /// The detail in its parts, unless an earlier release stored it.
    #[serde(default)]
    pub diagnostic: Option<Box<Diagnostic>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FailureKind {
    Input,
    TooLarge,
    NoAnswer,
    FalseClaim,
    /// The process that did the work died.
    Crash,
    /// The machine cannot do the work just now.
    Unavailable,
    #[serde(other)]
    Internal,
}

impl FailureKind {
    pub fn because(self, why: impl Into<Diagnostic>) -> Failure {
        let diagnostic = Box::new(why.into());
        Failure { kind: self, detail: diagnostic.to_string(), diagnostic: Some(diagnostic) }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let kind = match error {
            Error::Input(_) => FailureKind::Input,
            Error::TooLarge(_) => FailureKind::TooLarge,
            Error::NoAnswer(_) => FailureKind::NoAnswer,
            Error::FalseClaim(_) => FailureKind::FalseClaim,
            Error::Internal(_) => FailureKind::Internal,
        };
        kind.because(error.diagnostic().clone())
    }
}

/// Microseconds since 1970. No two calls give the same, so one server's jobs have an order.
pub(super) fn now() -> i64 {
    static LAST: AtomicI64 = AtomicI64::new(0);
    let clock = jiff::Timestamp::now().as_microsecond();
    LAST.fetch_max(clock - 1, Ordering::Relaxed);
    LAST.fetch_add(1, Ordering::Relaxed) + 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn answers_compare_by_value_and_then_by_bound() {
        let answer = |value, bound| Answer { value, bound, document: Bytes::new() };
        assert!(answer(9, 1).beats(&answer(10, 8), Goal::Cover));
        assert!(answer(9, 8).beats(&answer(9, 7), Goal::Cover));
        assert!(!answer(9, 8).beats(&answer(9, 8), Goal::Cover));
        assert!(answer(5, 20).beats(&answer(4, 6), Goal::Packing));
        assert!(answer(5, 6).beats(&answer(5, 7), Goal::Packing));
        assert!(!answer(4, 4).beats(&answer(5, 7), Goal::Packing));
    }

    #[test]
    fn progress_keeps_the_best_value_and_the_best_bound() {
        for (goal, best) in [(Goal::Cover, (Some(5), Some(7))), (Goal::Packing, (Some(9), Some(3)))] {
            let mut progress = Progress::default();
            for (value, bound) in [(Some(9), None), (Some(5), Some(3)), (Some(6), Some(7)), (None, None)] {
                keep_best(&mut progress, goal, value, bound);
            }
            assert_eq!((progress.value, progress.bound), best);
        }
    }
}
