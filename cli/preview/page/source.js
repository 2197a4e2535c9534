// Shows the source that drew the shape that was clicked.

import { make, part, reason, setPressed } from "./viewer/dom.js";
import { highlight } from "./viewer/stage.js";

/** @import { Click, Hit } from "./viewer/types.js" */

/** A quicker answer needs no word that it is coming. */
const PATIENCE_MS = 150;

const panel = part("source");
/** Counts questions, so that a late answer to an old one is dropped. */
let question = 0;

/** @param {Click} [click] */
export async function inspect(click) {
  if (!click) return close();
  const asked = ++question;
  /** @type {(show: () => void) => void} */
  const open = (show) => {
    if (asked !== question) return;
    panel.classList.toggle("high", click.point.y > part("stage").clientHeight / 2);
    panel.hidden = false;
    show();
  };
  const waiting = setTimeout(open, PATIENCE_MS, () => say("Running the program again to find out…"));
  try {
    const hits = await click.hits;
    open(() => list(hits));
  } catch (error) {
    open(() => say(`Can't tell: ${reason(error)}`));
  } finally {
    clearTimeout(waiting);
  }
}

export function close() {
  question++;
  panel.hidden = true;
  highlight([]);
}

/** @param {string} message */
function say(message) {
  part("places").replaceChildren(message);
  part("quote").replaceChildren();
  highlight([]);
}

/** @param {Hit[]} hits From the top down. */
function list(hits) {
  if (hits.length === 0) return say("Nothing is drawn here");
  const buttons = hits.map((hit) => {
    const button = make("button", "plain", `${hit.file}:${hit.line}:${hit.column}`);
    button.onclick = () => {
      buttons.forEach((other) => setPressed(other, other === button));
      part("quote").replaceChildren(...lines(hit));
      part("quote").querySelector("mark")?.scrollIntoView({ block: "nearest" });
      highlight([hit.outline]);
    };
    return button;
  });
  part("places").replaceChildren(...buttons.flatMap((button) => ["over", button]).slice(1));
  buttons[0]?.click();
}

/** @type {(hit: Hit) => HTMLElement[]} */
function lines({ line, before, marked, after }) {
  /** @type {(Node | string)[][]} */
  const rows = [[]];
  [before, marked, after].forEach((text, position) => {
    text.split("\n").forEach((piece, index) => {
      if (index > 0) rows.push([]);
      rows.at(-1)?.push(position === 1 ? make("mark", "", piece) : piece);
    });
  });
  const first = line - (before.split("\n").length - 1);
  return rows.map((pieces, index) => {
    const row = make("div", "", make("code", "", ...pieces));
    row.dataset.line = `${first + index}`;
    return row;
  });
}

part("close-source").onclick = close;
