// The pointer on the stage: dragging pans, the wheel or a pinch zooms, and the rest is passed on.

import { clamp, part } from "./dom.js";
import { pan, zoom, zoomTo } from "./stage.js";

/** @import { Point } from "./types.js" */

/** A press that moves further than this is a drag and no click. */
const SLOP = 4;
const PIXELS_PER_LINE = 33;

/** @param {{ click: (point: Point) => void, hover: (point?: Point) => void }} listener */
export function listen({ click, hover }) {
  const stage = part("stage");
  /** @type {(event: MouseEvent) => Point} */
  const pointOf = (event) => {
    const { left, top } = stage.getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  };
  /** @type {{ last: Point, isDrag: boolean } | undefined} */
  let press;
  /** @type {Map<number, Point>} */
  const fingers = new Map();

  /** @type {(finger: number, to: Point) => void} */
  const pinch = (finger, to) => {
    const from = fingers.get(finger);
    const other = [...fingers].find(([id]) => id !== finger)?.[1];
    if (!from || !other) return;
    const spread = (/** @type {Point} */ { x, y }) => Math.hypot(x - other.x, y - other.y) || 1;
    zoomTo((zoom() * spread(to)) / spread(from), other);
  };

  stage.onpointerdown = (event) => {
    if (event.pointerType === "touch") fingers.set(event.pointerId, pointOf(event));
    if (fingers.size > 1) press = undefined;
    if (!event.isPrimary || event.button > 1) return;
    press = { last: pointOf(event), isDrag: event.button === 1 };
    stage.setPointerCapture(event.pointerId);
  };
  stage.onpointermove = (event) => {
    const point = pointOf(event);
    if (fingers.has(event.pointerId)) {
      pinch(event.pointerId, point);
      fingers.set(event.pointerId, point);
    }
    if (press && event.isPrimary) {
      const [dx, dy] = [point.x - press.last.x, point.y - press.last.y];
      if (press.isDrag || Math.hypot(dx, dy) > SLOP) {
        press = { last: point, isDrag: true };
        stage.classList.add("dragged");
        pan(dx, dy);
      }
    }
    hover(point);
  };
  stage.onpointerup = () => {
    if (press && !press.isDrag) click(press.last);
  };
  stage.onlostpointercapture = (event) => {
    fingers.delete(event.pointerId);
    press = undefined;
    stage.classList.remove("dragged");
  };
  stage.onpointerleave = () => hover();

  /** @param {WheelEvent} event */
  const turn = (event) => {
    event.preventDefault();
    const distance = event.deltaY * (event.deltaMode === 0 ? 1 : PIXELS_PER_LINE);
    // A pinch on a trackpad comes as small turns of the wheel with Ctrl held.
    const doublings = -distance / (event.ctrlKey ? 70 : 240);
    zoomTo(zoom() * 2 ** clamp(doublings, -1, 1), pointOf(event));
    hover(pointOf(event));
  };
  stage.addEventListener("wheel", turn, { passive: false });
}
