/** The controls in the preview, which correct how a file is read. */

import { byId, html, typed } from "./dom.js";
import { boxOf, control, OF_TABLE, resetOptions, setOptions, valueIn, wordsFor } from "./options.js";
import { endsOf, headerOf, MAX_CELL_CHARACTERS, widthOf } from "./preview-rows.js";
import { shortened } from "./words.js";

/** @import { Preview } from "./types.js" */

/** An entry of a list: its value and its text. @typedef {[string, string]} Entry */

/** Of a file that the server has not seen, this many columns or sheets are offered by number. */
const UNSEEN = 12;

const ends = ["first-end", "second-end"].map((id) => typed(id, HTMLSelectElement));
/** The numbers of the columns that the server took. @type {number[]} */
let taken = [];

/** @param {number} count */
const numbersTo = (count) => Array.from({ length: count }, (_, index) => String(index + 1));

/** The entry that leaves an option to the server, with what the server made of it. @param {string | undefined} found */
const automatic = (found) => (found ? `Auto: ${found}` : "Auto");

/** Gives a list its entries. One that has them already is left alone, as the user may have it open. @param {HTMLElement} list @param {Entry[]} entries */
function fillList(list, entries) {
  const present = [...list.querySelectorAll("option")].map((entry) => [entry.value, entry.textContent]);
  if (JSON.stringify(present) === JSON.stringify(entries)) return;
  list.replaceChildren(...entries.map(([value, text]) => html("option", { value }, text)));
}

/**
 * @param {HTMLSelectElement | HTMLInputElement} select
 * @param {Entry[]} entries
 * @param {string} value It stays chosen even if no entry has it.
 * @param {string | undefined} found The value that the server took.
 */
function fillSelect(select, entries, value, found) {
  const texts = new Map(entries);
  if (value && !texts.has(value)) texts.set(value, value);
  fillList(select, [["", automatic(value ? undefined : texts.get(found ?? ""))], ...texts]);
  select.value = value;
}

/** Each column by its number, with its heading or its first cell. @param {Preview | undefined} preview @returns {Entry[]} */
function columnsOf(preview) {
  const sample = preview ? (headerOf(preview) ?? preview.rows.find((row) => row.length > 1)) : undefined;
  return numbersTo(preview?.rows.length ? widthOf(preview) : UNSEEN).map((number, index) => {
    const cell = shortened(sample?.[index] ?? "", MAX_CELL_CHARACTERS);
    return [number, cell ? `${cell} (${number})` : `Column ${number}`];
  });
}

/** @param {Preview | undefined} preview */
function showLists(preview) {
  const input = preview?.input;
  taken = preview ? endsOf(preview) : [];
  // A heading that holds a comma stands in quotes.
  const chosen = valueIn("columns").match(/("[^"]*"|[^,])+/g) ?? [];
  for (const [side, end] of ends.entries())
    fillSelect(end, columnsOf(preview), chosen[side] ?? "", String(taken[side]));

  const sheets = preview?.sheets.length ? preview.sheets : numbersTo(UNSEEN);
  fillSelect(
    control("sheet"),
    sheets.map((sheet) => [sheet, sheet]),
    valueIn("sheet"),
    input?.sheet,
  );

  const headings = (preview && headerOf(preview)) ?? [];
  fillList(
    byId("headings"),
    headings.filter(Boolean).map((heading) => [heading, ""]),
  );

  const found = { format: input?.format, header: input?.header, two_mode: input ? Boolean(input.two_mode) : undefined };
  for (const [name, value] of Object.entries(found)) {
    const isFound = value !== undefined && !valueIn(name);
    control(name).children[0].textContent = automatic(isFound ? wordsFor(name, String(value)) : undefined);
  }
}

/** Shows the controls that apply to a file. One that is set or in use is never hidden. @param {Preview | undefined} preview */
export function showControls(preview) {
  showLists(preview);
  const mayBeTable = !preview || preview.rows.length > 0;
  const hasPValues = Boolean(valueIn("alpha"));
  const applies = {
    columns: mayBeTable,
    header: mayBeTable,
    two_mode: mayBeTable && !hasPValues,
    sheet: Boolean(preview?.sheets.length),
    weight: !hasPValues,
    p_column: hasPValues,
  };
  for (const [name, isUseful] of Object.entries(applies)) {
    const box = boxOf(name);
    box.hidden = !isUseful && !valueIn(name) && !box.contains(document.activeElement);
  }
}

/** Sets both ends once the user has chosen one. The other stays, or else is the column beside it. @param {number} side */
function chooseEnd(side) {
  const chosen = ends[side].value;
  if (!chosen) return resetOptions(["columns"]);
  const other = ends[1 - side];
  const offered = [...other.options].map(({ value }) => value);
  const candidates = [other.value, taken[1 - side], taken[side], Number(chosen) + 1, Number(chosen) - 1].map(String);
  const partner = candidates.find((column) => column && column !== chosen && offered.includes(column)) ?? "";
  setOptions({ columns: side === 0 ? `${chosen},${partner}` : `${partner},${chosen}` });
}

export function startControls() {
  for (const [side, end] of ends.entries()) end.addEventListener("input", () => chooseEnd(side));
  // Another sheet is another table.
  control("sheet").addEventListener("input", () => resetOptions(OF_TABLE));
}
