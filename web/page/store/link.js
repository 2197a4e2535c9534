// A project in a URL's fragment. Links must open for ever: docs/playground.md gives the format.

import { fromStored, toStored } from "./project.js";

/** @import { Bytes } from "../driver/protocol.js" */
/** @import { Project } from "./project.js" */

/** What a link may unpack to. */
const MOST_BYTES = 16 << 20;
/** Browsers refuse an address of about twice this. */
const LONGEST_FRAGMENT = 1_000_000;
/** Mail and chat programs add punctuation to the end of a link, and some escape its `=`. */
const LINK = /^#v(\d+)(?:=|%3D)([\w-]*)/i;

/** @param {string} fragment */
export const isLink = (fragment) => LINK.test(fragment);

/**
 * Pictures and fonts are left out if they make it too long.
 * @type {(project: Project) => Promise<{ fragment: string, leftOut: string[] }>}
 */
export async function toFragment(project) {
  const binary = project.files.filter(({ contents }) => typeof contents !== "string");
  binary.sort((a, b) => a.contents.length - b.contents.length);
  const leftOut = [];
  for (;;) {
    const files = project.files.filter((file) => typeof file.contents === "string" || binary.includes(file));
    const packed = await pack(JSON.stringify(toStored({ ...project, files }, toBase64)));
    if (packed && packed.length <= LONGEST_FRAGMENT) return { fragment: `#v1=${packed}`, leftOut };
    const largest = binary.pop();
    if (!largest) throw new Error("it is too long for a link");
    leftOut.push(largest.name);
  }
}

/** @type {(fragment: string) => Promise<Project>} */
export async function fromFragment(fragment) {
  const [, version, packed = ""] = LINK.exec(fragment) ?? [];
  if (version !== "1") throw new Error("a newer playground than this one made it");
  const damaged = () => Promise.reject(new Error("it is damaged, or only a part of it was copied"));
  const json = await unpack(packed).catch(damaged);
  if (json === undefined) throw new Error(`it holds more than ${MOST_BYTES >> 20} MiB`);
  const stored = await new Response(json).json().catch(damaged);
  return fromStored(stored, (data) => Promise.resolve(data).then(fromBase64).catch(damaged));
}

/**
 * Gives nothing for a text that `unpack` would refuse.
 * @type {(json: string) => Promise<string | undefined>}
 */
async function pack(json) {
  const bytes = new Blob([json]);
  if (bytes.size > MOST_BYTES) return undefined;
  const deflated = await new Response(bytes.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const packed = toBase64(new Uint8Array(deflated));
  // Chat programs take a last `-` or `_` for punctuation. A space in the JSON gives another checksum.
  return /[-_]$/.test(packed) ? pack(`${json} `) : packed;
}

/**
 * Gives up as soon as there is too much.
 * @type {(packed: string) => Promise<Blob | undefined>}
 */
async function unpack(packed) {
  const reader = new Blob([fromBase64(packed)]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks = [];
  for (let length = 0; length <= MOST_BYTES; ) {
    const { done, value } = await reader.read();
    if (done) return new Blob(chunks);
    chunks.push(value);
    length += value.length;
  }
  await reader.cancel();
}

/** @type {(bytes: Bytes) => string} */
function toBase64(bytes) {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replace(/=+$/, "");
}

/** @type {(text: string) => Bytes} */
const fromBase64 = (text) =>
  Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (character) => character.charCodeAt(0));
