/** The form's options: their values, their names on the page, and how long each lasts. */

import { byId, html, typed } from "./dom.js";
import { PRESETS, questionIn } from "./presets.js";

/** @import { Question } from "./presets.js" */

/** The options that say how one table is laid out. */
export const OF_TABLE = ["columns", "header", "two_mode", "weight", "p_column"];
/** The options that say how one file is read. The preview holds their controls. */
export const OF_FILE = [...OF_TABLE, "sheet", "format"];
/** The options that a question sets. */
export const OF_QUESTION = ["t", "alpha", "complement"];
/** The options under "More options" that go in the query. */
const TUCKED_AWAY = ["gap", "target", "method", "default_weight"];
const IN_QUERY = [...OF_QUESTION, "time_limit", ...OF_FILE, ...TUCKED_AWAY];
export const OPTIONS = [...IN_QUERY, "start"];

const form = typed("form", HTMLFormElement);
const question = typed("question", HTMLSelectElement);

/**
 * Only options that were set are sent, so that those in a JSON request and a server's lower time limit hold. An option
 * that an example, a suggestion or a remedy has set is for the graph, and ends with it.
 * @type {Map<string, "user" | "graph">}
 */
const owners = new Map();
/** @type {Record<string, string>} */
const defaults = {};
/** Told of every change. @type {() => void} */
let onChange;

/** @param {string} name */
export const control = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

/** The element that holds an option's label and its control. @param {string} name */
export const boxOf = (name) => /** @type {HTMLElement} */ (control(name).closest("label, fieldset"));

/** What the page calls an option. @param {string} name */
export const labelOf = (name) => boxOf(name).querySelector("legend, span")?.textContent ?? name;

/** @param {string} name */
export function valueIn(name) {
  const field = control(name);
  if (field.type === "file") return field.files?.[0]?.name ?? "";
  return field.type === "checkbox" ? String(field.checked) : field.value.trim();
}

/** The entry of an option's list that has a value. @param {string} name @param {string} value */
function entryFor(name, value) {
  return [...control(name).querySelectorAll("option")].find((entry) => entry.value === value);
}

/** What the page calls a value of an option. @param {string} name @param {string} value */
export const wordsFor = (name, value) => entryFor(name, value)?.text ?? value;

export const currentQuestion = () => questionIn(valueIn);

/** @param {string} name @param {string} value */
function write(name, value) {
  const field = control(name);
  if (field.type === "select-one" && !entryFor(name, value)) field.append(html("option", { value }, value));
  if (field.type === "checkbox") field.checked = value === "true";
  else field.value = value;
}

/** @param {Record<string, string>} options @param {"user" | "graph"} owner */
export function setOptions(options, owner = "graph") {
  for (const [name, value] of Object.entries(options)) {
    if (valueIn(name) === value) continue;
    write(name, value);
    owners.set(name, owner);
  }
  showChange();
}

/** @param {Question} chosen @param {"user" | "graph"} owner */
export const ask = (chosen, owner) => setOptions({ ...PRESETS[chosen], problem: "cover" }, owner);

export function resetOptions(names = [...OPTIONS, "problem"]) {
  for (const name of names) {
    write(name, defaults[name]);
    owners.delete(name);
  }
  showChange();
}

/** Ends the options of the last graph. One at its default ends too, as it would overrule the next request file unseen. */
export function endOptionsOfGraph() {
  const ends = (/** @type {string} */ name) =>
    OF_FILE.includes(name) || owners.get(name) === "graph" || valueIn(name) === defaults[name];
  resetOptions(OPTIONS.filter(ends));
}

/**
 * An address with those of some options that were set.
 * @param {string} path
 * @param {string | undefined} fileName
 */
export function route(path, fileName, names = IN_QUERY) {
  const url = new URL(path, location.href);
  for (const name of names) if (owners.has(name) && valueIn(name)) url.searchParams.set(name, valueIn(name));
  if (fileName) url.searchParams.set("name", fileName);
  return url;
}

/** A button that names an option which is out of sight, and resets it. @param {string} name */
function reminderOf(name) {
  const setting = `${labelOf(name)}: ${valueIn(name)}`;
  const button = html("button", { type: "button", "aria-label": `Reset ${setting}` }, setting);
  button.addEventListener("click", () => {
    resetOptions([name]);
    byId("more-options").focus();
  });
  return button;
}

function showChange() {
  question.value = currentQuestion();
  const goal = valueIn("problem") === "packing" ? " (largest packing)" : "";
  byId("asked-name").textContent = `Question: ${question.selectedOptions[0].text}${goal}`;
  const hidden = [...TUCKED_AWAY, "start"].filter((name) => valueIn(name) !== defaults[name]);
  byId("reminders").replaceChildren(...hidden.map(reminderOf));
  onChange();
}

/** @param {() => void} listener */
export function startOptions(listener) {
  onChange = listener;
  // A browser may have filled the fields in again after a reload.
  form.reset();
  for (const name of [...OPTIONS, "problem"]) defaults[name] = valueIn(name);
  form.addEventListener("input", ({ target }) => {
    if (target === question) return ask(/** @type {Question} */ (question.value), "user");
    const { name } = /** @type {HTMLInputElement} */ (target);
    if (!name) return;
    owners.set(name, "user");
    showChange();
  });
  byId("change-question").addEventListener("click", () => question.focus());
  byId("remove-start").addEventListener("click", () => {
    resetOptions(["start"]);
    control("start").focus();
  });
}
