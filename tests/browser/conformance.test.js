// For one seed, the playground gives the command's pictures, printing and errors.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, parse } from "node:path";
import { after, test } from "node:test";
import { GFXC, ROOT, launch } from "./browser.js";
import { DIST, visit } from "./playground.js";
import { attach, startWorker } from "./worker.js";

/** @import { Catalog } from "../../web/page/catalog.js" */

const CASES = join(ROOT, "tests/conformance/cases");

const browser = await launch();
after(() => browser.close());
const run = await startWorker((await visit(browser)).page);

/** @type {Catalog} */
const catalog = JSON.parse(readFileSync(join(DIST, "catalog.json"), "utf8"));
const extensions = catalog.languages.map(({ extension }) => `.${extension}`);

/** @type {(folder: string, name: string, words: string[], input: string) => { pictures: Buffer[], printed: string, codes: string[] }} */
function command(folder, name, words, input) {
  const out = mkdtempSync(join(tmpdir(), "gfxc-"));
  const flags = [...(words.includes("--seed") ? [] : ["--seed", "1"]), "--diagnostic-format", "json", "-o", join(out, "{n}.png")];
  const { stdout, stderr } = spawnSync(GFXC, ["run", ...flags, name, ...words], { cwd: folder, input, encoding: "utf8" });
  const pictures = readdirSync(out).map((_, index) => readFileSync(join(out, `${index + 1}.png`)));
  rmSync(out, { recursive: true });
  const codes = stderr.split("\n").filter((line) => line.startsWith("{")).map((line) => JSON.parse(line).code);
  return { pictures, printed: stdout, codes };
}

/**
 * The page has controls where the command has `--set` and `--seed`.
 * @param {string[]} words
 */
function splitWords(words) {
  const valuesOf = (/** @type {string} */ flag) => words.filter((_, index) => words[index - 1] === flag);
  const isFlag = (/** @type {string | undefined} */ word) => word === "--set" || word === "--seed";
  return {
    seed: valuesOf("--seed")[0] ?? "1",
    parameters: Object.fromEntries(valuesOf("--set").map((word) => word.split(/=(.*)/s, 2))),
    arguments: words.filter((word, index) => !isFlag(word) && !isFlag(words[index - 1])),
  };
}

for (const group of readdirSync(CASES).filter((name) => statSync(join(CASES, name)).isDirectory())) {
  test(`the cases of ${group}`, async () => {
    const folder = join(CASES, group);
    const isCase = (/** @type {string} */ name) => existsSync(join(folder, `${parse(name).name.replace(/\.\d+$/, "")}.toml`));
    const all = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => statSync(join(folder, name)).isFile());
    const programs = all.filter((name) => !parse(name).dir && isCase(name) && extensions.includes(parse(name).ext));
    const shared = all.filter((name) => parse(name).dir || !isCase(name)).map((name) => attach(name, join(folder, name)));
    assert.ok(programs.length > 0);

    const differing = [];
    for (const name of programs) {
      const wants = readFileSync(join(folder, `${parse(name).name}.toml`), "utf8");
      // These values are JSON as well as TOML.
      const field = (/** @type {string} */ key) => JSON.parse(new RegExp(`^${key} = (.*)`, "m").exec(wants)?.[1] ?? "null");
      const [words, input] = [field("args") ?? [], field("stdin") ?? ""];
      const running = run([attach(name, join(folder, name)), ...shared], { ...splitWords(words), input });
      const expected = command(folder, name, words, input);
      const { pictures, printed, codes } = await running;
      try {
        assert.deepEqual({ pictures, printed, codes }, expected);
      } catch {
        differing.push(name);
      }
    }
    assert.deepEqual(differing, []);
  });
}

test("every program in the menus has its files, and draws without a warning", async () => {
  const examples = catalog.languages.flatMap(({ starter, examples }) => [starter, ...examples.map(({ draft }) => draft)]);
  for (const draft of [catalog.welcome, ...examples, ...catalog.tutorial.map(({ draft }) => draft)]) {
    const { isGood, codes, pictures } = await run(draft);
    assert.deepEqual({ isGood, codes, hasPicture: pictures.length > 0 }, { isGood: true, codes: [], hasPicture: true }, draft[0]?.name);
  }
});
