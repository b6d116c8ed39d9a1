//! Fetching stored requests and results. The caller has checked who owns the job.

use std::sync::Arc;

use axum::body::Bytes;
use futures_util::{Stream, stream};
use sqlx::Row;

use super::content::{Content, Part};
use super::database::StoreError;
use super::id::JobId;
use super::job::{Answer, Parameters, Submission};
use super::store::Store;

/// A stored request, whose long parts have not been fetched.
#[derive(Debug)]
pub struct StoredRequest {
    parameters: Parameters,
    body: Content,
    weights: Option<Content>,
    start: Option<Content>,
}

impl StoredRequest {
    /// The bytes of its files.
    pub fn size(&self) -> usize {
        self.body.length + self.weights.iter().chain(&self.start).map(|file| file.length).sum::<usize>()
    }

    /// For work that only reads the graph.
    pub fn without_start(self) -> Self {
        Self { start: None, ..self }
    }
}

impl Store {
    pub async fn request(&self, id: JobId) -> Result<Option<StoredRequest>, StoreError> {
        let [body, weights] = [Part::Body, Part::Weights].map(Part::columns);
        let text = format!("SELECT parameters, {body}, {weights} FROM job_requests WHERE job_id = $1");
        let Some(row) = self.database.read(self.database.sql(&text).bind(id.to_string())).await?.pop() else {
            return Ok(None);
        };
        let no_body = || StoreError::Unreadable("its request has no body".to_owned());
        let parameters: Parameters = serde_json::from_str(row.try_get("parameters")?)?;
        Ok(Some(StoredRequest {
            start: parameters.start_bytes.map(|length| Content::in_pieces(id, Part::Start, length)),
            parameters,
            body: Content::in_row(&row, id, Part::Body)?.ok_or_else(no_body)?,
            weights: Content::in_row(&row, id, Part::Weights)?,
        }))
    }

    /// The request as it arrived.
    pub async fn fetch_request(&self, request: StoredRequest) -> Result<Submission, StoreError> {
        let (weights, start) = (self.fetch_if_any(request.weights).await?, self.fetch_if_any(request.start).await?);
        Ok(Submission { parameters: request.parameters, body: self.fetch(&request.body).await?, weights, start })
    }

    async fn fetch_if_any(&self, content: Option<Content>) -> Result<Option<Bytes>, StoreError> {
        let Some(content) = content else { return Ok(None) };
        self.fetch(&content).await.map(Some)
    }

    /// The best answer so far: the start's, or one that an earlier attempt has left.
    pub(super) async fn fetch_answer(&self, id: JobId) -> Result<Option<Answer>, StoreError> {
        let text = format!("SELECT value, bound, {} FROM job_results WHERE job_id = $1", Part::Document.columns());
        let Some(row) = self.database.read(self.database.sql(&text).bind(id.to_string())).await?.pop() else {
            return Ok(None);
        };
        let Some(document) = Content::in_row(&row, id, Part::Document)? else { return Ok(None) };
        let number = |column| row.try_get(column).map(i64::cast_unsigned);
        Ok(Some(Answer { value: number("value")?, bound: number("bound")?, document: self.fetch(&document).await? }))
    }

    /// The whole value.
    pub async fn fetch(&self, content: &Content) -> Result<Bytes, StoreError> {
        content.fetch(&self.database).await
    }

    /// The value, piece by piece. Between two pieces it holds no connection, so a slow reader holds up nobody.
    pub fn stream(self: Arc<Self>, content: Content) -> impl Stream<Item = Result<Bytes, StoreError>> {
        stream::try_unfold((self, content, 0), async |(store, content, start)| {
            if start == content.length {
                return Ok(None);
            }
            let bytes = content.fetch_from(&store.database, start).await?;
            let end = start + bytes.len();
            Ok(Some((bytes, (store, content, end))))
        })
    }
}
