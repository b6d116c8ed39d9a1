//! How requests and results lie in the database: short ones in their rows, and long ones in `job_pieces`.

use axum::body::Bytes;
use sqlx::Row;
use sqlx::any::AnyRow;

use super::database::{Database, Pair, Purpose, Session, Statement, StoreError};
use super::id::JobId;
use super::pieces::Pieces;

/// A value of up to this length stays in its row as it is. Compressing it would cost a small job more time than solving
/// it, to save a page or two.
pub(super) const SHORT_BYTES: usize = 16 << 10;
/// The first release stored values of any length in their rows. They are read in slices, so that no statement takes
/// long; and in few, since both databases go through the value from its start for each.
const SLICE_BYTES: usize = 4 << 20;

/// The `request_format` of every new job, and the latest that a worker takes. All formats are read by the same code:
/// 1 has its values in its row, 2 may have them in pieces, and 3 has a file that earlier workers may read otherwise.
/// Raise this when a released worker would misread or refuse a new request.
pub(super) const REQUEST_FORMAT: i64 = 3;

/// One of the values of a job that may be long.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Body,
    Weights,
    /// It has no column, and is always in pieces.
    Start,
    Document,
}

impl Part {
    fn table_and_column(self) -> (&'static str, &'static str) {
        match self {
            Self::Body => ("job_requests", "body"),
            Self::Weights => ("job_requests", "weights"),
            Self::Start => ("job_requests", "start"),
            Self::Document => ("job_results", "document"),
        }
    }

    pub(super) fn name(self) -> &'static str {
        self.table_and_column().1
    }

    /// What to select for [`Content::in_row`]. It fetches no long value.
    pub(super) fn columns(self) -> String {
        let name = self.name();
        format!(
            "CASE WHEN length({name}) <= {SHORT_BYTES} THEN {name} END AS {name},
            CAST(length({name}) AS BIGINT) AS {name}_in_row, {name}_bytes"
        )
    }
}

/// A value that is ready to be stored.
#[derive(Clone, Debug)]
pub(super) enum Packed {
    InRow(Bytes),
    InPieces(Pieces),
}

impl Packed {
    pub(super) async fn of(value: Bytes, is_short: bool) -> Result<Self, StoreError> {
        Ok(if is_short { Self::InRow(value) } else { Self::InPieces(Pieces::of(value).await?) })
    }

    /// The bytes that it takes in the database.
    fn size(&self) -> usize {
        match self {
            Self::InRow(value) => value.len(),
            Self::InPieces(pieces) => pieces.gzipped.iter().map(Bytes::len).sum(),
        }
    }

    /// What goes into the value's own column, and into the one for its length.
    pub(super) fn columns(&self) -> (Option<Vec<u8>>, Option<i64>) {
        match self {
            Self::InRow(value) => (Some(value.to_vec()), None),
            Self::InPieces(pieces) => (None, Some(pieces.length as i64)),
        }
    }
}

/// A write of a job's rows and values, all or none.
pub(super) struct JobWrite<'a, 'q> {
    pub job: JobId,
    pub purpose: Purpose,
    /// The rest is written only if the pair's first statement returns a row.
    pub pair: Pair<'a>,
    pub further_row: Option<Statement<'q>>,
    /// Those that are in pieces are written here, and the others by the statements.
    pub values: &'a [(Part, Packed)],
}

