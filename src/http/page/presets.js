/** The common questions, each of which stands for some options. */

/** @typedef {keyof typeof PRESETS} Question */

export const PRESETS = {
  edges: { t: "2", complement: "false", alpha: "" },
  groups: { t: "1", complement: "false", alpha: "" },
  colours: { t: "1", complement: "true", alpha: "" },
  letters: { t: "2", complement: "false", alpha: "0.05" },
};

/**
 * What the page says and offers for each question that a file may seem to ask.
 * @type {Record<import("./types.js").Preview["question"], {question: Question, reason: string, action?: string}>}
 */
export const SUGGESTIONS = {
  cover: { question: "edges", reason: "This looks like a graph to cover with cliques." },
  colouring: { question: "colours", reason: "This looks like a graph to colour.", action: "Colour it" },
  letters: { question: "letters", reason: "This looks like a table of p-values.", action: "Make letters at 0.05" },
};

/** The question that some options ask. @param {(name: string) => string} valueIn @returns {Question | "other"} */
export function questionIn(valueIn) {
  const [t, isComplement] = [valueIn("t"), valueIn("complement") === "true"];
  if (valueIn("alpha")) return t === "2" ? "letters" : "other";
  if (t === "1") return isComplement ? "colours" : "groups";
  return t === "2" && !isComplement ? "edges" : "other";
}
