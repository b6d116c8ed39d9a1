/** Holds a result off the main thread, which gets only what it shows. */

import { serve } from "./background.js";
import { Catalogue } from "./catalogue.js";
import { parseExactly } from "./json.js";
import { sceneOf } from "./scene.js";

/** @type {Catalogue} */
let catalogue;

/** @param {ArrayBuffer} bytes */
const parse = (bytes) => parseExactly(new TextDecoder().decode(bytes));

const functions = {
  /** @param {ArrayBuffer} result */
  open(result) {
    catalogue = new Catalogue(parse(result));
    return catalogue.summary;
  },
  /** @param {ArrayBuffer} graph */
  addGraph: (graph) => catalogue.addGraph(parse(graph)),
  /** @type {Catalogue["page"]} */
  page: (filter, where) => catalogue.page(filter, where),
  /** @type {Catalogue["vertex"]} */
  vertex: (id) => catalogue.vertex(id),
  /** @type {Catalogue["search"]} */
  search: (text) => catalogue.search(text),
  /** @param {Parameters<typeof sceneOf>[1]} focus */
  scene: (focus) => sceneOf(catalogue, focus),
};

/** @typedef {import("./background.js").Background<typeof functions>} CatalogueWorker */

serve(functions);
