/** What the tab keeps across a reload. Where the browser's storage is off or full, it lasts until the reload. */

/** @type {Map<string, string>} */
const kept = new Map();

/**
 * @param {string} name
 * @param {string} text
 */
export function remember(name, text) {
  kept.set(name, text);
  try {
    sessionStorage.setItem(`ktcover ${name}`, text);
  } catch {
    // `kept` has it.
  }
}

/** @param {string} name */
export function recall(name) {
  try {
    return kept.get(name) ?? sessionStorage.getItem(`ktcover ${name}`);
  } catch {
    return null;
  }
}
