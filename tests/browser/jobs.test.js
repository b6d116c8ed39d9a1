/** From the form to a job and its link. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import {
  download,
  drawn,
  drop,
  hardGraph,
  KARATE,
  PHONE,
  says,
  startServer,
  startSuite,
  upload,
  visit,
} from "./harness.js";

const { server, browser, onPage } = await startSuite();
const PROVED = "35 cliques, and no cover is smaller: these 35 edges each need their own.";

onPage("karate is drawn as 35 cliques, and its link survives a reload", async (page) => {
  await upload(page, "karate.txt", KARATE);
  for (const next of [() => page.reload(), () => says(page, "#recent [aria-current]", "cover of 35")]) {
    assert.equal(await drawn(page), PROVED);
    for (const [part, count] of Object.entries({ ".hull": 35, ".packed": 35, "#picture circle": 34, "#rows tr": 35 })) {
      assert.equal(await page.locator(part).count(), count, part);
    }
    await next();
  }
  const fresh = async (other) => {
    assert.equal(await drawn(other), PROVED);
    assert.match(await other.textContent("#command"), /--data-binary @karate.txt '.*cover\?.*t=2/);
  };
  await visit(browser, server, fresh, { path: new URL(page.url()).hash });
});

onPage("a long job is plotted, and keeps its bounds when stopped", async (page) => {
  await upload(page, "hard.txt", hardGraph(), { time_limit: "600" });
  await says(page, "#plot text.bound", /Lower bound [1-9]/);
  await page.reload();
  await says(page, "#plot text.value", /Cover [1-9]/);
  await page.click("#stop");
  assert.match(await drawn(page), /^\d+ cliques, with a gap of [\d.]+%: no cover has fewer than \d+\.$/);
  assert.equal(await page.textContent("#state"), "Stopped");
  const result = JSON.parse((await download(page, "#save-json")).text);
  const [value, bound, gap] = (await page.locator("#figures dd").allTextContents()).map(Number.parseFloat);
  assert.deepEqual([value, bound], [result.value, result.certified_bound]);
  assert.ok(Math.abs(gap - (100 * (value - bound)) / value) < 0.011, `${gap}%`);
  assert.equal(result.stopped_by, "cancel");
});

onPage(
  "errors and warnings appear beside their input",
  async (page) => {
    await upload(page, "broken.col", "p edge 3 2\ne 1 2\ne 2 x\n");
    await says(page, "#graph-error", /line 3/);
    await page.click("#remove-file");
    await page.fill("#text", "p edge 3 2\ne 1 y\ne 2 3\n");
    await page.click("#solve");
    await says(page, "#graph-error", /line 2/);
    await page.locator("#text:focus").waitFor();
    assert.equal(
      await page.$eval("#text", (text) => text.value.slice(text.selectionStart, text.selectionEnd)),
      "e 1 y",
    );

    await page.fill("#text", "a b\nb b\n");
    for (const [option, list, bad, good] of [
      ["t", "#t-error", "0", "2"],
      ["time_limit", "#time_limit-error", "99999", "9"],
      ["weight", "#graph-error", "cost", ""],
    ]) {
      await page.fill(`[name=${option}]`, bad);
      await page.click("#solve");
      await says(page, list, bad);
      await page.locator(`[name=${option}][aria-invalid]:focus`).waitFor();
      await page.fill(`[name=${option}]`, good);
    }
    await page.click("#solve");
    await says(page, "#graph-warnings", /loop/);
    await says(page, "#job-warnings", /loop/);
    assert.equal(await page.locator("#form .errors li").count(), 0);
  },
  { refusals: [422] },
);

onPage(
  "a failed job says why, and a deleted one is gone",
  async (page) => {
    await page.click("summary");
    await page.selectOption("[name=method]", "optpair");
    await upload(page, "cycle.txt", "a b\nb c\nc d\nd a\n", { t: "1" });
    await says(page, "#job-error", "not chordal");
    await says(page, "#method-error", "not chordal");
    page.once("dialog", (dialog) => dialog.accept());
    await page.click("#delete");
    await page.locator("#welcome").waitFor();
    await page.goBack();
    await says(page, "#sentence", "There is no such job.");
  },
  { refusals: [404] },
);

onPage(
  "each example runs, and fits a phone",
  async (page) => {
    const examples = {
      "Karate club": PROVED,
      Keywords: "these 4 edges each need their own",
      "Letter display": /letters for \d+ groups, and no display has fewer/,
      Colouring: "4 colours, and no colouring has fewer: a clique of 4 vertices needs that many.",
      "Compatible crops": "these 4 vertices each need their own",
      "Weighted triangles": "no two of these 2 triangles fit in one clique, and their weights add up to 5",
    };
    for (const [title, proof] of Object.entries(examples)) {
      await page.locator("#example-chips").getByText(title).click();
      await says(page, "#sentence", proof);
      await drawn(page);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.width, title);
    }
  },
  { viewport: PHONE },
);

onPage("a dropped file is packed with its weight column", async (page) => {
  await drop(page, "dropped.csv", "from,to,times\na,b,4\nb,c,2\n");
  await page.getByLabel("Largest packing").check();
  await page.getByLabel("Weight column").fill("times");
  await page.click("#solve");
  assert.match(await drawn(page), /^A packing of 2 edges of total weight 6, and no packing is worth more/);
});

onPage("the curl command gives the same answer, whatever the text holds", async (page) => {
  await page.fill("#text", "END $HOME\n$HOME `id`\nit's END\nEND\n");
  await page.getByLabel("Clique size").fill("1");
  await page.click("#solve");
  await drawn(page);
  const shown = JSON.parse((await download(page, "#save-json")).text);
  // Curl fails if it tries to use this proxy.
  const env = { PATH: process.env.PATH, http_proxy: "unusable://" };
  const output = execFileSync("sh", ["-c", await page.textContent("#command")], { stdio: "pipe", env });
  assert.deepEqual(JSON.parse(output).result.cover, shown.cover);
  assert.equal(shown.t, 1);
});

onPage(
  "a result is shown after a lost connection, and without its graph",
  async (page) => {
    await page.route("**/events", (route) => route.fulfill({ contentType: "text/event-stream", body: "" }));
    await page.route("**/graph", (route) => route.fulfill({ status: 503, json: { detail: "the server is busy" } }));
    await upload(page, "path.txt", "a b\nb c\n");
    await says(page, "#job-error", "connection to the server is lost");
    await page.unroute("**/events");
    assert.match(await drawn(page), /^2 cliques/);
    assert.equal(await page.textContent("#job-error"), "");
    await says(page, "#job-warnings", "the server is busy");
    await says(page, "#caption", "This is b, picked as a sample, with 2 of its neighbours and its 2 cliques.");
  },
  { refusals: [503] },
);

