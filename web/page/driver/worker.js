// The script of a worker. Its first message has the compiled module, and the rest are requests.

import { instantiate } from "./instance.js";
import { tail } from "./printing.js";

/** @import { Bytes, Message, Request } from "./protocol.js" */

/** A run's first prints go out at once, since it may hang after any of them. Later ones are pooled. */
const PROMPT_PRINTS = 200;
const POOLING_MS = 50;

const printing = { count: 0, pooled: "", sent: 0 };
/**
 * Why the request under way is about to throw.
 * @type {string | undefined}
 */
let fault;

/** @type {(message: Message, bytes?: Bytes) => void} */
const post = (message, bytes = new Uint8Array()) => postMessage({ message, bytes }, { transfer: [bytes.buffer] });

function sendPrinting() {
  if (printing.pooled) post({ kind: "printed", text: printing.pooled });
  Object.assign(printing, { pooled: "", sent: performance.now() });
}

/** @type {(message: Message, bytes?: Bytes) => void} */
function receive(message, bytes) {
  if (message.kind === "panic") {
    fault = `gfxc has a bug: ${message.why}`;
  } else if (message.kind === "printed") {
    printing.pooled = tail(printing.pooled + message.text);
    if (printing.count++ < PROMPT_PRINTS || performance.now() - printing.sent > POOLING_MS) sendPrinting();
  } else {
    sendPrinting();
    post(message, bytes);
  }
}

/** @param {unknown} error */
function explain(error) {
  if (fault) return fault;
  if (/stack|recursion/i.test(`${error}`)) return "the program nests too deeply for the browser";
  return `gfxc couldn't go on, perhaps for lack of memory (${error})`;
}

/** @type {Map<string, Bytes>} */
const fonts = new Map();

/**
 * The program is waiting for it, so this blocks.
 * @type {(url: string) => Bytes}
 */
function loadFont(url) {
  const known = fonts.get(url);
  if (known) return known;
  fault = "a font couldn't be loaded; is the network down?";
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  request.responseType = "arraybuffer";
  request.send();
  if (request.status !== 200) throw new Error(fault);
  fault = undefined;
  const font = new Uint8Array(/** @type {ArrayBuffer} */ (request.response));
  fonts.set(url, font);
  return font;
}

/** @param {MessageEvent<{ module: WebAssembly.Module, site: string }>} first */
onmessage = ({ data: { module, site } }) => {
  const start = () => instantiate(module, receive, (file) => loadFont(new URL(`fonts/${file}`, site).href));
  let instance = start();
  let queue = Promise.resolve();
  /** @param {MessageEvent<Request>} event */
  onmessage = ({ data: request }) => {
    queue = queue.then(async () => {
      try {
        printing.count = 0;
        (await instance)(request);
      } catch (error) {
        receive({ kind: "refusal", why: explain(error) });
        [instance, fault] = [start(), undefined];
      }
    });
  };
};
