// The grammars, run by the TextMate and regular expression engines of VS Code itself.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import * as oniguruma from "vscode-oniguruma";
import * as textmate from "vscode-textmate";

import { contributes } from "../package.json";

const wasm = readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  loadGrammar(scope) {
    const file = contributes.grammars.find((grammar) => grammar.scopeName === scope)?.path;
    return Promise.resolve(file ? textmate.parseRawGrammar(readFileSync(file, "utf8"), file) : null);
  },
});

/** Each highlighted piece with its innermost scope, and whether anything is still open at the end. */
async function highlight(language: string, source: string) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert.ok(grammar);
  const pieces: [text: string, scope: string][] = [];
  let state = textmate.INITIAL;
  for (const line of source.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    for (const { startIndex, endIndex, scopes } of tokens) {
      const scope = scopes.slice(1).at(-1)?.replace(`.${language}`, "");
      if (scope) pieces.push([line.slice(startIndex, endIndex), scope]);
    }
    state = ruleStack;
  }
  return { pieces, isOpen: state.depth > 1 };
}

/** Tests that each piece occurs, and has its scope wherever it does. */
function scopes(language: string, source: string, expected: Record<string, string>) {
  test(`${language}: ${JSON.stringify(source)}`, async () => {
    const { pieces } = await highlight(language, source);
    for (const [text, scope] of Object.entries(expected)) {
      const found = pieces.filter((piece) => piece[0] === text).map((piece) => piece[1]);
      assert.deepEqual(new Set(found), new Set([scope]), text);
    }
  });
}

scopes("g2d", "area := fn(r2) { return PI * sqrt(h.size) } # done", {
  area: "entity.name.function",
  ":=": "keyword.operator",
  fn: "storage.type.function",
  r2: "variable.other",
  return: "keyword.control",
  PI: "variable.other.constant",
  sqrt: "entity.name.function.call",
  size: "variable.other.property",
  "# done": "comment.line.number-sign",
});
scopes("g2d", 'while (iffy) { s = "#f00 // \\" \\q\nmore" + 1.5 + null } // end', {
  while: "keyword.control",
  iffy: "variable.other",
  "#f00 // ": "string.quoted.double",
  '\\"': "constant.character.escape",
  "\\q": "invalid.illegal.escape",
  more: "string.quoted.double",
  "1.5": "constant.numeric",
  null: "constant.language",
  "// end": "comment.line.double-slash",
});
scopes("g2d", 'm := import("m")  for i in range(3) { n += h.continue  break }', {
  import: "keyword.control",
  for: "keyword.control",
  in: "keyword.control",
  break: "keyword.control",
  "+=": "keyword.operator",
  continue: "variable.other.property",
});
scopes("g2d", "for := 2", { for: "variable.other" });
scopes("papyrus", "const N: int = 2; def f() { for (i in range(N)) { break: int; n *= 2; continue; } }", {
  const: "storage.modifier",
  for: "keyword.control",
  in: "keyword.control",
  continue: "keyword.control",
  break: "variable.other",
  "*=": "keyword.operator",
});
scopes("papyrus", 'import "a//b" as draw;\npub def f(c: color) { draw.dot(int(2.5), #ff00ffff, #f0f); }', {
  import: "keyword.control.import",
  "a//b": "string.quoted.double",
  pub: "storage.modifier",
  def: "storage.type.function",
  f: "entity.name.function",
  color: "support.type.primitive",
  dot: "entity.name.function.call",
  int: "entity.name.function.call",
  "#ff00ffff": "constant.numeric.color",
  "#f0f": "invalid.illegal.color",
});
scopes("papyrus", '#!/usr/bin/env gfxc\nimport "open\nsubcanvas(define) { m.f(true); }', {
  "#!/usr/bin/env gfxc": "comment.line.shebang",
  subcanvas: "keyword.control",
  define: "variable.other",
  m: "entity.name.namespace",
  true: "constant.language",
});
scopes("svgger", "program P { Repeat n/2 { PEN_DOWN. MOVE(10). } } /* a\nFUNCTION */ // b", {
  program: "storage.type.function",
  P: "entity.name.function",
  Repeat: "keyword.control",
  n: "variable.parameter",
  "/": "keyword.operator",
  PEN_DOWN: "entity.name.function.call",
  MOVE: "entity.name.function.call",
  "10": "constant.numeric",
  ".": "punctuation.terminator",
  "FUNCTION ": "comment.block",
  "// b": "comment.line.double-slash",
});
scopes("gbc", '#!s.5 L20a0,"3.x\\4 d)z', {
  "#": "storage.type.statement",
  "!s": "support.function",
  ".5": "constant.numeric",
  L: "keyword.control",
  a: "variable.other",
  '"': "support.function",
  "3.": "constant.numeric",
  x: "keyword.operator",
  "\\": "support.function",
  d: "storage.type.statement",
  z: "invalid.illegal",
});

const examples = path.join("..", "..", "examples");
for (const { id, extensions } of contributes.languages) {
  test(`${id}: the examples have nothing invalid or left open`, async () => {
    const names = readdirSync(examples, { recursive: true, encoding: "utf8" });
    const programs = names.filter((name) => extensions.includes(path.extname(name)));
    assert.notEqual(programs.length, 0);
    for (const name of programs) {
      const { pieces, isOpen } = await highlight(id, readFileSync(path.join(examples, name), "utf8"));
      assert.deepEqual(pieces.filter(([, scope]) => scope.startsWith("invalid")), [], name);
      assert.ok(!isOpen, name);
    }
  });
}
