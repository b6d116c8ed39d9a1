/** The result of a job that has ended. */

import { Refusal, request } from "./api.js";
import { Background } from "./background.js";
import { offerToContinue } from "./continuing.js";
import { byId, html, messageOf, typed, write } from "./dom.js";
import { offerDownloads } from "./downloads.js";
import { Explorer } from "./explorer.js";
import { showLetters } from "./letters.js";
import { showFigures, showOnly, showReading } from "./panel.js";
import { drawnSize, isColouring, sidesOf } from "./question.js";
import { remark, sentence, targetRemark } from "./sentence.js";
import { duration } from "./words.js";

/** @import { CatalogueWorker } from "./catalogue-worker.js" */
/** @import { Course } from "./progress.js" */
/** @import { Job, Summary } from "./types.js" */

/** `GET /jobs/{id}/graph` refuses more. */
const MAX_GRAPH_EDGES = 2_000_000;
/** A shorter search has no progress worth a plot. */
const MIN_PLOTTED_SECONDS = 1;

/**
 * @param {Job} job
 * @param {Course} course
 * @param {AbortSignal} signal
 */
export async function showResult(job, course, signal) {
  write({ sentence: "Loading the result…", remark: "" });
  /** @type {CatalogueWorker} */
  const catalogue = new Background("catalogue-worker.js", signal);
  const fetched = async (/** @type {string} */ part) =>
    (await request(`jobs/${job.id}/${part}`, { signal })).arrayBuffer();
  const size = drawnSize(job);
  const graph =
    size.edges > MAX_GRAPH_EDGES
      ? undefined
      : fetched(`graph${isColouring(job) ? "?input=true" : ""}`).catch(messageOf);
  const [result, groups] = await Promise.all([
    fetched("result"),
    job.options.t === 1 ? fetched("result?output=groups").catch(unlessRefused) : undefined,
  ]);
  const summary = await catalogue.call("open", result, groups, { isColouring: isColouring(job), graph: size });

  const hadFocus = document.activeElement === byId("stop");
  showSummary(summary, job);
  showOnly("delete", "figures", "explorer", "saves", "repeat");
  offerToContinue(job, summary, signal);
  if (hadFocus) byId("job-title").focus();
  if (course.samples.length > 0 && summary.seconds > MIN_PLOTTED_SECONDS && summary.noun !== "letter") {
    byId("course").hidden = false;
    course.add(summary);
    const resizes = new ResizeObserver(() => course.plot(sidesOf(job), summary.seconds));
    resizes.observe(typed("plot", SVGSVGElement));
    signal.addEventListener("abort", () => resizes.disconnect());
  }
  const explorer = new Explorer(catalogue, summary, signal);
  showLetters(job, summary, signal);
  const contents = { hasGroups: Boolean(groups), hasRefutation: summary.hasRefutation };
  offerDownloads(job, contents, () => explorer.picture.file(), signal);

  const drawing = await graph;
  signal.throwIfAborted();
  if (drawing instanceof ArrayBuffer) {
    await catalogue.call("addGraph", drawing);
  } else {
    const lack = summary.isColouring ? "no edges" : "only the edges within cliques";
    const why = drawing ?? "The graph has too many edges to fetch.";
    byId("job-warnings").append(html("li", {}, `The picture has ${lack}. ${why}`));
  }
  await explorer.startDrawing(drawing instanceof ArrayBuffer);
}

/** There are no groups where a weight is above 1. The cover is then shown as it is. @param {unknown} error */
function unlessRefused(error) {
  if (error instanceof Refusal && error.status === 422) return undefined;
  throw error;
}

/**
 * @param {Summary} summary
 * @param {Job} job
 */
function showSummary(summary, job) {
  const { value, certified_bound, methods, seconds } = summary;
  const solved = methods.length ? `Methods: ${methods.join(", ")}.` : "";
  const { target } = job.options;
  // A target counts cliques, which letters may outnumber.
  const hasTarget = (typeof target === "number" || typeof target === "string") && summary.noun !== "letter";
  const outcome = hasTarget ? targetRemark(summary, target) : "";
  write({
    sentence: sentence(summary, job.options.complement === true),
    remark: `${remark(summary)} ${outcome}`.trim(),
    methods: solved,
  });
  const sides = summary.noun === "letter" ? { value: "Letters", bound: "Lower bound" } : sidesOf(job);
  showFigures({ ...sides, bound: `Proved ${sides.bound.toLowerCase()}` }, value, certified_bound, duration(seconds));
  showReading(summary);
}
