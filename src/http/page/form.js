/** The form: the graph, the options, and the errors and warnings beside them. */

import { request, requestJson } from "./api.js";
import { curlCommand } from "./command.js";
import { byId, html, messageOf, showMessages, typed } from "./dom.js";
import { EXAMPLES } from "./examples.js";
import { currentKey } from "./key.js";
import { remember } from "./session.js";

/** @import { Origin } from "./command.js" */
/** @import { Example } from "./examples.js" */
/** @import { Job } from "./types.js" */

const OPTIONS = ["t", "time_limit", "weight", "complement", "method", "format", "header", "default_weight"];

/** A text area takes seconds to lay out more than this, so it is held as a file. */
const MAX_PASTED_CHARACTERS = 200_000;

const form = typed("form", HTMLFormElement);
const picker = typed("file", HTMLInputElement);
const text = typed("text", HTMLTextAreaElement);
const button = byId("solve");

/** @type {File | undefined} */
let file;
/** The example whose text is in the text area, unchanged. @type {Example | undefined} */
let example;
/** Only options that were set are sent, so that those in a JSON request and a server's lower time limit hold. */
const changed = new Set();

/** @param {string} name */
const control = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));
/** @param {Example} example */
const addressOf = (example) => new URL(`page/examples/${example.name}`, location.href).href;

/** @param {File | undefined} chosen */
function setFile(chosen) {
  file = chosen;
  example = undefined;
  picker.value = "";
  byId("file-name").textContent = file?.name ?? "";
  byId("chosen").hidden = !file;
  byId("paste").hidden = Boolean(file);
  clearMessages();
}

function clearMessages() {
  for (const list of form.querySelectorAll(".errors, .warnings")) list.replaceChildren();
  for (const field of form.querySelectorAll("[aria-invalid]")) field.removeAttribute("aria-invalid");
}

/** The option that a message of the server starts with, if any. @param {string} message */
const optionIn = (message) => OPTIONS.find((name) => new RegExp(`^(${name}:|\`${name}\`|${name} )`).test(message));

/** Shows an error beside its option, or else beside the graph. @param {string} message */
function showError(message) {
  const option = optionIn(message);
  const field = option ? control(option) : file ? picker : text;
  showMessages(`${option ?? "graph"}-error`, [message]);
  field.setAttribute("aria-invalid", "true");
  field.closest("details")?.setAttribute("open", "");
  field.focus();
  const line = Number(/\bline (\d+)/.exec(message)?.[1]);
  const lines = text.value.split("\n");
  if (field !== text || !(line <= lines.length)) return;
  const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
  text.setSelectionRange(start, start + lines[line - 1].length);
  text.scrollTop = ((line - 2) * text.scrollHeight) / lines.length;
}

/** Whether this job is the one that the form sent last. @param {Job} job */
export const isFromForm = (job) => form.dataset.job === job.id;

/** Shows why a job failed beside the option at fault, if there is one. @param {Job} job */
export function blameOption(job) {
  if (job.error && isFromForm(job) && optionIn(job.error.detail)) showError(job.error.detail);
}

function route() {
  const url = new URL(control("problem").value, location.href);
  for (const name of OPTIONS.filter((name) => changed.has(name))) {
    const field = control(name);
    const value = field.type === "checkbox" ? String(field.checked) : field.value.trim();
    if (value) url.searchParams.set(name, value);
  }
  const name = file?.name ?? example?.name;
  if (name) url.searchParams.set("name", name);
  return url;
}

async function submit() {
  if (button.ariaDisabled) return;
  clearMessages();
  if (!file && !text.value.trim()) return showError("Choose a file, paste some edges or pick an example.");
  const unreadable = OPTIONS.find((name) => control(name).validity.badInput);
  if (unreadable) return showError(`${unreadable}: expected a number`);
  const url = route();
  /** @type {Origin} */
  const origin = file
    ? { file: file.name }
    : example && !example.make
      ? { url: addressOf(example) }
      : { text: text.value };
  button.ariaDisabled = "true";
  button.textContent = "Reading the graph…";
  try {
    await file
      ?.slice(0, 1)
      .arrayBuffer()
      .catch(() => {
        throw new Error("The file has changed or cannot be read. Choose it again.");
      });
    /** @type {Job} */
    const job = await requestJson(url.href, { method: "POST", body: file ?? text.value });
    remember(`command ${job.id}`, curlCommand(url, origin, Boolean(currentKey())));
    showMessages("graph-warnings", job.warnings);
    form.dataset.job = job.id;
    location.hash = `job=${job.id}`;
  } catch (error) {
    showError(messageOf(error));
  } finally {
    button.ariaDisabled = null;
    button.textContent = "Solve";
  }
}

/** @param {Example} chosen */
async function runExample(chosen) {
  form.reset();
  changed.clear();
  setFile(undefined);
  try {
    text.value = chosen.make?.() ?? (await (await request(addressOf(chosen))).text());
  } catch (error) {
    return showError(messageOf(error));
  }
  example = chosen;
  for (const [name, value] of Object.entries(chosen.options ?? {})) {
    if (control(name).type === "checkbox") control(name).checked = true;
    else control(name).value = value;
    changed.add(name);
  }
  await submit();
}

export function startForm() {
  // A browser may have filled the fields in again after a reload.
  form.reset();
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    submit();
  });
  form.addEventListener("input", ({ target }) => {
    if (target === text) example = undefined;
    else changed.add(/** @type {HTMLInputElement} */ (target).name);
  });
  picker.addEventListener("change", () => picker.files?.length && setFile(picker.files[0]));
  byId("remove-file").addEventListener("click", () => {
    setFile(undefined);
    text.focus();
  });
  text.addEventListener("paste", (event) => {
    const pasted = event.clipboardData?.getData("text/plain") ?? "";
    if (pasted.length <= MAX_PASTED_CHARACTERS) return;
    event.preventDefault();
    const whole = [text.value.slice(0, text.selectionStart), pasted, text.value.slice(text.selectionEnd)];
    setFile(new File(whole, "pasted"));
    button.focus();
  });

  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      byId("drop").classList.toggle("over", type === "dragover");
      if (type === "drop") setFile(event.dataTransfer.files[0]);
    });
  }

  for (const each of EXAMPLES) {
    const chip = html("button", { type: "button", title: each.about }, each.title);
    const card = html("button", { type: "button" }, html("strong", {}, each.title), html("span", {}, each.about));
    for (const choice of [chip, card]) choice.addEventListener("click", () => runExample(each));
    byId("example-chips").append(chip);
    byId("example-cards").append(card);
  }
}
