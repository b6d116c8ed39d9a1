/** Errors and warnings in the form, each beside what it is about and with a button for each remedy. */

import { actionOf, causeOf, optionAtFault } from "./diagnostics.js";
import { byId, html } from "./dom.js";
import { boxOf, OF_FILE, OPTIONS, setOptions } from "./options.js";
import { capitalised } from "./words.js";

/** @import { Diagnostic, Remedy } from "./types.js" */

/** Which request was refused. The two can overlap, and neither clears the other's error. @typedef {"preview" | "solve"} Step */

/** Brings an option's control into sight, and gives it. @param {string} option */
function reveal(option) {
  const box = boxOf(option);
  box.hidden = false;
  box.closest("details")?.setAttribute("open", "");
  return /** @type {HTMLElement} */ (box.querySelector("input:not([hidden]), select"));
}

/** @param {string} option */
export const focusOn = (option) => reveal(option).focus();

/** @param {Remedy} remedy */
function remedyLine(remedy) {
  const { purpose, option, value } = remedy;
  if (!OPTIONS.includes(option)) return html("p", {}, `${capitalised(purpose)}, ${actionOf(remedy)}.`);
  const button = html("button", { type: "button" }, actionOf(remedy));
  button.addEventListener("click", () => {
    if (value !== undefined) setOptions({ [option]: value });
    focusOn(option);
  });
  return html("p", {}, `${capitalised(purpose)}, `, button);
}

/** @param {Diagnostic} diagnostic */
export const itemFor = (diagnostic) =>
  html("li", {}, causeOf(diagnostic), ...(diagnostic.remedies ?? []).map(remedyLine));

/** @param {Step} step */
export function clearErrors(step) {
  for (const item of byId("form").querySelectorAll(`.errors [data-step=${step}]`)) item.remove();
  for (const field of byId("form").querySelectorAll(`[aria-invalid][data-step=${step}]`)) field.ariaInvalid = null;
}

/**
 * Shows an error beside its option, or else in the preview.
 * @param {Diagnostic} diagnostic
 * @param {Step} step
 */
export function showError(diagnostic, step, option = optionAtFault(diagnostic)) {
  const list = byId(option && !OF_FILE.includes(option) ? `${option}-error` : "graph-error");
  const item = itemFor(diagnostic);
  // What the preview says stays until the preview is renewed.
  if (step === "solve" && list.textContent === item.textContent) return;
  item.dataset.step = step;
  item.dataset.code = diagnostic.code;
  list.replaceChildren(item);
  if (!option) return;
  const field = reveal(option);
  field.ariaInvalid = "true";
  field.dataset.step = step;
}
