//! The messages between a parent and its child.
//!
//! A frame is five parts, each after its length: a JSON head, and four runs of bytes whose meaning the head gives.

use std::io::{self, Read, Write};
use std::time::Duration;

use axum::body::Bytes;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};

use crate::diagnostic::Diagnostic;
use crate::jobs::job::{Answer, Description, Failure, FailureKind, Parameters};
use crate::model::ModelFormat;
use crate::output;
use crate::problem::Goal;
use crate::report::GraphSize;
use crate::solve::Progress;

/// What to do with a request.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Task {
    /// Check it, and give it as `Described`.
    Describe {
        goal: Goal,
        /// The longest time limit that the server allows.
        most_seconds: f64,
    },
    Solve {
        goal: Goal,
        threads: usize,
        time_limit: f64,
        /// Whether the parent wants the solver's log.
        logged: bool,
        /// The size of the graph when the job was accepted, perhaps by an earlier release.
        accepted: GraphSize,
    },
    /// Give its graph as a `Drawing`. The result is attached, if the job has one.
    Draw {
        /// Whether to give the graph as it was before `complement`.
        input: bool,
        job: Box<Description>,
    },
    /// Write the attached result in another form.
    Render {
        output: output::Output,
        job: Box<Description>,
    },
    /// Check the attached result, or the one in the request.
    Verify {
        goal: Option<Goal>,
    },
    Analyze {
        as_summary: bool,
        most_seconds: f64,
    },
    /// Give its `Preview`.
    Preview,
    /// What is not given here may be in the request.
    Model {
        format: Option<ModelFormat>,
        goal: Option<Goal>,
        theta: Option<u64>,
    },
}

/// From the parent.
#[derive(Debug, Serialize, Deserialize)]
pub enum Order {
    /// Its parts are the body, the weights file, the start and the attachment.
    Start {
        task: Task,
        parameters: Parameters,
        has_weights: bool,
        has_start: bool,
        has_attachment: bool,
    },
    Stop,
}

/// From the child. The first part is the document.
#[derive(Debug, Serialize, Deserialize)]
pub enum Note {
    /// The graph is not the one that was accepted, so an earlier attempt's answer is of no use.
    ReadDifferently,
    /// The graph has been read, and the time limit runs from now.
    Solving,
    /// The time limit of a verification, which may stand in the request's body. It is for the parent to keep.
    TimeLimit(Duration),
    Progress(Progress),
    /// A line of the solver's log.
    Log(String),
    Checkpoint(Score),
    /// The task is near the memory cap, and has been told to stop.
    ShortOfMemory,
    Done {
        outcome: Result<(Option<Score>, Vec<Diagnostic>), Failure>,
        reusable: bool,
    },
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Score {
    pub value: u64,
    pub bound: u64,
}

impl Score {
    pub fn of(self, document: Bytes) -> Answer {
        Answer { value: self.value, bound: self.bound, document }
    }
}

/// What a task gives.
#[derive(Debug)]
pub struct Output {
    pub document: Bytes,
    /// Only a solve has one.
    pub score: Option<Score>,
    /// The warnings for which the document has no place.
    pub warnings: Vec<Diagnostic>,
}

impl Output {
    pub fn into_answer(self) -> Result<Answer, Failure> {
        let score = self.score.ok_or_else(|| FailureKind::Internal.because("the solver gave no value"))?;
        Ok(score.of(self.document))
    }
}

/// A request that has been checked. As bytes, it is a line of JSON and then the answer's document.
#[derive(Debug)]
pub struct Described {
    pub description: Description,
    /// Its start as a result, if that has a whole cover.
    pub answer: Option<Answer>,
}

impl Described {
    pub fn to_bytes(&self) -> serde_json::Result<Bytes> {
        let score = self.answer.as_ref().map(|answer| Score { value: answer.value, bound: answer.bound });
        let mut bytes = serde_json::to_vec(&(&self.description, score))?;
        bytes.push(b'\n');
        if let Some(answer) = &self.answer {
            bytes.extend_from_slice(&answer.document);
        }
        Ok(bytes.into())
    }

    pub fn from_bytes(mut bytes: Bytes) -> serde_json::Result<Self> {
        let line = bytes.split_to(memchr::memchr(b'\n', &bytes).map_or(0, |end| end + 1));
        let (description, score): (_, Option<Score>) = serde_json::from_slice(&line)?;
        Ok(Self { description, answer: score.map(|score| score.of(bytes)) })
    }
}

#[derive(Debug)]
pub struct Frame<H> {
    pub head: H,
    pub parts: [Bytes; 4],
}

impl<H: Serialize + DeserializeOwned> Frame<H> {
    pub fn new(head: H, document: Bytes) -> Self {
        Self { head, parts: [document, Bytes::new(), Bytes::new(), Bytes::new()] }
    }

    fn pieces(self) -> io::Result<impl Iterator<Item = Bytes>> {
        let parts = [Bytes::from(serde_json::to_vec(&self.head)?)].into_iter().chain(self.parts);
        Ok(parts.flat_map(|part| [Bytes::copy_from_slice(&(part.len() as u64).to_be_bytes()), part]))
    }

    fn from_parts([head, parts @ ..]: [Vec<u8>; 5]) -> io::Result<Self> {
        Ok(Self { head: serde_json::from_slice(&head)?, parts: parts.map(Bytes::from) })
    }

    pub fn write(self, line: &mut impl Write) -> io::Result<()> {
        self.pieces()?.try_for_each(|piece| line.write_all(&piece))?;
        line.flush()
    }

    pub async fn send(self, line: &mut (impl AsyncWrite + Unpin)) -> io::Result<()> {
        for piece in self.pieces()? {
            line.write_all(&piece).await?;
        }
        line.flush().await
    }

    pub fn read(line: &mut impl Read) -> io::Result<Self> {
        let mut parts: [Vec<u8>; 5] = Default::default();
        for part in &mut parts {
            let mut length = [0; 8];
            line.read_exact(&mut length)?;
            *part = room_for(u64::from_be_bytes(length))?;
            line.read_exact(part)?;
        }
        Self::from_parts(parts)
    }

    pub async fn receive(line: &mut (impl AsyncRead + Unpin)) -> io::Result<Self> {
        let mut parts: [Vec<u8>; 5] = Default::default();
        for part in &mut parts {
            *part = room_for(line.read_u64().await?)?;
            line.read_exact(part).await?;
        }
        Self::from_parts(parts)
    }
}

fn room_for(length: u64) -> io::Result<Vec<u8>> {
    let length = u32::try_from(length).map_err(|_| io::ErrorKind::InvalidData)?;
    Ok(vec![0; length as usize])
}