impl<'q> JobWrite<'_, 'q> {
    /// Runs it with the parameters that `bind` gives the pair, and tells whether it wrote.
    pub(super) async fn run(
        self,
        database: &Database,
        bind: impl FnOnce(Statement<'q>) -> Statement<'q>,
    ) -> Result<bool, StoreError> {
        let bytes = self.values.iter().map(|(_, value)| value.size()).sum();
        database.make_room(bytes, self.purpose).await?;
        let is_short = self.values.iter().all(|(_, value)| matches!(value, Packed::InRow(_)));
        let wrote = if is_short && self.further_row.is_none() {
            !database.write_pair(self.pair, bind).await?.is_empty()
        } else {
            let transaction = database.begin().await?;
            // Another write may have taken the room while this one waited for its turn.
            database.require_room(bytes, self.purpose).await?;
            self.run_in(transaction, database, bind).await?
        };
        if wrote {
            database.note_stored(bytes).await;
        }
        Ok(wrote)
    }

    async fn run_in(
        self,
        mut transaction: Session,
        database: &Database,
        bind: impl FnOnce(Statement<'q>) -> Statement<'q>,
    ) -> Result<bool, StoreError> {
        if transaction.run(bind(database.pair(self.pair))).await?.is_empty() {
            return transaction.commit().await.map(|()| false);
        }
        if let Some(insert) = self.further_row {
            transaction.run(insert).await?;
        }
        for (part, value) in self.values {
            let Packed::InPieces(pieces) = value else { continue };
            let about_part = |text| database.sql(text).bind(self.job.to_string()).bind(part.name());
            transaction.run(about_part("DELETE FROM job_pieces WHERE job_id = $1 AND part = $2")).await?;
            // Each piece has a statement, and so a time limit, of its own.
            for (start, piece) in pieces.placed() {
                let insert = about_part("INSERT INTO job_pieces (job_id, part, start, gzip) VALUES ($1, $2, $3, $4)");
                transaction.run(insert.bind(start as i64).bind(piece.to_vec())).await?;
            }
        }
        transaction.commit().await.map(|()| true)
    }
}

/// A stored value. Unless it is short, it has not been fetched.
#[derive(Clone, Debug, PartialEq)]
pub struct Content {
    job: JobId,
    part: Part,
    pub length: usize,
    place: Place,
}

/// Where a stored value's bytes are.
#[derive(Clone, Debug, PartialEq)]
enum Place {
    Here(Bytes),
    Pieces,
    /// It is long, and the first release stored it whole.
    Row,
}

impl Content {
    /// The value whose [`Part::columns`] the row has, if the job has that value.
    pub(super) fn in_row(row: &AnyRow, job: JobId, part: Part) -> Result<Option<Self>, StoreError> {
        let name = part.name();
        let length = |suffix| row.try_get::<Option<i64>, _>(format!("{name}_{suffix}").as_str());
        let (length, place) = match (row.try_get::<Option<Vec<u8>>, _>(name)?, length("in_row")?, length("bytes")?) {
            (Some(value), ..) => (value.len(), Place::Here(value.into())),
            (None, Some(length), _) => (length as usize, Place::Row),
            (None, None, Some(length)) => (length as usize, Place::Pieces),
            (None, None, None) => return Ok(None),
        };
        Ok(Some(Self { job, part, length, place }))
    }

    /// A result that is at hand, if it is short.
    pub(super) fn short_document(job: JobId, document: &Bytes) -> Option<Self> {
        let length = document.len();
        (length <= SHORT_BYTES).then(|| Self {
            job,
            part: Part::Document,
            length,
            place: Place::Here(document.clone()),
        })
    }

    pub(super) fn in_pieces(job: JobId, part: Part, length: usize) -> Self {
        Self { job, part, length, place: Place::Pieces }
    }

    /// The bytes of a short value, which came with its row.
    pub fn if_short(&self) -> Option<&Bytes> {
        if let Place::Here(value) = &self.place { Some(value) } else { None }
    }

    /// Some of the bytes from `start` on, which is 0 or where the last call's bytes ended.
    pub(super) async fn fetch_from(&self, database: &Database, start: usize) -> Result<Bytes, StoreError> {
        let (table, name) = self.part.table_and_column();
        let text = match &self.place {
            Place::Here(value) => return Ok(value.slice(start..)),
            Place::Pieces => {
                format!("SELECT gzip FROM job_pieces WHERE job_id = $1 AND part = '{name}' AND start = $2")
            }
            Place::Row => {
                format!("SELECT substr({name}, CAST($2 AS INTEGER) + 1, {SLICE_BYTES}) FROM {table} WHERE job_id = $1")
            }
        };
        let rows = database.read(database.sql(&text).bind(self.job.to_string()).bind(start as i64)).await?;
        let fault = |what| StoreError::Unreadable(format!("the piece of its {name} at byte {start} is {what}"));
        let stored: &[u8] = rows.first().ok_or_else(|| fault("missing"))?.try_get(0)?;
        let bytes = match self.place {
            Place::Pieces => Pieces::expand(stored).unwrap_or_default(),
            _ => Bytes::copy_from_slice(stored),
        };
        if (1..=self.length - start).contains(&bytes.len()) { Ok(bytes) } else { Err(fault("damaged")) }
    }

    pub(super) async fn fetch(&self, database: &Database) -> Result<Bytes, StoreError> {
        if let Some(value) = self.if_short() {
            return Ok(value.clone());
        }
        let mut value = Vec::with_capacity(self.length);
        while value.len() < self.length {
            value.extend_from_slice(&self.fetch_from(database, value.len()).await?);
        }
        Ok(value.into())
    }
}
