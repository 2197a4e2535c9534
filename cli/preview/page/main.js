// Keeps the page in step with gfxc, and connects its parts.

import { nextState, pictureFile, setSeed } from "./api.js";
import { count, find, part, reason, setText } from "./dom.js";
import { listen } from "./gestures.js";
import * as player from "./player.js";
import * as readout from "./readout.js";
import * as reports from "./reports.js";
import * as source from "./source.js";
import * as stage from "./stage.js";

/** @import { State } from "./api.js" */

const RETRY_MS = 500;
const NOTICE_MS = 5000;

const seed = find("seed", HTMLInputElement);
/** @type {State | undefined} */
let state;

async function follow() {
  for (;;) {
    const next = await nextState(state?.version).catch(() => undefined);
    if (next) {
      await player.load(next.pictures);
      show(next);
    } else {
      showStatus("offline", "gfxc has stopped");
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
    state = next;
  }
}

/** @param {State} next */
function show({ name, verdict, milliseconds, pictures, printed, seed: value }) {
  document.title = `${name} · gfxc`;
  setText(part("name"), name);
  const time = milliseconds < 1000 ? `${milliseconds} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
  if (!verdict) showStatus("running", `running for ${time}`);
  else if (verdict.is_good) showStatus("good", time);
  else showStatus("failed", verdict.errors.length ? count(verdict.errors.length, "error") : "failed");
  reports.show(verdict);
  part("blank").hidden = pictures !== null || !verdict?.is_good;

  if (value !== state?.seed || document.activeElement !== seed) seed.value = value;
  const isUnused = verdict?.is_good === true && !verdict.is_seed_used;
  part("seed-form").classList.toggle("unused", isUnused);
  seed.title = isUnused ? "The program draws no random numbers" : "Type a seed, and press Enter";

  const output = part("printed");
  const isAtEnd = output.scrollHeight - output.scrollTop - output.clientHeight < 4;
  part("output").hidden = printed === "";
  setText(output, printed);
  if (isAtEnd) output.scrollTop = output.scrollHeight;
}

/** @type {(status: string, words: string) => void} */
function showStatus(status, words) {
  document.body.dataset.status = status;
  setText(part("status"), words);
}

/** @type {(what: string) => (error: unknown) => void} */
const complain = (what) => (error) => {
  const notice = part("notice");
  notice.textContent = `Can't ${what}: ${reason(error)}`;
  notice.hidden = false;
  setTimeout(() => (notice.hidden = true), NOTICE_MS);
};

/** @param {string} [value] */
const reseed = (value) => setSeed(value).catch(complain("use that seed"));

/** @param {string} format */
async function download(format) {
  if (!player.shown) return;
  const { frame, pictures } = player.shown;
  const number = pictures.frames > 1 ? `_${`${frame.frame + 1}`.padStart(4, "0")}` : "";
  const link = document.createElement("a");
  link.download = `${state?.stem}${number}.${format}`;
  link.href = URL.createObjectURL(await pictureFile(frame, format));
  link.click();
  URL.revokeObjectURL(link.href);
}

for (const format of ["png", "svg"]) {
  const button = find(`save-${format}`, HTMLButtonElement);
  const enable = () => (button.disabled = !player.shown);
  player.events.addEventListener("change", enable);
  button.onclick = () => {
    button.disabled = true;
    void download(format).catch(complain("make the file")).finally(enable);
  };
}

player.events.addEventListener("change", () => {
  source.close();
  stage.show(player.shown?.image);
  readout.refresh();
});

part("new-seed").onclick = () => reseed();
part("seed-form").onsubmit = (event) => {
  event.preventDefault();
  void reseed(seed.value);
};

/** @type {Record<string, (() => unknown) | undefined>} */
const KEYS = {
  " ": player.togglePlay,
  ArrowLeft: () => player.step(-1),
  ArrowRight: () => player.step(1),
  "+": () => stage.stepZoom(1),
  "=": () => stage.stepZoom(1),
  "-": () => stage.stepZoom(-1),
  0: stage.fit,
  1: () => stage.zoomTo(1),
  n: reseed,
  Escape: source.close,
};

document.onkeydown = (event) => {
  const action = KEYS[event.key];
  const isPress = event.key === " " && document.activeElement?.matches(":is(button, summary)");
  if (!action || isPress || event.target === seed) return;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
  readout.refresh();
};

listen({ click: source.inspect, hover: readout.hover });
void follow();
