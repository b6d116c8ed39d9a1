/** Keeps the picture, the table, the search and the sizes in step with what the user points at. */

import { Background } from "./background.js";
import { byId, datum, html, messageOf, showMessages, typed } from "./dom.js";
import { Picture } from "./picture.js";
import { markSize, showSizes } from "./sizes.js";
import { Table } from "./table.js";
import { counted, grouped, nounFor, plural, shortened } from "./words.js";

/** @import { CatalogueWorker } from "./catalogue-worker.js" */
/** @import { LayoutWorker } from "./layout-worker.js" */
/** @import { Filter, Scene, Summary } from "./types.js" */

/**
 * @typedef {object} Pointer
 * @property {(clique: number | undefined, inPicture: boolean) => void} pointAt
 * @property {(vertex: number | undefined, clique: number | undefined) => void} choose The vertex wins.
 */

/** @implements {Pointer} */
export class Explorer {
  #search = typed("search", HTMLInputElement);
  #catalogue;
  #table;
  /** @type {LayoutWorker} */
  #layout;
  /** @type {Filter} */
  #filter = {};
  /** The clique under the pointer or the keyboard's focus. @type {number | undefined} */
  #pointed;
  /** The clique that was clicked. @type {number | undefined} */
  #chosen;
  #hasGraph = false;
  #latestScene = 0;

  /**
   * @param {CatalogueWorker} catalogue
   * @param {Summary} summary
   * @param {AbortSignal} signal
   */
  constructor(catalogue, summary, signal) {
    this.#catalogue = catalogue;
    this.#layout = new Background("layout-worker.js", signal);
    this.#table = new Table(catalogue, this, signal);
    this.picture = new Picture(this, signal);
    this.#search.value = "";
    byId("matches").replaceChildren();
    byId("caption").textContent = "Drawing…";
    byId("packed-name").textContent = `Packed ${plural(nounFor(summary.t))}`;
    byId("packed-note").textContent = `In bold: the clique’s packed ${nounFor(summary.t)}.`;
    byId("packed-key").classList.toggle("ring", summary.t === 1);
    showSizes(summary.sizes);
    this.#narrow({}, "");

    this.#search.addEventListener("input", () => this.#find(), { signal });
    byId("matches").addEventListener("click", (event) => this.#chooseMatch(datum(event, "vertex")), { signal });
    byId("sizes").addEventListener("click", (event) => this.#chooseSize(datum(event, "size")), { signal });
    byId("show-all").addEventListener("click", () => this.#chooseMatch(undefined), { signal });
    byId("explorer").addEventListener("keydown", ({ key }) => key === "Escape" && this.#clear(), { signal });
  }

  /** Draws the first picture, once the catalogue has the graph or never will. */
  async startDrawing() {
    this.#hasGraph = true;
    await this.#redraw();
  }

  /** @type {Pointer["pointAt"]} */
  pointAt(clique, inPicture) {
    if (clique === this.#pointed) return;
    this.#pointed = clique;
    this.#highlight();
    if (inPicture && clique !== undefined) this.#table.reveal(clique).then(() => this.#highlight());
  }

  /** @type {Pointer["choose"]} */
  choose(vertex, clique) {
    if (vertex !== undefined) return void this.#chooseVertex(vertex);
    this.#chosen = clique === this.#chosen ? undefined : clique;
    this.#highlight();
    if (clique === undefined) return;
    const scene = this.picture.scene;
    const drawn = scene?.cliques.find(({ id }) => id === clique);
    if (scene && drawn) this.picture.reveal(scene.vertices[drawn.members[0]].id);
    else this.#redraw();
  }

  /** @param {number} id */
  async #chooseVertex(id) {
    const { label } = await this.#catalogue.call("vertex", id);
    this.#search.value = label;
    byId("matches").replaceChildren();
    this.#narrow({ vertex: id }, `Cliques with ${shortened(label, 40)}`);
  }

  /** The button that was pressed goes away, so the focus moves to the search. @param {number | undefined} vertex */
  #chooseMatch(vertex) {
    if (vertex === undefined) this.#clear();
    else this.#chooseVertex(vertex);
    this.#search.focus({ preventScroll: true });
  }

  /** @param {number | undefined} size */
  #chooseSize(size) {
    if (size === undefined) return;
    if (size === this.#filter.size) this.#clear();
    else this.#clear({ size }, `Cliques of ${counted(size, "vertex")}`);
    this.#search.scrollIntoView({ block: "nearest" });
  }

  /** Empties the search. @param {Filter} filter */
  #clear(filter = {}, title = "") {
    this.#search.value = "";
    byId("matches").replaceChildren();
    this.#narrow(filter, title);
  }

  async #find() {
    const text = this.#search.value;
    if (!text) return this.#clear();
    const [first, ...others] = await this.#catalogue.call("search", text);
    if (text !== this.#search.value) return;
    const buttons = others.map(({ id, label }) =>
      html("button", { type: "button", "data-vertex": id }, shortened(label, 24)),
    );
    byId("matches").replaceChildren(...(first ? buttons : ["No vertex has that in its label."]));
    this.#narrow({ vertex: first?.id }, first ? `Cliques with ${shortened(first.label, 40)}` : "");
  }

  /**
   * @param {Filter} filter
   * @param {string} title Empty for all cliques.
   */
  async #narrow(filter, title) {
    this.#filter = filter;
    this.#chosen = this.#pointed = undefined;
    byId("table-title").textContent = title || "All cliques, largest first";
    byId("show-all").hidden = !title;
    markSize(filter.size);
    await this.#table.list(filter);
    this.#highlight();
    if (filter.vertex === undefined) return;
    if (this.picture.scene && !this.picture.scene.around) this.picture.reveal(filter.vertex);
    else await this.#redraw();
  }

  #highlight() {
    const clique = this.#pointed ?? this.#chosen;
    this.picture.highlight(clique, this.#filter.vertex);
    this.#table.highlight(clique, this.#chosen);
  }

  async #redraw() {
    if (!this.#hasGraph) return;
    const own = ++this.#latestScene;
    try {
      const scene = await this.#catalogue.call("scene", { vertex: this.#filter.vertex, clique: this.#chosen });
      if (own !== this.#latestScene) return;
      const points = await this.#layout.call("layOut", scene, this.picture.isTall);
      if (own !== this.#latestScene) return;
      this.picture.show(scene, points);
      byId("caption").textContent = captionOf(scene);
      this.#highlight();
    } catch (error) {
      showMessages("job-error", [messageOf(error)]);
    }
  }
}

/** @param {Scene} scene */
function captionOf({ vertices, cliques, around }) {
  if (!around) return "Point at a clique, or click a vertex. Drag to move, and scroll or pinch to zoom.";
  const some = (/** @type {number} */ shown, /** @type {number} */ all, /** @type {string} */ noun) =>
    `${shown < all ? `${grouped(shown)} of ` : ""}its ${counted(all, noun)}`;
  const others = vertices.length - 1;
  const neighbours =
    around.neighbours === undefined
      ? `${grouped(others)} of its neighbours`
      : some(others, around.neighbours, "neighbour");
  const parts = `${neighbours} and ${some(cliques.length, around.cliques, "clique")}`;
  return `This is ${shortened(vertices[0].label, 40)}, with ${parts}. The graph is not drawn whole: search or click for another vertex.`;
}