test("a server with keys asks for one, and refuses a wrong one", async (context) => {
  const key = "a-key-for-the-page-test";
  const keyed = await startServer("--api-keys", key);
  context.after(keyed.stop);
  const steps = async (page) => {
    await page.locator("#key").waitFor();
    await page.fill("#text", "a b\n");
    await page.fill("#key", "wrong");
    await page.keyboard.press("Enter");
    await says(page, "#key-error", "does not know");
    await page.fill("#key", key);
    await page.keyboard.press("Enter");
    await says(page, "#preview-size", "2 vertices, 1 edge");
    await upload(page, "karate.txt", KARATE);
    await says(page, "#preview-size", "34 vertices, 78 edges");
    await drawn(page);
    await page.reload();
    assert.equal(await drawn(page), PROVED);
    assert.equal(JSON.parse((await download(page, "#save-json")).text).value, 35);
    assert.ok(!(await page.content()).includes(key));

    const folder = mkdtempSync(join(tmpdir(), "ktcover-curl-"));
    writeFileSync(join(folder, "karate.txt"), KARATE);
    const script = `curl() { echo "$@" > arguments; command curl "$@"; }\n${await page.textContent("#command")}`;
    const env = { PATH: process.env.PATH, KTCOVER_KEY: key };
    assert.equal(JSON.parse(execFileSync("sh", ["-c", script], { cwd: folder, env, stdio: "pipe" })).result.value, 35);
    assert.ok(!readFileSync(join(folder, "arguments"), "utf8").includes(key));
    rmSync(folder, { recursive: true });
  };
  await visit(browser, keyed, steps, { refusals: [401] });
});

test("a waiting job shows its place in the queue", async () => {
  const idle = await startServer("--workers", "0");
  const steps = async (page) => {
    const first = await (await fetch(`${idle.url}cover`, { method: "POST", body: KARATE })).json();
    await upload(page, "karate.txt", KARATE);
    await says(page, "#remark", "It is number 2 in the queue.");
    await says(page, "#recent [aria-current]", "Queued, no. 2");
    await fetch(`${idle.url}jobs/${first.id}`, { method: "DELETE" });
    await says(page, "#remark", "It is next in the queue.");
  };
  await visit(browser, idle, steps).finally(idle.stop);
});
