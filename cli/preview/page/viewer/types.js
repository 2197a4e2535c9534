// What the viewer needs of the page that it is part of: the preview, or the playground.

/**
 * @typedef {object} Host
 * @property {(seed?: string) => Promise<unknown>} setSeed Runs with this seed, or with a fresh one.
 * @property {(name: string, value?: string) => Promise<unknown>} setParameter
 *   Runs with this value, or with the default.
 * @property {(click?: Click) => void} inspect Finds the source of a shape, or stops showing it.
 *
 * @typedef {object} Run The latest run.
 * @property {"running" | "good" | "failed" | "stopped"} status
 * @property {number} milliseconds
 * @property {number} errors How many it had.
 * @property {string} stem What its pictures are called after.
 * @property {string} seed
 * @property {boolean} isSeedUsed
 * @property {string} printed
 * @property {Parameter[]} parameters Those that it has declared so far.
 * @property {Record<string, string>} settings The values that the user chose for them.
 * @property {Pictures | null} pictures Its own, or else those of the last run that went well.
 *
 * @typedef {object} Pictures The pictures of one run, which count from 0.
 * @property {number} id
 * @property {number} frames
 * @property {boolean} isComplete Whether no more will come.
 * @property {boolean} isCutShort Whether there were more than are kept.
 * @property {number} fps
 * @property {number} scale
 * @property {(frame: number) => string} url
 * @property {(frame: number, pixel: Point) => Promise<number[] | null>} colorAt As RGBA.
 * @property {(frame: number, pixel: Point, reach: number) => Promise<Hit[]>} shapesAt
 * @property {(frame: number, format: string) => Promise<Blob>} file A GIF has all the frames.
 *
 * @typedef {object} Click
 * @property {Point} point A place on the stage.
 * @property {Promise<Hit[]>} hits What is drawn there, from the top down.
 *
 * @typedef {object} Hit A shape and its source, as in the driver's pick.rs and quote.rs.
 * @property {string} file
 * @property {number} line
 * @property {number} column
 * @property {number} end_line
 * @property {number} end_column
 * @property {string} before
 * @property {string} marked
 * @property {string} after
 * @property {string} outline SVG path data.
 *
 * @typedef {object} Parameter As in the driver's parameter.rs.
 * @property {string} name
 * @property {"bool" | "int" | "float" | "string" | "color"} kind
 * @property {string} default
 * @property {string} value
 * @property {[number, number] | null} range
 * @property {number[] | null} rgba
 *
 * @typedef {{ x: number, y: number }} Point
 */

export {};
