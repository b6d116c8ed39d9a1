/** Seeing how a file is read before it is solved, and correcting that. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { choose, cliqueOn, drop, PHONE, says, solved, startSuite, visit } from "./harness.js";

const { server, browser, onPage } = await startSuite();

/** The sources and targets make three separate edges. The sources and agents make a triangle. */
const DEALS = "source,target,agent\nann,x,bob\nbob,y,cy\ncy,z,ann\n";
/** Its first row may be a header or an edge. */
const DOUBTFUL = "source,target\nsource,sink\nsink,pump\npump,source\n";

const textsOf = (page, selector) => page.locator(selector).allTextContents();
const commandOn = (page) => page.textContent("#command");

/** The addresses of the previews that the page asks for from now on. */
function previewsOf(page) {
  const asked = [];
  page.on("request", (request) => new URL(request.url()).pathname === "/preview" && asked.push(request.url()));
  return asked;
}

onPage("a wrong column is corrected in the preview", async (page) => {
  await drop(page, "deals.csv", DEALS);
  await says(page, "#preview-size", "6 vertices, 3 edges");
  assert.deepEqual(await textsOf(page, "#preview-rows th"), ["source", "target", "agent"]);
  assert.deepEqual(await textsOf(page, "#preview-columns th"), ["1 · end", "2 · end", "3"]);
  await says(page, "#suggestion", "a graph to cover");

  await page.getByLabel("Second end").selectOption({ label: "agent (3)" });
  await says(page, "#preview-size", "3 vertices, 3 edges");
  assert.deepEqual(await textsOf(page, "#preview-rows th.taken"), ["source", "agent"]);
  assert.equal(await page.isVisible("#job"), false);
  assert.match(await solved(page), /^1 clique,/);
  await says(page, "#job-input", "header row · columns “source” and “agent” · first edges ann – bob");

  await page.getByLabel("First end").selectOption("");
  await says(page, "#preview-size", "6 vertices, 3 edges");
});

