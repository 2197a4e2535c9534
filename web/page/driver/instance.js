// One instance of the WebAssembly module. web/src/abi.rs is the other side.

/** @import { Bytes, Message, Request } from "./protocol.js" */

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} gfxc_reserve
 * @property {() => void} gfxc_handle
 */

const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

/**
 * Gives a function that carries out a request. If that throws, the instance is of no more use.
 * @param {WebAssembly.Module} module
 * @param {(message: Message, bytes: Bytes) => void} receive
 * @param {(file: string) => Bytes} loadFont
 * @returns {Promise<(request: Request) => void>}
 */
export async function instantiate(module, receive, loadFont) {
  /** @type {(start: number, length: number) => Bytes} */
  const view = (start, length) => new Uint8Array(wasm.memory.buffer, start >>> 0, length);
  /** @param {Bytes} bytes */
  const write = (bytes) => view(wasm.gfxc_reserve(bytes.length), bytes.length).set(bytes);
  const page = {
    /** @type {(name: number, length: number) => void} */
    fetch_font: (name, length) => write(loadFont(decoder.decode(view(name, length)))),
    milliseconds: () => performance.now(),
    /** @type {(json: number, jsonLength: number, bytes: number, length: number) => void} */
    send: (json, jsonLength, bytes, length) =>
      receive(JSON.parse(decoder.decode(view(json, jsonLength))), view(bytes, length).slice()),
  };
  const wasm = /** @type {Exports} */ ((await WebAssembly.instantiate(module, { page })).exports);
  return ({ request, attachments }) => {
    for (const part of [JSON.stringify(request), ...attachments]) {
      write(typeof part === "string" ? encoder.encode(part) : part);
    }
    wasm.gfxc_handle();
  };
}
