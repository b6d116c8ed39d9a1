/** From the file that people have to the answer that they came for: letters, colours and groups. */

import assert from "node:assert/strict";
import { cliqueOn, download, drawn, drop, KARATE, PHONE, says, startSuite, upload } from "./harness.js";

const { onPage } = await startSuite();

/** As R saves Tukey's test. The means rise from Low to Top, and Top differs from all others. */
const TUKEY = `"","diff","lwr","upr","p adj"
"Mid-Low",1.1,-0.4,2.6,0.2
"High-Low",2.3,0.8,3.8,0.003
"Top-Low",6.0,4.5,7.5,0.00001
"High-Mid",1.2,-0.3,2.7,0.08
"Top-Mid",4.9,3.4,6.4,0.0001
"Top-High",3.7,2.2,5.2,0.001
`;

async function lettersOn(page) {
  await page.locator("#letters").waitFor();
  return page.$$eval("#letter-list div", (rows) =>
    rows.map((row) => [...row.children].map((cell) => cell.textContent).join(" ")),
  );
}

/** Each drawn vertex's label with its fill. */
const fillsOn = (page) =>
  page.$$eval("#picture circle", (dots) =>
    dots.map((dot) => [dot.textContent.split(": ")[0], getComputedStyle(dot).fill]),
  );
const rowsOf = (csv) =>
  csv
    .trimEnd()
    .split("\n")
    .slice(1)
    .map((row) => row.split(","));

onPage("a dropped table of p-values becomes letters", async (page) => {
  await drop(page, "tukey.csv", TUKEY);
  await page.getByRole("button", { name: "Make letters at 0.05" }).click();
  assert.equal(await drawn(page), "3 letters for 4 groups, and no display has fewer: the result proves it.");
  assert.deepEqual(await lettersOn(page), ["Top a", "High b", "Mid bc", "Low c"]);
  await says(page, "#letters-note", "p < 0.05 in the column “p adj”");
  assert.deepEqual(await page.locator("#rows button").allTextContents(), ["a", "b", "c"]);
  assert.equal((await download(page, "#save-letters")).text, "Top\ta\nHigh\tb\nMid\tbc\nLow\tc\n");

  await page.fill("[name=alpha]", "0.1");
  await page.click("#solve");
  await says(page, "#letters-note", "p < 0.1 ");
  assert.deepEqual(await lettersOn(page), ["Top a", "High b", "Mid c", "Low c"]);
});

onPage(
  "pasted p-values get no letters until they have a level, and a bad level is blamed",
  async (page) => {
    await page.fill("#text", "group1,group2,p.adj\nA,B,0.01\nA,C,0.4\nB,C,0.3\n");
    await page.fill("[name=alpha]", "5");
    await page.click("#solve");
    await says(page, "#alpha-error", "below 1");
    await page.fill("[name=alpha]", "");
    await page.getByLabel("Complement").check();
    await page.click("#solve");
    await says(page, "#graph-error", "set Alpha to 0.05");
    assert.ok(!(await page.isVisible("#job")));
    await page.click("#accept");
    assert.deepEqual(await lettersOn(page), ["A a", "B b", "C ab"]);
    assert.equal(await page.inputValue("#question"), "letters");
  },
  { refusals: [422], viewport: PHONE },
);

onPage("pairs that differ are shown as letters", async (page) => {
  await page.getByLabel("Complement").check();
  await drop(page, "pairs.txt", "=high\nmiddle\nlow\nodd\n=high low\nodd =high\nodd middle\nodd low\n");
  await page.selectOption("[name=format]", "edgelist");
  await page.click("#solve");
  assert.deepEqual(await lettersOn(page), ["=high a", "middle ab", "low b", "odd c"]);
  await says(page, "#letters-note", "3 letters, with 1 for vertices that are in no clique.");
});

onPage("an odd cycle's refutation can be saved as CNF and LRAT", async (page) => {
  const edges = Array.from({ length: 101 }, (_, v) => `e ${v + 1} ${((v + 1) % 101) + 1}\n`);
  await drop(page, "cycle.col", `p edge 101 101\n${edges.join("")}`);
  await page.getByRole("button", { name: "Colour it" }).click();
  await drawn(page);
  assert.match((await download(page, "#save-cnf")).text, /^p cnf /m);
  assert.equal((await download(page, "#save-lrat")).name, "cycle-colouring.lrat");
});