onPage(
  "a refusal's remedy is a button in the page's words",
  async (page) => {
    await drop(page, "doubtful.csv", DOUBTFUL);
    await says(page, "#graph-error", "set Header row to No");
    assert.doesNotMatch(await page.textContent("#graph-error"), /header=|`/);
    await page.click("#solve");
    await page.locator("#graph-error:focus").waitFor();
    await page.getByRole("button", { name: "set Header row to Yes" }).press("Enter");
    await says(page, "#preview-size", "3 vertices, 3 edges");
    assert.equal(await page.inputValue("[name=header]:focus"), "true");
    assert.equal(await page.textContent("#graph-error"), "");
    assert.match(await solved(page), /^1 clique,/);
  },
  { refusals: [422], viewport: PHONE },
);

onPage("of columns that are in doubt, one end is chosen and the other follows", async (page) => {
  await drop(page, "contacts.dat", "140 1130 1214\n160 1130 1146\n160 1214 1146\n180 1146 1130\n200 1214 1130\n");
  await says(page, "#graph-error", "set Edge columns");
  await page.getByLabel("First end").selectOption({ label: "1130 (2)" });
  await says(page, "#preview-size", "3 vertices, 3 edges");
  assert.equal(await page.inputValue("#second-end"), "3");
  assert.match(await solved(page), /^1 clique,/);
});

onPage("a workbook's sheet is chosen by name, and the command repeats the choices", async (page) => {
  await choose(page, "two-sheets.xlsx", readFileSync(new URL("two-sheets.xlsx", import.meta.url)));
  await page.getByRole("button", { name: "set Sheet" }).click();
  await page.locator("[name=sheet]:focus").selectOption("2023");
  await says(page, "#preview-size", "4 vertices, 3 edges");
  await page.getByLabel("Header row").selectOption("No");
  await page.getByLabel("Sheet").selectOption("This year");
  await says(page, "#preview-size", "3 vertices, 3 edges");
  assert.deepEqual(await textsOf(page, "#preview-rows tr:last-child td"), ["ann", "cy"]);
  await page.getByLabel(/^Two-mode/).selectOption("Yes");
  await says(page, "#preview-size", "4 vertices, 3 edges");
  assert.match(await solved(page), /^3 cliques,/);
  const check = async (tab) => {
    await says(tab, "#job-input", /sheet “This year”.* two-mode/);
    assert.match(await commandOn(tab), /sheet=This\+year/);
    assert.match(await commandOn(tab), /two_mode=true/);
  };
  await check(page);
  await visit(browser, server, check, { path: new URL(page.url()).hash });
});

onPage("a table of p-values is recognised, and its column can be changed", async (page) => {
  await drop(page, "tests.csv", "group1,group2,p,p.adj\nA,B,0.001,0.003\nA,C,0.03,0.09\nB,C,0.3,0.9\n");
  await says(page, "#suggestion", "a table of p-values");
  await page.getByRole("button", { name: "set Alpha to 0.05" }).click();
  await says(page, "#preview-size", "3 vertices, 2 edges");
  await says(page, "#preview-notes", "p.adj");
  assert.equal(await page.inputValue("#question"), "letters");
  assert.equal(await page.getByLabel("Weight column").isVisible(), false);
  await page.getByLabel("p-value column").fill("p");
  await says(page, "#preview-size", "3 vertices, 1 edge");
  await says(page, "#preview-columns", "3 · p-value");
  assert.match(await solved(page), /^2 letters for 3 groups/);
  await says(page, "#letters-note", "in the column “p”");
});

onPage("the header and the ends are marked only where they are", async (page) => {
  const marks = async () => [await textsOf(page, "#preview-rows th"), await textsOf(page, "#preview-columns .taken")];
  await drop(page, "from-r.txt", '"from" "to"\n"1" "ann" "bob"\n"2" "bob" "cy"\n');
  await says(page, "#preview-size", "3 vertices, 2 edges");
  assert.deepEqual(await marks(), [
    ["", "from", "to"],
    ["2 · end", "3 · end"],
  ]);

  const printed =
    "Tukey multiple comparisons of means\n\n    diff lwr upr p adj\nB-A 1.9 0.3 3.5 0.01\nC-A 0.4 -1.2 2.0 0.7\nC-B -1.5 -3.1 0.1 0.07\n";
  await drop(page, "printed.txt", printed);
  await page.selectOption("#question", "letters");
  await says(page, "#preview-input", "Read as table");
  assert.deepEqual(await marks(), [[], []]);
});

onPage("a slow answer about one file does not replace the preview of the next", async (page) => {
  const held = new Promise((resolve) => page.route("**/preview?name=slow.txt", resolve));
  await drop(page, "slow.txt", cliqueOn(["a", "b", "c", "d"]));
  const route = await held;
  const response = await route.fetch();
  await drop(page, "quick.txt", "a b\n");
  await says(page, "#preview-size", "2 vertices, 1 edge");
  await route.fulfill({ response });
  await solved(page);
  assert.equal(await page.textContent("#preview-size"), "2 vertices, 1 edge");
});

onPage("typing asks for one preview, and the time limit for none", async (page) => {
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  const asked = previewsOf(page);
  await page.locator("#text").pressSequentially("a b\nb c\n");
  await page.clock.resume();
  await says(page, "#preview-size", "3 vertices, 2 edges");
  await page.getByLabel("Time limit").fill("5");
  assert.equal(await page.getAttribute("#preview", "aria-busy"), null);
  assert.equal(asked.length, 1);
});

onPage("a large file is previewed only on request", async (page) => {
  const asked = previewsOf(page);
  await choose(page, "large.txt", `${`# ${"-".repeat(97)}\n`.repeat(60_000)}a b\nb c\n`);
  await says(page, "#preview-size", "This file has 6 MB");
  assert.match(await solved(page), /^2 cliques,/);
  assert.equal(asked.length, 0);
  await page.click("#preview-now");
  await says(page, "#preview-size", "3 vertices, 2 edges");
});

onPage(
  "a busy server costs the preview only, which can be asked for again",
  async (page) => {
    await page.route("**/preview?*", (route) => route.fulfill({ status: 503, json: { detail: "the server is busy" } }));
    await drop(page, "deals.csv", DEALS);
    await says(page, "#preview-size", "the server is busy");
    assert.match(await solved(page), /^3 cliques,/);
    await page.unroute("**/preview?*");
    await page.click("#preview-now");
    await says(page, "#preview-size", "6 vertices, 3 edges");
  },
  { refusals: [503] },
);

onPage(
  "cells stay text, and a wide table does not widen a phone's page",
  async (page) => {
    const more = ",a rather long remark".repeat(8);
    await drop(page, "wide.csv", `source,target,<i>note</i>${more}\n<b>ann</b>,bob,<img src=x>${more}\n`);
    await says(page, "#preview-rows td", "<img src=x>");
    await says(page, "#first-end", "<i>note</i> (3)");
    await says(page, "#preview-input", "<b>ann</b>");
    assert.equal(await page.locator("#preview :is(b, i, img)").count(), 0);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.width);
  },
  { viewport: PHONE },
);

onPage("the server knows every format in the list", async (page) => {
  const formats = await page.$$eval("[name=format] option:not([value=''])", (all) => all.map(({ value }) => value));
  const isUnknown = async (format) => {
    const answer = await (
      await fetch(`${server.url}preview?format=${format}`, { method: "POST", body: "a b\n" })
    ).json();
    return answer.refusal?.place?.option === "format";
  };
  assert.ok(await isUnknown("papyrus"));
  for (const format of formats) assert.equal(await isUnknown(format), false, format);
});

onPage("a job that has its messages as text only still shows them", async (page) => {
  const stored = { id: "old", state: "failed", problem: "cover", name: null, options: { t: 2, weight: null } };
  const messages = { warnings: ["1 loop was dropped"], error: { detail: "the solver ran out of memory" } };
  const job = { ...stored, ...messages, graph: { vertices: 2, edges: 1 } };
  await page.route("**/jobs/old/events", (route) => route.fulfill({ body: `data: ${JSON.stringify(job)}\n\n` }));
  await page.goto(`${server.url}#job=old`);
  await says(page, "#job-error", "the solver ran out of memory");
  await says(page, "#job-warnings", "1 loop was dropped");
});
