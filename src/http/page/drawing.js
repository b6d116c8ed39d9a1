/** A scene as SVG. Its looks are attributes, so that a saved copy needs no style sheet. */

import { d3 } from "./d3.js";
import { svg } from "./dom.js";
import { counted, shortened } from "./words.js";

/** @import { Point, Scene } from "./types.js" */

const COLOURS = ["#3b8fd9", "#f0a020", "#22a884", "#e0609a", "#8b6fd6", "#e5603c", "#22b5cf", "#9ab52e", "#b07d52"];
const MAX_LABEL = 28;

/** @param {number} index */
export const colourOf = (index) => COLOURS[index % COLOURS.length];

/** The corners of the points' convex hull, anticlockwise on the screen. @param {Point[]} points */
function corners(points) {
  return d3.polygonHull(points) ?? points;
}

/**
 * The path that keeps a distance around the points.
 * @param {Point[]} points
 * @param {number} distance
 */
function hull(points, distance) {
  const ring = corners(points);
  const path = d3.pathRound(1);
  ring.forEach(([x, y], index) => {
    const [before, after] = [ring.at(index - 1) ?? [x, y], ring[(index + 1) % ring.length]];
    const from = Math.atan2(y - before[1], x - before[0]) + Math.PI / 2;
    const to = ring.length === 1 ? from - 2 * Math.PI : Math.atan2(after[1] - y, after[0] - x) + Math.PI / 2;
    path.arc(x, y, distance, from, to, true);
  });
  path.closePath();
  return path.toString();
}

/**
 * @param {Scene} scene
 * @param {Point[]} points
 */
export function draw(scene, points) {
  const at = (/** @type {number[]} */ members) => members.map((member) => points[member]);
  // Cliques pile up in a dense graph, and must not hide it.
  const depth = d3.sum(scene.cliques, ({ members }) => members.length) / Math.max(points.length, 1);
  const [fill, stroke] = [Math.min(0.24, 1.2 / depth ** 1.6), Math.min(0.9, 4 / depth)].map((opacity) =>
    opacity.toFixed(3),
  );
  const hulls = scene.cliques.map(({ id, colour, size, members }) => {
    const d = hull(at(members), 7 + 2.5 * Math.min(members.length, 6) + (members.length === 1 ? 10 : 0));
    const title = svg("title", {}, `Clique ${id + 1}: ${counted(size, "vertex")}`);
    return svg(
      "path",
      { d, class: "hull", "data-clique": id, fill: colourOf(colour), stroke: colourOf(colour) },
      title,
    );
  });
  const packed = scene.packing.map((members) => {
    const d = members.length === 1 ? hull(at(members), 10) : `M${corners(at(members)).join("L")}Z`;
    return svg("path", { d, class: "packed" });
  });
  const dots = scene.vertices.map(({ id, label }, index) => {
    const [cx, cy] = points[index];
    const r = scene.around && index === 0 ? 8 : 5;
    return svg("circle", { cx, cy, r, "data-vertex": id }, svg("title", {}, shortened(label, 200)));
  });
  const labels = scene.vertices.map(({ label }, index) => {
    return svg("text", { x: points[index][0], y: points[index][1] - 10 }, shortened(label, MAX_LABEL));
  });

  const edges = scene.edges.map((edge) => `M${at(edge).join("L")}`).join("");
  const edgeOpacity = Math.min(0.3, (1.2 * (points.length + 1)) / scene.edges.length).toFixed(3);
  const ink = { stroke: "currentColor", fill: "none", "stroke-linejoin": "round" };
  const lettering = { "font-family": "system-ui, sans-serif", "font-size": 13, "text-anchor": "middle" };
  const halo = { stroke: "#fff", "stroke-width": "0.25em", "stroke-linejoin": "round", "paint-order": "stroke" };
  const layers = [
    svg("g", { class: "hulls", "fill-opacity": fill, "stroke-opacity": stroke, "stroke-width": 1.2 }, ...hulls),
    svg("path", { class: "edges", d: edges, ...ink, "stroke-opacity": edgeOpacity }),
    svg("g", { class: "packing", ...ink, "stroke-width": 2.4, "stroke-opacity": 0.85 }, ...packed),
    svg("g", { class: "dots", fill: "#fff", stroke: "currentColor", "stroke-width": 1.6 }, ...dots),
    svg("g", { class: "labels", fill: "currentColor", ...lettering, ...halo }, ...labels),
  ];
  return { layers, hulls, packed, dots, labels };
}

/** The box that holds the drawing and its labels. @param {Scene} scene @param {Point[]} points */
export function extent(scene, points) {
  const reach = scene.vertices.map(({ label }) => Math.max(30, 4 * Math.min(label.length, MAX_LABEL)));
  const x = d3.min(points, ([x], index) => x - reach[index]) ?? 0;
  const y = (d3.min(points, ([, y]) => y) ?? 0) - 34;
  const width = (d3.max(points, ([x], index) => x + reach[index]) ?? 60) - x;
  return { x, y, width, height: (d3.max(points, ([, y]) => y) ?? 0) + 30 - y };
}

/**
 * The whole drawing as a file.
 * @param {Scene} scene
 * @param {Point[]} points
 * @param {(layer: string) => boolean} isShown
 */
export function svgFile(scene, points, isShown) {
  const box = extent(scene, points);
  const layers = draw(scene, points).layers.filter((layer) => isShown(layer.classList[0]));
  const size = { viewBox: `${box.x} ${box.y} ${box.width} ${box.height}`, width: box.width, height: box.height };
  const root = svg("svg", { ...size, color: "#16202e" }, svg("rect", { ...box, fill: "#fff" }), ...layers);
  return new Blob([new XMLSerializer().serializeToString(root)], { type: "image/svg+xml" });
}
