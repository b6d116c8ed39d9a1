/** Places a scene's vertices, off the main thread. */

import { serve } from "./background.js";
import { d3 } from "./d3.js";

/** @import { Point, Scene } from "./types.js" */

/** Larger scenes get fewer steps, which keeps the wait short and the picture the same on every machine. */
const WORK = 500_000;

/**
 * @param {Scene} scene
 * @param {boolean} isTall Whether the space for the picture is higher than wide.
 * @returns {Point[]}
 */
function layOut({ vertices, edges, around }, isTall) {
  const nodes = vertices.map(() => /** @type {import("d3").SimulationNodeDatum} */ ({}));
  const degree = (2 * edges.length) / Math.max(nodes.length, 1);
  const links = d3.forceLink(edges.map(([source, target]) => ({ source, target })));
  const steps = Math.max(120, Math.min(500, Math.round(WORK / (nodes.length + edges.length / 4 + 1))));
  const pull = edges.length < nodes.length ? 0.12 : 0.05;
  d3.forceSimulation(nodes)
    .stop()
    .alphaDecay(1 - 0.001 ** (1 / steps))
    .force("links", links.distance(55 + Math.min(6 * degree, 200) + (around ? 30 : 0)))
    .force("charge", d3.forceManyBody().strength(nodes.length > 300 ? -200 : -520))
    .force("apart", d3.forceCollide(24))
    .force("x", d3.forceX().strength(pull))
    .force("y", d3.forceY().strength(pull))
    .tick(steps);
  return turned(
    nodes.map(({ x = 0, y = 0 }) => [x, y]),
    isTall,
  );
}

/**
 * Turns the points so that they spread along the longer side.
 * @param {Point[]} points
 * @param {boolean} isTall
 * @returns {Point[]}
 */
function turned(points, isTall) {
  const [meanX, meanY] = [0, 1].map((axis) => d3.mean(points, (point) => point[axis]) ?? 0);
  const centred = points.map(([x, y]) => [x - meanX, y - meanY]);
  const axis =
    Math.atan2(
      d3.sum(centred, ([x, y]) => 2 * x * y),
      d3.sum(centred, ([x, y]) => x * x - y * y),
    ) / 2;
  const angle = (isTall ? Math.PI / 2 : 0) - axis;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return centred.map(([x, y]) => [Math.round(x * cos - y * sin), Math.round(x * sin + y * cos)]);
}

/** @typedef {import("./background.js").Background<{layOut: typeof layOut}>} LayoutWorker */

serve({ layOut });
