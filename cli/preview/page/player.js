// Chooses which of a run's pictures is on the stage: the frame slider and its play button.

import { pngUrl } from "./api.js";
import { find, oneAtATime, part, setPressed, setText } from "./dom.js";

/** @import { Frame, Pictures } from "./api.js" */
/** @typedef {{ frame: Frame, image: HTMLImageElement, pictures: Pictures }} Shown */

const slider = find("frame", HTMLInputElement);

/** @type {Pictures | null} */
let pictures = null;
/** @type {Map<number, HTMLImageElement>} */
const images = new Map();
/** The frame that the user chose. It outlasts a save; at the end, it follows the end. */
let wanted = Infinity;
/** @type {number | undefined} */
let animationRequest;

/** @type {Shown | undefined} */
export let shown;
/** Has a `change` event when `shown` is another picture. */
export const events = new EventTarget();

const lastFrame = () => (pictures?.frames ?? 1) - 1;
const currentFrame = () => Math.min(wanted, lastFrame());

/**
 * Resolves once the picture is on the stage.
 * @param {Pictures | null} next
 */
export function load(next) {
  if (next?.reel !== pictures?.reel) images.clear();
  pictures = next;
  if (next && lastFrame() === 0) pause();
  return refresh();
}

/** @type {(frame: Frame) => HTMLImageElement} */
function imageOf(frame) {
  const image =
    images.get(frame.frame) ??
    Object.assign(new Image(), { src: pngUrl(frame), alt: "The program's picture" });
  images.set(frame.frame, image);
  return image;
}

const refresh = oneAtATime(async () => {
  /** @type {Shown | undefined} */
  let next;
  if (pictures) {
    const frame = { reel: pictures.reel, frame: currentFrame() };
    next = { frame, image: imageOf(frame), pictures };
    // The old picture stays until the new one can be painted, so that nothing flickers.
    await next.image.decode().catch(() => {});
    if (next.image.naturalWidth === 0) {
      images.delete(frame.frame);
      return;
    }
  }
  const isNew = next?.image !== shown?.image;
  shown = next;
  showControls();
  if (isNew) events.dispatchEvent(new Event("change"));
});

function showControls() {
  const total = `${lastFrame() + 1}`;
  const number = `${(shown?.frame.frame ?? 0) + 1}`.padStart(total.length);
  part("timeline").hidden = lastFrame() === 0;
  slider.max = total;
  slider.valueAsNumber = currentFrame() + 1;
  setText(part("frame-number"), `${number} / ${total}${pictures?.is_cut_short ? "+" : ""}`);
}

/** @param {number} frame */
function seek(frame) {
  pause();
  wanted = frame === lastFrame() ? Infinity : frame;
  void refresh();
}

/** @param {1 | -1} direction */
export const step = (direction) =>
  seek((currentFrame() + direction + lastFrame() + 1) % (lastFrame() + 1));

export function pause() {
  if (animationRequest === undefined) return;
  cancelAnimationFrame(animationRequest);
  animationRequest = undefined;
  wanted = shown?.frame.frame ?? wanted;
  setPressed(part("play"), false);
}

export function togglePlay() {
  if (animationRequest !== undefined || lastFrame() === 0) return pause();
  const first = currentFrame();
  const start = performance.now();
  const tick = () => {
    const passed = Math.floor(((performance.now() - start) / 1000) * (pictures?.fps ?? 0));
    wanted = (first + passed) % (lastFrame() + 1);
    void refresh();
    animationRequest = requestAnimationFrame(tick);
  };
  tick();
  setPressed(part("play"), true);
}

slider.oninput = () => seek(slider.valueAsNumber - 1);
part("play").onclick = togglePlay;
