// What the page asks of gfxc. The types mirror those in routes.rs, state.rs and frames.rs.

/** @import { Parameter, Pictures } from "./viewer/types.js" */

/**
 * @typedef {object} State
 * @property {string} name
 * @property {string} stem
 * @property {number} version
 * @property {string} seed
 * @property {number} milliseconds
 * @property {string} printed
 * @property {string[]} warnings So far.
 * @property {Parameter[]} parameters So far.
 * @property {Record<string, string>} settings
 * @property {RunReport | null} report Null while the program is running.
 * @property {FramesInfo | null} pictures
 * @property {boolean} is_outdated Whether the pictures are those of an earlier run.
 *
 * @typedef {{ is_good: boolean, is_seed_used: boolean, errors: string[] }} RunReport
 * @typedef {{ run: number, frames: number, is_cut_short: boolean, fps: number, scale: number }} FramesInfo
 */

/** @typedef {Record<string, string | number>} Query */

/** @type {(path: string, query: Query) => string} */
const url = (path, query) =>
  `${path}?${Object.entries(query).map(([key, value]) => `${key}=${encodeURIComponent(value)}`).join("&")}`;

/** @type {(path: string, query: Query, method?: string) => Promise<Response>} */
async function ask(path, query, method = "GET") {
  const response = await fetch(url(path, query), { method });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/**
 * Waits until there is news for a page that has seen this version.
 * @type {(seen: number | undefined) => Promise<State>}
 */
export const nextState = async (seen) => (await ask("state", seen ? { seen } : {})).json();

/** @type {(value?: string) => Promise<unknown>} */
export const setSeed = (value) => ask("seed", value ? { value } : {}, "POST");

/** @type {(name: string, value?: string) => Promise<unknown>} */
export const setParameter = (name, value) =>
  ask("parameter", value === undefined ? { name } : { name, value }, "POST");

/** @type {(info: FramesInfo, isComplete: boolean) => Pictures} */
export const picturesOf = ({ run, frames, is_cut_short, fps, scale }, isComplete) => ({
  id: run,
  frames,
  isComplete: isComplete || is_cut_short,
  isCutShort: is_cut_short,
  fps,
  scale,
  url: (frame) => url("picture.png", { run, frame }),
  colorAt: async (frame, pixel) => (await ask("color", { run, frame, ...pixel })).json(),
  shapesAt: async (frame, pixel, reach) => (await ask("source", { run, frame, ...pixel, reach })).json(),
  file: async (frame, format) => (await ask(`picture.${format}`, { run, frame })).blob(),
});
