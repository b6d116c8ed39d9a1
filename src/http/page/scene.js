/** Choosing what to draw: the whole graph, or the neighbourhood of a vertex. */

/** @import { Catalogue } from "./catalogue.js" */
/** @import { Scene } from "./types.js" */

/** Past any of these, a picture is slow to move and tells little. */
const MAX_WHOLE = { vertices: 1600, edges: 6000, cliques: 1500 };
const MAX_AROUND = { vertices: 120, cliques: 60 };
/** The first neighbourhood shown is one small enough to read. */
const READABLE_DEGREE = 30;

/**
 * The whole graph if it is small enough. If not, the neighbourhood of the vertex, of a vertex of the clique, or of one
 * that makes a good picture.
 * @param {Catalogue} catalogue
 * @param {{vertex?: number, clique?: number}} focus
 * @returns {Scene}
 */
export function sceneOf(catalogue, { vertex, clique }) {
  const { labels, cliques, cliquesAt, neighbours, summary } = catalogue;
  const fits = labels.length <= MAX_WHOLE.vertices && summary.graph.edges <= MAX_WHOLE.edges;
  if (!labels.length || (neighbours && fits && cliques.length <= MAX_WHOLE.cliques)) {
    return induced(catalogue, [...labels.keys()], catalogue.bySize);
  }
  if (vertex !== undefined) return around(catalogue, vertex, clique);
  if (clique !== undefined)
    return around(
      catalogue,
      best(cliques[clique], (v) => -cliquesAt[v].length),
      clique,
    );
  /** @param {number} v */
  const interest = (v) => {
    const members = cliquesAt[v].reduce((sum, id) => sum + cliques[id].length - 1, 0);
    return members > READABLE_DEGREE ? -members : members * Math.min(cliquesAt[v].length, 8);
  };
  return around(catalogue, best([...labels.keys()], interest), undefined);
}

/**
 * @param {number[]} vertices
 * @param {(vertex: number) => number} score
 */
function best(vertices, score) {
  const scores = vertices.map(score);
  return vertices[scores.indexOf(scores.reduce((a, b) => Math.max(a, b)))];
}

/**
 * @param {Catalogue} catalogue
 * @param {number} centre
 * @param {number | undefined} wanted A clique of the centre that must be shown.
 * @returns {Scene}
 */
function around(catalogue, centre, wanted) {
  const own = catalogue.cliquesAt[centre];
  const vertices = new Set([centre]);
  const shown = [];
  for (const id of wanted === undefined ? own : [wanted, ...own.filter((id) => id !== wanted)]) {
    const added = catalogue.cliques[id].filter((vertex) => !vertices.has(vertex));
    const room = MAX_AROUND.vertices - vertices.size;
    // Only the first clique is ever shown in part.
    if (shown.length > 0 && added.length > room) continue;
    for (const vertex of added.slice(0, room)) vertices.add(vertex);
    if (shown.push(id) === MAX_AROUND.cliques) break;
  }
  const neighbours = catalogue.neighbours?.[centre];
  // Beside a part of the cliques, bare neighbours would seem to be in none.
  if (shown.length === own.length) {
    for (const vertex of neighbours ?? []) if (vertices.size < MAX_AROUND.vertices) vertices.add(vertex);
  }
  shown.sort((a, b) => catalogue.ranks[a] - catalogue.ranks[b]);
  return {
    ...induced(catalogue, [...vertices], shown),
    around: { neighbours: neighbours?.length, cliques: own.length },
  };
}

/**
 * Without the graph, the edges are those that the cliques imply.
 * @param {Catalogue} catalogue
 * @param {number[]} vertices
 * @param {number[]} ids The cliques.
 * @returns {Scene}
 */
function induced(catalogue, vertices, ids) {
  const positions = new Map(vertices.map((vertex, position) => [vertex, position]));
  const placed = (/** @type {number[]} */ some) => some.flatMap((vertex) => positions.get(vertex) ?? []);
  const cliques = ids.map((id) => {
    const members = catalogue.cliques[id];
    return { id, colour: catalogue.ranks[id], size: members.length, members: placed(members) };
  });
  const edges = vertices.flatMap((vertex, u) => {
    const others = catalogue.neighbours
      ? placed(catalogue.neighbours[vertex])
      : [...new Set(cliques.flatMap(({ members }) => (members.includes(u) ? members : [])))];
    return others.filter((v) => u < v).map((v) => /** @type {[number, number]} */ ([u, v]));
  });
  const packing = catalogue.packedAmong(vertices).map(placed);
  return { vertices: vertices.map((vertex) => catalogue.vertex(vertex)), edges, cliques, packing };
}
