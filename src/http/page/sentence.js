/** What a result proves, in one sentence. Only `certified_bound` counts as proved. */

import { counted, grouped, nounFor, percentUp } from "./words.js";

/** @import { Summary } from "./types.js" */

/**
 * @param {Summary} summary
 * @param {boolean} isComplement Whether the cliques are those of the input's complement.
 */
export function sentence(summary, isComplement) {
  const [value, proved] = [BigInt(summary.value), BigInt(summary.certified_bound)];
  const isCover = summary.problem === "cover";
  const answer = (isCover ? cover(summary) : packing(summary)) + (isComplement ? " in the complement" : "");
  if (value === proved) {
    if (value === 0n) return `${answer}: there is nothing to ${isCover ? "cover" : "pack"}.`;
    return isCover
      ? `${answer}, and no cover is smaller: ${whyNoSmaller(summary)}.`
      : `${answer}, and no packing is worth more: ${whyNoLarger(summary)}.`;
  }
  const gap = isCover ? value - proved : proved - value;
  const amount = proved === 0n ? grouped(gap) : percentUp(gap, proved);
  const distance = `at most ${amount} ${isCover ? "above" : "below"} the best possible`;
  return value === BigInt(summary.bound)
    ? `${answer}, optimal on the solver’s word, and proved to be ${distance}.`
    : `${answer}, ${distance}.`;
}

/** @param {Summary} summary */
function cover({ cost, distinctCliques }) {
  return counted(cost, "clique") + (BigInt(cost) === BigInt(distinctCliques) ? "" : " counting repeats");
}

/** @param {Summary} summary */
function packing({ packed, packingValue, t }) {
  const weight = BigInt(packingValue) === BigInt(packed) ? "" : ` of total weight ${grouped(packingValue)}`;
  return `A packing of ${counted(packed, nounFor(t))}${weight}`;
}

/** @param {Summary} summary */
function whyNoSmaller({ value, packed, packingValue, hasProof, t }) {
  if (BigInt(packingValue) < BigInt(value)) {
    return `${hasProof ? "a checked proof" : "a fractional packing"} in the result rules out any with fewer`;
  }
  if (packed === 1) return `this ${nounFor(t)} alone needs ${BigInt(value) === 1n ? "one" : grouped(value)}`;
  const these = `these ${counted(packed, nounFor(t))}`;
  return BigInt(value) === BigInt(packed)
    ? `${these} each need their own`
    : `no two of ${these} fit in one clique, and their weights add up to ${grouped(value)}`;
}

/** @param {Summary} summary */
function whyNoLarger(summary) {
  return BigInt(summary.cost) === BigInt(summary.value)
    ? `a cover of ${cover(summary)} leaves no room for it`
    : "a checked proof in the result rules it out";
}

/** @type {Record<string, string>} */
const STOPS = {
  time_limit: "The time limit was reached; a longer one may narrow the gap.",
  cancel: "The job was stopped, and this is its best answer so far.",
  memory_limit: "The job reached its memory cap, and this is its best answer so far.",
  exhausted: "The method had nothing left to try.",
};

/** What else bears on the sentence: why the search ended, and a bound that has no proof. @param {Summary} summary */
export function remark({ stopped_by, problem, value, bound, certified_bound }) {
  const stop = stopped_by ? (STOPS[stopped_by] ?? `It was stopped by ${stopped_by}.`) : "";
  if ([value, certified_bound].some((other) => BigInt(other) === BigInt(bound))) return stop;
  const claim = problem === "cover" ? "no cover has fewer than" : "no packing is worth more than";
  return `${stop} The solver says, without a proof, that ${claim} ${grouped(bound)}.`.trim();
}
