/** The parts of the job's panel that every stage writes to. */

import { inWords, warningsOf } from "./diagnostics.js";
import { byId, html, showMessages, write } from "./dom.js";
import { readingOf } from "./input.js";
import { gapOf, grouped } from "./words.js";

/** @import { Input, Integer, Warned } from "./types.js" */

/** The parts of the panel that only some stages have. */
const PARTS = ["stop", "delete", "continuing", "figures", "letters", "explorer", "saves", "course", "repeat"];

/** @param {string[]} parts */
export function showOnly(...parts) {
  for (const part of PARTS) byId(part).hidden = !parts.includes(part);
}

/** Shows how a job's file was read, and its warnings. @param {Warned & {input?: Input | null}} read A job or its result. */
export function showReading(read) {
  write({ "job-input": read.input ? readingOf(read.input) : "" });
  showMessages("job-notes", read.input?.notes ?? []);
  showMessages("job-warnings", warningsOf(read).map(inWords));
}

/**
 * @param {{value: string, bound: string}} names
 * @param {Integer | null} value
 * @param {Integer | null} bound
 * @param {string} time
 */
export function showFigures(names, value, bound, time) {
  const figures = [
    [names.value, value === null ? "–" : grouped(value)],
    [names.bound, bound === null ? "–" : grouped(bound)],
    ["Gap", value === null || bound === null ? "–" : gapOf(value, bound)],
    ["Time", time],
  ];
  const tiles = figures.map(([name, figure]) => html("div", {}, html("dt", {}, name), html("dd", {}, figure)));
  byId("figures").replaceChildren(...tiles);
}
