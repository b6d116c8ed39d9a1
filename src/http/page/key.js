/** The API key, which is asked for when the server refuses a request without it. */

import { byId, showMessages, typed } from "./dom.js";
import { recall, remember } from "./session.js";

const form = byId("key-form");
const field = typed("key", HTMLInputElement);

/** The requests that wait for a key. @type {((value: void) => void)[]} */
const waiting = [];

export const currentKey = () => recall("key");

/** Resolves once the user has given a key. @param {string | null} refused @returns {Promise<void>} */
export function askForKey(refused) {
  if (refused !== currentKey()) return Promise.resolve();
  showMessages("key-error", refused ? ["The server does not know this key."] : []);
  form.hidden = false;
  field.focus();
  return new Promise((resolve) => waiting.push(resolve));
}

/** Resolves once the page is not asking for a key. @returns {Promise<void>} */
export const keyGiven = () => (form.hidden ? Promise.resolve() : new Promise((resolve) => waiting.push(resolve)));

form.addEventListener("submit", (event) => {
  event.preventDefault();
  // A header holds bytes, one to a character.
  remember("key", String.fromCharCode(...new TextEncoder().encode(field.value.trim())));
  field.value = "";
  form.hidden = true;
  for (const resume of waiting.splice(0)) resume();
});
