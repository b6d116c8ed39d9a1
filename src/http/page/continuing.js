/** Going on from a job that ended at its time limit or was stopped. */

import { requestJson } from "./api.js";
import { curlCommand } from "./command.js";
import { diagnosticOf, inWords } from "./diagnostics.js";
import { byId, showMessages, typed } from "./dom.js";
import { currentKey } from "./key.js";
import { remember } from "./session.js";

/** @import { Job, Summary } from "./types.js" */

/** After these, more time may help. */
const CUT_SHORT = ["time_limit", "cancel"];

/**
 * @param {Job} job
 * @param {Summary} summary
 * @param {AbortSignal} signal
 */
export function offerToContinue(job, { stopped_by }, signal) {
  if (!CUT_SHORT.includes(stopped_by ?? "")) return;
  const [button, seconds] = [byId("continue"), typed("more-seconds", HTMLInputElement)];
  byId("continuing").hidden = false;
  seconds.value = String(job.options.time_limit);
  button.ariaDisabled = null;
  /** @param {Event} event */
  const submit = async (event) => {
    event.preventDefault();
    if (button.ariaDisabled) return;
    button.ariaDisabled = "true";
    // With no body, the server takes the job's own graph, weights and options.
    const url = new URL(
      `${job.problem}?${new URLSearchParams({ start: job.id, time_limit: seconds.value })}`,
      location.href,
    );
    try {
      /** @type {Job} */
      const next = await requestJson(url.href, { method: "POST" });
      remember(`command ${next.id}`, curlCommand(url, undefined, Boolean(currentKey())));
      location.hash = `job=${next.id}`;
    } catch (error) {
      showMessages("job-error", [inWords(diagnosticOf(error))]);
      button.ariaDisabled = null;
    }
  };
  byId("continuing").addEventListener("submit", submit, { signal });
}
