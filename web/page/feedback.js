// Checks and runs the project at each change, and shows what comes of it.
//
// Good news is shown at once. Bad news waits for a pause in the typing, since most of it is only
// about a line that isn't finished.

import { oneAtATime, part, setPressed } from "#viewer/dom.js";
import * as viewer from "#viewer/viewer.js";
import { languageOf } from "./catalog.js";
import { assist } from "./driver/assistant.js";
import * as runner from "./driver/runner.js";
import * as editor from "./editor/editor.js";
import { showSwatches } from "./editor/swatches.js";
import * as problems from "./problems.js";
import * as session from "./session.js";
import * as shapes from "./shapes.js";
import { programName, stemOf, textOf } from "./store/project.js";

/** @import { FrameStore } from "./driver/frames.js" */
/** @import { Problem } from "./driver/protocol.js" */
/** @import { Project } from "./store/project.js" */

const PAUSE_MS = 700;

/** @type {{ run: runner.Attempt, frames: FrameStore | undefined } | undefined} */
let latest;
/** @type {{ files: Project["files"], problems: Problem[] } | undefined} */
let checked;
let lastEdit = -Infinity;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let pause;

const isTyping = () => performance.now() - lastEdit < PAUSE_MS;

function showRun() {
  if (!latest || (latest.run.status === "failed" && isTyping())) return;
  const { run, frames } = latest;
  shapes.setFrames(frames);
  setPressed(part("run"), run.status === "running");
  void viewer.show({
    ...run,
    errors: run.problems.filter(({ severity }) => severity === "error").length,
    stem: stemOf(programName(run.project)),
    seed: session.project.seed,
    settings: session.project.parameters,
    pictures: frames?.forViewer() ?? null,
  });
}

function showProblems() {
  const { files } = session.project;
  const run = latest?.run.project.files === files ? latest.run : undefined;
  const ofCheck = checked?.files === files ? checked.problems : undefined;
  // A run leaves out a warning that came true as its error.
  const others = ofCheck?.filter(({ file }) => !run?.covered.includes(file ?? ""));
  const all = [...(others ?? []), ...(run?.problems ?? [])];
  if (!isTyping() || (all.length === 0 && run && ofCheck)) problems.show(all);
}

/** The run tells only of the files that the program imports, and nothing of colours. */
const check = oneAtATime(async () => {
  const [{ project }, { file }] = [session, editor];
  const isCode = languageOf(file) && textOf(project, file) !== undefined;
  // Whatever makes a check fail, the run reports.
  const found = isCode ? await assist(project, file, { about: "check" }).catch(() => undefined) : undefined;
  if (project.files !== session.project.files || file !== editor.file) return;
  checked = { files: project.files, problems: found?.problems ?? [] };
  if (found) showSwatches(editor.view, file, found.colors);
  showProblems();
});

function endTyping() {
  lastEdit = -Infinity;
  showRun();
  showProblems();
}

export function runNow() {
  endTyping();
  runner.run(session.project);
}

export function start() {
  runner.listen((run, frames) => {
    latest = { run, frames };
    showRun();
    showProblems();
  });
  editor.events.addEventListener("edit", () => {
    lastEdit = performance.now();
    clearTimeout(pause);
    pause = setTimeout(endTyping, PAUSE_MS);
  });
  editor.events.addEventListener("switch", check);
  session.events.addEventListener("change", () => {
    runner.run(session.project);
    if (checked?.files !== session.project.files) void check();
  });
  session.events.addEventListener("open", () => {
    [latest, checked, lastEdit] = [undefined, undefined, -Infinity];
    viewer.reset();
    viewer.showStatus("running", "starting");
    runner.runAfresh(session.project);
    showProblems();
  });
  part("run").onclick = () => (latest?.run.status === "running" ? runner.stop() : runNow());
}
