/** The form as a whole: keeping its parts in step, and sending it. */

import { requestJson } from "./api.js";
import { curlCommand } from "./command.js";
import { diagnosticOf, optionAtFault } from "./diagnostics.js";
import { byId, html, messageOf, showMessages } from "./dom.js";
import { clearErrors, focusOn, showError } from "./errors.js";
import { EXAMPLES } from "./examples.js";
import { currentKey } from "./key.js";
import {
  control,
  endOptionsOfGraph,
  OPTIONS,
  resetOptions,
  route,
  setOptions,
  startOptions,
  valueIn,
} from "./options.js";
import { forgetPreview, renewPreview, startPreview } from "./preview.js";
import { remember } from "./session.js";
import {
  checkReadable,
  graphBody,
  graphName,
  graphOrigin,
  hasGraph,
  loadExample,
  selectLine,
  startSource,
} from "./source.js";

/** @import { Example } from "./examples.js" */
/** @import { Diagnostic, Job } from "./types.js" */

const form = byId("form");
const button = byId("solve");

/** Shows why there is no answer, and goes to the place at fault. @param {Diagnostic} diagnostic */
function refuse(diagnostic, option = optionAtFault(diagnostic)) {
  showError(diagnostic, "solve", option);
  if (option) focusOn(option);
  else if (!selectLine(diagnostic.place?.line)) byId("graph-error").focus();
}

/** Shows why the form's last job failed beside the option that is at fault or would help, if there is one. @param {Job} job */
export function blameOption({ id, error }) {
  const diagnostic = error?.diagnostic;
  if (form.dataset.job !== id || !diagnostic) return;
  const helpful = diagnostic.remedies?.find(({ option }) => OPTIONS.includes(option));
  const option = optionAtFault(diagnostic) ?? helpful?.option;
  if (option) refuse(diagnostic, option);
}

/** The graph by itself, or in a form beside a start. @param {File | string} graph @param {File | undefined} start */
function bodyOf(graph, start) {
  if (!start) return graph;
  const parts = new FormData();
  parts.set("graph", graph);
  parts.set("start", start);
  return parts;
}

async function submit() {
  if (button.ariaDisabled) return;
  clearErrors("solve");
  if (!hasGraph()) {
    showMessages("source-error", ["Choose a file, paste some edges or pick an example."]);
    return byId("text").focus();
  }
  const unreadable = OPTIONS.find((name) => control(name).validity.badInput);
  if (unreadable) return refuse({ code: "other", place: { option: unreadable }, cause: "expected a number" });
  const graph = graphBody();
  const start = control("start").files?.[0];
  const origin = graphOrigin();
  const url = route(valueIn("problem"), graphName());
  button.ariaDisabled = "true";
  button.textContent = "Reading the graph…";
  try {
    await checkReadable(graph);
    await checkReadable(start);
    /** @type {Job} */
    const job = await requestJson(url.href, { method: "POST", body: bodyOf(graph, start) });
    remember(`command ${job.id}`, curlCommand(url, origin, Boolean(currentKey()), start?.name));
    if (graph === graphBody()) form.dataset.job = job.id;
    location.hash = `job=${job.id}`;
  } catch (error) {
    // The remedies for one graph must not be offered for the next.
    if (graph === graphBody()) refuse(diagnosticOf(error));
  } finally {
    button.ariaDisabled = null;
    button.textContent = "Solve";
  }
}

/** @param {Example} chosen */
async function runExample(chosen) {
  try {
    await loadExample(chosen);
  } catch (error) {
    return showMessages("source-error", [messageOf(error)]);
  }
  resetOptions();
  setOptions(chosen.options ?? {});
  await submit();
}

function onEdit() {
  clearErrors("solve");
  renewPreview();
}

function onReplace() {
  delete form.dataset.job;
  showMessages("source-error", []);
  forgetPreview();
  endOptionsOfGraph();
}

export function startForm() {
  startOptions(onEdit);
  startSource({ onReplace, onEdit });
  startPreview(submit);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
  for (const each of EXAMPLES) {
    const chip = html("button", { type: "button", title: each.about }, each.title);
    const card = html("button", { type: "button" }, html("strong", {}, each.title), html("span", {}, each.about));
    for (const choice of [chip, card]) choice.addEventListener("click", () => runExample(each));
    byId("example-chips").append(chip);
    byId("example-cards").append(card);
  }
}
