// Chooses which of a run's pictures is on the stage: the frame slider and its play button.

import { find, oneAtATime, part, setPressed, setText } from "./dom.js";

/** @import { Pictures } from "./types.js" */
/** @typedef {{ frame: number, image: HTMLImageElement, pictures: Pictures }} Shown */

/** Later frames are loaded again each time round. */
const MOST_IMAGES = 500;
/** A longer gap means that the tab was hidden, and doesn't count. */
const LONGEST_TICK_MS = 250;

const slider = find("frame", HTMLInputElement);
const playsByItself = () => !matchMedia("(prefers-reduced-motion: reduce)").matches;

/** @type {Pictures | null} */
let pictures = null;
/** @type {Map<number, HTMLImageElement>} */
const images = new Map();
/** Whether an animation is to play. Like `position`, it outlasts a run. */
let isPlaying = playsByItself();
/** In frames. At infinity it follows the last frame. */
let position = isPlaying ? 0 : Infinity;
/** @type {number | undefined} */
let animationRequest;

/** @type {Shown | undefined} */
export let shown;
/** Has a `change` event when `shown` is another picture. */
export const events = new EventTarget();

const lastFrame = () => (pictures?.frames ?? 1) - 1;
const currentFrame = () => Math.min(Math.floor(position), lastFrame());
export const isAnimating = () => animationRequest !== undefined;

/**
 * Resolves once the picture is on the stage.
 * @param {Pictures | null} next
 */
export function load(next) {
  if (next?.id !== pictures?.id) images.clear();
  pictures = next;
  setPlaying(isPlaying);
  return refresh();
}

export function reset() {
  position = playsByItself() ? 0 : Infinity;
  setPlaying(playsByItself());
}

/** @type {(pictures: Pictures, frame: number) => HTMLImageElement} */
function imageOf(pictures, frame) {
  const image =
    images.get(frame) ??
    Object.assign(new Image(), { decoding: "sync", src: pictures.url(frame), alt: "The program's picture" });
  if (images.size < MOST_IMAGES) images.set(frame, image);
  return image;
}

/**
 * Waiting for `decode` as well would cost a frame or two of the screen.
 * @type {(image: HTMLImageElement) => Promise<unknown>}
 */
const loaded = (image) => new Promise((resume) => (image.complete ? resume(image) : (image.onload = image.onerror = resume)));

/** @param {Shown | undefined} candidate */
const isWanted = (candidate) =>
  candidate?.pictures.id === pictures?.id && candidate?.frame === currentFrame();

const refresh = oneAtATime(async () => {
  /** @type {Shown | undefined} */
  let next;
  if (pictures) {
    const frame = currentFrame();
    const image = shown && isWanted(shown) ? shown.image : imageOf(pictures, frame);
    next = { frame, image, pictures };
    // The old picture stays until the new one can be painted, so that nothing flickers.
    await loaded(image);
    if (image.naturalWidth === 0) return void images.delete(frame);
    // It was paused meanwhile.
    if (isWanted(shown) && !isWanted(next)) return;
  }
  const isNew = next?.image !== shown?.image;
  shown = next;
  showControls();
  if (isNew) events.dispatchEvent(new Event("change"));
});

function showControls() {
  const total = `${lastFrame() + 1}`;
  const number = `${(shown?.frame ?? 0) + 1}`.padStart(total.length);
  // A new run of an animation may have only one frame so far.
  if (lastFrame() > 0 || pictures?.isComplete !== false) part("timeline").hidden = lastFrame() === 0;
  slider.max = total;
  slider.valueAsNumber = currentFrame() + 1;
  setText(part("frame-number"), `${number} / ${total}${pictures?.isCutShort ? "+" : ""}`);
}

/** @param {boolean} playing */
function setPlaying(playing) {
  isPlaying = playing;
  setPressed(part("play"), playing);
  if (playing && lastFrame() > 0) {
    animationRequest ??= requestAnimationFrame((time) => tick(time, time));
  } else if (animationRequest !== undefined) {
    cancelAnimationFrame(animationRequest);
    animationRequest = undefined;
  }
}

/** @type {(time: number, previous: number) => void} */
function tick(time, previous) {
  const { fps = 0, frames = 1, isComplete = true } = pictures ?? {};
  const next = position + (Math.min(time - previous, LONGEST_TICK_MS) / 1000) * fps;
  // It waits for a frame that is yet to come.
  position = isComplete ? next % frames : Math.min(next, Math.max(position, frames - 1));
  if (!isWanted(shown)) void refresh();
  animationRequest = requestAnimationFrame((now) => tick(now, time));
}

/**
 * Resolves once that frame is on the stage.
 * @param {number} frame
 */
export function seek(frame) {
  setPlaying(false);
  position = frame;
  return refresh();
}

/** @param {number} frame */
const choose = (frame) => void seek(frame === lastFrame() ? Infinity : frame);

/** @param {1 | -1} direction */
export function step(direction) {
  if (lastFrame() > 0) choose((currentFrame() + direction + lastFrame() + 1) % (lastFrame() + 1));
}

export function pause() {
  if (isAnimating()) void seek(shown?.frame ?? currentFrame());
}

export function play() {
  position = currentFrame();
  setPlaying(true);
}

export const togglePlay = () => (isAnimating() ? pause() : play());

slider.oninput = () => choose(slider.valueAsNumber - 1);
part("play").onclick = togglePlay;
