/** The bar chart of clique sizes. Each bar is a button that lists the cliques of its size. */

import { byId, html } from "./dom.js";
import { counted, grouped } from "./words.js";

/** @import { Summary } from "./types.js" */

/** @param {Summary["sizes"]} sizes */
export function showSizes(sizes) {
  const most = Math.max(...sizes.map(([, count]) => count));
  // A network has thousands of small cliques and a few large ones, which a linear scale would hide.
  const isLogarithmic = most > 200;
  const scale = isLogarithmic ? Math.log1p : Number;
  const bars = sizes.map(([size, count]) => {
    const name = `${counted(count, "clique")} of ${counted(size, "vertex")}`;
    const bar = html("span", { class: "bar" });
    bar.style.setProperty("--share", String(scale(count) / scale(most)));
    const attributes = { type: "button", "data-size": size, "aria-label": name, "aria-pressed": "false", title: name };
    return html("button", attributes, html("span", {}, grouped(count)), bar, html("strong", {}, grouped(size)));
  });
  byId("sizes").replaceChildren(...bars);
  byId("sizes-panel").hidden = sizes.length === 0;
  byId("sizes-scale").hidden = !isLogarithmic;
}

/** @param {number | undefined} size */
export function markSize(size) {
  for (const bar of byId("sizes").querySelectorAll("button"))
    bar.ariaPressed = String(Number(bar.dataset.size) === size);
}
