/** How a file was read, in one line. */

import { wordsFor } from "./options.js";
import { shortened } from "./words.js";

/** @import { Input, Label } from "./types.js" */

/** A longer name would crowd out the rest of the line. */
const MAX_NAME_CHARACTERS = 40;

/** @param {Label} name */
const short = (name) => shortened(String(name), MAX_NAME_CHARACTERS);

/** A heading or a name in quotes, or a number. @param {Label} name */
const named = (name) => (typeof name === "number" ? String(name) : `“${short(name)}”`);

/** @param {Input} input */
export function readingOf({ format, member, sheet, encoding, header, columns, two_mode, first_edges }) {
  const parts = [
    format && `Read as ${wordsFor("format", format)}`,
    member && `${named(member)} in the archive`,
    sheet && `sheet ${named(sheet)}`,
    encoding,
    header !== undefined && (header ? "header row" : "no header row"),
    columns && `${columns.length === 1 ? "column" : "columns"} ${columns.map(named).join(" and ")}`,
    two_mode && "two-mode",
    first_edges &&
      `first ${first_edges.length === 1 ? "edge" : "edges"} ${first_edges.map((ends) => ends.map(short).join("\u00a0–\u00a0")).join(", ")}`,
  ];
  return parts.filter(Boolean).join(" · ");
}
