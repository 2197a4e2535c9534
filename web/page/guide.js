// The panel beside the editor: a step of the tutorial, or a language's manual.

import { find, make, part, setPressed } from "#viewer/dom.js";
import { complain } from "#viewer/notice.js";
import { fetchAsset } from "./assets.js";
import { catalog, languageCalled, languageOf } from "./catalog.js";
import { renderInline, renderMarkdown } from "./markdown.js";
import * as session from "./session.js";
import { programName } from "./store/project.js";

/** @import { Extras } from "./markdown.js" */

const body = part("guide-text");
const filter = find("guide-filter", HTMLInputElement);
/** @type {"step" | "manual" | undefined} */
let showing;

/** @type {Extras} */
const EXTRAS = {
  link(href, text) {
    if (href.startsWith("https://")) return Object.assign(make("a", "", ...text), { href, target: "_blank", rel: "noreferrer" });
    const [page = "", anchor] = href.split("#");
    const id = page ? languageCalled(page.replace(/\.md$/, ""))?.id : body.dataset.language;
    // The site has no other page of the docs.
    if (!id) return undefined;
    const link = Object.assign(make("a", "", ...text), { href });
    link.onclick = (event) => (event.preventDefault(), void showManual(id, anchor));
    return link;
  },
  action(text, [id, role]) {
    const language = languageCalled(id);
    if (!language || role?.startsWith("file=")) return undefined;
    const draft = [{ name: `example.${language.extension}`, text: `${text}\n` }];
    const onclick = () => session.open({ draft, step: session.origin.step });
    return Object.assign(make("button", "", "Try it"), { onclick });
  },
};

/** @type {(what: typeof showing, title?: string, markdown?: string) => void} */
function show(what, title = "", markdown = "") {
  showing = what;
  part("guide").hidden = !what;
  part("guide-steps").hidden = what !== "step";
  part("guide-title").replaceChildren(...renderInline(title));
  setPressed(part("manual"), what === "manual");
  Object.assign(filter, { hidden: what !== "manual", value: "" });
  body.replaceChildren(...renderMarkdown(markdown, EXTRAS));
  body.scrollTop = 0;
}

function showStep() {
  const { step = -1 } = session.origin;
  const { title, markdown } = catalog.tutorial[step] ?? {};
  delete body.dataset.language;
  show(title ? "step" : undefined, `${step + 1}. ${title}`, markdown);
  for (const [id, to] of /** @type {const} */ ([["previous-step", step - 1], ["next-step", step + 1]])) {
    const draft = catalog.tutorial[to]?.draft;
    Object.assign(part(id), { disabled: !draft, onclick: () => session.open({ draft, step: to }) });
  }
}

/** @type {(id: string | undefined, anchor?: string) => Promise<void>} */
async function showManual(id, anchor) {
  const markdown = await fetchAsset(`manuals/${id}.md`).then((page) => page.text(), complain("open the manual"));
  if (!markdown) return;
  body.dataset.language = id;
  show("manual", languageCalled(id)?.name, markdown.replace(/^# .*\n/, ""));
  const slug = (/** @type {Element} */ heading) => heading.textContent?.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-");
  [...body.querySelectorAll("h3, h4")].find((heading) => slug(heading) === anchor)?.scrollIntoView();
}

/** Keeps only the paragraphs and the rows of tables that hold the words. */
function applyFilter() {
  const words = filter.value.toLowerCase().split(" ").filter(Boolean);
  const lacksAWord = (/** @type {Element} */ element) => !words.every((word) => element.textContent?.toLowerCase().includes(word));
  for (const row of body.querySelectorAll("tr")) row.hidden = lacksAWord(row);
  for (const block of body.children) {
    const isEmptyTable = block.matches("table") && !block.querySelector("tr:not([hidden])");
    block.toggleAttribute("hidden", lacksAWord(block) || isEmptyTable);
  }
}

export function start() {
  const language = () => languageOf(programName(session.project))?.id;
  filter.oninput = applyFilter;
  part("manual").onclick = () => (showing === "manual" ? showStep() : showManual(language()).then(() => filter.focus()));
  part("close-guide").onclick = () => (showing === "manual" ? showStep() : show(undefined));
  let step = session.origin.step;
  session.events.addEventListener("open", () => {
    const isNewStep = step !== (step = session.origin.step) && step !== undefined;
    if (showing !== "manual" || isNewStep) showStep();
    else if (body.dataset.language !== language()) void showManual(language());
  });
}
