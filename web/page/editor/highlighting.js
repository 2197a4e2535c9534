// Colours code. The words and comments of each language come from its frontend.

import { StreamLanguage } from "@codemirror/language";
import { highlightCode, tagHighlighter, tags } from "@lezer/highlight";
import { make } from "#viewer/dom.js";

/** @import { StreamParser, StringStream } from "@codemirror/language" */
/** @import { Language } from "../driver/protocol.js" */
/** @typedef {{ closer: string | undefined, depth: number }} State What ends the open comment or string. */

export const highlighter = tagHighlighter([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.standard(tags.variableName), class: "builtin" },
  { tag: [tags.number, tags.atom], class: "number" },
  { tag: tags.string, class: "string" },
  { tag: tags.comment, class: "comment" },
]);

/** @type {(language: Language, comments: [string, string][]) => StreamParser<State>} */
function wordParser({ keywords, functions, constants }, comments) {
  /** @type {(words: string[], token: string) => [string, string][]} */
  const all = (words, token) => words.map((word) => [word, token]);
  const known = new Map([...all(functions, "variableName.standard"), ...all(constants, "atom"), ...all(keywords, "keyword")]);
  return {
    startState: () => ({ closer: undefined, depth: 0 }),
    token(stream, state) {
      state.closer ??= stream.eat('"') ?? comments.find(([opener]) => stream.match(opener))?.[1];
      if (state.closer) return readProse(stream, state, state.closer);
      if (stream.match(/^(#[\da-f]+|0x[\da-f]+|\d+(\.\d+)?(e[-+]?\d+)?)/i)) return "number";
      if (stream.match(/^\w+/)) return known.get(stream.current()) ?? null;
      const character = stream.next() ?? "";
      if ("{[(".includes(character)) state.depth++;
      if ("}])".includes(character)) state.depth = Math.max(0, state.depth - 1);
      return null;
    },
    indent: ({ depth, closer }, after, { unit }) => (closer ? null : (depth - (/^[}\])]/.test(after) ? 1 : 0)) * unit),
    languageData: {
      commentTokens: { line: comments.find(([, closer]) => closer === "\n")?.[0] },
      closeBrackets: { brackets: ["(", "[", "{", '"'] },
      indentOnInput: /^\s*[}\])]$/,
    },
  };
}

/**
 * Reads a comment or a string as far as its end or the line's. Only a block comment goes on.
 * @type {(stream: StringStream, state: State, closer: string) => string}
 */
function readProse(stream, state, closer) {
  const isString = closer === '"';
  if (isString) stream.match(/^(\\.|[^"])*"?/);
  else if (stream.skipTo(closer)) stream.match(closer);
  else stream.skipToEnd();
  if (isString || closer === "\n" || stream.current().endsWith(closer)) state.closer = undefined;
  return isString ? "string" : "comment";
}

/** @type {(language: Language) => StreamParser<unknown>} */
const characterParser = ({ functions, constants }) => ({
  token(stream) {
    if (stream.match(/^(\d+\.?\d*|\.\d+)/)) return "number";
    const character = stream.next() ?? "";
    if (constants.includes(character)) return "atom";
    if (!functions.includes(character)) return null;
    return /\w/.test(character) ? "variableName.standard" : "keyword";
  },
  languageData: { closeBrackets: { brackets: [] } },
});

/** @type {Map<Language, StreamLanguage<unknown>>} */
const syntaxes = new Map();

/** @param {Language} language */
export function syntaxOf(language) {
  const { comments } = language;
  const syntax =
    syntaxes.get(language) ??
    (comments ? StreamLanguage.define(wordParser(language, comments)) : StreamLanguage.define(characterParser(language)));
  syntaxes.set(language, syntax);
  return syntax;
}

/**
 * For code outside the editor.
 * @type {(code: string, language: Language | undefined) => (Node | string)[]}
 */
export function highlighted(code, language) {
  if (!language) return [code];
  /** @type {(Node | string)[]} */
  const pieces = [];
  /** @type {(text: string, classes: string) => void} */
  const add = (text, classes) => void pieces.push(classes ? make("span", classes, text) : text);
  highlightCode(code, syntaxOf(language).parser.parse(code), highlighter, add, () => pieces.push("\n"));
  return pieces;
}
