// Markdown as elements. A hover quotes the program's comments, so no text ever becomes markup, an
// image or a link.

import { Lexer } from "marked";
import { make } from "#viewer/dom.js";
import { languageCalled } from "./catalog.js";
import { highlighted } from "./editor/highlighting.js";

/** @import { MarkedToken, Token, Tokens } from "marked" */
/** @typedef {(Node | string)[]} Content */

/**
 * What only the site's own pages get.
 * @typedef {object} Extras
 * @property {(href: string, text: Content) => Node | undefined} [link]
 * @property {(code: string, fence: string[]) => Node | undefined} [action] A button for a code block.
 */

/** @type {(markdown: string, extras?: Extras) => Content} */
export const renderMarkdown = (markdown, extras = {}) => render(Lexer.lex(markdown), extras);

/**
 * For a message, in which only backticks mean anything.
 * @type {(text: string) => Content}
 */
export const renderInline = (text) =>
  text.split(/`([^`]+)`/).map((piece, index) => (index % 2 ? make("code", "", piece) : piece));

/** @type {(tokens: Token[], extras: Extras) => Content} */
const render = (tokens, extras) => tokens.flatMap((token) => renderOne(/** @type {MarkedToken} */ (token), extras));

/** @type {(token: MarkedToken, extras: Extras) => Content | Node | string} */
function renderOne(token, extras) {
  const inner = "tokens" in token && token.tokens ? render(token.tokens, extras) : undefined;
  switch (token.type) {
    case "heading":
      return make(token.depth <= 2 ? "h3" : "h4", "", ...(inner ?? []));
    case "paragraph":
      return make("p", "", ...(inner ?? []));
    case "blockquote":
    case "strong":
    case "em":
      return make(token.type, "", ...(inner ?? []));
    case "codespan":
      return make("code", "", token.text);
    case "code":
      return codeBlock(token, extras);
    case "list":
      return make(token.ordered ? "ol" : "ul", "", ...render(token.items, extras));
    case "list_item":
      return make("li", "", ...(inner ?? []));
    case "table":
      return table(token, extras);
    case "link":
      return extras.link?.(token.href, inner ?? []) ?? inner ?? [];
    case "html":
    case "image":
      return extras.link ? [] : token.raw;
    case "space":
    case "def":
      return [];
    default:
      return inner ?? ("text" in token ? token.text : token.raw);
  }
}

/** @type {(block: Tokens.Code, extras: Extras) => Node} */
function codeBlock({ text, lang = "" }, { action }) {
  const fence = lang.split(" ");
  const code = make("pre", "", ...highlighted(text, languageCalled(fence[0])));
  const block = make("div", "example", code, action?.(text, fence) ?? "");
  if (fence[1] && !fence[1].startsWith("-")) block.dataset.role = fence[1].replace("file=", "");
  return block;
}

/** @type {(table: Tokens.Table, extras: Extras) => Node} */
function table({ header, rows }, extras) {
  /** @type {(tag: "th" | "td", cells: Tokens.TableCell[]) => Node} */
  const row = (tag, cells) => make("tr", "", ...cells.map(({ tokens }) => make(tag, "", ...render(tokens, extras))));
  return make("table", "", row("th", header), ...rows.map((cells) => row("td", cells)));
}
