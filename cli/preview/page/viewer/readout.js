// The size of the canvas, and the coordinates and colour under the pointer.

import { hexColor, oneAtATime, part, setText } from "./dom.js";
import { shown } from "./player.js";
import { pixelAt } from "./stage.js";

/** @import { Point } from "./types.js" */

/** @type {Point | undefined} */
let pointer;

/** @param {Point} [point] A place on the stage, or none once the pointer has left it. */
export function hover(point) {
  pointer = point;
  refresh();
}

export function refresh() {
  const pixel = pointer && pixelAt(pointer);
  // Under `--scale` these are the program's own coordinates.
  const scale = shown?.pictures.scale ?? 1;
  const size = shown ? [shown.image.naturalWidth, shown.image.naturalHeight] : [];
  const [x, y] = pixel ? [pixel.x, pixel.y].map((at) => Math.floor((at + 0.5) / scale)) : [];
  setText(part("size"), size.map((side) => Math.round(side / scale)).join(" × "));
  setText(part("position"), pixel ? `${x}, ${y}` : "");
  void showColor();
}

const showColor = oneAtATime(async () => {
  const pixel = pointer && pixelAt(pointer);
  const color = pixel && shown && (await shown.pictures.colorAt(shown.frame, pixel).catch(() => null));
  const channels = color?.slice(0, color[3] === 255 ? 3 : 4) ?? [];
  const hex = hexColor(color ?? []);
  part("swatch").hidden = !color;
  part("swatch").style.setProperty("--color", hex);
  setText(part("color"), color ? `${hex} (${channels.join(", ")})` : "");
});
