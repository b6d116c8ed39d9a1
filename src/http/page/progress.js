/** The plot of a job's value and bound closing in on each other. */

import { d3 } from "./d3.js";
import { byId, svg, typed } from "./dom.js";
import { recall, remember } from "./session.js";
import { grouped } from "./words.js";

/** @import { Goal, Integer } from "./types.js" */
/** @typedef {{seconds: number, value: Integer | null, bound: Integer | null}} Sample */

const MAX_SAMPLES = 400;
const HEIGHT = 260;
const MARGIN = { top: 26, right: 16, bottom: 46 };

/** @type {Record<Goal, {value: string, bound: string}>} */
export const SIDES = {
  cover: { value: "Cover", bound: "Lower bound" },
  packing: { value: "Packing", bound: "Upper bound" },
};

/** The server keeps only the latest numbers, so the tab keeps those it has seen. */
export class Course {
  /** @param {string} id */
  constructor(id) {
    this.name = `course ${id}`;
    /** @type {Sample[]} */
    this.samples = JSON.parse(recall(this.name) ?? "[]");
  }

  /** @param {Sample} sample */
  add({ seconds, value, bound }) {
    const last = this.samples.at(-1) ?? { seconds: 0, value: null, bound: null };
    if (value === last.value && bound === last.bound) return;
    if (this.samples.length === MAX_SAMPLES) this.samples = this.samples.filter((_, index) => index % 2 === 0);
    this.samples.push({ seconds: Math.max(seconds, last.seconds), value, bound });
    remember(this.name, JSON.stringify(this.samples));
  }

  /**
   * @param {Goal} goal
   * @param {number} now The seconds at which the lines end.
   */
  plot(goal, now) {
    const chart = typed("plot", SVGSVGElement);
    const width = byId("course").clientWidth;
    const last = this.samples.at(-1);
    chart.setAttribute("viewBox", `0 0 ${width} ${HEIGHT}`);
    chart.replaceChildren();
    if (!last) {
      chart.append(svg("text", { x: width / 2, y: HEIGHT / 2, "text-anchor": "middle" }, "No answer yet"));
      return;
    }
    const end = Math.max(now, last.seconds);
    const samples = [...this.samples, { ...last, seconds: end }];
    const numbers = samples.flatMap(({ value, bound }) => [value, bound].filter((n) => n !== null).map(Number));
    const [low, high] = [Math.min(...numbers), Math.max(...numbers)];
    const y = d3.scaleLinear([Math.max(low - 1, 0), high + 1], [HEIGHT - MARGIN.bottom, MARGIN.top]).nice(5);
    const ticks = y.ticks(5).filter(Number.isInteger);
    const left = 16 + 7 * grouped(Math.round(y.domain()[1])).length;
    const x = d3.scaleLinear([0, Math.max(end, 1)], [left, width - MARGIN.right]);

    const axis = (/** @type {string} */ at) => d3.select(chart).append("g").attr("class", "axis").attr("transform", at);
    const [across, up] = [d3.axisBottom(x).ticks(width / 110), d3.axisLeft(y).tickValues(ticks)];
    axis(`translate(0,${HEIGHT - 26})`).call(across.tickFormat((seconds) => `${seconds} s`));
    axis(`translate(${left},0)`).call(up.tickSize(left + MARGIN.right - width).tickFormat((n) => grouped(Number(n))));

    /** @param {"value" | "bound"} side */
    const height = (side) => (/** @type {Sample} */ sample) => y(Number(sample[side]));
    const time = (/** @type {Sample} */ sample) => x(sample.seconds);
    const gap = d3.area(time, height("value"), height("bound")).curve(d3.curveStepAfter);
    chart.append(
      svg("path", { class: "gap", d: gap(samples.filter((s) => s.value !== null && s.bound !== null)) ?? "" }),
    );
    for (const side of /** @type {const} */ (["value", "bound"])) {
      const latest = last[side];
      if (latest === null) continue;
      const line = d3.line(time, height(side)).curve(d3.curveStepAfter);
      const isUpper = (side === "value") === (goal === "cover");
      const at = { x: x(end), y: y(Number(latest)) + (isUpper ? -9 : 18), "text-anchor": "end" };
      chart.append(
        svg("path", { class: `line ${side}`, d: line(samples.filter((sample) => sample[side] !== null)) ?? "" }),
        svg("text", { class: side, ...at }, `${SIDES[goal][side]} ${grouped(latest)}`),
      );
    }
  }
}
