/** Measures how soon a result can be browsed, and the tab's longest pause: `node measure.js GRAPH_FILE`. */

import { readFileSync } from "node:fs";
import { loadavg } from "node:os";
import { drawn, says, startBrowser, startServer, visit } from "./harness.js";

const RUNS = 5;

function watch() {
  globalThis.times = { "longest pause": 0 };
  new PerformanceObserver((tasks) => {
    for (const task of tasks.getEntries()) times["longest pause"] = Math.max(times["longest pause"], task.duration);
  }).observe({ type: "longtask" });
  new MutationObserver(() => {
    for (const [name, selector] of Object.entries({ table: "#rows tr", picture: ".hull" })) {
      if (name in times || !document.querySelector(selector)) continue;
      const arrival = performance.getEntriesByType("resource").find((entry) => entry.name.endsWith("/result"));
      times[name] = performance.now() - arrival.responseEnd;
    }
  }).observe(document, { childList: true, subtree: true });
}

const [server, browser] = [await startServer(), await startBrowser()];
try {
  const request = { method: "POST", body: readFileSync(process.argv[2]) };
  const job = await (await fetch(`${server.url}cover?time_limit=10&wait=200`, request)).json();
  console.log(`${job.graph.edges} edges, ${job.result.value} cliques. Times are ms since the result arrived.`);
  console.log("The browser reports no pause under 50 ms.");
  for (let run = 0; run < RUNS; run++) {
    await visit(browser, server, async (page) => {
      await page.evaluate(watch);
      await page.goto(`${server.url}#job=${job.id}`);
      await drawn(page);
      const label = await page.locator(".member").first().textContent();
      await page.fill("#search", label);
      await says(page, "#picture text.sought", label);
      const times = Object.entries(await page.evaluate(() => globalThis.times));
      console.log(times.map(([name, ms]) => `${name} ${Math.round(ms)}`).join(", "), `(load ${loadavg()[0]})`);
    });
  }
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
