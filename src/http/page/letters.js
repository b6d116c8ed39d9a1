/** The compact letter display, for a table of p-values or a job that looks like a request for one. */

import { request } from "./api.js";
import { byId, html } from "./dom.js";
import { BREAKS, groupsByLetter, unguarded } from "./groups.js";
import { colourOf, hullColourIndex } from "./palette.js";
import { counted } from "./words.js";

/** @import { GroupLetters, Job, Summary } from "./types.js" */

/** A larger complement is unlikely to be a list of treatments that differ. */
const MAX_TREATMENTS = 60;
/** The download has the rest. */
const MAX_ROWS = 500;
/** Up to this many letters, each has a column of its own, which fits a phone. */
const MAX_COLUMNS = 12;

/**
 * @param {Job} job
 * @param {Summary} summary
 * @param {AbortSignal} signal
 */
export async function showLetters(job, { comparisons }, signal) {
  const display = comparisons ? comparisons.letters : await fromDifferingPairs(job, signal);
  if (!display?.length || signal.aborted) return;
  const groups = groupsByLetter(display);
  const names = [...groups.keys()];
  const hasColumns = names.length <= MAX_COLUMNS;
  const rows = display.slice(0, MAX_ROWS).map(({ group, letters }) => {
    const marks = letters.map((letter) => {
      const mark = html("span", {}, letter);
      mark.style.setProperty("--column", String(names.indexOf(letter) + 1));
      // Without a table of p-values, the picture shows the cover, whose cliques are not the letters.
      if (comparisons) mark.style.setProperty("--colour", colourOf(hullColourIndex(names.indexOf(letter))));
      return mark;
    });
    return html("div", {}, html("dt", {}, String(group)), html("dd", {}, ...marks));
  });
  const loners = [...groups.values()].filter((members) => members.length === 1).length;
  const notes = comparisons
    ? [
        `Two groups share a letter exactly if they do not differ. They differ if p < ${comparisons.alpha}${comparisons.column === null ? "" : ` in the column “${comparisons.column}”`}.`,
        comparisons.ordered_by === null
          ? ""
          : `The groups run from the highest mean down, by “${comparisons.ordered_by}”.`,
      ]
    : [
        `${counted(names.length, "letter")}${loners ? `, with ${loners} for vertices that are in no clique` : ""}.`,
        "Two share a letter exactly if the input has no edge between them.",
      ];
  if (display.length > MAX_ROWS) notes.push(`These are the first ${MAX_ROWS}; the download has all.`);
  byId("letters-note").textContent = notes.filter(Boolean).join(" ");
  byId("letter-list").classList.toggle("columns", hasColumns);
  byId("letter-list").replaceChildren(...rows);
  byId("letters").hidden = false;
}

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 * @returns {Promise<GroupLetters[] | undefined>}
 */
async function fromDifferingPairs({ id, problem, options, graph }, signal) {
  const isPlain = problem === "cover" && options.t === 2 && options.default_weight === 1;
  if (!isPlain || !options.complement || graph.vertices > MAX_TREATMENTS) return undefined;
  // If there are no letters to be had, the button that downloads them says why.
  const text = await request(`jobs/${id}/result?output=letters`, { signal })
    .then((response) => response.text())
    .catch(() => "");
  const rows = text
    .split("\n")
    .filter(Boolean)
    .map((line) => line.split("\t"));
  // Past Z, blanks part the letters. A row with only one then has none, but "aa" is no row of single letters.
  const areParted = rows.some(([, letters]) => / |^aa$/.test(letters));
  return rows.map(([label, letters]) => ({
    group: unguarded(label, BREAKS.inText),
    letters: letters.split(areParted ? " " : ""),
  }));
}
