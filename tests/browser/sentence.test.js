/** The sentence, in each case that a result can be in. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { remark, sentence } from "../../src/http/page/sentence.js";
import { percentUp } from "../../src/http/page/words.js";

/** An unweighted cover of edges that its packing certifies, but for `changes`. */
function summary(value, changes) {
  const sizes = { cost: value, distinctCliques: value, packingValue: value, packed: value };
  return {
    problem: "cover",
    t: 2,
    value,
    bound: value,
    certified_bound: value,
    stopped_by: null,
    ...sizes,
    ...changes,
  };
}
const short = { packed: 7, packingValue: 7 };
const HUGE = "9007199254740993";

for (const [value, changes, expected] of [
  [1, { t: 1 }, "1 clique, and no cover is smaller: this vertex alone needs one."],
  [3, { t: 5 }, "3 cliques, and no cover is smaller: these 3 5-cliques each need their own."],
  [
    3,
    { packed: 1, distinctCliques: 1 },
    "3 cliques counting repeats, and no cover is smaller: this edge alone needs 3.",
  ],
  [9, short, "9 cliques, and no cover is smaller: a fractional packing in the result rules out any with fewer."],
  [
    9,
    { ...short, hasProof: true },
    "9 cliques, and no cover is smaller: a checked proof in the result rules out any with fewer.",
  ],
  [
    9,
    { ...short, certified_bound: 7 },
    "9 cliques, optimal on the solver’s word, and proved to be at most 28.58% above the best possible.",
  ],
  [42214, { bound: 42200, certified_bound: 42178 }, "42,214 cliques, at most 0.09% above the best possible."],
  [4, { bound: 0, certified_bound: 0 }, "4 cliques, at most 4 above the best possible."],
  [
    HUGE,
    { bound: "9007199254740992", certified_bound: "9007199254740992" },
    "9,007,199,254,740,993 cliques, at most 0.00000000000002% above the best possible.",
  ],
  [0, { problem: "packing" }, "A packing of 0 edges: there is nothing to pack."],
  [
    2,
    { problem: "packing" },
    "A packing of 2 edges, and no packing is worth more: a cover of 2 cliques leaves no room for it.",
  ],
  [
    2,
    { problem: "packing", cost: 3 },
    "A packing of 2 edges, and no packing is worth more: a checked proof in the result rules it out.",
  ],
  [
    2,
    { problem: "packing", certified_bound: 3 },
    "A packing of 2 edges, optimal on the solver’s word, and proved to be at most 33.34% below the best possible.",
  ],
  [
    6,
    { problem: "packing", packed: 2, bound: 8, certified_bound: 8 },
    "A packing of 2 edges of total weight 6, at most 25% below the best possible.",
  ],
]) {
  test(expected, () => assert.equal(sentence(summary(value, changes)), expected));
}

test("a bound without a proof is called the solver's", () => {
  const stopped = summary(9, { bound: 8, certified_bound: 7, stopped_by: "cancel" });
  assert.match(remark(stopped), /^The job was stopped.* without a proof, that no cover has fewer than 8\.$/);
  assert.equal(remark(summary(9)), "");
});

test("a percentage is never rounded down", () => {
  for (let whole = 1; whole < 100_000; whole = whole * 3 + 1) {
    for (let part = 1; part < 200; part++) {
      const shown = Number(percentUp(BigInt(part), BigInt(whole)).replace(/[,%]/g, ""));
      const excess = shown - (100 * part) / whole;
      assert.ok(excess > -1e-9 && excess < 0.01, `${part}/${whole} as ${shown}%`);
    }
  }
});
