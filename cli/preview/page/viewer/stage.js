// Shows the picture at some zoom and place, with a pixel grid and the outlines of shapes over it.

import { clamp, find, part, setPressed, setText } from "./dom.js";

/** @import { Point } from "./types.js" */

const MARGIN = 16;
const LEAST_ZOOM = 1 / 64;
const MOST_ZOOM = 128;
const GRID_ZOOM = 12;
/** More shapes than this get thinner outlines. */
const FEW_SHAPES = 20;

const stage = part("stage");
const picture = part("picture");
const overlay = find("overlay", HTMLCanvasElement);

let size = { width: 0, height: 0 };
/** The top left corner of the picture on the stage, and the size of one of its pixels. */
let view = { x: 0, y: 0, zoom: 1 };
/** What was left over when the corner was put on a screen pixel, so that small moves add up. */
let remainder = { x: 0, y: 0 };
let isFitted = true;
/** @type {Path2D[]} */
let outlines = [];

export const zoom = () => view.zoom;

/**
 * The view stays as it is, unless the picture has a new size.
 * @param {HTMLImageElement | undefined} image
 */
export function show(image) {
  picture.replaceChildren(...(image ? [image] : []));
  picture.hidden = !image;
  if (image && (image.naturalWidth !== size.width || image.naturalHeight !== size.height)) {
    size = { width: image.naturalWidth, height: image.naturalHeight };
    fit();
  }
  drawOverlay();
}

/** @param {string[]} shapes SVG path data for each, from the bottom up. */
export function highlight(shapes) {
  if (shapes.length + outlines.length === 0) return;
  outlines = shapes.map((data) => new Path2D(data));
  drawOverlay();
}

/**
 * The picture's pixel at a point of the stage, if there is one.
 * @type {(point: Point) => Point | undefined}
 */
export function pixelAt(point) {
  const x = Math.floor((point.x - view.x) / view.zoom);
  const y = Math.floor((point.y - view.y) / view.zoom);
  const isInside = x >= 0 && y >= 0 && x < size.width && y < size.height;
  return isInside && !picture.hidden ? { x, y } : undefined;
}

export function fit() {
  const { clientWidth: width, clientHeight: height } = stage;
  const room = Math.min((width - 2 * MARGIN) / size.width, (height - 2 * MARGIN) / size.height);
  // A whole number of screen pixels to each of the picture's keeps them all the same size.
  const even = Math.floor(room * devicePixelRatio) / devicePixelRatio;
  const zoom = withinLimits(room < 1 ? room : Math.max(even, 1));
  move((width - size.width * zoom) / 2, (height - size.height * zoom) / 2, zoom, true);
}

/** @type {(dx: number, dy: number) => void} */
export const pan = (dx, dy) =>
  move(view.x + remainder.x + dx, view.y + remainder.y + dy, view.zoom, false);

/**
 * Keeps what is at `anchor` in its place.
 * @type {(zoom: number, anchor?: Point) => void}
 */
export function zoomTo(zoom, anchor = { x: stage.clientWidth / 2, y: stage.clientHeight / 2 }) {
  const next = withinLimits(zoom);
  const growth = next / view.zoom;
  /** @param {"x" | "y"} axis */
  const corner = (axis) => anchor[axis] - (anchor[axis] - view[axis] - remainder[axis]) * growth;
  move(corner("x"), corner("y"), next, false);
}

/**
 * Goes to the next power of two.
 * @param {1 | -1} direction
 */
export const stepZoom = (direction) =>
  zoomTo(2 ** (direction * (Math.floor(direction * Math.log2(view.zoom) + 0.01) + 1)));

/** @type {(zoom: number) => number} */
const withinLimits = (zoom) => clamp(zoom, LEAST_ZOOM, MOST_ZOOM);

/** @type {(length: number) => number} */
const onScreenPixel = (length) => Math.round(length * devicePixelRatio) / devicePixelRatio;

/** @type {(x: number, y: number, zoom: number, fitted: boolean) => void} */
function move(x, y, zoom, fitted) {
  if (size.width === 0) return;
  const [width, height] = [size.width * zoom, size.height * zoom];
  // A part of the picture always stays in sight.
  const left = clamp(x, MARGIN - width, stage.clientWidth - MARGIN);
  const top = clamp(y, MARGIN - height, stage.clientHeight - MARGIN);
  view = { x: onScreenPixel(left), y: onScreenPixel(top), zoom };
  remainder = { x: left - view.x, y: top - view.y };
  isFitted = fitted;
  picture.style.cssText = `left:${view.x}px; top:${view.y}px; width:${width}px; height:${height}px`;
  picture.classList.toggle("enlarged", zoom >= 1);
  setText(part("zoom"), `${Math.round(zoom * 100)}%`);
  setPressed(part("fit"), isFitted);
  drawOverlay();
}

function drawOverlay() {
  const hasGrid = view.zoom >= GRID_ZOOM;
  overlay.hidden = picture.hidden || !(hasGrid || outlines.length > 0);
  const pen = overlay.getContext("2d");
  if (overlay.hidden || !pen) return;
  overlay.width = stage.clientWidth * devicePixelRatio;
  overlay.height = stage.clientHeight * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.translate(view.x, view.y);
  pen.scale(view.zoom, view.zoom);
  for (const shape of outlines) drawOutline(pen, shape, outlines.length > FEW_SHAPES ? 0.5 : 1);
  if (hasGrid) drawGrid(pen);
}

/** @type {(pen: CanvasRenderingContext2D, shape: Path2D, weight: number) => void} */
function drawOutline(pen, shape, weight) {
  pen.save();
  pen.lineJoin = "round";
  // Two tones, so that one of them stands out on any picture.
  for (const [color, width] of Object.entries({ "#1d2029": 7, "#ffd057": 4 })) {
    pen.strokeStyle = color;
    pen.lineWidth = (weight * width) / view.zoom;
    pen.stroke(shape);
  }
  // The shape itself stays in view, and the seams between its polygons go.
  pen.globalCompositeOperation = "destination-out";
  pen.fill(shape);
  pen.restore();
}

/** @param {CanvasRenderingContext2D} pen */
function drawGrid(pen) {
  const left = Math.max(0, Math.floor(-view.x / view.zoom));
  const top = Math.max(0, Math.floor(-view.y / view.zoom));
  const right = Math.min(size.width, (stage.clientWidth - view.x) / view.zoom);
  const bottom = Math.min(size.height, (stage.clientHeight - view.y) / view.zoom);
  const hair = 1 / (view.zoom * devicePixelRatio);
  pen.fillStyle = "#80808038";
  for (let x = left + 1; x < right; x++) pen.fillRect(x, top, hair, bottom - top);
  for (let y = top + 1; y < bottom; y++) pen.fillRect(left, y, right - left, hair);
}

new ResizeObserver(() => (isFitted ? fit() : pan(0, 0))).observe(stage);
part("fit").onclick = fit;
part("zoom").onclick = () => zoomTo(1);
part("zoom-in").onclick = () => stepZoom(1);
part("zoom-out").onclick = () => stepZoom(-1);
