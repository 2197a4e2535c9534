// The menus of things to open: new programs, the tutorial, the gallery and the user's sketches.

import { find, hangMenu, make, part } from "#viewer/dom.js";
import { assetUrl } from "./assets.js";
import { catalog, languageOf } from "./catalog.js";
import { confirmTo } from "./dialogs.js";
import { highlighted } from "./editor/highlighting.js";
import { renderInline } from "./markdown.js";
import * as session from "./session.js";
import * as sketches from "./store/sketches.js";

const dialog = find("library", HTMLDialogElement);

/** @type {(origin: session.Origin, className: string, ...children: (Node | string)[]) => HTMLElement} */
function opener(origin, className, ...children) {
  const button = make("button", className, ...children);
  button.onclick = () => {
    dialog.close();
    void session.open(origin);
  };
  return button;
}

/** @type {(title: string, contents: Node[]) => void} */
function show(title, contents) {
  part("library-title").textContent = title;
  part("shelves").replaceChildren(...contents);
  dialog.showModal();
  part("shelves").scrollTop = 0;
}

const gallery = () =>
  catalog.languages.flatMap(({ name, examples }) => {
    const cards = examples.map(({ title, caption, thumbnail, draft }) => {
      const picture = thumbnail ? Object.assign(new Image(), { loading: "lazy", alt: "", src: assetUrl(thumbnail) }) : "";
      return opener({ draft }, "tile", make("div", "", picture), make("b", "", title), make("span", "", ...renderInline(caption)));
    });
    return [make("h3", "", name), make("div", "tiles", ...cards)];
  });

const tutorial = () => [
  make("div", "steps", ...catalog.tutorial.map(({ title, draft }, step) =>
    opener({ draft, step }, "step", make("b", "", `${step + 1}`), make("span", "", ...renderInline(title))))),
];

function ownSketches() {
  const cards = sketches.list().map(({ id, name, saved, text }) => {
    const when = new Date(saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    const code = make("pre", "", ...highlighted(text.slice(0, 400), languageOf(name)));
    const remove = Object.assign(make("button", "plain remove", "✕"), { ariaLabel: `Delete ${name}`, title: "Delete" });
    const card = make("div", "sketch", opener({ sketch: id }, "tile", code, make("b", "", name), make("span", "", when)), remove);
    remove.onclick = async () => {
      if (!(await confirmTo(`Delete ${name}, saved ${when}? That can't be undone.`, "Delete"))) return;
      await sketches.remove(id);
      card.remove();
      if (session.origin.sketch === id) await session.open({ draft: catalog.welcome }, "replaceState");
    };
    return card;
  });
  const note = cards.length > 0
    ? "These are kept in this browser only. Share makes a link that opens anywhere."
    : "Nothing yet. Whatever you change is saved here by itself.";
  return [make("p", "", note), make("div", "tiles", ...cards)];
}

export function start() {
  hangMenu(part("starters"), part("new"));
  const starters = catalog.languages.map(({ name, extension, starter }) =>
    opener({ draft: starter }, "", make("b", "", name), `.${extension}`));
  part("starters").replaceChildren(...starters);
  part("tutorial").hidden = catalog.tutorial.length === 0;
  part("tutorial").onclick = () => show("Tutorial", tutorial());
  part("gallery").onclick = () => show("Gallery", gallery());
  part("sketches").onclick = () => show("Your sketches", ownSketches());
}
