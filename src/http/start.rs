//! A job's start. If that is another job's id, its result is copied into the new request, which so outlives it.

use super::App;
use super::body::Reservation;
use super::job::error_of;
use super::problem::{Code, Problem};
use super::query::JobRef;
use crate::diagnostic::Diagnostic;
use crate::formats::words::quoted;
use crate::jobs::child::{Described, Task};
use crate::jobs::{JobId, Owner, StoreError, Submission};
use crate::options::Start;
use crate::problem::Goal;

impl App {
    /// Has a child check a request and its start. If that names a job, the request gets the job's result first.
    pub(super) async fn describe(
        &self,
        goal: Goal,
        owner: &Owner,
        submission: &mut Submission,
        reservation: &mut Reservation,
    ) -> Result<Described, Problem> {
        let options = &submission.parameters.options;
        let beside = options.iter().find(|(name, text)| name == "start" && Start::names_job(text));
        let id = match beside {
            Some((_, id)) => id.clone(),
            // Only a child parses a body.
            None => {
                let mut described = self.describe_as_it_is(goal, submission).await?;
                match described.description.start_job() {
                    Some(id) if submission.start.is_none() => id.to_owned(),
                    _ => {
                        // A form's file overrules a job that the body names.
                        described.description.options.insert("start".to_owned(), serde_json::Value::Null);
                        return Ok(described);
                    }
                }
            }
        };
        self.start_from_job(owner, &id, submission, reservation).await?;
        self.describe_as_it_is(goal, submission).await
    }

    /// Before a cancel: if an earlier release accepted the job, makes its start its answer.
    pub(super) async fn keep_start(&self, JobRef { owner, id }: &JobRef) -> Result<(), Problem> {
        let Some(accepted) = self.store.unanswered(owner, *id).await? else { return Ok(()) };
        let Some(request) = self.store.request(*id).await? else { return Ok(()) };
        let _turn = self.conversions.acquire().await;
        let submission = match self.store.fetch_request(request).await {
            Err(StoreError::Unreadable(_)) => return Ok(()),
            fetched => fetched?,
        };
        let task = Task::Describe { goal: accepted.problem, most_seconds: f64::MAX };
        let made = match self.tasks.run(task, &submission, None).await {
            // A file that today's release refuses has no answer to keep. A busy server has not looked yet.
            Err(problem) if problem.code != Code::Unavailable => return Ok(()),
            made => made?,
        };
        let Described { description, answer } = Described::from_bytes(made.document)?;
        match answer {
            Some(answer) if description.graph == accepted.graph => Ok(self.store.answer(owner, *id, answer).await?),
            _ => Ok(()),
        }
    }

    async fn describe_as_it_is(&self, goal: Goal, submission: &Submission) -> Result<Described, Problem> {
        let task = Task::Describe { goal, most_seconds: self.limits.max_time_limit.as_secs_f64() };
        Ok(Described::from_bytes(self.tasks.run(task, submission, None).await?.document)?)
    }

    /// Makes the result of one of the owner's jobs the request's start. A request with no body takes that job's too.
    async fn start_from_job(
        &self,
        owner: &Owner,
        id: &str,
        submission: &mut Submission,
        reservation: &mut Reservation,
    ) -> Result<(), Problem> {
        let refuse = |why: String| Code::InvalidInput.because(Diagnostic::of_option("start", why));
        let id = JobId::parse(id)
            .ok_or_else(|| refuse(format!("{} is no job's id, result or list of cliques", quoted(id))))?;
        // The same for a job that never was, one that was deleted, and another key's.
        let unknown = || refuse(format!("there is no job {id}"));
        let job = self.store.job_without_position(owner, id).await?.ok_or_else(unknown)?;
        let Some(result) = &job.result else {
            return Err(refuse(match error_of(&job) {
                Some(error) => format!("job {id} has no result: {}", error.detail),
                None => format!("job {id} has no result yet: it is {}", job.state.name()),
            }));
        };
        if submission.body.is_empty() {
            let request = self.store.request(id).await?.ok_or_else(unknown)?.without_start();
            reservation.grow(&self.body_budget, 0, request.size())?;
            inherit(submission, self.store.fetch_request(request).await?);
        }
        reservation.grow(&self.body_budget, 0, result.length)?;
        submission.start = Some(self.store.fetch(result).await?);
        Ok(())
    }
}

/// Gives a request the graph of an earlier one, and the weights, name and options that it does not have itself.
fn inherit(submission: &mut Submission, earlier: Submission) {
    let own = &mut submission.parameters;
    let is_given = |wanted: &str| own.options.iter().any(|(name, _)| name == wanted);
    let weights = earlier.weights.filter(|_| !is_given("weights"));
    let inherited: Vec<_> = earlier.parameters.options.into_iter().filter(|(name, _)| !is_given(name)).collect();
    own.options.extend(inherited);
    own.name = own.name.take().or(earlier.parameters.name);
    submission.weights = submission.weights.take().or(weights);
    submission.body = earlier.body;
}
