/** The graph that the form holds: a chosen or dropped file, pasted text, or an example. */

import { request } from "./api.js";
import { byId, typed } from "./dom.js";
import { control } from "./options.js";

/** @import { Origin } from "./command.js" */
/** @import { Example } from "./examples.js" */

/** A text area takes seconds to lay out more than this, so it is held as a file. */
const MAX_PASTED_CHARACTERS = 200_000;

const picker = typed("file", HTMLInputElement);
const text = typed("text", HTMLTextAreaElement);

/** @type {File | undefined} */
let file;
/** The example whose text is in the text area, unchanged. @type {Example | undefined} */
let example;
/** `onReplace` is told when another graph takes this one's place, and `onEdit` when its text changes. */
let listeners = { onReplace() {}, onEdit() {} };

/** @param {Example} example */
const addressOf = (example) => new URL(`page/examples/${example.name}`, location.href).href;

export const graphBody = () => file ?? text.value;
export const graphName = () => file?.name ?? example?.name;
export const hasGraph = () => Boolean(file ?? text.value.trim());

/** @returns {Origin} */
export function graphOrigin() {
  if (file) return { file: file.name };
  return example && !example.make ? { url: addressOf(example) } : { text: text.value };
}

/** A browser refuses to send a file that has changed since it was chosen, and does not say why. @param {File | string | undefined} body */
export async function checkReadable(body) {
  if (!(body instanceof File)) return;
  try {
    await body.slice(0, 1).arrayBuffer();
  } catch {
    throw new Error(`${body.name} has changed or cannot be read. Choose it again.`);
  }
}

/** @param {File | undefined} chosen @param {Example} [chosenExample] */
function replace(chosen, chosenExample) {
  file = chosen;
  example = chosenExample;
  picker.value = "";
  byId("file-name").textContent = file?.name ?? "";
  byId("chosen").hidden = !file;
  byId("paste").hidden = Boolean(file);
  listeners.onReplace();
}

/** @param {Example} chosen */
export async function loadExample(chosen) {
  text.value = chosen.make?.() ?? (await (await request(addressOf(chosen))).text());
  replace(undefined, chosen);
}

/** Selects a line of the pasted text, and tells whether there is one. @param {number | undefined} line */
export function selectLine(line) {
  const lines = text.value.split("\n");
  if (file || !line || line > lines.length) return false;
  const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
  text.focus();
  text.setSelectionRange(start, start + lines[line - 1].length);
  text.scrollTop = ((line - 2) * text.scrollHeight) / lines.length;
  return true;
}

function watchText() {
  let isReplaced = false;
  text.addEventListener("beforeinput", () => {
    isReplaced = !(text.value.slice(0, text.selectionStart) + text.value.slice(text.selectionEnd)).trim();
  });
  text.addEventListener("input", () => {
    example = undefined;
    if (isReplaced || !hasGraph()) listeners.onReplace();
    else listeners.onEdit();
  });
  text.addEventListener("paste", (event) => {
    const pasted = event.clipboardData?.getData("text/plain") ?? "";
    if (pasted.length <= MAX_PASTED_CHARACTERS) return;
    event.preventDefault();
    const whole = [text.value.slice(0, text.selectionStart), pasted, text.value.slice(text.selectionEnd)];
    replace(new File(whole, "pasted"));
    byId("solve").focus();
  });
}

/** @param {typeof listeners} given */
export function startSource(given) {
  listeners = given;
  watchText();
  picker.addEventListener("change", () => picker.files?.length && replace(picker.files[0]));
  byId("remove-file").addEventListener("click", () => {
    replace(undefined);
    text.focus();
  });
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files") || event.target === control("start")) return;
      event.preventDefault();
      byId("drop").classList.toggle("over", type === "dragover");
      if (type === "drop") replace(event.dataTransfer.files[0]);
    });
  }
}
