// The playground: connects its parts.

import { notify } from "#viewer/notice.js";
import * as viewer from "#viewer/viewer.js";
import * as editor from "./editor/editor.js";
import * as feedback from "./feedback.js";
import * as files from "./files.js";
import * as guide from "./guide.js";
import * as inputs from "./inputs.js";
import * as layout from "./layout.js";
import * as library from "./library.js";
import * as session from "./session.js";
import * as shapes from "./shapes.js";
import * as share from "./share.js";
import { isSeed, programName } from "./store/project.js";
import * as uploads from "./uploads.js";

/** A fresh seed is short enough to read out to a class. */
const SEEDS = 100_000;

viewer.start({
  async setSeed(seed = `${Math.floor(Math.random() * SEEDS)}`) {
    if (!isSeed(seed)) throw new Error("it must be a whole number below 2^64");
    session.change({ ...session.project, seed });
  },
  async setParameter(name, value) {
    const others = Object.entries(session.project.parameters).filter(([other]) => other !== name);
    const parameters = Object.fromEntries(value === undefined ? others : [...others, [name, value]]);
    session.change({ ...session.project, parameters });
  },
  inspect: shapes.inspect,
});

session.events.addEventListener("open", () => {
  editor.reset();
  editor.show(programName(session.project));
});
for (const each of [layout, feedback, files, guide, inputs, library, shapes, share, uploads]) each.start();

addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !["Enter", "s"].includes(event.key)) return;
  event.preventDefault();
  if (event.key === "Enter") feedback.runNow();
  else notify("Each change is saved in this browser by itself. Share makes a link to keep.");
});

await session.start();
