// The dialog for a program's arguments and its lines of input.

import { find, part } from "#viewer/dom.js";
import { languageOf } from "./catalog.js";
import * as session from "./session.js";
import { programName } from "./store/project.js";

const PLACEHOLDERS = { any: "words, as after the file's name", size: "a width and a height", none: "this language takes none" };

export function start() {
  const [words, input] = [find("arguments", HTMLInputElement), find("input", HTMLTextAreaElement)];
  part("edit-inputs").onclick = () => {
    const { project } = session;
    words.placeholder = PLACEHOLDERS[languageOf(programName(project))?.arguments ?? "none"];
    words.value = project.arguments.map((word) => (/^\S+$/.test(word) ? word : `"${word}"`)).join(" ");
    input.value = project.input;
    find("inputs", HTMLDialogElement).showModal();
  };
  words.oninput = input.oninput = () => {
    const split = [...words.value.matchAll(/"([^"]*)"|\S+/g)].map(([whole, quoted]) => quoted ?? whole);
    session.change({ ...session.project, arguments: split, input: input.value });
  };
}
