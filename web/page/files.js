// The project's files: their tabs, and the menu that renames, removes and saves them.

import { find, hangMenu, make, part, saveFile } from "#viewer/dom.js";
import { complain } from "#viewer/notice.js";
import { languageOf } from "./catalog.js";
import { askFor, confirmTo } from "./dialogs.js";
import * as editor from "./editor/editor.js";
import * as session from "./session.js";
import { programName, withFile } from "./store/project.js";

/** @import { ProjectFile } from "./store/project.js" */

const current = () => session.project.files.find(({ name }) => name === editor.file);
const others = () => session.project.files.filter(({ name }) => name !== editor.file);
const isProgram = () => editor.file === programName(session.project);
/** @param {ProjectFile[]} files */
const setFiles = (files) => session.change({ ...session.project, files });

/** What the tabs show. Making them again would lose the keyboard's focus. */
let names = "";

function showTabs() {
  const all = session.project.files.map(({ name }) => name);
  if (names !== (names = JSON.stringify(all))) {
    const tab = (/** @type {string} */ name) => Object.assign(make("button", "", name), { onclick: () => editor.show(name) });
    part("tabs").replaceChildren(...all.map(tab));
  }
  [...part("tabs").children].forEach((tab, index) => (tab.ariaCurrent = `${all[index] === editor.file}`));
  document.title = `${programName(session.project)} · gfxc`;
}

function showFile() {
  showTabs();
  part("tabs").querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
  const { name = "", contents = "" } = current() ?? {};
  part("attachment").hidden = typeof contents === "string";
  if (typeof contents === "string") return;
  const image = Object.assign(new Image(), { src: URL.createObjectURL(new Blob([contents])), alt: name });
  image.decode().catch(() => image.remove()).finally(() => URL.revokeObjectURL(image.src));
  const size = `${Math.ceil(contents.length / 1024)} KiB`;
  part("attachment").replaceChildren(image, make("p", "", `${size}. A program reads it as `, make("code", "", JSON.stringify(name)), "."));
}

/** @type {(name: string, mustRun: boolean) => void} */
function checkName(name, mustRun) {
  if (name.split("/").some((step) => step === "" || step === ".")) throw new Error(`"${name}" isn't a file name`);
  if (session.project.files.some((file) => file.name === name)) throw new Error(`there already is a ${name}`);
  if (mustRun && !languageOf(name)) throw new Error("a program's name must end in its language's extension");
}

async function create() {
  const extension = languageOf(programName(session.project))?.extension;
  const name = await askFor("What is the new file called?", "Create", `module.${extension}`);
  if (name === undefined) return;
  checkName(name, false);
  session.change(withFile(session.project, { name, contents: "" }));
  editor.show(name);
  editor.view.focus();
}

async function rename() {
  const old = editor.file;
  const name = await askFor(`What should ${old} be called?`, "Rename", old);
  if (name === undefined || name === old) return;
  checkName(name, isProgram());
  setFiles(session.project.files.map((file) => (file.name === old ? { ...file, name } : file)));
  editor.show(name);
}

async function remove() {
  if (!(await confirmTo(`Remove ${editor.file} from this sketch? That can't be undone.`, "Remove"))) return;
  setFiles(others());
  editor.show(programName(session.project));
}

export function start() {
  hangMenu(part("file-menu"), part("file-actions"));
  part("file-menu").addEventListener("beforetoggle", () => {
    find("remove-file", HTMLButtonElement).disabled = isProgram();
    find("run-file", HTMLButtonElement).disabled = isProgram() || !languageOf(editor.file);
  });
  part("new-file").onclick = () => create().catch(complain("create the file"));
  part("rename-file").onclick = () => rename().catch(complain("rename the file"));
  part("remove-file").onclick = remove;
  part("run-file").onclick = () => setFiles([current() ?? [], others()].flat());
  part("save-file").onclick = () => saveFile(editor.file.replace(/^.*\//, ""), new Blob([current()?.contents ?? ""]));
  session.events.addEventListener("change", showTabs);
  editor.events.addEventListener("switch", showFile);
}
