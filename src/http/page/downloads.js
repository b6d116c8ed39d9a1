/** Saving a result. The files are fetched and not linked, because a link cannot send the key. */

import { request } from "./api.js";
import { diagnosticOf, inWords } from "./diagnostics.js";
import { byId, showMessages } from "./dom.js";
import { answerOf, isColouring } from "./question.js";

/** @import { Job } from "./types.js" */

const ENDINGS = {
  json: "json",
  csv: "csv",
  groups: "groups.csv",
  letters: "letters.txt",
  cnf: "cnf",
  lrat: "lrat",
  svg: "svg",
};

/**
 * @param {Job} job
 * @param {{ hasGroups: boolean, hasRefutation: boolean }} contents
 * @param {() => Blob} picture
 * @param {AbortSignal} signal
 */
export function offerDownloads(job, { hasGroups, hasRefutation }, picture, signal) {
  const stem = `${job.name?.replace(/(\.\w+)?(\.(gz|bz2|xz|zst|zip))?$/, "") || "graph"}-${answerOf(job)}`;
  byId("save-letters").hidden = job.options.t !== 2;
  byId("save-groups").hidden = !hasGroups;
  byId("save-groups").textContent = `${isColouring(job) ? "Colours" : "Groups"} (CSV)`;
  byId("save-cnf").hidden = !hasRefutation;
  byId("save-lrat").hidden = !hasRefutation;
  showMessages("save-error", []);
  for (const [output, ending] of Object.entries(ENDINGS)) {
    const fetched = async () => (await request(`jobs/${job.id}/result?output=${output}`)).blob();
    const save = async () => {
      showMessages("save-error", []);
      try {
        const href = URL.createObjectURL(output === "svg" ? picture() : await fetched());
        Object.assign(document.createElement("a"), { href, download: `${stem}.${ending}` }).click();
        setTimeout(() => URL.revokeObjectURL(href), 60_000);
      } catch (error) {
        showMessages("save-error", [inWords(diagnosticOf(error))]);
      }
    };
    byId(`save-${output}`).addEventListener("click", save, { signal });
  }
}
