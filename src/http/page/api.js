/** The server's public API. Addresses are relative, so a proxy may serve the page under any path. */

import { parseExactly } from "./json.js";
import { askForKey, currentKey } from "./key.js";

/** @import { Diagnostic, Job } from "./types.js" */

const RETRY_MS = 2000;

/** The server's refusal, with its reason as the message. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {{detail?: string, diagnostic?: Diagnostic}} problem
   */
  constructor(status, { detail, diagnostic }) {
    super(detail ?? `The server answered with status ${status}.`);
    this.status = status;
    this.diagnostic = diagnostic;
  }
}

/**
 * Gives a successful response, after asking for the key if need be.
 * @param {string} path
 * @param {RequestInit} init
 */
export async function request(path, init = {}) {
  for (;;) {
    const key = currentKey();
    const response = await fetch(path, { ...init, headers: key ? { Authorization: `Bearer ${key}` } : {} }).catch(
      () => {
        throw new Error("The server cannot be reached.");
      },
    );
    if (response.ok) return response;
    const problem = await response.json().catch(() => ({}));
    if (problem.code !== "key_needed") throw new Refusal(response.status, problem);
    await askForKey(key);
  }
}

/**
 * @param {string} path
 * @param {RequestInit} [init]
 */
export async function requestJson(path, init) {
  return parseExactly(await (await request(path, init)).text());
}

/** @param {Job} job */
export const hasEnded = (job) => job.state !== "queued" && job.state !== "running";

/**
 * Follows a job to its end, through lost connections and restarts of the server. Unlike `GET /jobs/{id}`, the events
 * never hold the result, which may be too long for this thread to parse.
 * @param {string} id
 * @param {AbortSignal} signal
 * @param {(job: Job, clockOffset: number) => void} onProgress Also gets the ms by which the server's clock is ahead.
 * @param {() => void} onOutage
 */
export async function follow(id, signal, onProgress, onOutage) {
  for (;;) {
    try {
      const response = await request(`jobs/${id}/events`, { signal });
      const offset = Date.parse(response.headers.get("Date") ?? "") - Date.now();
      for await (const job of events(response)) {
        if (hasEnded(job)) return job;
        // The header has whole seconds only.
        onProgress(job, Math.abs(offset) > 3000 ? offset : 0);
      }
    } catch (error) {
      if (signal.aborted || (error instanceof Refusal && error.status < 500)) throw error;
    }
    onOutage();
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

/**
 * Reads server-sent events, as `EventSource` would if it could send a key.
 * @param {Response} response
 * @returns {AsyncGenerator<Job>}
 */
async function* events(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let chunk = await reader?.read(); chunk?.value !== undefined; chunk = await reader?.read()) {
    const lines = (unfinished + chunk.value).split("\n");
    unfinished = lines.pop() ?? "";
    for (const line of lines) if (line.startsWith("data:")) yield parseExactly(line.slice("data:".length));
  }
}
