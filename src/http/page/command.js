/** The curl command that does what the page did. */

/** @import { Job } from "./types.js" */

/** Where the graph comes from. @typedef {{file: string} | {text: string} | {url: string}} Origin */

/** Longer text is better saved to a file. */
const MAX_INLINE_CHARACTERS = 20_000;

const LOOPBACK = /^((.+\.)?localhost\.?|127(\.\d+){3}|0\.0\.0\.0|\[::1?\]|\[::ffff:7f..:\w+\])$/;

/** @type {Job["options"]} */
const DEFAULTS = { method: "auto", reduce: true, seed: 0, gap: 0, default_weight: 1, complement: false };

/** One word of a POSIX shell. @param {string} text */
const quoted = (text) => (/^[\w@./:-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`);

/** Curl would hand even a call to this machine, with its graph and key, to `http_proxy`. @param {URL} url */
const curlFor = (url) => (LOOPBACK.test(url.hostname) ? "curl --noproxy '*'" : "curl");

/** A file in a form. Curl reads marks in its name unless that is in quotes. @param {string} field @param {string} file */
const part = (field, file) =>
  `-F ${quoted(`${field}=${file === "-" ? "<-" : `@"${file.replace(/["\\]/g, "\\$&")}"`}`)}`;

/**
 * @param {URL} route With the options in its query.
 * @param {Origin | undefined} origin None where `start` names a job, whose graph is taken.
 * @param {boolean} needsKey
 * @param {string} [start] The name of a file to start from.
 */
export function curlCommand(route, origin, needsKey, start) {
  const url = new URL(route);
  url.searchParams.set("wait", "3600");
  if (!needsKey) return callTo(url, origin, "", start);
  // Other accounts can see curl's arguments, so the key reaches it through a pipe.
  return `echo "Authorization: Bearer $KTCOVER_KEY" | {\n${callTo(url, origin, " -H @/dev/fd/3", start)}\n} 3<&0`;
}

/** @param {URL} url @param {Origin | undefined} origin @param {string} key Curl's flag for it. @param {string} [start] */
function callTo(url, origin, key, start) {
  const body = (/** @type {string} */ file) =>
    start === undefined
      ? `--data-binary ${quoted(`@${file}`)}`
      : `${part("graph", file)} ${part("start", start === "-" ? "./-" : start)}`;
  const curl = (/** @type {string} */ file) => `${curlFor(url)}${key} ${body(file)} ${quoted(url.href)}`;
  if (!origin) return `${curlFor(url)}${key} -X POST ${quoted(url.href)}`;
  if ("url" in origin) return `${curlFor(url)} -s ${quoted(origin.url)} |\n  ${curl("-")}`;
  if ("file" in origin) return curl(origin.file === "-" ? "./-" : origin.file);
  if (origin.text.length > MAX_INLINE_CHARACTERS) return `# Save the pasted text as graph.txt.\n${curl("graph.txt")}`;
  let end = "END";
  while (origin.text.includes(end)) end += "_";
  return `${curl("-")} <<'${end}'\n${origin.text.replace(/\n$/, "")}\n${end}`;
}

/** The query that repeats a job, as far as the job tells. @param {Job} job */
export function queryOf(job) {
  const options = Object.entries({ ...job.options, name: job.name });
  const given = options.filter(([name, value]) => value !== null && value !== DEFAULTS[name]);
  return new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
}
