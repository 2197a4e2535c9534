// Errors and warnings: marked in the editor, and listed under it with their hints and fixes.

import { setDiagnostics } from "@codemirror/lint";
import { make, part } from "#viewer/dom.js";
import { catalog } from "./catalog.js";
import * as editor from "./editor/editor.js";
import { rangeOf } from "./editor/places.js";
import { renderInline, renderMarkdown } from "./markdown.js";
import * as session from "./session.js";
import { textOf } from "./store/project.js";

/** @import { Diagnostic } from "@codemirror/lint" */
/** @import { Location, MaybeLocation, Problem } from "./driver/protocol.js" */

/** The rest are only marked in the editor. */
const MOST_LISTED = 20;

const panel = part("problems");
/** The files that the problems' places refer to. */
let files = session.project.files;
/** What is listed. Listing it again would close its explanations. */
let listed = "";

/** @param {Problem[]} problems Those of the project as it is now. */
export function show(problems) {
  const unique = new Map(problems.map((each) => [JSON.stringify([each.code, each.file, each.line, each.message, "column" in each && each.column]), each]));
  const all = [...unique.values()].sort((a, b) => a.severity.localeCompare(b.severity));
  files = session.project.files;
  if (textOf(session.project, editor.file) !== undefined) {
    editor.view.dispatch(setDiagnostics(editor.view.state, all.flatMap(mark)));
  }
  if (listed === (listed = JSON.stringify([editor.file, all]))) return;
  const rest = all.length > MOST_LISTED ? [make("p", "more", `and ${all.length - MOST_LISTED} more`)] : [];
  panel.replaceChildren(...all.slice(0, MOST_LISTED).map(entry), ...rest);
  panel.hidden = all.length === 0;
}

/** @type {(problem: Problem) => Diagnostic[]} */
function mark(problem) {
  if (problem.line === null || problem.file !== editor.file) return [];
  const { severity, message, is_dead_code } = problem;
  const renderMessage = () => make("div", "problem", make("h2", "", ...renderInline(message)), ...advice(problem));
  const markClass = is_dead_code ? "dead-code" : undefined;
  return [{ ...rangeOf(editor.view.state.doc, problem), severity, message, markClass, renderMessage }];
}

/** @param {Problem} problem */
function entry(problem) {
  const { severity, message, code, labels, trace } = problem;
  const heading = make("h2", "", placeButton(problem), ...renderInline(message));
  const others = [...labels.filter(({ primary }) => !primary), ...trace];
  const related = others.map((each) => make("p", "", placeButton(each), ...renderInline(each.message)));
  const explanation = code && catalog.explanations[code];
  const more = explanation ? [explainer(code, explanation)] : [];
  return make("article", `problem ${severity}`, heading, ...advice(problem, related), ...more);
}

/** @type {(problem: Problem, related?: Node[]) => Node[]} */
function advice({ message, labels, help, fix }, related = []) {
  const label = labels.find(({ primary }) => primary)?.message;
  const lines = [
    ...(label && !message.includes(label) ? [make("p", "", ...renderInline(label))] : []),
    ...related,
    ...(help?.split("\n") ?? []).map((line) => make("p", "help", ...renderInline(line))),
  ];
  if (!fix) return lines;
  const button = make("button", "fix", make("span", "", ...renderInline(fix.title)));
  button.onclick = () => {
    // After an edit the place means nothing, until the next check.
    if (files !== session.project.files || !goTo(fix)) return;
    const { from, to } = editor.view.state.selection.main;
    const selection = { anchor: from + fix.replacement.length };
    editor.view.dispatch({ changes: { from, to, insert: fix.replacement }, selection });
  };
  return [...lines, button];
}

/** @type {(code: string, explanation: string) => Node} */
function explainer(code, explanation) {
  const details = make("details", "", make("summary", "", `Explain ${code}`));
  const fill = () => details.append(make("div", "prose", ...renderMarkdown(explanation)));
  details.addEventListener("toggle", fill, { once: true });
  return details;
}

/** @param {MaybeLocation} place */
function placeButton(place) {
  if (place.line === null) return "";
  const button = make("button", "place", place.file === editor.file ? `line ${place.line}` : `${place.file}:${place.line}`);
  button.onclick = () => goTo(place);
  return button;
}

/** @param {Location} place */
function goTo(place) {
  if (textOf(session.project, place.file) === undefined) return false;
  editor.show(place.file);
  editor.select(rangeOf(editor.view.state.doc, place));
  editor.view.focus();
  return true;
}
