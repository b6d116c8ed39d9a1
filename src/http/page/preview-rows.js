/** A table's first rows in the preview, with its header and the columns that were taken. */

import { byId, html } from "./dom.js";
import { valueIn } from "./options.js";
import { shortened } from "./words.js";

/** @import { Label, Preview } from "./types.js" */

/** A matrix may have thousands of columns, and this many show what it is. */
const MAX_COLUMNS = 60;
/** A longer cell would push the other columns out of sight. */
export const MAX_CELL_CHARACTERS = 24;

/** @param {Preview} preview */
export const widthOf = ({ rows }) => Math.min(Math.max(0, ...rows.map((row) => row.length)), MAX_COLUMNS);

/** Whether the rows below a row have its columns, or one more for their names. @param {string[][]} rows @param {number} index */
function headsTheRest(rows, index) {
  const widths = new Set(rows.slice(index + 1).map((row) => row.length));
  return widths.size === 1 && (widths.has(rows[index].length) || widths.has(rows[index].length + 1));
}

/** Where the header is among the rows, or -1 if none is seen to be it. Titles may stand above it. @param {Preview} preview */
function headerIndex({ rows, input }) {
  if (!(input ? input.header : valueIn("header") === "true")) return -1;
  const headings = (input?.columns ?? []).filter((column) => typeof column === "string");
  const hasHeadings = (/** @type {string[]} */ row) => headings.every((heading) => row.includes(heading));
  const index = rows.findIndex((row) => row.filter(Boolean).length > 1 && hasHeadings(row));
  if (index < 0 || (headings.length > 0 && !valueIn("alpha"))) return index;
  // Printed p-values are read by their alignment, which these cells may not follow. Unnamed groups have an empty heading.
  if (valueIn("alpha") && headings.length === 0) return rows[index][0] === "" ? index : -1;
  return headsTheRest(rows, index) ? index : -1;
}

/** Each column's heading, if there is a header. @param {Preview} preview */
export function headerOf(preview) {
  const index = headerIndex(preview);
  if (index < 0) return undefined;
  const [header, ...below] = preview.rows.slice(index);
  // R writes no cell above its row names.
  const isShort = below.length > 0 && below.every((row) => row.length === header.length + 1);
  return isShort ? ["", ...header] : header;
}

/** The numbers from 1 of the columns that have a heading or a number. @param {Preview} preview @param {Label} column */
function numbersOf(preview, column) {
  if (typeof column === "number") return [column];
  return (headerOf(preview) ?? []).flatMap((heading, index) => (column && heading === column ? [index + 1] : []));
}

/** The numbers of the columns that were taken for the ends. Both may have one heading. @param {Preview} preview */
export function endsOf(preview) {
  if (valueIn("alpha") && preview.input?.header && !headerOf(preview)) return [];
  const numbers = (preview.input?.columns ?? []).flatMap((column) => numbersOf(preview, column));
  return [...new Set(numbers)].slice(0, 2);
}

/** What each column that was taken holds, by its number. @param {Preview} preview */
function rolesOf(preview) {
  const roles = new Map(endsOf(preview).map((number) => [number, valueIn("alpha") ? "group" : "end"]));
  if (!preview.input) return roles;
  for (const [option, role] of Object.entries({ weight: "weight", p_column: "p-value" })) {
    const [number] = numbersOf(preview, Number(valueIn(option)) || valueIn(option));
    if (number) roles.set(number, role);
  }
  return roles;
}

/** @param {Preview | undefined} preview */
export function showRows(preview) {
  byId("preview-scroller").hidden = !preview?.rows.length;
  if (!preview) return;
  const headerAt = headerIndex(preview);
  const roles = rolesOf(preview);
  const numbers = Array.from({ length: widthOf(preview) }, (_, index) => index + 1);
  /** @param {"th" | "td"} tag @param {number} number @param {string} text */
  const cell = (tag, number, text) => {
    const element = html(tag, tag === "th" ? { scope: "col" } : {}, shortened(text, MAX_CELL_CHARACTERS));
    element.classList.toggle("taken", roles.has(number));
    return element;
  };
  const titles = numbers.map((number) => cell("th", number, [number, roles.get(number)].filter(Boolean).join(" · ")));
  const rows = preview.rows.map((row, index) => {
    const cells = (index === headerAt && headerOf(preview)) || row;
    return html(
      "tr",
      {},
      ...numbers.map((number) => cell(index === headerAt ? "th" : "td", number, cells[number - 1] ?? "")),
    );
  });
  byId("preview-columns").replaceChildren(...titles);
  byId("preview-rows").replaceChildren(...rows);
}
