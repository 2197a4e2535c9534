// A swatch before each colour literal, which opens the browser's colour picker.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, WidgetType } from "@codemirror/view";
import { find, hexColor, make, oneAtATime } from "#viewer/dom.js";
import { assist } from "../driver/assistant.js";
import * as session from "../session.js";
import { positionAt, rangeOf } from "./places.js";

/** @import { StateEffectType } from "@codemirror/state" */
/** @import { DecorationSet } from "@codemirror/view" */
/** @import { Answers } from "../driver/protocol.js" */

/** Outside the editor, since each choice replaces the swatch. */
const picker = find("color-picker", HTMLInputElement);

/** @type {StateEffectType<DecorationSet>} */
const setSwatches = StateEffect.define();

export const swatches = StateField.define({
  create: () => Decoration.none,
  update(shown, { effects, changes }) {
    for (const effect of effects) if (effect.is(setSwatches)) return effect.value;
    return shown.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** @type {(view: EditorView, file: string, colors: Answers["check"]["colors"]) => void} */
export function showSwatches(view, file, colors) {
  const widgets = colors.map(({ place, rgba }) =>
    Decoration.widget({ widget: new Swatch(file, rgba), side: -1 }).range(rangeOf(view.state.doc, place).from),
  );
  view.dispatch({ effects: setSwatches.of(Decoration.set(widgets, true)) });
}

class Swatch extends WidgetType {
  /** @param {string} file @param {number[]} rgba */
  constructor(file, rgba) {
    super();
    this.file = file;
    this.rgba = rgba;
  }

  /** @param {Swatch} other */
  eq(other) {
    return this.file === other.file && `${this.rgba}` === `${other.rgba}`;
  }

  /** @param {EditorView} view */
  toDOM(view) {
    const swatch = Object.assign(make("span", "swatch"), { title: "Choose another colour" });
    swatch.style.setProperty("--color", hexColor(this.rgba));
    swatch.onclick = () => {
      const { left, top } = swatch.getBoundingClientRect();
      picker.style.translate = `${left}px ${top}px`;
      picker.value = hexColor(this.rgba).slice(0, 7);
      const offset = view.posAtDOM(swatch);
      picker.oninput = oneAtATime(() => this.#replace(view, offset));
      picker.showPicker();
    };
    return swatch;
  }

  /** @type {(view: EditorView, offset: number) => Promise<void>} */
  async #replace(view, offset) {
    const { doc } = view.state;
    const rgba = [...[1, 3, 5].map((at) => parseInt(picker.value.slice(at, at + 2), 16)), this.rgba[3] ?? 255];
    const found = await assist(session.project, this.file, { about: "color", at: positionAt(doc, offset), rgba });
    if (found && view.state.doc === doc) view.dispatch({ changes: { ...rangeOf(doc, found.place), insert: found.text } });
  }
}
