// The user's sketches, in the browser's storage. They must open for ever: docs/playground.md gives
// the format.
//
// Text goes to `localStorage`, which has it before the tab can close. That is too small for
// pictures and fonts, so they go to IndexedDB.

import { fromStored, toStored } from "./project.js";

/** @import { Bytes } from "../driver/protocol.js" */
/** @import { Project } from "./project.js" */
/** @typedef {{ id: string, saved: number }} Saved A sketch, as it was saved at one moment. */

const PREFIX = "gfxc/sketch/";
const VERSION = 1;

/**
 * The key of each file that is in IndexedDB.
 * @type {WeakMap<Bytes, string>}
 */
const keys = new WeakMap();

const newId = () => crypto.getRandomValues(new BigUint64Array(1))[0]?.toString(36) ?? "";

/** @param {string} id */
function read(id) {
  try {
    return Object(JSON.parse(localStorage.getItem(PREFIX + id) ?? ""));
  } catch {
    return undefined;
  }
}

/**
 * The newest first. There are none if the browser forbids storage.
 * @returns {(Saved & { name: string, text: string })[]}
 */
export function list() {
  const entries = ids().map((id) => {
    const { saved, files } = read(id) ?? {};
    return { id, saved: Number(saved) || 0, name: `${files?.[0]?.name ?? "?"}`, text: `${files?.[0]?.text ?? ""}` };
  });
  return entries.sort((a, b) => b.saved - a.saved);
}

function ids() {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
  } catch {
    return [];
  }
}

/**
 * A picture or font that the browser has lost comes back empty, so that the text still opens.
 * @type {(id: string) => Promise<Saved & { project: Project }>}
 */
export async function load(id) {
  const stored = read(id);
  if (!stored) throw new Error("it is no longer in this browser");
  if (stored.version > VERSION) throw new Error("a newer playground than this one saved it");
  const project = await fromStored(stored, async (key) => {
    const bytes = (await withFiles("readonly", (files) => files.get(key)).catch(() => {})) ?? new Uint8Array();
    keys.set(bytes, key);
    return bytes;
  });
  return { id, saved: stored.saved, project };
}

/**
 * Saves over `previous`, unless another tab has since saved or deleted that: then both are kept.
 * The text is saved at once, and the rest when `done` resolves.
 * @type {(project: Project, previous?: Saved) => Saved & { done: Promise<unknown> }}
 */
export function save(project, previous) {
  const isOurs = previous !== undefined && read(previous.id)?.saved === previous.saved;
  const id = isOurs ? previous.id : newId();
  const saved = Math.max(Date.now(), (previous?.saved || 0) + 1);
  const known = new Set(isOurs ? dataKeys(id) : []);
  /** @type {Promise<unknown>[]} */
  const writes = [];
  const stored = toStored(project, (bytes) => {
    const key = keys.get(bytes) ?? newId();
    if (known.has(key)) return key;
    keys.set(bytes, key);
    const write = withFiles("readwrite", (files) => files.put(bytes, key));
    writes.push(write.catch((error) => (keys.delete(bytes), Promise.reject(error))));
    return key;
  });
  localStorage.setItem(PREFIX + id, JSON.stringify({ version: VERSION, saved, ...stored }));
  void deleteUnused([...known].filter((key) => !stored.files.some((file) => "data" in file && file.data === key)));
  return { id, saved, done: Promise.all(writes) };
}

/** @param {string} id */
export async function remove(id) {
  const candidates = dataKeys(id);
  localStorage.removeItem(PREFIX + id);
  await deleteUnused(candidates);
}

/** @type {(id: string) => string[]} */
const dataKeys = (id) => [read(id)?.files ?? []].flat().flatMap((file) => file?.data ?? []);

/** @param {string[]} candidates */
async function deleteUnused(candidates) {
  if (candidates.length === 0) return;
  const used = new Set(ids().flatMap(dataKeys));
  for (const key of candidates.filter((key) => !used.has(key))) {
    // At worst the file goes on taking room.
    await withFiles("readwrite", (files) => files.delete(key)).catch(() => {});
  }
}

/** @type {<T>(mode: IDBTransactionMode, use: (files: IDBObjectStore) => IDBRequest<T>) => Promise<T>} */
const withFiles = (mode, use) =>
  new Promise((resolve, reject) => {
    const opening = indexedDB.open("gfxc");
    opening.onupgradeneeded = () => opening.result.createObjectStore("files");
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("files", mode);
      const request = use(transaction.objectStore("files"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
