//! A request's query string and path.

use std::collections::HashMap;
use std::fmt::Display;
use std::time::Duration;

use axum::extract::{FromRequestParts, Path};
use axum::http::request::Parts;
use serde::de::DeserializeOwned;

use super::problem::{Code, Problem};
use crate::jobs::{JobId, Owner};
use crate::options::choose;

/// A longer `wait` is cut to this.
const MAX_WAIT_SECONDS: f64 = 3600.0;

/// The parameters that the route has not taken yet.
#[derive(Debug)]
pub struct Query {
    pairs: Vec<(String, String)>,
    preferred_wait: Option<Duration>,
}

impl<S: Sync> FromRequestParts<S> for Query {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Problem> {
        let pairs = axum::extract::Query::try_from_uri(&parts.uri);
        let pairs = pairs.map_err(|error| Code::BadRequest.because(error.body_text()))?.0;
        // RFC 7240: a preference that cannot be understood is ignored.
        let preferences = parts.headers.get_all("prefer").iter().filter_map(|value| value.to_str().ok());
        let preferred_wait = preferences.flat_map(|value| value.split(',')).find_map(|preference| {
            let (name, value) = preference.split(';').next()?.split_once('=')?;
            name.trim().eq_ignore_ascii_case("wait").then(|| seconds(value.trim().trim_matches('"')))?
        });
        Ok(Self { pairs, preferred_wait })
    }
}

fn seconds(text: &str) -> Option<Duration> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0)?;
    Duration::try_from_secs_f64(seconds.min(MAX_WAIT_SECONDS)).ok()
}

impl Query {
    /// Adds parameters that came as fields of a form, or in the path.
    pub fn extend(&mut self, fields: Vec<(String, String)>) {
        self.pairs.extend(fields);
    }

    /// Whether a parameter is given.
    pub fn has(&self, name: &str) -> bool {
        self.pairs.iter().any(|(key, _)| key == name)
    }

    /// Takes a parameter. `expected` completes "it must be …".
    pub fn take<T>(
        &mut self,
        name: &str,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, Problem> {
        self.take_with(name, |value| parse(value).ok_or(expected))
    }

    /// Takes a parameter that is one of a few words.
    pub fn choice<T: DeserializeOwned>(&mut self, name: &str) -> Result<Option<T>, Problem> {
        self.take_with(name, choose)
    }

    /// The error of `parse` completes "it must be …".
    fn take_with<T, Expected: Display>(
        &mut self,
        name: &str,
        parse: impl Fn(&str) -> Result<T, Expected>,
    ) -> Result<Option<T>, Problem> {
        let values: Vec<_> = self.pairs.extract_if(.., |(key, _)| key == name).collect();
        match values.as_slice() {
            [] => Ok(None),
            [(_, value)] => parse(value)
                .map(Some)
                .map_err(|expected| Code::BadRequest.because(format!("`{name}` must be {expected}, not {value:?}"))),
            _ => Err(Code::BadRequest.because(format!("`{name}` is given more than once"))),
        }
    }

    /// How long to wait for the job to end, from `wait` or the `Prefer` header.
    pub fn wait(&mut self) -> Result<Option<Duration>, Problem> {
        Ok(self.take("wait", "a number of seconds, at least 0", seconds)?.or(self.preferred_wait))
    }

    /// The parameters that are left, which are then options for the reader to judge.
    pub fn into_options(self) -> Vec<(String, String)> {
        self.pairs
    }

    /// Refuses any parameter that is left.
    pub fn finish(self) -> Result<(), Problem> {
        self.pairs
            .first()
            .map_or(Ok(()), |(name, _)| Err(Code::BadRequest.because(format!("unknown parameter `{name}`"))))
    }
}

/// The variable parts of the path, by their names in the route.
#[derive(Debug)]
pub struct PathParameters(HashMap<String, String>);

impl PathParameters {
    /// It is empty if the path is not UTF-8.
    pub fn get(&self, name: &str) -> &str {
        self.0.get(name).map_or("", String::as_str)
    }
}

impl<S: Send + Sync> FromRequestParts<S> for PathParameters {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Problem> {
        Ok(Self(Path::from_request_parts(parts, state).await.map(|path| path.0).unwrap_or_default()))
    }
}

/// The job that the path names, and who asks for it.
#[derive(Clone, Debug)]
pub struct JobRef {
    pub owner: Owner,
    pub id: JobId,
}

impl JobRef {
    /// The same for a job that never was, one that was deleted, and another key's.
    pub fn not_found(&self) -> Problem {
        Code::NotFound.because(format!("there is no job {}", self.id))
    }
}

impl<S: Send + Sync> FromRequestParts<S> for JobRef {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Problem> {
        let path = PathParameters::from_request_parts(parts, state).await?;
        let text = path.get("id");
        let id = JobId::parse(text).ok_or_else(|| Code::NotFound.because(format!("there is no job {text:?}")))?;
        let owner = parts.extensions.get().cloned().ok_or_else(|| Code::Internal.because("the route checks no key"))?;
        Ok(Self { owner, id })
    }
}
