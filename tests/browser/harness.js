/** A server of the tests' own on a loopback port, and a browser that visits it. */

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after, test } from "node:test";
import { chromium } from "playwright-core";

export const KARATE = readFileSync(new URL("../../src/http/page/examples/karate.txt", import.meta.url), "utf8");
export const DESKTOP = { width: 1440, height: 900 };
export const PHONE = { width: 375, height: 740 };

function setting(name) {
  assert.ok(process.env[name], `${name} must hold a path; tests/browser/run sets it`);
  return process.env[name];
}

export async function startServer(...flags) {
  const folder = mkdtempSync(join(tmpdir(), "ktcover-page-"));
  const settings = ["--bind", "127.0.0.1:0", "--database-url", `sqlite://${folder}/jobs.db`, ...flags];
  const child = spawn(setting("KTCOVER"), ["serve", ...settings], { stdio: ["ignore", "inherit", "pipe"] });
  const exited = once(child, "exit");
  const url = await new Promise((resolve, reject) => {
    let log = "";
    createInterface(child.stderr).on("line", (line) => {
      log += `${line}\n`;
      const address = /127\.0\.0\.1:[1-9]\d*/.exec(line);
      if (address) resolve(`http://${address[0]}/`);
    });
    exited.then(() => reject(new Error(`the server ended:\n${log}`)), reject);
  });
  const stop = async () => {
    child.kill();
    await exited;
    rmSync(folder, { recursive: true });
  };
  return { url, stop };
}

export function startBrowser() {
  return chromium.launch({ executablePath: setting("CHROMIUM"), args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * Runs `steps` on the page in a new tab, and fails on any console error, exception or request to another host.
 * Chromium itself logs each response that is not a success, so `refusals` lists the statuses that the steps provoke.
 */
export async function visit(browser, server, steps, { refusals = [], viewport = DESKTOP, path = "" } = {}) {
  const context = await browser.newContext({ viewport });
  context.setDefaultTimeout(120_000);
  const faults = [];
  context.on("request", (request) => {
    if (
      !request
        .url()
        .replace(/^blob:/, "")
        .startsWith(server.url)
    )
      faults.push(`request to ${request.url()}`);
  });
  context.on("weberror", (error) => faults.push(error.error().stack));
  context.on("console", (message) => {
    const status = /^Failed to load resource: .* status of (\d+)/.exec(message.text())?.[1];
    if (message.type() === "error" && !refusals.includes(Number(status))) faults.push(message.text());
  });
  try {
    const page = await context.newPage();
    await page.goto(server.url + path);
    await steps(page);
  } finally {
    await context.close();
    assert.deepEqual(faults, []);
  }
}

/** Starts a server and a browser for one file's tests. `onPage` declares a test that visits the page. */
export async function startSuite() {
  const [server, browser] = [await startServer(), await startBrowser()];
  after(() => Promise.all([browser.close(), server.stop()]));
  const onPage = (name, steps, options) => test(name, () => visit(browser, server, steps, options));
  return { server, browser, onPage };
}

/** Chooses a file, and waits for nothing. */
export function choose(page, name, content) {
  return page.setInputFiles("#file", { name, mimeType: "text/plain", buffer: Buffer.from(content) });
}

/** Uploads a file, and waits for nothing. */
export async function upload(page, name, content, options = {}) {
  await choose(page, name, content);
  for (const [option, value] of Object.entries(options)) await page.fill(`[name=${option}]`, value);
  await page.click("#solve");
}

/** Drops a file on the page, as from a file manager. */
export async function drop(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, content]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], name));
      return transfer;
    },
    [name, content],
  );
  await page.dispatchEvent("#drop", "drop", { dataTransfer });
}

/** Waits for the picture, and gives the sentence. */
export async function drawn(page) {
  await page.locator("#picture .edges").waitFor({ state: "attached" });
  return page.textContent("#sentence");
}

/** Presses Solve, waits for the new job's picture, and gives its sentence. */
export async function solved(page) {
  const before = page.url();
  await page.click("#solve");
  await page.waitForURL((url) => url.href !== before);
  await page.locator(`#recent [aria-current][href$="${new URL(page.url()).hash}"]`).waitFor();
  await page.locator("#saves").waitFor();
  return drawn(page);
}

/** Waits until an element's text matches. */
export function says(page, selector, text) {
  return page.locator(selector, { hasText: text }).first().waitFor();
}

export async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
}

/** A seeded G(n, 1/2), which no method closes in minutes. */
export function hardGraph(n = 90) {
  let [state, text] = [1, ""];
  for (let u = 0; u < n; u++) {
    for (let v = 0; v < u; v++) {
      state = (state * 48271) % 2147483647;
      if (state < 2 ** 30) text += `${u} ${v}\n`;
    }
  }
  return text;
}

/** The edges between every two of the vertices, one on each line. */
export function cliqueOn(vertices) {
  return vertices.flatMap((u, index) => vertices.slice(0, index).map((v) => `${v} ${u}\n`)).join("");
}

/** A chain of cliques of 2 to 9 vertices, each sharing one with the next. */
export function chainOfCliques(count) {
  const lines = [];
  for (let clique = 0, first = 0; clique < count; clique++) {
    const last = first + 1 + (clique % 8);
    for (let u = first; u < last; u++) for (let v = u + 1; v <= last; v++) lines.push(`v${u} v${v}`);
    first = last;
  }
  return lines.join("\n");
}
