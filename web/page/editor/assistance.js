// Completion, hover and signatures, from the driver.

import { autocompletion } from "@codemirror/autocomplete";
import { StateEffect, StateField } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, showTooltip } from "@codemirror/view";
import { make } from "#viewer/dom.js";
import { assist } from "../driver/assistant.js";
import { renderInline, renderMarkdown } from "../markdown.js";
import * as session from "../session.js";
import { positionAt, rangeOf } from "./places.js";

/** @import { CompletionContext } from "@codemirror/autocomplete" */
/** @import { EditorState, StateEffectType } from "@codemirror/state" */
/** @import { Tooltip } from "@codemirror/view" */
/** @import { Answers, Language } from "../driver/protocol.js" */

/** @type {(file: string, language: Language) => import("@codemirror/state").Extension} */
export function assistance(file, language) {
  /** @type {<Topic extends keyof Answers>(about: Topic, state: EditorState, offset: number) => Promise<Answers[Topic] | null>} */
  const ask = (about, { doc }, offset) =>
    assist(session.project, file, { about, at: positionAt(doc, offset) }).catch(() => null);

  /** @param {CompletionContext} context */
  const complete = async (context) => {
    const isWanted = context.explicit || (language.comments && context.matchBefore(/[\w.]$/));
    const found = isWanted ? await ask("completion", context.state, context.pos) : null;
    if (!found) return null;
    const options = found.items.map(({ label, kind, signature, documentation }, rank) => ({
      label,
      type: kind,
      detail: signature?.startsWith(label) ? signature.slice(label.length) : signature ? ` ${signature}` : "",
      info: documentation ? () => make("div", "prose", ...renderMarkdown(documentation)) : undefined,
      sortText: `${rank}`.padStart(7, "0"),
    }));
    return { from: rangeOf(context.state.doc, found.place).from, options, validFor: language.comments ? /^\w*$/ : undefined };
  };

  const hover = hoverTooltip(async ({ state }, offset, side) => {
    const found = await ask("hover", state, side < 0 ? Math.max(offset - 1, 0) : offset);
    if (!found) return null;
    const { from, to } = rangeOf(state.doc, found.place);
    return { pos: from, end: to, create: () => ({ dom: make("div", "prose", ...renderMarkdown(found.text)) }) };
  });

  // A signature appears with typing, and then follows the caret until that leaves the call.
  const followCaret = EditorView.updateListener.of(async (update) => {
    const { view, state } = update;
    const isShown = state.field(signature) !== null;
    if (update.focusChanged && !view.hasFocus && isShown) return void hideSignature(view);
    const isTyped = update.transactions.some((each) => each.isUserEvent("input.type") || each.isUserEvent("input.complete"));
    if (!isTyped && !(isShown && (update.selectionSet || update.docChanged))) return;
    const { head } = state.selection.main;
    const found = await ask("signature", state, head);
    if (view.state.doc !== state.doc || view.state.selection.main.head !== head) return;
    view.dispatch({ effects: setSignature.of(found && signatureTooltip(head, found)) });
  });

  const escape = keymap.of([{ key: "Escape", run: (view) => (hideSignature(view), false) }]);
  return [autocompletion({ override: [complete], icons: false }), hover, signature, followCaret, escape];
}

/** @type {StateEffectType<Tooltip | null>} */
const setSignature = StateEffect.define();

/** @param {EditorView} view */
const hideSignature = (view) => view.dispatch({ effects: setSignature.of(null) });

const signature = StateField.define({
  create: () => /** @type {Tooltip | null} */ (null),
  update(tooltip, { effects, changes }) {
    for (const effect of effects) if (effect.is(setSignature)) return effect.value;
    return tooltip && !changes.empty ? { ...tooltip, pos: changes.mapPos(tooltip.pos) } : tooltip;
  },
  provide: (field) => showTooltip.from(field),
});

/** @type {(pos: number, found: NonNullable<Answers["signature"]>) => Tooltip} */
function signatureTooltip(pos, { parts: [before, active, after], documentation }) {
  const code = make("code", "", before, make("b", "", active), after);
  const dom = make("div", "signature", code, make("div", "", ...renderInline(documentation)));
  return { pos, above: true, create: () => ({ dom }) };
}
