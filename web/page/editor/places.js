// Between the driver's lines and characters and the editor's offsets, which count UTF-16 units.

/** @import { Text } from "@codemirror/state" */
/** @import { Place, Position } from "../driver/protocol.js" */
/** @typedef {{ from: number, to: number }} Range */

/** @type {(text: Text, offset: number) => Position} */
export function positionAt(text, offset) {
  const line = text.lineAt(offset);
  return { line: line.number, column: [...line.text.slice(0, offset - line.from)].length + 1 };
}

/** @type {(text: Text, line: number, column: number) => number} */
function offsetAt(text, number, column) {
  const line = text.line(Math.min(number, text.lines));
  const hasPairs = /[\ud800-\udbff]/.test(line.text);
  const length = hasPairs ? [...line.text].slice(0, column - 1).join("").length : column - 1;
  return Math.min(line.from + length, line.to);
}

/** @type {(text: Text, place: Place) => Range} */
export const rangeOf = (text, { line, column, end_line, end_column }) => ({
  from: offsetAt(text, line, column),
  to: offsetAt(text, end_line, end_column),
});

/**
 * Where a piece of an older text is now, unless it has been edited or can't be told from its like.
 * @type {(before: string, range: Range, now: string) => Range | undefined}
 */
export function follow(before, { from, to }, now) {
  const piece = before.slice(from, to);
  const at = (/** @type {number} */ start) => ({ from: start, to: start + piece.length });
  if (now.startsWith(before.slice(0, to))) return at(from);
  if (now.endsWith(before.slice(from))) return at(now.length - (before.length - from));
  const isUnique = (/** @type {string} */ text) => text.indexOf(piece) === text.lastIndexOf(piece);
  return now.includes(piece) && isUnique(before) && isUnique(now) ? at(now.indexOf(piece)) : undefined;
}
