/** No option outlives its graph unseen. */

import assert from "node:assert/strict";
import { choose, drawn, drop, says, solved, startSuite } from "./harness.js";

const { onPage } = await startSuite();
const TRIANGLE = "a b\nb c\na c\n";

/** The options that the shown job was sent with. */
async function optionsSent(page) {
  const query = new URL(/'(http[^']*\/cover\?[^']*)'/.exec(await page.textContent("#command"))[1]).searchParams;
  for (const other of ["name", "wait"]) query.delete(other);
  return Object.fromEntries(query);
}

onPage("no option of one file leaks to the next", async (page) => {
  await drop(page, "first.csv", "from,to,times\nx,y,2\ny,z,3\n");
  await says(page, "#preview-size", "3 vertices");
  await page.getByLabel("Header row").selectOption("Yes");
  await page.getByLabel("First end").selectOption("2");
  await page.getByLabel(/^Two-mode/).selectOption("No");
  await page.locator("[name=format]").selectOption("CSV");
  await page.getByLabel("Weight column").fill("times");
  await solved(page);
  const sent = { columns: "2,1", header: "true", two_mode: "false", weight: "times", format: "csv" };
  assert.deepEqual(await optionsSent(page), sent);

  await drop(page, "triangle.txt", TRIANGLE);
  assert.match(await solved(page), /^1 clique,/);
  assert.deepEqual(await optionsSent(page), {});
});

onPage("pasted text keeps its options while it is edited, and loses them when it is replaced", async (page) => {
  await page.fill("#text", "x y\na b\n");
  await page.getByLabel("Header row").selectOption("Yes");
  await page.press("#text", "Control+End");
  await page.keyboard.type("b c\n");
  await says(page, "#preview-size", "3 vertices, 2 edges");
  await page.fill("#text", TRIANGLE);
  assert.match(await solved(page), /^1 clique,/);
});

onPage("no option of an example leaks to the next graph", async (page) => {
  const nextGraphs = {
    Colouring: () => page.fill("#text", TRIANGLE),
    "Letter display": () => drop(page, "triangle.txt", TRIANGLE),
    "Weighted triangles": () => choose(page, "triangle.txt", TRIANGLE),
  };
  for (const [title, giveNext] of Object.entries(nextGraphs)) {
    await page.locator("#example-chips").getByText(title).click();
    await says(page, "#job-title", /exams|tukey|triple/);
    await giveNext();
    assert.match(await solved(page), /^1 clique,/, title);
    assert.deepEqual(await optionsSent(page), {}, title);
  }
});

onPage("a suggested question ends with its file, and one that the user chose stays in sight", async (page) => {
  await drop(page, "edge.col", "p edge 2 1\ne 1 2\n");
  await page.getByRole("button", { name: "Colour it" }).click();
  assert.match(await drawn(page), /^2 colours/);
  await drop(page, "triangle.txt", TRIANGLE);
  assert.equal(await page.inputValue("#question"), "edges");
  await page.selectOption("#question", "colours");
  await drop(page, "again.txt", TRIANGLE);
  await says(page, "#asked", "Question: Colour the vertices");
  assert.match(await solved(page), /^3 colours/);
});

onPage("an option that was set back to its default does not overrule the next request file", async (page) => {
  await page.selectOption("#question", "colours");
  await page.selectOption("#question", "edges");
  await drop(page, "request.json", JSON.stringify({ graph: { edges: [["a", "b"]] }, t: 1, complement: true }));
  assert.match(await solved(page), /^2 colours/);
});

onPage("an option under More options shows while that is closed, and can be reset there", async (page) => {
  await page.click("summary");
  await page.selectOption("[name=method]", "ilp");
  await page.fill("[name=default_weight]", "2");
  await page.setInputFiles("[name=start]", { name: "old.txt", mimeType: "text/plain", buffer: Buffer.from("x y\n") });
  await page.click("summary");
  await drop(page, "triangle.txt", TRIANGLE);
  const shown = await page.locator("#reminders button:visible").allTextContents();
  assert.deepEqual(shown, ["Method: ilp", "Default weight: 2", "Start from a result: old.txt"]);
  await page.getByRole("button", { name: "Reset Default weight" }).click();
  await page.getByRole("button", { name: "Reset Start from a result" }).click();
  assert.match(await solved(page), /^1 clique,/);
  assert.deepEqual(await optionsSent(page), { method: "ilp" });
});
