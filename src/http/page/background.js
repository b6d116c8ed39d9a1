/** Calling functions in a web worker, so that no result or layout is large enough to freeze the tab. */

/** @typedef {Record<string, (...values: any[]) => unknown>} Functions */

/** Only the page's own scripts are ever named here. @type {{createScriptURL: (url: string) => string} | undefined} */
const policy = Reflect.get(globalThis, "trustedTypes")?.createPolicy("workers", { createScriptURL: String });

/** @template {Functions} F */
export class Background {
  /** @type {{resolve: (value: any) => void, reject: (error: Error) => void}[]} */
  #pending = [];
  #worker;
  /** @type {Error | undefined} */
  #failure;

  /**
   * @param {string} script A module beside this one, which calls `serve`.
   * @param {AbortSignal} signal Ends the worker. Calls then never return, so nothing stale is shown.
   */
  constructor(script, signal) {
    signal.throwIfAborted();
    const url = new URL(script, import.meta.url).href;
    this.#worker = new Worker(policy?.createScriptURL(url) ?? url, { type: "module" });
    this.#worker.onmessage = ({ data }) => {
      const call = signal.aborted ? undefined : this.#pending.shift();
      if ("error" in data) call?.reject(new Error(data.error));
      else call?.resolve(data.value);
    };
    this.#worker.onerror = () => {
      this.#failure = new Error("The page’s worker failed. Reload the page.");
      for (const call of this.#pending.splice(0)) call.reject(this.#failure);
    };
    signal.addEventListener("abort", () => this.#worker.terminate());
  }

  /**
   * @template {keyof F} Name
   * @param {Name} name
   * @param {Parameters<F[Name]>} values
   * @returns {Promise<ReturnType<F[Name]>>}
   */
  call(name, ...values) {
    if (this.#failure) return Promise.reject(this.#failure);
    this.#worker.postMessage(
      { name, values },
      values.filter((value) => value instanceof ArrayBuffer),
    );
    return new Promise((resolve, reject) => this.#pending.push({ resolve, reject }));
  }
}

/** In the worker, answers calls in their order. @param {Functions} functions */
export function serve(functions) {
  self.onmessage = ({ data: { name, values } }) => {
    try {
      self.postMessage({ value: functions[name](...values) });
    } catch (error) {
      self.postMessage({ error: String(error) });
    }
  };
}
