/** Starts the page, and shows the job that the address names. */

import { byId } from "./dom.js";
import { startForm } from "./form.js";
import { showJob } from "./job.js";
import { refreshRecent } from "./recent.js";

let shown = new AbortController();

function route() {
  shown.abort();
  shown = new AbortController();
  const id = /^#job=([\w-]+)$/.exec(location.hash)?.[1];
  document.title = "ktcover";
  byId("welcome").hidden = Boolean(id);
  byId("job").hidden = !id;
  refreshRecent();
  if (!id) return;
  showJob(id, shown.signal);
  // On a phone, the job is below the form.
  byId("job-title").focus({ preventScroll: true });
  if (byId("job").getBoundingClientRect().top > byId("form").getBoundingClientRect().bottom)
    byId("job").scrollIntoView();
  else scrollTo(0, 0);
}

async function copyCommand() {
  getSelection()?.selectAllChildren(byId("command"));
  try {
    await navigator.clipboard.writeText(byId("command").textContent ?? "");
    byId("copy").textContent = "Copied";
  } catch {
    // Only https and localhost have a clipboard.
    byId("copy").textContent = "Selected: now copy it";
  }
  setTimeout(() => byId("copy").replaceChildren("Copy"), 2000);
}

startForm();
byId("copy").addEventListener("click", copyCommand);
addEventListener("hashchange", route);
route();
