/** The server's errors and warnings in the page's own words, which name an option as its control does. */

import { Refusal } from "./api.js";
import { messageOf } from "./dom.js";
import { control, labelOf, OPTIONS, wordsFor } from "./options.js";

/** @import { Diagnostic, Remedy, Warned } from "./types.js" */

/** A message that has no parts: the page's own, or one that an earlier release stored. @param {string} cause @returns {Diagnostic} */
export const plain = (cause) => ({ code: "other", cause });

/** @param {unknown} error */
export const diagnosticOf = (error) => (error instanceof Refusal && error.diagnostic) || plain(messageOf(error));

/** @param {Warned} warned */
export const warningsOf = ({ diagnostics, warnings }) => diagnostics ?? warnings.map(plain);

/** The option at fault, if the page has a control for it. @param {Diagnostic} diagnostic */
export const optionAtFault = ({ place }) => OPTIONS.find((name) => name === place?.option);

/** The place and the cause. @param {Diagnostic} diagnostic */
export function causeOf(diagnostic) {
  const { within = [], option, path, line, row } = diagnostic.place ?? {};
  const named = option && OPTIONS.includes(option) ? labelOf(option) : option;
  return [...within, named, path, line && `line ${line}`, row && `row ${row}`, diagnostic.cause]
    .filter(Boolean)
    .join(": ");
}

/** What a remedy asks of the user, such as "set Header row to Yes". @param {Remedy} remedy */
export function actionOf({ option, value }) {
  if (!OPTIONS.includes(option)) return `use the option “${option}” of the API or the command line`;
  if (value === undefined) return `set ${labelOf(option)}`;
  if (control(option).type === "checkbox") return `${value === "true" ? "tick" : "untick"} ${labelOf(option)}`;
  return `set ${labelOf(option)} to ${wordsFor(option, value)}`;
}

/** @param {Diagnostic} diagnostic */
export function inWords(diagnostic) {
  const remedies = (diagnostic.remedies ?? []).map((remedy) => `${remedy.purpose}, ${actionOf(remedy)}`);
  return [causeOf(diagnostic), ...remedies].join("; ");
}
