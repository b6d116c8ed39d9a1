// The client that OpenAPI Generator's `typescript-fetch` generates. `run` copies this file beside it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import * as api from "./typescript/index";

const basePath = process.env.KTCOVER_TEST_URL;
const configuration = new api.Configuration({ basePath, accessToken: process.env.KTCOVER_TEST_KEY });
const [solve, jobs] = [new api.SolveApi(configuration), new api.JobsApi(configuration)];
const [tools, files] = [new api.ToolsApi(configuration), new api.FilesApi(configuration)];

type Case = { problem: api.Goal; request: object; value: number; holds: string };
const cases: Case[] = JSON.parse(readFileSync(process.env.KTCOVER_TEST_CASES ?? "", "utf8"));
const { graph } = api.RequestFromJSON(cases[0].request);

async function polled(job: api.Job): Promise<api.Job> {
  while (job.state === "queued" || job.state === "running") {
    await setTimeout(50);
    job = await jobs.showJob({ id: job.id });
  }
  return job;
}

async function solved(options: Omit<api.Request, "graph">): Promise<api.Job & { result: api.Report }> {
  const { result, ...job } = await solve.cover({ request: { graph, ...options }, wait: 60 });
  assert.ok(result);
  return { ...job, result };
}

async function problemOf(call: Promise<unknown>): Promise<api.Problem> {
  const error = await call.catch((error) => error);
  assert.ok(error instanceof api.ResponseError);
  return api.ProblemFromJSON(await error.response.json());
}

/** A model may leave out a member that is null. */
function withoutNulls(document: unknown): unknown {
  return JSON.parse(JSON.stringify(document, (_, value) => value ?? undefined));
}

test("a result survives the models and is verified at its own t", async () => {
  for (const { problem, value, holds, ...given } of cases) {
    const request = api.RequestFromJSON(given.request);
    const job = await polled(await solve[problem]({ request }));
    const result = await jobs.jobResult({ id: job.id });
    const served = await (await jobs.jobResultRaw({ id: job.id })).raw.json();
    assert.deepEqual([result.value, job.result], [value, result]);
    assert.ok(served[holds]);
    assert.deepEqual(withoutNulls(api.ReportToJSON(result)), withoutNulls(served));

    const verdict = await tools.verify({ verifyRequest: { ...request, t: undefined, result } });
    assert.deepEqual([verdict.t, verdict.certified], [request.t, true]);
  }
});

test("a true claim passes and a false one is a problem", async () => {
  const { result } = await solved({ t: 3 });
  assert.ok((await tools.verify({ verifyRequest: { graph, result } })).certified);
  result.cover.cliques.pop();
  const problem = await problemOf(tools.verify({ verifyRequest: { graph, result } }));
  assert.deepEqual([problem.status, problem.code], [422, "false_claim"]);
  assert.match(problem.detail, /uncovered/);
  const cliques = [["a", "b", 7], { vertices: ["b", 7, "d"], multiplicity: 2 }, ["a", "b"], [7]];
  assert.equal((await tools.verify({ verifyRequest: { graph, t: 3, cliques } })).value, 5);
});

test("every answer that is text comes as text", async () => {
  const texts = {
    summary: /optimal/,
    csv: /clique,vertex/,
    groups: /vertex,group/,
    letters: /\t/,
    dot: /--/,
    cnf: /p cnf/,
    lrat: / 0\n/,
  };
  // A pentagon's colouring has a refutation, and can be written in every way but as letters.
  const edges = [0, 1, 2, 3, 4].map((v) => [v, (v + 1) % 5]);
  for (const output of Object.values(api.TextOutput)) {
    const request = { graph: { edges }, t: output === "letters" ? 2 : 1, complement: true };
    const { id } = await solve.cover({ request, wait: 60 });
    assert.match(await jobs.jobResultText({ id, output }), texts[output]);
  }
  assert.match((await jobs.jobEvents({ id: (await solved({})).id })) ?? "", /event: end/);
  assert.match(await new api.OperateApi(configuration).metrics(), /ktcover_/);
  const request = { graph, t: 3 };
  assert.match(await tools.analyzeSummary({ request }), /vertices/i);
  assert.match(await tools.model({ request, output: "cnf", theta: 2 }), /p cnf/);
  assert.equal((await tools.analyze({ request })).tCliques, 2);
});

test("a file is uploaded", async () => {
  const graph = new File([new Uint8Array(gzipSync("a b\nb 7\na 7\n7 d\nb d\n"))], "graph.txt.gz");
  const [weights, startFile] = [new Blob(["a b 7 5\n"]), new Blob(["a b 7\n"])];
  const job = await files.coverFile({ graph, weights, startFile, t: 3, wait: 60 });
  assert.deepEqual([job.name, job.result?.value], ["graph.txt.gz", 6]);
  const result = new Blob([JSON.stringify(api.ReportToJSON(job.result))]);
  assert.ok((await files.verifyFile({ graph, weights, result })).certified);
  assert.equal((await files.analyzeFile({ graph })).triangles, 2);
  const table = await files.coverFile({ graph: new Blob(["a,b,0.01\na,c,0.5\nb,c,0.5\n"]), alpha: 0.05, wait: 60 });
  const counts = table.result?.comparisons?.letters?.map((row) => `${row.group}${row.letters.length}`);
  assert.deepEqual(counts, ["a1", "b1", "c2"]);
});

test("a continued job keeps its options", async () => {
  const first = await solved({ t: 3, seed: 5, defaultWeight: 2 });
  const job = await files.coverFile({ start: first.id, wait: 60 });
  assert.deepEqual([job.options.t, job.options.seed, job.result?.value], [3, 5, 4]);
  for (const start of [first.id, first, first.result, first.result.cover, first.result.cover.cliques, "a b 7\n"]) {
    assert.equal((await solved({ t: 3, defaultWeight: 2, start })).result.value, 4);
  }
  // A start that the client had dropped would not be refused.
  assert.match((await problemOf(solved({ t: 2, start: first.result }))).detail, /start: the result is for t = 3/);
});

test("jobs are listed, drawn, cancelled and deleted", async () => {
  const { id } = await solved({});
  assert.equal((await jobs.listJobs({ limit: 1 })).jobs[0].id, id);
  assert.deepEqual((await jobs.jobGraph({ id })).vertices, ["a", "b", 7, "d"]);
  assert.equal((await jobs.cancelJob({ id })).state, "succeeded");
  await jobs.deleteJob({ id });
  assert.equal((await problemOf(jobs.showJob({ id }))).code, "not_found");
});

test("only the health needs no key", async () => {
  const stranger = new api.Configuration({ basePath });
  assert.equal((await problemOf(new api.JobsApi(stranger).listJobs())).code, "key_needed");
  assert.equal((await new api.OperateApi(stranger).healthz()).status, "ok");
});
