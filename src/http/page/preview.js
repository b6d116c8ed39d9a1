/** Asking the server how it reads the form's graph, and showing its answer before anything is solved. */

import { Refusal, requestJson } from "./api.js";
import { diagnosticOf, warningsOf } from "./diagnostics.js";
import { byId, messageOf, showMessages, write } from "./dom.js";
import { clearErrors, itemFor, showError } from "./errors.js";
import { readingOf } from "./input.js";
import { keyGiven } from "./key.js";
import { ask, currentQuestion, OF_FILE, OF_QUESTION, route } from "./options.js";
import { SUGGESTIONS } from "./presets.js";
import { showControls, startControls } from "./preview-controls.js";
import { showRows } from "./preview-rows.js";
import { checkReadable, graphBody, graphName, hasGraph } from "./source.js";
import { counted, grouped } from "./words.js";

/** @import { Preview } from "./types.js" */

/** A pause this long means that the user has stopped typing. */
const PAUSE_MS = 300;
/** Each preview sends the whole file. Above this, that takes seconds on a common line, so the user decides. */
const MAX_UNASKED_BYTES = 5_000_000;

/** @type {Preview} */
const UNREAD = { rows: [], sheets: [], input: null, graph: null, question: "cover", refusal: null, warnings: [] };

/** The request that is wanted now. An earlier one is aborted, and its answer is dropped. */
let wanted = { address: "", body: /** @type {File | string} */ (""), controller: new AbortController() };
/** The latest answer about this graph. @type {Preview | undefined} */
let latest;

/** Offers the question that the file seems to ask, unless the form asks it already. */
function showQuestion() {
  const suggestion = latest && SUGGESTIONS[latest.question];
  const isOffered = Boolean(suggestion?.action) && suggestion?.question !== currentQuestion();
  // A file that is refused has shown no sign of wanting the usual question.
  byId("suggestion").hidden = !isOffered && !latest?.graph;
  byId("accept").hidden = !isOffered;
  write({ "suggestion-reason": suggestion?.reason ?? "", accept: suggestion?.action ?? "" });
}

/** @param {Preview | undefined} preview @param {string} status */
function show(preview, status) {
  latest = preview;
  byId("preview").ariaBusy = null;
  write({ "preview-size": status, "preview-input": preview?.input ? readingOf(preview.input) : "" });
  showMessages("preview-notes", preview?.input?.notes ?? []);
  byId("graph-warnings").replaceChildren(...(preview ? warningsOf(preview) : []).map(itemFor));
  clearErrors("preview");
  showRows(preview);
  showControls(preview);
  showQuestion();
  if (preview?.refusal) showError(preview.refusal, "preview");
}

/** @param {Preview} preview */
function statusOf({ graph }) {
  return graph ? `${counted(graph.vertices, "vertex")}, ${counted(graph.edges, "edge")}` : "Not read yet";
}

/** @param {typeof wanted} request */
async function send({ address, body, controller: { signal } }) {
  // To ask for the key again would take the focus from someone who is typing.
  await keyGiven();
  try {
    await checkReadable(body);
    /** @type {Preview} */
    const preview = await requestJson(address, { method: "POST", body, signal });
    if (!signal.aborted) show(preview, statusOf(preview));
  } catch (error) {
    if (signal.aborted) return;
    const isInput = error instanceof Refusal && error.status === 422;
    show(undefined, isInput ? "Not read yet" : `There is no preview. ${messageOf(error)}`);
    if (isInput) showError(diagnosticOf(error), "preview");
    byId("preview-now").hidden = isInput;
  }
}

/** @param {number} delay In ms. */
function schedule(delay) {
  const request = wanted;
  byId("preview-now").hidden = true;
  byId("preview").ariaBusy = "true";
  if (!latest) write({ "preview-size": "Reading…" });
  const timer = setTimeout(() => send(request), delay);
  request.controller.signal.addEventListener("abort", () => clearTimeout(timer));
}

/** Leaves a large file unsent. Its rows stay, but nothing that was made of them under other options. @param {File} file */
function offer({ size }) {
  /** @type {Preview | undefined} */
  const rest = latest && { ...UNREAD, rows: latest.rows, sheets: latest.sheets };
  show(
    rest,
    `This file has ${grouped(Math.round(size / 1e6))} MB, so it is sent only when you press Preview or Solve.`,
  );
  byId("preview-now").hidden = false;
}

/** Brings the preview up to date with the form. */
export function renewPreview() {
  byId("preview").hidden = !hasGraph();
  showControls(latest);
  const address = route("preview", graphName(), [...OF_FILE, ...OF_QUESTION]).href;
  const body = graphBody();
  if (address === wanted.address && body === wanted.body) return;
  wanted.controller.abort();
  wanted = { address, body, controller: new AbortController() };
  if (body instanceof File && body.size > MAX_UNASKED_BYTES) offer(body);
  else if (hasGraph()) schedule(PAUSE_MS);
}

/** Clears all that was shown of the last graph. */
export function forgetPreview() {
  wanted.address = "";
  show(undefined, "");
}

/** @param {() => void} solve */
export function startPreview(solve) {
  startControls();
  byId("preview-now").addEventListener("click", () => {
    byId("preview-title").focus();
    write({ "preview-size": "Reading…" });
    schedule(0);
  });
  byId("accept").addEventListener("click", () => {
    if (latest) ask(SUGGESTIONS[latest.question].question, "graph");
    byId("solve").focus({ preventScroll: true });
    solve();
  });
}
