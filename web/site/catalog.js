// Gathers what the page's menus offer from examples/ and docs/, and the languages from the driver.

import assert from "node:assert";
import { existsSync, readFileSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, extname, join, relative, sep } from "node:path";
import { Lexer } from "marked";
import { instantiate } from "../page/driver/instance.js";

/** @import { Catalog, Draft, Example, Step } from "../page/catalog.js" */
/** @import { Language, Message } from "../page/driver/protocol.js" */
/** @typedef {(file: string) => string} Publish Copies a file to the site, and gives its path there. */
/** @typedef {{ languages: Language[], explanations: string[], fonts: string[] }} Description */

const ROOT = join(import.meta.dirname, "../..");

/** @param {string} file */
const read = (file) => readFileSync(file, "utf8").replaceAll("\r\n", "\n");
/** @param {string} file */
const isFile = (file) => existsSync(file) && statSync(file).isFile();

/** @type {(description: Description, publish: Publish) => Catalog} */
export function makeCatalog({ languages, explanations }, publish) {
  /** @type {(name: string) => Draft} */
  const starter = (name) => [{ name, text: read(join(ROOT, "web/starters", name)) }];
  const sections = explanations.flatMap((markdown) => [...markdown.matchAll(/^## (\w+):.*\n([^]*?)(?=^## |$(?![^]))/gm)]);
  return {
    languages: languages.map((language) => ({
      ...language,
      starter: starter(`sketch.${language.extension}`),
      examples: examples(language, publish),
    })),
    explanations: Object.fromEntries(sections.map(([, code, text]) => [code, text?.trim()])),
    tutorial: tutorial(languages, publish),
    welcome: starter("welcome.g2d"),
  };
}

/** @type {(wasm: BufferSource) => Promise<Description>} */
export async function describe(wasm) {
  let described;
  /** @param {Message} message */
  const receive = (message) => {
    if (message.kind !== "reply") throw new Error(JSON.stringify(message));
    described = message.value;
  };
  const handle = await instantiate(await WebAssembly.compile(wasm), receive, () => assert.fail("no text is set"));
  handle({ request: { kind: "languages" }, attachments: [] });
  return Object(described);
}

/**
 * In the order of the gallery's page, which also has their captions.
 * @type {(language: Language, publish: Publish) => Example[]}
 */
function examples({ id, extension }, publish) {
  const folder = join(ROOT, "examples", id);
  const page = read(join(ROOT, "examples/README.md"));
  const rank = (/** @type {string} */ name) => page.indexOf(`${id}/${name}`) >>> 0;
  const programs = readdirSync(folder).filter((name) => name.endsWith(`.${extension}`));
  return programs.sort((a, b) => rank(a) - rank(b)).map((name) => {
    const title = basename(name, `.${extension}`);
    const thumbnail = ["jpg", "png", "gif", "svg"].map((type) => join(ROOT, "examples/pictures", `${title}.${type}`)).find(isFile);
    return {
      title,
      caption: page.split(`\`${title}\`: `)[1]?.split(/[|\n]/)[0]?.trim() ?? "",
      thumbnail: thumbnail ? publish(thumbnail) : null,
      draft: draftOf(join(folder, name), read(join(folder, name)), publish),
    };
  });
}

/**
 * A step is a section that has a program, and it opens the last of them.
 * @type {(languages: Language[], publish: Publish) => Step[]}
 */
function tutorial(languages, publish) {
  /** @param {{ type: string, lang?: string }} block */
  const languageOf = ({ lang }) => languages.find(({ id }) => id === lang?.split(" ")[0]);
  const sections = read(join(ROOT, "docs/tutorial.md")).split(/^## /m).slice(1);
  return sections.flatMap((section) => {
    const [heading = "", ...lines] = section.split("\n");
    const tokens = Lexer.lex(lines.join("\n"));
    const block = tokens.findLast((token) => token.type === "code" && languageOf(token));
    if (block?.type !== "code") return [];
    const title = heading.replace(/^\d+\. /, "");
    const extension = languageOf(block)?.extension;
    const name = `${title.toLowerCase().match(/\w+/g)?.join("-")}.${extension}`;
    // The editor shows the program, and the viewer its picture.
    const markdown = tokens.filter((token) => token !== block).map(({ raw }) => raw).join("");
    return [{ title, markdown, draft: draftOf(join(ROOT, "docs", name), `${block.text}\n`, publish) }];
  });
}

/**
 * A program, and each file that a string in it or in one of its modules names.
 * @type {(program: string, text: string, publish: Publish) => Draft}
 */
function draftOf(program, text, publish) {
  /** @type {Map<string, string | undefined>} */
  const files = new Map([[program, text]]);
  for (const [file, code] of files) {
    for (const [, path = ""] of code?.matchAll(/"([^"\n]*)"/g) ?? []) {
      const found = [path, path + extname(program)].map((each) => join(dirname(file), each)).find(isFile);
      if (found && !files.has(found)) files.set(found, extname(found) === extname(program) ? read(found) : undefined);
    }
  }
  return [...files].map(([file, code]) => {
    const name = relative(dirname(program), file).replaceAll(sep, "/");
    return code === undefined ? { name, path: publish(file) } : { name, text: code };
  });
}
