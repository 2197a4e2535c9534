// Files that are dropped on the page, or chosen with its button.

import { find, part } from "#viewer/dom.js";
import { complain, notify } from "#viewer/notice.js";
import { languageOf } from "./catalog.js";
import { confirmTo } from "./dialogs.js";
import { decodeText } from "./driver/assistant.js";
import * as editor from "./editor/editor.js";
import * as session from "./session.js";
import { programName, stemOf, withFile } from "./store/project.js";

/** @import { ProjectFile } from "./store/project.js" */

const MOST_BYTES = 32 << 20;
const BINARY = /\.(png|jpe?g|gif|webp|ttf|otf|ttc)$/i;

/** @type {(file: File) => Promise<ProjectFile>} */
async function read(file) {
  if (file.size > MOST_BYTES) throw new Error(`it is larger than ${MOST_BYTES >> 20} MiB`);
  const unreadable = () => Promise.reject(new Error("it can't be read; of a folder, drop the files"));
  const bytes = new Uint8Array(await file.arrayBuffer().catch(unreadable));
  const text = BINARY.test(file.name) ? undefined : await decodeText(bytes);
  return { name: file.name, contents: text === undefined || text.includes("\0") ? bytes : text };
}

/**
 * A dropped file comes without its folder, so it goes where a string in the code expects it:
 * `math.pprs` becomes `lib/math.pprs` if something imports `"lib/math"`.
 * @param {string} name
 */
function expectedPath(name) {
  const spellings = languageOf(name) ? [name, stemOf(name)] : [name];
  for (const { name: importer, contents } of session.project.files) {
    if (typeof contents !== "string" || !languageOf(importer)) continue;
    for (const [, path = ""] of contents.matchAll(/"((?:\\.|[^"\n])*)"/g)) {
      const steps = path.split("/").filter((step) => step !== "" && step !== ".");
      if (!spellings.includes(steps.pop() ?? "")) continue;
      const folder = languageOf(name) ? importer.split("/").slice(0, -1) : [];
      for (const step of steps) {
        if (step === ".." && folder.length > 0 && folder.at(-1) !== "..") folder.pop();
        else folder.push(step);
      }
      return [...folder, name].join("/");
    }
  }
}

/** @param {ProjectFile} file */
async function add({ name: given, contents }) {
  const language = typeof contents === "string" && languageOf(given);
  const name = expectedPath(given) ?? given;
  if (language && language !== languageOf(programName(session.project))) {
    if (await session.open({ draft: [{ name: given, text: contents }] })) session.change(session.project);
    return;
  }
  const isTaken = session.project.files.some((file) => file.name === name);
  if (isTaken && !(await confirmTo(`This sketch already has a ${name}. Replace it?`, "Replace"))) return;
  session.change(withFile(session.project, { name, contents }));
  const isLoose = language && !isTaken && !expectedPath(given);
  if (isLoose || isTaken) editor.show(name);
  notify(isLoose ? `Added ${name}. Import it, or choose "Run this file" in the files' menu.` : `Added "${name}"`);
}

/** @param {Iterable<File>} files */
async function addAll(files) {
  for (const file of [...files]) await read(file).then(add).catch(complain(`add ${file.name}`));
}

export function start() {
  const chooser = find("chooser", HTMLInputElement);
  part("add-files").onclick = () => chooser.click();
  chooser.onchange = () => addAll(chooser.files ?? []).finally(() => (chooser.value = ""));

  /** @type {(event: DragEvent, isOver: boolean) => boolean} */
  const accept = (event, isOver) => {
    const hasFiles = event.dataTransfer?.types.includes("Files") ?? false;
    if (hasFiles) event.preventDefault();
    part("drop-zone").hidden = !(hasFiles && isOver);
    return hasFiles;
  };
  addEventListener("dragover", (event) => accept(event, true));
  addEventListener("dragleave", (event) => accept(event, event.relatedTarget !== null));
  addEventListener("drop", (event) => accept(event, false) && void addAll(event.dataTransfer?.files ?? []));
}
