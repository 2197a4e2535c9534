// What the page asks of gfxc. The types mirror those in state.rs, frames.rs, pick.rs and quote.rs.

/**
 * @typedef {object} State
 * @property {string} name
 * @property {string} stem
 * @property {number} version
 * @property {string} seed
 * @property {number} milliseconds
 * @property {string} printed
 * @property {Verdict | null} verdict Null while the program is running.
 * @property {Pictures | null} pictures
 *
 * @typedef {{ is_good: boolean, is_seed_used: boolean, errors: string[], warnings: string[] }} Verdict
 * @typedef {{ reel: number, frames: number, is_cut_short: boolean, fps: number, scale: number }} Pictures
 * @typedef {{ reel: number, frame: number }} Frame One picture, counted from 0.
 * @typedef {{ x: number, y: number }} Point
 *
 * @typedef {object} Hit A shape, and the source that drew it.
 * @property {string} file
 * @property {number} line
 * @property {number} column
 * @property {string} before
 * @property {string} marked
 * @property {string} after
 * @property {string} outline
 */

/** @typedef {Record<string, string | number>} Query */

/** @type {(path: string, query: Query) => string} */
const url = (path, query) =>
  `${path}?${new URLSearchParams(Object.entries(query).map(([key, value]) => [key, `${value}`]))}`;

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

/**
 * Runs the program with this seed, or with a fresh one.
 * @type {(value?: string) => Promise<unknown>}
 */
export const setSeed = (value) => ask("seed", value ? { value } : {}, "POST");

/** @type {(frame: Frame) => string} */
export const pngUrl = (frame) => url("picture.png", frame);

/** @type {(frame: Frame, format: string) => Promise<Blob>} */
export const pictureFile = async (frame, format) => (await ask(`picture.${format}`, frame)).blob();

/**
 * Red, green, blue and alpha.
 * @type {(frame: Frame, pixel: Point) => Promise<number[] | null>}
 */
export const colorAt = async (frame, pixel) => (await ask("color", { ...frame, ...pixel })).json();

/** @type {(frame: Frame, pixel: Point, reach: number) => Promise<Hit[]>} */
export const shapesAt = async (frame, pixel, reach) =>
  (await ask("source", { ...frame, ...pixel, reach })).json();
