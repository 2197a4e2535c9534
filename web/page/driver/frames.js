// The pictures of one run, and the answers to the viewer's questions about them.

import { decodePicture } from "./assistant.js";
import { inquire } from "./inspector.js";

/** @import { Hit, Pictures, Point } from "#viewer/types.js" */
/** @import { Project } from "../store/project.js" */
/** @import { Bytes, Position } from "./protocol.js" */

/** The command's default, which a downloaded GIF has too. */
const FPS = 25;
/** Where a PNG has its width. */
const WIDTH_OFFSET = 16;

let stores = 0;
/** @type {FinalizationRegistry<string[]>} */
const leftovers = new FinalizationRegistry((urls) => urls.forEach((url) => URL.revokeObjectURL(url)));

export class FrameStore {
  isComplete = false;
  isCutShort = false;
  #id = ++stores;
  /** @type {Bytes[]} */
  #pngs = [];
  /** @type {string[]} */
  #urls = [];
  /** @type {{ png: Bytes, pixels: Promise<Bytes> } | undefined} */
  #decoded;

  /** @param {Project} project What draws the pictures. */
  constructor(project) {
    this.project = project;
    leftovers.register(this, this.#urls);
  }

  get length() {
    return this.#pngs.length;
  }

  /** @param {Bytes} png */
  add(png) {
    this.#pngs.push(png);
  }

  /** @returns {Pictures} */
  forViewer() {
    const { project, length: frames, isComplete, isCutShort } = this;
    return {
      id: this.#id,
      frames,
      isComplete,
      isCutShort,
      fps: FPS,
      scale: 1,
      url: (frame) => (this.#urls[frame] ??= URL.createObjectURL(this.#file(frame))),
      colorAt: (frame, pixel) => this.#colorAt(frame, pixel),
      shapesAt: async (frame, pixel, reach) =>
        /** @type {Hit[]} */ ((await inquire(project, { about: "pixel", frame, ...pixel, reach })).value),
      file: async (frame, format) => {
        if (format === "png") return this.#file(frame);
        return new Blob([(await inquire(project, { about: "file", frame, frames, format })).bytes]);
      },
    };
  }

  /**
   * The outlines of what the call at a caret drew.
   * @type {(frame: number, file: string, at: Position) => Promise<string[]>}
   */
  async outlinesAt(frame, file, at) {
    return /** @type {string[]} */ ((await inquire(this.project, { about: "caret", frame, file, at })).value);
  }

  /** @param {number} frame */
  #file(frame) {
    return new Blob(this.#pngs.slice(frame, frame + 1), { type: "image/png" });
  }

  /** @type {(frame: number, pixel: Point) => Promise<number[] | null>} */
  async #colorAt(frame, { x, y }) {
    const png = this.#pngs[frame];
    if (!png) return null;
    if (this.#decoded?.png !== png) this.#decoded = { png, pixels: decodePicture(png) };
    const start = 4 * (y * new DataView(png.buffer).getUint32(WIDTH_OFFSET) + x);
    return [...(await this.#decoded.pixels).subarray(start, start + 4)];
  }
}
