// The page's end of a worker that holds the driver.

import { fetchAsset } from "../assets.js";

/** @import { Bytes, Message, Request, RunEvent } from "./protocol.js" */
/** @import { Project } from "../store/project.js" */
/** @typedef {{ value: unknown, bytes: Bytes }} Reply */
/** @typedef {(event: RunEvent, bytes: Bytes) => void} Listener */

/** Fetched once, so that a new worker needs no network. */
export const loaded = Promise.all([
  fetchAsset("worker.js").then(async (script) => URL.createObjectURL(new Blob([await script.text()], { type: "text/javascript" }))),
  // Compiling as it arrives would depend on the server's knowing the file's type.
  fetchAsset("gfxc.wasm").then(async (code) => WebAssembly.compile(await code.arrayBuffer())),
]);

export class Client {
  /** @type {{ resolve: (reply: Reply) => void, reject: (error: Error) => void, listen?: Listener }[]} */
  #waiting = [];
  #worker = loaded.then(([script, module]) => {
    const worker = new Worker(script);
    worker.postMessage({ module, site: import.meta.url });
    worker.onmessage = ({ data }) => this.#receive(data.message, data.bytes);
    worker.onerror = () => this.#rejectAll(new Error("the browser couldn't start a worker"));
    return worker;
  });

  get isBusy() {
    return this.#waiting.length > 0;
  }

  /**
   * Requests are carried out in turn.
   * @type {(request: Request, listen?: Listener) => Promise<Reply>}
   */
  ask(request, listen) {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject, listen });
      this.#worker.then((worker) => worker.postMessage(request)).catch((error) => this.#rejectAll(error));
    });
  }

  /** The only way to stop a program: a page without special headers can share no memory with a worker. */
  terminate() {
    this.#worker.then((worker) => worker.terminate(), () => {});
    this.#rejectAll(new DOMException("it was called off", "AbortError"));
  }

  /** @type {(message: Message, bytes: Bytes) => void} */
  #receive(message, bytes) {
    if (message.kind === "reply") this.#waiting.shift()?.resolve({ value: message.value, bytes });
    else if ("why" in message) this.#waiting.shift()?.reject(new Error(message.why));
    else if (message.kind !== "tick") this.#waiting[0]?.listen?.(message, bytes);
  }

  /** @param {Error} error */
  #rejectAll(error) {
    for (const { reject } of this.#waiting.splice(0)) reject(error);
  }
}

/** @type {(kind: string, project: Project, more?: object) => Request} */
export function about(kind, { files, ...settings }, more) {
  const project = { ...settings, names: files.map(({ name }) => name) };
  return { request: { kind, project, ...more }, attachments: files.map(({ contents }) => contents) };
}
