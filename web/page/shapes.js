// Between the picture and the code: a click selects a shape's source, and a caret outlines shapes.

import { EditorState } from "@codemirror/state";
import { oneAtATime } from "#viewer/dom.js";
import { complain, notify } from "#viewer/notice.js";
import * as player from "#viewer/player.js";
import { highlight } from "#viewer/stage.js";
import * as editor from "./editor/editor.js";
import { follow, positionAt, rangeOf } from "./editor/places.js";
import * as session from "./session.js";
import { textOf } from "./store/project.js";

/** @import { Click, Hit } from "#viewer/types.js" */
/** @import { FrameStore } from "./driver/frames.js" */

/** @type {FrameStore | undefined} */
let frames;
/** Counts questions, so that a late answer to an old one is dropped. */
let question = 0;
/** The shapes of the last click, and which of them was chosen. */
let clicked = { shapes: "", depth: 0 };
/** Whether an animation is paused only for as long as the caret is in a drawing call. */
let isHeld = false;

/** @param {FrameStore | undefined} shown */
export const setFrames = (shown) => (frames = shown);

/**
 * Another click on the same shapes goes to the one underneath.
 * @param {Click} [click]
 */
export async function inspect(click) {
  if (!click) return highlight([]);
  const [asked, pictured] = [++question, frames];
  isHeld = false;
  document.body.classList.add("tracing");
  const hits = await click.hits.catch(complain("find the source"));
  document.body.classList.remove("tracing");
  if (!hits || asked !== question || pictured !== frames) return;
  const shapes = JSON.stringify(hits);
  clicked = { shapes, depth: shapes === clicked.shapes ? clicked.depth + 1 : 0 };
  const hit = hits[clicked.depth % hits.length];
  highlight(hit ? [hit.outline] : []);
  if (!hit) notify("Nothing is drawn here");
  else if (!selectSource(hit)) notify(`The code that drew this has changed: it was ${hit.marked}`);
}

/**
 * While there is an error, the picture is that of an older text.
 * @param {Hit} hit
 */
function selectSource(hit) {
  const [before, now] = [frames?.project, session.project].map((project) => project && textOf(project, hit.file));
  if (before === undefined || now === undefined) return false;
  const [old, current] = [before, now].map((doc) => EditorState.create({ doc }).doc);
  const range = old && follow(`${old}`, rangeOf(old, hit), `${current}`);
  if (!range) return false;
  editor.show(hit.file);
  editor.select(range);
  return true;
}

const outlineCall = oneAtATime(async () => {
  const [asked, pictured, frame] = [question, frames, player.shown?.frame];
  const { file, view } = editor;
  if (!pictured || frame === undefined) return;
  if (textOf(pictured.project, file) !== textOf(session.project, file)) return release();
  const caret = positionAt(view.state.doc, view.state.selection.main.head);
  const outlines = await pictured.outlinesAt(frame, file, caret).catch(() => []);
  if (asked !== question || pictured !== frames) return;
  if (outlines.length === 0) return release();
  if (player.isAnimating()) {
    isHeld = true;
    await player.seek(frame);
  }
  if (asked === question && player.shown?.frame === frame) highlight(outlines);
});

function release() {
  highlight([]);
  if (isHeld) player.play();
  isHeld = false;
}

export function start() {
  editor.events.addEventListener("caret", () => {
    question++;
    void outlineCall();
  });
  // The picture is about to change, and the user wants to see it.
  for (const event of ["change", "open"]) {
    session.events.addEventListener(event, () => {
      question++;
      release();
    });
  }
}
