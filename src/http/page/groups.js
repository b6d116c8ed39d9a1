/** Putting groups or letters in a cover's place, so that the page shows the very ones that it offers for download. */

import { d3 } from "./d3.js";

/** @import { GroupLetters, Label, Result } from "./types.js" */

/** The places in a label at which a spreadsheet may begin a cell, as in the server's `spreadsheet.rs`. */
export const BREAKS = { inCsv: /(?<=[;\t\n\r])/, inText: /(?<=[,;\t\n\r])/ };
/** The apostrophe that keeps a spreadsheet from running what follows such a place. */
const GUARD = /^'(?=[\p{White_Space}\p{Cc}'"\ufeff]*[=+\-@＝＋－＠])/u;
/** A label that begins with a tab or a line end has one too. */
const FIRST_GUARD = /^'(?='*[\t\n\r])/;

/** @param {string} cell @param {RegExp} breaks */
export function unguarded(cell, breaks) {
  const pieces = cell.replace(FIRST_GUARD, "").split(breaks);
  return pieces.map((piece) => piece.replace(GUARD, "")).join("");
}

/** From the output `groups`: the labels of each group. @param {string} text */
export function parseGroups(text) {
  /** @type {string[][]} */
  const groups = [];
  for (const [vertex, group] of d3.csvParseRows(text).slice(1)) {
    groups[Number(group) - 1] ??= [];
    groups[Number(group) - 1].push(unguarded(vertex, BREAKS.inCsv));
  }
  return groups;
}

/**
 * The result with the groups for its cover. They are fewer than its cliques if one of those was not needed.
 * @param {Result} result
 * @param {Label[][]} groups
 * @returns {Result}
 */
export function regrouped(result, groups) {
  const cover = { cost: groups.length, cliques: groups.map((vertices) => ({ vertices, multiplicity: 1 })) };
  return { ...result, cover, value: result.problem === "cover" ? cover.cost : result.value };
}

/** The groups that have each letter, in the order a to z, A to Z, aa and so on. @param {GroupLetters[]} display */
export function groupsByLetter(display) {
  /** @type {Map<string, Label[]>} */
  const groups = new Map();
  for (const { group, letters } of display) {
    for (const letter of letters) {
      if (!groups.has(letter)) groups.set(letter, []);
      groups.get(letter)?.push(group);
    }
  }
  const key = (/** @type {string} */ letter) => letter.replace(/[A-Z]/g, "~$&");
  return new Map([...groups].sort(([a], [b]) => a.length - b.length || (key(a) < key(b) ? -1 : 1)));
}

/**
 * The result with the letters for its cover. A group that differs from all others is in no clique, but needs a letter in
 * every display, and so adds one to each bound.
 * @param {Result} result
 * @param {GroupLetters[]} display
 * @returns {Result}
 */
export function lettered(result, display) {
  const letters = groupsByLetter(display);
  const loners = [...letters.values()].filter((groups) => groups.length === 1).length;
  const bounds = { bound: Number(result.bound) + loners, certified_bound: Number(result.certified_bound) + loners };
  return { ...regrouped(result, [...letters.values()]), ...bounds, letters: [...letters.keys()] };
}
