// The code editor. It shows one of the project's files, and keeps the undo history of each.

import { acceptCompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, nextDiagnostic } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import * as views from "@codemirror/view";
import { part } from "#viewer/dom.js";
import { languageOf } from "../catalog.js";
import * as session from "../session.js";
import { textOf, withFile } from "../store/project.js";
import { assistance } from "./assistance.js";
import { highlighter, syntaxOf } from "./highlighting.js";
import { swatches } from "./swatches.js";

/** @import { Range } from "./places.js" */

const { EditorView, keymap } = views;

export const view = new EditorView({ parent: part("editor") });
/** The name of the file that is chosen. It may be a picture, which the editor doesn't show. */
export let file = "";
/** Has a `switch` event for another file, `edit` before a change is saved, and `caret` when the user moves that. */
export const events = new EventTarget();

/** @type {Map<string, { text: string, state: EditorState }>} */
const buffers = new Map();

const listener = EditorView.updateListener.of(({ state, docChanged, transactions }) => {
  const text = docChanged ? state.doc.toString() : (buffers.get(file)?.text ?? "");
  buffers.set(file, { text, state });
  if (docChanged) {
    events.dispatchEvent(new Event("edit"));
    session.change(withFile(session.project, { name: file, contents: text }));
  } else if (transactions.some((each) => each.isUserEvent("select"))) {
    events.dispatchEvent(new Event("caret"));
  }
});

/** @type {(name: string, doc: string) => EditorState} */
function newState(name, doc) {
  const language = languageOf(name);
  const keys = [
    { key: "Tab", run: acceptCompletion },
    { key: "F8", run: nextDiagnostic },
    // The page runs the program at this key.
    { key: "Mod-Enter", run: () => true },
    ...closeBracketsKeymap,
    ...defaultKeymap,
    ...historyKeymap,
    ...searchKeymap,
    indentWithTab,
  ];
  const extensions = [
    listener,
    language ? [syntaxOf(language), assistance(name, language), swatches, closeBrackets()] : [],
    // In GBC a block opens with a letter, so brackets don't pair.
    language?.comments ? [bracketMatching(), indentOnInput()] : [],
    [views.lineNumbers(), lintGutter(), views.highlightActiveLineGutter(), views.highlightSpecialChars()],
    [views.drawSelection(), views.highlightActiveLine(), EditorView.lineWrapping, history()],
    [syntaxHighlighting(highlighter), indentUnit.of("    "), keymap.of(keys)],
    EditorView.contentAttributes.of({ "aria-label": `The text of ${name}. Escape and then Tab leaves it.` }),
    EditorView.domEventHandlers({
      // A dropped file joins the project, rather than this text.
      drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length),
      // The browser would go back to its own caret, though a click on a shape has selected its code since.
      focus: (_, view) => view.focus(),
    }),
  ];
  return EditorState.create({ doc, extensions });
}

/** @param {string} name */
export function show(name) {
  const text = textOf(session.project, name);
  let buffer = buffers.get(name);
  if (name === file && text !== undefined && buffer?.text === text) return;
  file = name;
  if (text !== undefined) {
    if (buffer?.text !== text) buffer = { text, state: newState(name, text) };
    buffers.set(name, buffer);
    view.setState(buffer.state);
    view.dispatch({ effects: EditorView.scrollIntoView(buffer.state.selection.main, { y: "center" }) });
  }
  part("editor").hidden = text === undefined;
  events.dispatchEvent(new Event("switch"));
}

/** Forgets the files of the project that was open. */
export function reset() {
  buffers.clear();
  file = "";
}

/** @param {Range} range */
export function select({ from, to }) {
  view.dispatch({ selection: { anchor: from, head: to }, effects: EditorView.scrollIntoView(from, { yMargin: 80 }) });
}
