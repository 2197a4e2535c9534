// The project that is open: where it came from, and saving it at each change.
//
// An example or a link is not the user's until they change it, and then it is saved as a new
// sketch. So opening one never overwrites anything. Each entry of the browser's history remembers
// what it had open, which is how a reload and the back button find it again.

import { part, reason } from "#viewer/dom.js";
import { fetchAsset } from "./assets.js";
import { catalog } from "./catalog.js";
import { tell } from "./dialogs.js";
import { fromFragment, isLink } from "./store/link.js";
import { newProject } from "./store/project.js";
import * as sketches from "./store/sketches.js";

/** @import { Draft } from "./catalog.js" */
/** @import { Project } from "./store/project.js" */
/** @typedef {{ sketch?: string, draft?: Draft, link?: string, step?: number }} Origin */

/** @type {Project} */
export let project = newProject([]);
/** @type {Origin} */
export let origin = {};
/** Has an `open` event for another project, and a `change` event for a change to this one. */
export const events = new EventTarget();

/** @type {sketches.Saved | undefined} */
let saved;
/** Whether the last change couldn't be saved. */
let isAtRisk = false;
/** Counts the openings, so that a slow one doesn't win over a later one. */
let opening = 0;

/** Opens what the address and the history call for, or else the latest sketch. */
export async function start() {
  addEventListener("popstate", () => void resume());
  addEventListener("beforeunload", (event) => isAtRisk && event.preventDefault());
  await resume();
}

async function resume() {
  /** @type {Origin | null} */
  const wanted = history.state ?? (isLink(location.hash) ? { link: location.hash } : null);
  if (wanted && (await open(wanted, "replaceState"))) return;
  if (project.files.length > 0) return remember("replaceState");
  const latest = sketches.list()[0];
  if (!latest || !(await open({ sketch: latest.id }, "replaceState"))) {
    await open({ draft: catalog.welcome }, "replaceState");
  }
}

/**
 * Tells the user if it fails.
 * @type {(from: Origin, entry?: "pushState" | "replaceState") => Promise<boolean>}
 */
export async function open(from, entry = "pushState") {
  if (isAtRisk && !confirm("This sketch couldn't be saved. Leave it all the same?")) return false;
  const attempt = ++opening;
  try {
    // A sketch that was shared and then deleted is still in its link.
    const lost = (/** @type {unknown} */ error) => (from.link ? undefined : Promise.reject(error));
    const sketch = from.sketch ? await sketches.load(from.sketch).catch(lost) : undefined;
    const next = sketch?.project ?? (await (from.link ? fromFragment(from.link) : fromDraft(from.draft ?? [])));
    if (attempt !== opening) return true;
    [project, origin, saved] = [next, from, sketch];
  } catch (error) {
    void tell(`This ${from.link ? "link" : "sketch"} can't be opened: ${reason(error)}.`);
    return false;
  }
  remember(entry);
  showSaving(saved ? "Saved in this browser" : "Your changes will be saved as a new sketch");
  events.dispatchEvent(new Event("open"));
  return true;
}

/** @param {Draft} draft */
async function fromDraft(draft) {
  const files = draft.map(async (file) => ({
    name: file.name,
    contents: "text" in file ? file.text : new Uint8Array(await (await fetchAsset(file.path)).arrayBuffer()),
  }));
  return newProject(await Promise.all(files));
}

/** @param {Project} next */
export function change(next) {
  project = next;
  events.dispatchEvent(new Event("change"));
  /** @param {unknown} error */
  const warn = (error) => {
    const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
    showSaving(`Not saved: the browser's storage is ${isFull ? "full" : "off"}`, true);
  };
  try {
    const { done, ...latest } = sketches.save(project, saved);
    saved = latest;
    showSaving("Saved in this browser");
    done.catch(warn);
  } catch (error) {
    return warn(error);
  }
  // A link in the address would now be out of date.
  if (origin.sketch !== saved.id || origin.link) {
    origin = { sketch: saved.id, step: origin.step };
    remember("replaceState");
  }
}

/**
 * Puts a link to the project in the address, until the next change.
 * @param {string} link
 */
export function showLink(link) {
  origin = { ...origin, link };
  remember("replaceState");
}

/** @param {"pushState" | "replaceState"} entry */
const remember = (entry) => history[entry](origin, "", location.pathname + location.search + (origin.link ?? ""));

/** @type {(words: string, isFailure?: boolean) => void} */
function showSaving(words, isFailure = false) {
  isAtRisk = isFailure;
  part("saving").classList.toggle("error", isFailure);
  if (part("saving").textContent !== words) part("saving").textContent = words;
}