onPage("a dropped .col file becomes a coloured picture of its own graph", async (page) => {
  const edges = KARATE.split("\n").filter((line) => /^\d/.test(line));
  await drop(page, "karate.col", `p edge 34 78\n${edges.map((edge) => `e ${edge}\n`).join("")}`);
  await page.getByRole("button", { name: "Colour it" }).click();
  assert.equal(await drawn(page), "5 colours, and no colouring has fewer: a clique of 5 vertices needs that many.");
  assert.equal(await page.textContent("#subject"), "Colouring · 34 vertices, 78 edges");
  assert.equal((await page.getAttribute("#picture .edges", "d")).match(/M/g).length, 78);
  assert.equal((await page.getAttribute("#picture .bounding", "d")).match(/M/g).length, 10);
  assert.doesNotMatch(
    (await page.innerText("#job")).replace(await page.innerText("#command"), ""),
    /complement|packing|cover/i,
  );

  const fills = new Map(await fillsOn(page));
  assert.equal(new Set(fills.values()).size, 5);
  for (const [u, v] of edges.map((edge) => edge.split(/\s/))) assert.notEqual(fills.get(u), fills.get(v));
  assert.equal(await page.isVisible("#save-lrat"), false);
  const saved = await download(page, "#save-groups");
  assert.equal(saved.name, "karate-colouring.groups.csv");
  const rows = rowsOf(saved.text);
  assert.equal(rows.length, 34);
  assert.equal(new Set(rows.map(([vertex, group]) => `${group} ${fills.get(vertex)}`)).size, 5);

  await page.getByLabel("Colour 2", { exact: true }).click();
  const second = rows.filter(([, group]) => group === "2").map(([vertex]) => vertex);
  assert.deepEqual((await page.locator("#picture text.lit").allTextContents()).sort(), second.sort());
  assert.equal(
    new Set((await download(page, "#save-svg")).text.match(/<circle[^>]*fill="#\w+"/g).map((dot) => dot.slice(-8)))
      .size,
    5,
  );
});

onPage("a colouring too large to draw, or to complement, shows its bounding clique", async (page) => {
  const path = Array.from({ length: 3000 }, (_, v) => `${v} ${v + 1}\n`).join("");
  await page.selectOption("#question", "colours");
  await upload(page, "tail.txt", cliqueOn(["0", "a", "b", "c"]) + path);
  assert.match(await drawn(page), /^4 colours/);
  await says(page, "#caption", "This is the clique, with its 4 vertices and 1 of their neighbours.");
  await page.fill("#search", "77");
  await says(page, "#caption", /This is 77, with its 2 neighbours. It has colour \d/);
  const fills = new Map(await fillsOn(page));
  assert.deepEqual([...fills.keys()].sort(), ["76", "77", "78"]);
  assert.ok(fills.get("77") !== fills.get("76") && fills.get("77") !== fills.get("78"));
});

onPage("at t = 1 each vertex is in one group, whatever its label", async (page) => {
  await page.selectOption("#question", "groups");
  await upload(
    page,
    "path.json",
    JSON.stringify([
      ["=A1", "'=A1"],
      ["'=A1", 'x, -1;"=y"'],
    ]),
  );
  assert.match(await drawn(page), /^2 cliques/);
  assert.deepEqual((await page.locator(".member").allTextContents()).sort(), ["'=A1", "=A1", 'x, -1;"=y"']);
  assert.equal(await page.locator("#picture circle").count(), 3);
});

onPage(
  "a vertex of weight 2 has two colours, and no groups are offered",
  async (page) => {
    const request = { graph: { edges: [["a", "b"]] }, t: 1, complement: true, weights: [{ clique: ["a"], weight: 2 }] };
    await upload(page, "heavy.json", JSON.stringify(request));
    assert.match(await drawn(page), /^3 colours.* a clique of 2 vertices of total weight 3/);
    assert.ok(!(await page.isVisible("#save-groups")));
  },
  { refusals: [422] },
);
