/** One job on the page, from the queue to its result. */

import { follow, Refusal, request } from "./api.js";
import { curlCommand, queryOf } from "./command.js";
import { diagnosticOf, inWords, plain } from "./diagnostics.js";
import { byId, showMessages, write } from "./dom.js";
import { blameOption } from "./form.js";
import { currentKey } from "./key.js";
import { showFigures, showOnly, showReading } from "./panel.js";
import { Course } from "./progress.js";
import { answerOf, sidesOf, subjectOf } from "./question.js";
import { refreshRecent } from "./recent.js";
import { showResult } from "./result.js";
import { recall } from "./session.js";
import { grouped, STATES, titleOf } from "./words.js";

/** @import { Job } from "./types.js" */

const TICK_MS = 250;

/** @param {number | null} position */
function placeInQueue(position) {
  if (position === null) return "";
  return position === 1 ? "It is next in the queue." : `It is number ${grouped(position)} in the queue.`;
}

/**
 * Shows a job until the signal ends it.
 * @param {string} id
 * @param {AbortSignal} signal
 */
export async function showJob(id, signal) {
  write({
    "job-title": "Job",
    state: "",
    subject: "",
    sentence: "Loading…",
    remark: "",
    stop: "Stop and keep the best",
  });
  showMessages("job-error", []);
  showReading({ warnings: [] });
  showOnly();
  /** @param {unknown} error */
  const complain = (error) => signal.aborted || showMessages("job-error", [inWords(diagnosticOf(error))]);
  byId("stop").addEventListener("click", () => stop(id).catch(complain), { signal });
  byId("delete").addEventListener("click", () => remove(id).catch(complain), { signal });
  try {
    const course = new Course(id);
    const job = await watch(id, course, signal);
    describe(job);
    refreshRecent();
    if (job.error) {
      write({ sentence: job.state === "failed" ? "The job failed." : "The job has no answer.", remark: "" });
      showMessages("job-error", [inWords(job.error.diagnostic ?? plain(job.error.detail))]);
      showOnly("delete", "repeat");
      blameOption(job);
    } else {
      await showResult(job, course, signal);
    }
  } catch (error) {
    if (signal.aborted) return;
    const isGone = error instanceof Refusal && error.status === 404;
    write({ sentence: isGone ? "There is no such job." : "The job cannot be shown.", state: "", remark: "" });
    complain(isGone ? "It was deleted, or belongs to another server or API key." : error);
    showOnly();
  }
}

/** @param {string} id */
async function stop(id) {
  write({ stop: "Stopping…" });
  try {
    await request(`jobs/${id}/cancel?wait=0`, { method: "POST" });
  } catch (error) {
    write({ stop: "Stop and keep the best" });
    throw error;
  }
}

/** @param {string} id */
async function remove(id) {
  if (!confirm("Delete this job, with its graph and its result?")) return;
  await request(`jobs/${id}`, { method: "DELETE" });
  location.hash = "";
}

/** Shows what was asked. @param {Job} job */
function describe(job) {
  const route = new URL(`${job.problem}?${queryOf(job)}`, location.href);
  const command = recall(`command ${job.id}`) ?? curlCommand(route, { file: job.name ?? "graph.txt" }, !!currentKey());
  write({ "job-title": titleOf(job), state: STATES[job.state], subject: subjectOf(job), command });
  byId("state").className = `state ${job.state}`;
  showReading(job);
  document.title = `${titleOf(job)} · ${STATES[job.state]} · ktcover`;
}

/**
 * Shows the job's progress, and gives the job once it has ended.
 * @param {string} id
 * @param {Course} course
 * @param {AbortSignal} signal
 */
async function watch(id, course, signal) {
  let tick = () => {};
  let state = "";
  /** @param {Job} job @param {number} clockOffset */
  const onProgress = (job, clockOffset) => {
    const { phase, value, bound } = job.progress;
    const elapsed = () =>
      job.started_at ? Math.max(Date.now() + clockOffset - Date.parse(job.started_at), 0) / 1000 : 0;
    const doing = `Now ${phase}. The best possible lies between the two lines.`;
    if (state !== job.state) describe(job);
    state = job.state;
    write({ sentence: state === "queued" ? "Waiting for a free worker…" : `Looking for the best ${answerOf(job)}…` });
    write({ remark: job.state === "queued" ? placeInQueue(job.queue_position) : doing });
    showMessages("job-error", []);
    showOnly("stop", "figures", "course", "repeat");
    course.add({ seconds: elapsed(), value, bound });
    tick = () => {
      showFigures(sidesOf(job), value, bound, `${Math.floor(elapsed())} of ${job.options.time_limit} s`);
      course.plot(sidesOf(job), elapsed());
    };
    tick();
  };
  const onOutage = () => showMessages("job-error", ["The connection to the server is lost. Trying again…"]);
  const timer = setInterval(() => signal.aborted || tick(), TICK_MS);
  try {
    const job = await follow(id, signal, onProgress, onOutage);
    showMessages("job-error", []);
    return job;
  } finally {
    clearInterval(timer);
  }
}
