/** Looking through a result. */

import assert from "node:assert/strict";
import { chainOfCliques, cliqueOn, download, drawn, KARATE, says, startSuite, upload } from "./harness.js";

const { onPage } = await startSuite();

const cliquesIn = (page, selector) => page.$$eval(selector, (all) => all.map((each) => each.dataset.clique).sort());
const view = (page) => page.getAttribute("#picture > g", "transform");

onPage("pointing and searching highlight the picture and the table alike", async (page) => {
  await upload(page, "karate.txt", KARATE);
  await drawn(page);
  const row = page.locator("#rows tr").first();
  await row.hover();
  assert.deepEqual(await cliquesIn(page, ".hull.lit"), [await row.getAttribute("data-clique")]);
  const members = await row.locator(".member").allTextContents();
  assert.deepEqual((await page.locator("#picture text.lit").allTextContents()).sort(), members.sort());

  const uncovered = await page.$$eval(".hull", (hulls) =>
    hulls.findLastIndex((hull) => {
      const { x, y, width, height } = hull.getBoundingClientRect();
      return document.elementFromPoint(x + width / 2, y + height / 2) === hull;
    }),
  );
  const hull = page.locator(".hull").nth(uncovered);
  await hull.hover({ force: true });
  assert.deepEqual(await cliquesIn(page, "tr.lit"), [await hull.getAttribute("data-clique")]);

  await page.hover("h1");
  await page.fill("#search", "34");
  await says(page, "#picture text.sought", "34");
  const { cliques } = JSON.parse((await download(page, "#save-json")).text).cover;
  const own = [...cliques.keys()]
    .filter((id) => cliques[id].vertices.map(String).includes("34"))
    .map(String)
    .sort();
  assert.deepEqual(await cliquesIn(page, ".hull.lit"), own);
  assert.deepEqual(await cliquesIn(page, "#rows tr"), own);
  await page.fill("#search", "nobody");
  await says(page, "#matches", "No vertex");
});

onPage("each hull encloses its vertices", async (page) => {
  await upload(page, "karate.txt", `${KARATE}35\n`, { t: "1" });
  await drawn(page);
  const inside = await page.$$eval("#rows .member", (members) =>
    members.map((member) => {
      const hull = document.querySelector(`.hull[data-clique="${member.closest("tr").dataset.clique}"]`);
      const dot = document.querySelector(`circle[data-vertex="${member.dataset.vertex}"]`);
      const [x, y] = [dot.cx.baseVal.value, dot.cy.baseVal.value];
      return [
        [7, 0],
        [-7, 0],
        [0, 7],
        [0, -7],
      ].every(([dx, dy]) => hull.isPointInFill({ x: x + dx, y: y + dy }));
    }),
  );
  assert.ok(inside.length >= 35 && inside.every(Boolean));
});

onPage("the keyboard alone solves, pans, zooms and walks the table", async (page) => {
  const tabTo = async (selector) => {
    for (let presses = 0; !(await page.locator(`${selector}:focus`).count()); presses++) {
      assert.ok(presses < 40, `Tab does not reach ${selector}`);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo("#text");
  await page.keyboard.type("a b\nb c\na c\nc d");
  await tabTo("#solve");
  await page.keyboard.press("Enter");
  await drawn(page);
  await tabTo("#picture");
  const views = [await view(page)];
  for (const key of ["ArrowLeft", "+", "0"]) {
    await page.keyboard.press(key);
    views.push(await view(page));
  }
  assert.deepEqual(
    views.map((each) => views.indexOf(each)),
    [0, 1, 2, 0],
  );
  await tabTo("#rows button");
  await page.keyboard.press("ArrowDown");
  assert.deepEqual(await page.locator("#picture text.lit").allTextContents(), ["c", "d"]);
});

onPage("labels and file names stay text, and long integers stay exact", async (page) => {
  const markup = "<img src=x onerror=alert(1)>";
  await upload(
    page,
    `${markup}.json`,
    `{"graph": {"edges": [["${markup}", 9007199254740993], [9007199254740992, "\\u0001"]]}}`,
  );
  await drawn(page);
  const labels = [markup, "9007199254740992", "9007199254740993", "\uFFFD"].sort();
  for (const place of ["#picture text", ".member"]) {
    assert.deepEqual((await page.locator(place).allTextContents()).sort(), labels);
  }
  await page.fill("#search", "<img");
  for (const place of ["#table-title", "#job-title", "#recent"]) await says(page, place, markup);
  assert.equal(await page.locator("main img").count(), 0);
  const { text } = await download(page, "#save-svg");
  const viewer = await page.context().newPage();
  const saved = await viewer.evaluate((text) => {
    const picture = new DOMParser().parseFromString(text, "image/svg+xml");
    return [...picture.querySelectorAll("text, parsererror")].map((label) => label.textContent);
  }, text);
  assert.deepEqual(saved.sort(), labels);
});

onPage("the result downloads as CSV, letters and SVG", async (page) => {
  await upload(page, "path.txt", "x y\ny z\n");
  await drawn(page);
  assert.deepEqual(await download(page, "#save-letters"), {
    name: "path-cover.letters.txt",
    text: "x\ta\ny\tab\nz\tb\n",
  });
  const numbers = await page.locator("#rows tr:has-text('z') button").allTextContents();
  assert.match((await download(page, "#save-csv")).text, new RegExp(`^${numbers},.*z`, "m"));
  assert.equal((await download(page, "#save-svg")).text.match(/class="hull"/g).length, 2);
});

onPage("a graph with nothing to cover says so", async (page) => {
  await upload(page, "path.txt", "x y\ny z\n", { t: "3" });
  assert.equal(await drawn(page), "0 cliques: there is nothing to cover.");
  assert.equal(await page.textContent("#range"), "No cliques");
});

onPage("a large graph shows its sizes, pages and neighbourhoods", async (page) => {
  await upload(page, "chain.txt", chainOfCliques(2400));
  assert.match(await drawn(page), /^2,400 cliques/);
  await says(page, "#caption", /picked as a sample.* That is \d+ of the graph’s 10,801 vertices/);
  assert.ok((await page.isVisible("#too-large")) && !(await page.isVisible("#view-whole")));
  assert.equal(await page.locator("#sizes button").count(), 8);
  await page.click("#next");
  await says(page, "#range", "51–100 of 2,400");
  await page.getByLabel("300 cliques of 4 vertices").click();
  await says(page, "#range", "1–50 of 300");
  await page.locator("#rows button").first().click();
  await page.locator(".hull.lit").waitFor();
  await page.fill("#search", "v3");
  await says(page, "#caption", "This is v3, with its 5 neighbours and its 2 cliques.");
  assert.deepEqual((await page.locator("#picture text").allTextContents()).sort(), [
    "v1",
    "v2",
    "v3",
    "v4",
    "v5",
    "v6",
  ]);
  assert.ok((await page.locator("*").count()) < 2000);
});

onPage("a long row opens when it is chosen, and a crowded label shows when it is sought", async (page) => {
  const names = Array.from({ length: 30 }, (_, index) => `a-vertex-with-a-long-name-${index}`);
  await upload(page, "clique.txt", cliqueOn(names));
  await drawn(page);
  await says(page, "#rows tr", /and \d+ more/);
  await page.click("#rows button");
  assert.deepEqual(await page.locator(".member").allTextContents(), names);
  const hidden = await page.locator("#picture text.crowded").first().textContent();
  await page.fill("#search", hidden);
  await says(page, "#picture text.sought", hidden);
});
