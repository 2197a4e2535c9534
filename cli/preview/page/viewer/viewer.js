// The viewer that the preview and the playground share: the picture of a run, and its controls.
// A page puts viewer.html in its markup, calls `start` once, and then `show` with each piece of news.

import { count, find, part, setText } from "./dom.js";
import * as downloads from "./downloads.js";
import { listen } from "./gestures.js";
import { listenForKeys } from "./keys.js";
import { complain } from "./notice.js";
import * as parameters from "./parameters.js";
import * as player from "./player.js";
import * as readout from "./readout.js";
import * as stage from "./stage.js";

/** @import { Host, Point, Run } from "./types.js" */

/** How far, on the screen, a click may miss a thin line. */
const REACH = 4;

const seed = find("seed", HTMLInputElement);
/** @type {Run | undefined} */
let run;

/**
 * The page's elements that have a `data-slot` move into the part of the viewer with that ID.
 * @param {Host} host
 */
export function start(host) {
  for (const element of document.querySelectorAll("[data-slot]")) {
    part(element.getAttribute("data-slot") ?? "").append(element);
  }

  /** @param {string} [value] */
  const reseed = (value) => host.setSeed(value).catch(complain("use that seed"));
  part("new-seed").onclick = () => reseed();
  part("seed-form").onsubmit = (event) => {
    event.preventDefault();
    void reseed(seed.value);
  };

  /** @param {Point} [point] */
  const click = (point) => {
    const pixel = point && stage.pixelAt(point);
    if (!pixel || !player.shown) return host.inspect();
    player.pause();
    const { pictures, frame } = player.shown;
    host.inspect({ point, hits: pictures.shapesAt(frame, pixel, Math.floor(REACH / stage.zoom())) });
  };
  listen({ click, hover: readout.hover });
  listenForKeys({ click, reseed });
  parameters.start((name, value) => host.setParameter(name, value).catch(complain(`set ${name}`)));
  downloads.start(() => run?.stem ?? "picture");

  player.events.addEventListener("change", () => {
    host.inspect();
    stage.show(player.shown?.image);
    readout.refresh();
  });
}

/**
 * Resolves once all of it, the picture included, is on the page.
 * @param {Run} next
 */
export async function show(next) {
  showSeed(next, run);
  parameters.show(next);
  run = next;
  await player.load(next.pictures);
  if (run !== next) return;
  showStatus(next.status, describe(next));
  part("blank").hidden = next.pictures !== null || next.status !== "good";
  showPrinted(next.printed);
}

/** Forgets what the user did with the last program's picture, before another program is shown. */
export function reset() {
  player.reset();
  parameters.reset();
  stage.fit();
}

/** @type {(status: Run["status"] | "offline", words: string) => void} */
export function showStatus(status, words) {
  document.body.dataset.status = status;
  setText(part("status"), words);
}

/** @param {Run} run */
function describe({ status, milliseconds, errors }) {
  const time = milliseconds < 1000 ? `${milliseconds} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
  if (status === "running") return `running for ${time}`;
  if (status === "stopped") return `stopped after ${time}`;
  if (status === "failed") return errors > 0 ? count(errors, "error") : "failed";
  return time;
}

/** @type {(run: Run, previous?: Run) => void} */
function showSeed({ seed: value, status, isSeedUsed }, previous) {
  if (value !== previous?.seed || document.activeElement !== seed) seed.value = value;
  if (status === "running") return;
  const isUnused = status === "good" && !isSeedUsed;
  part("seed-form").classList.toggle("unused", isUnused);
  seed.title = isUnused ? "The program draws no random numbers" : "Type a seed, and press Enter";
}

/** @param {string} printed */
function showPrinted(printed) {
  const output = part("printed");
  const isAtEnd = output.scrollHeight - output.scrollTop - output.clientHeight < 4;
  part("output").hidden = printed === "";
  setText(output, printed);
  if (isAtEnd) output.scrollTop = output.scrollHeight;
}
