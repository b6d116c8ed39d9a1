/** A result and its graph, indexed by vertex. A clique's id is its position in the result. */

import { hullColourIndex } from "./palette.js";

/** @import { Filter, Graph, Label, Page, Result, Row, Summary, Vertex } from "./types.js" */

export const PAGE_ROWS = 50;
const MAX_ROW_VERTICES = 500;
const MAX_MATCHES = 6;
const NATURAL = new Intl.Collator("en", { numeric: true });

/** @param {string} text */
const folded = (text) =>
  text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();

export class Catalogue {
  /** @type {Map<string, number>} */
  #ids = new Map();
  /** @type {string[]} */
  labels = [];
  /** The labels as a search compares them, from the first search on. @type {string[]} */
  #folded = [];
  /** For each vertex, its cliques, largest first. @type {number[][]} */
  cliquesAt = [];
  /** For each vertex, the packed t-cliques that start with it. @type {number[][][]} */
  packedAt = [];
  /** For each vertex, once the graph is known. @type {number[][] | undefined} */
  neighbours;

  /**
   * @param {Result} result
   * @param {Pick<Summary, "isColouring" | "graph">} drawn
   */
  constructor(result, { isColouring, graph }) {
    const { cover, packing, proof, letters, comparisons } = result;
    this.letters = letters;
    this.cliques = cover.cliques.map(({ vertices }) => vertices.map((label) => this.#idOf(label)));
    this.multiplicities = cover.cliques.map(({ multiplicity }) => multiplicity);
    /** The cliques as the table lists them: colours and letters as they come, and others by falling size. */
    this.order = [...this.cliques.keys()];
    if (!isColouring && !letters) this.order.sort((a, b) => this.cliques[b].length - this.cliques[a].length);
    /** Each clique's place in `order`. It picks the colour, so the largest cliques differ. */
    this.ranks = new Uint32Array(this.cliques.length);
    /** @type {Map<number, number>} */
    const sizes = new Map();
    this.order.forEach((id, rank) => {
      const members = this.cliques[id];
      this.ranks[id] = rank;
      sizes.set(members.length, (sizes.get(members.length) ?? 0) + 1);
      for (const vertex of members) this.cliquesAt[vertex].push(id);
    });
    for (const labels of packing.cliques) {
      const members = labels.map((label) => this.#idOf(label));
      this.packedAt[members[0]].push(members);
    }
    const { problem, t, stopped_by, value, bound, certified_bound, methods, warnings, seconds } = result;
    /** @type {Summary} */
    this.summary = {
      ...{ problem, t, stopped_by, value, bound, certified_bound, methods, graph, warnings, seconds },
      cost: cover.cost,
      distinctCliques: cover.cliques.length,
      packingValue: packing.value,
      packed: packing.cliques.length,
      hasProof: Boolean(proof),
      hasRefutation: Boolean(proof?.parts.some((part) => part.refutation)),
      sizes: [...sizes].sort(([a], [b]) => a - b),
      isColouring,
      noun: isColouring ? "colour" : letters ? "letter" : "clique",
      comparisons,
      diagnostics: result.diagnostics,
      input: result.input,
    };
  }

  /** @param {Label} label */
  #idOf(label) {
    const text = String(label);
    let id = this.#ids.get(text);
    if (id === undefined) {
      id = this.labels.push(text) - 1;
      this.#ids.set(text, id);
      this.cliquesAt.push([]);
      this.packedAt.push([]);
    }
    return id;
  }

  /** @param {Graph} graph */
  addGraph({ vertices, edges }) {
    const ids = vertices.map((label) => this.#idOf(label));
    const neighbours = this.labels.map(() => /** @type {number[]} */ ([]));
    for (const [u, v] of edges) {
      neighbours[ids[u]].push(ids[v]);
      neighbours[ids[v]].push(ids[u]);
    }
    this.neighbours = neighbours;
  }

  /** @param {number} id @returns {Vertex} */
  vertex(id) {
    return { id, label: this.labels[id] };
  }

  /** @param {number} id A clique. */
  nameOf(id) {
    return this.letters?.[id] ?? String(id + 1);
  }

  /** A clique's place in the palette. @param {number} id */
  colourOf(id) {
    return this.summary.isColouring ? id : hullColourIndex(this.ranks[id]);
  }

  /** The packed t-cliques that lie wholly among these vertices. @param {number[]} vertices */
  packedAmong(vertices) {
    const among = new Set(vertices);
    return vertices.flatMap((vertex) => this.packedAt[vertex].filter((packed) => packed.every((v) => among.has(v))));
  }

  /**
   * One page of the table: the one that starts at a row, or the one that holds a clique if the filter lets it through.
   * @param {Filter} filter
   * @param {{start: number} | {clique: number}} where
   * @returns {Page | undefined}
   */
  page({ vertex, sizes }, where) {
    let ids = vertex === undefined ? this.order : this.cliquesAt[vertex];
    if (sizes) ids = ids.filter((id) => this.cliques[id].length >= sizes[0] && this.cliques[id].length <= sizes[1]);
    const position = "start" in where ? where.start : ids.indexOf(where.clique);
    if (position < 0) return undefined;
    const start = position - (position % PAGE_ROWS);
    return { start, total: ids.length, rows: ids.slice(start, start + PAGE_ROWS).map((id) => this.#row(id, vertex)) };
  }

  /**
   * @param {number} id
   * @param {number | undefined} sought
   * @returns {Row}
   */
  #row(id, sought) {
    const members = this.cliques[id];
    const packed = new Set(this.packedAmong(members)[0]);
    const shown = members.filter(
      (vertex, index) => index < MAX_ROW_VERTICES || vertex === sought || packed.has(vertex),
    );
    const vertices = shown.map((vertex) => ({ ...this.vertex(vertex), packed: packed.has(vertex) }));
    vertices.sort((a, b) => NATURAL.compare(a.label, b.label));
    return {
      id,
      name: this.nameOf(id),
      colour: this.colourOf(id),
      size: members.length,
      multiplicity: this.multiplicities[id],
      vertices,
    };
  }

  /** Vertices whose label holds the text, in any case and with any accents: the exact one first, then the shortest. @param {string} text */
  search(text) {
    const sought = folded(text.trim());
    this.#folded = this.#folded.length === this.labels.length ? this.#folded : this.labels.map(folded);
    const exact = this.#ids.get(text) ?? this.#ids.get(text.trim());
    const found = [...this.labels.keys()].filter((id) => id !== exact && this.#folded[id].includes(sought));
    found.sort((a, b) => this.labels[a].length - this.labels[b].length);
    const all = exact === undefined ? found : [exact].concat(found);
    return { matches: all.slice(0, MAX_MATCHES).map((id) => this.vertex(id)), total: all.length };
  }
}
