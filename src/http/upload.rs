//! A request that holds a graph, as a raw body or a multipart form.

use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::multipart::MultipartError;
use axum::extract::{FromRequest, Multipart, Request};
use axum::http::header;

use super::App;
use super::body::{Reservation, receive};
use super::content_encoding::Coding;
use super::problem::{Code, Problem};
use super::query::Query;
use crate::jobs::{Parameters, Submission};
use crate::options::Start;

/// The longest name of a file, as in most file systems.
pub const MAX_NAME_BYTES: usize = 255;
/// The most text fields of a form: several times the number of options.
const MAX_FIELDS: usize = 64;

/// A request that holds a graph.
#[derive(Debug)]
pub struct Upload {
    /// The query string, with a form's text fields.
    pub query: Query,
    form: Form,
    max_expanded_bytes: u64,
    reservation: Reservation,
}

#[derive(Debug, Default)]
struct Form {
    graph: Option<Bytes>,
    name: Option<String>,
    weights: Option<Bytes>,
    start: Option<Bytes>,
    result: Option<Bytes>,
    fields: Vec<(String, String)>,
    /// Whether there was no form, and `graph` is the whole body.
    is_raw_body: bool,
}

impl FromRequest<Arc<App>> for Upload {
    type Rejection = Problem;

    async fn from_request(request: Request, app: &Arc<App>) -> Result<Self, Problem> {
        let (mut parts, body) = request.into_parts();
        let mut query = <Query as axum::extract::FromRequestParts<_>>::from_request_parts(&mut parts, app).await?;
        let coding = Coding::of(&parts.headers)?;
        let content_type = parts.headers.get(header::CONTENT_TYPE).map(|value| value.as_bytes().to_ascii_lowercase());
        let is_form = content_type.is_some_and(|content_type| content_type.starts_with(b"multipart/form-data"));
        let (mut body, mut reservation) = receive(app, body).await?;
        if let Some(coding) = coding {
            let app = app.clone();
            let decode = move || coding.decode(&app, body, reservation, is_form);
            (body, reservation) = tokio::task::spawn_blocking(decode).await??;
        }
        // Some clients send a form that has no fields as no bytes at all.
        let mut form = if is_form && !(body.is_empty() && query.has("start")) {
            let (request, runtime) = (Request::from_parts(parts, body.into()), tokio::runtime::Handle::current());
            tokio::task::spawn_blocking(move || runtime.block_on(read_form(request))).await??
        } else {
            Form { graph: Some(body), is_raw_body: true, ..Form::default() }
        };
        query.extend(std::mem::take(&mut form.fields));
        Ok(Self { query, form, max_expanded_bytes: app.limits.max_expanded_bytes, reservation })
    }
}

impl Upload {
    /// Takes the form's field `result`.
    pub fn take_result(&mut self) -> Option<Bytes> {
        self.form.result.take()
    }

    /// The request, with every parameter that the route did not take as an option.
    pub fn into_submission(mut self) -> Result<(Submission, Reservation), Problem> {
        if self.form.result.is_some() {
            return Err(Code::BadRequest.because("only /verify takes a form field `result` or `cliques`"));
        }
        // An empty body stands for the graph of the job that `start` names.
        let body = self.form.graph.or_else(|| self.query.has("start").then(Bytes::new));
        let body = body.ok_or_else(|| Code::BadRequest.because("the form has no field `graph`"))?;
        let name = self.query.take("name", "a file's name", |name| Some(name.to_owned()))?.or(self.form.name);
        if name.as_ref().is_some_and(|name| name.len() > MAX_NAME_BYTES) {
            return Err(Code::BadRequest.because(format!("the file's `name` is longer than {MAX_NAME_BYTES} bytes")));
        }
        let (options, max_expanded_bytes) = (self.query.into_options(), self.max_expanded_bytes);
        if self.form.start.is_some() && options.iter().any(|(name, _)| name == "start") {
            return Err(Code::BadRequest.because("`start` is given more than once"));
        }
        let parameters =
            Parameters { name, options, max_expanded_bytes, start_bytes: None, is_raw_body: self.form.is_raw_body };
        Ok((Submission { parameters, body, weights: self.form.weights, start: self.form.start }, self.reservation))
    }
}

async fn read_form(request: Request) -> Result<Form, Problem> {
    let malformed = |cause: String| Code::BadRequest.because(format!("the multipart form is malformed: {cause}"));
    let broken = |error: MultipartError| malformed(error.body_text());
    let mut multipart = Multipart::from_request(request, &()).await.map_err(|error| malformed(error.body_text()))?;
    let mut form = Form::default();
    while let Some(field) = multipart.next_field().await.map_err(broken)? {
        let name = field.name().unwrap_or_default().to_owned();
        let file_name = field.file_name().filter(|name| !name.is_empty()).map(str::to_owned);
        let content = field.bytes().await.map_err(broken)?;
        let file = match name.as_str() {
            "graph" => {
                form.name = file_name;
                &mut form.graph
            }
            // A browser sends even the fields that were left blank.
            _ if content.is_empty() => continue,
            "weights" => &mut form.weights,
            "start" if file_name.is_some() || !str::from_utf8(&content).is_ok_and(Start::names_job) => &mut form.start,
            "start_file" => &mut form.start,
            "result" | "cliques" => &mut form.result,
            _ if file_name.is_some() => {
                return Err(Code::BadRequest.because(format!("unknown form field `{name}`; send the graph as `graph`")));
            }
            _ if form.fields.len() == MAX_FIELDS => return Err(malformed(format!("it has over {MAX_FIELDS} fields"))),
            _ => {
                let text =
                    String::from_utf8(content.into()).map_err(|_| malformed(format!("`{name}` is not UTF-8")))?;
                form.fields.push((name, text));
                continue;
            }
        };
        if file.replace(content).is_some() {
            return Err(Code::BadRequest.because(format!("the form field `{name}` is given more than once")));
        }
    }
    Ok(form)
}
