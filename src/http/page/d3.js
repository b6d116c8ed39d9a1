import "./vendor/d3.min.js";

/** The published build is a plain script, which leaves the library in a global. @type {typeof import("d3")} */
export const d3 = Reflect.get(globalThis, "d3");
