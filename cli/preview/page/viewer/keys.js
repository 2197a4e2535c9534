// The viewer's keys, and a pointer that they move, so that nothing needs a mouse.

import { clamp, part } from "./dom.js";
import * as player from "./player.js";
import * as readout from "./readout.js";
import * as stage from "./stage.js";

/** @import { Point } from "./types.js" */

/** How far the pointer moves, on the screen. */
const STEP = 8;

/** @type {Point | undefined} */
let pointer;

const center = () => ({ x: part("stage").clientWidth / 2, y: part("stage").clientHeight / 2 });

/** @param {Point} [point] */
function showPointer(point) {
  pointer = point;
  part("crosshair").hidden = !point;
  if (point) part("crosshair").style.translate = `${point.x}px ${point.y}px`;
  readout.hover(point);
}

/**
 * At the edge of the stage it pans the picture.
 * @type {(dx: number, dy: number) => () => void}
 */
const movePointer = (dx, dy) => () => {
  const [from, middle] = [pointer ?? center(), center()];
  const [x, y] = [from.x + dx * STEP, from.y + dy * STEP];
  const to = { x: clamp(x, 0, 2 * middle.x), y: clamp(y, 0, 2 * middle.y) };
  if (to.x !== x || to.y !== y) stage.pan(to.x - x, to.y - y);
  part("stage").focus();
  showPointer(to);
};

/** @param {{ click: (point?: Point) => void, reseed: () => unknown }} actions */
export function listenForKeys({ click, reseed }) {
  const keys = new Map([
    [" ", player.togglePlay],
    ["ArrowLeft", () => player.step(-1)],
    ["ArrowRight", () => player.step(1)],
    ["Shift-ArrowLeft", movePointer(-1, 0)],
    ["Shift-ArrowRight", movePointer(1, 0)],
    ["Shift-ArrowUp", movePointer(0, -1)],
    ["Shift-ArrowDown", movePointer(0, 1)],
    ["Enter", () => click(pointer ?? center())],
    ["Escape", () => click()],
    ["+", () => stage.stepZoom(1)],
    ["=", () => stage.stepZoom(1)],
    ["-", () => stage.stepZoom(-1)],
    ["0", stage.fit],
    ["1", () => stage.zoomTo(1)],
    ["n", () => void reseed()],
  ]);

  document.addEventListener("keydown", (event) => {
    const { key, target, shiftKey, ctrlKey, metaKey, altKey } = event;
    const action = (shiftKey && keys.get(`Shift-${key}`)) || keys.get(key);
    if (!action || !(target instanceof Element) || ctrlKey || metaKey || altKey) return;
    const isOurs = target === document.body || target.closest("#viewer");
    const isPress = [" ", "Enter"].includes(key) && target.matches("button, summary");
    if (!isOurs || isPress || target.matches("input:not(#frame)")) return;
    if (document.querySelector(":popover-open")) return;
    event.preventDefault();
    action();
    readout.refresh();
  });
  part("stage").onblur = () => showPointer();
}
