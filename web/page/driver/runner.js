// Runs the latest project in a worker, and decides whose pictures are shown.

import { reason } from "#viewer/dom.js";
import { Client, about, loaded } from "./client.js";
import { FrameStore } from "./frames.js";
import { tail } from "./printing.js";

/** @import { Parameter, Run } from "#viewer/types.js" */
/** @import { Project } from "../store/project.js" */
/** @import { Problem, RunReport } from "./protocol.js" */

/**
 * @typedef {object} Attempt One run.
 * @property {Project} project
 * @property {Run["status"]} status
 * @property {number} start
 * @property {number} milliseconds
 * @property {boolean} isSeedUsed
 * @property {string} printed
 * @property {Parameter[]} parameters
 * @property {Problem[]} problems
 * @property {string[]} covered The files whose every problem is among them, once it has run its course.
 * @property {FrameStore} frames
 */

const TIME_LIMIT_SECONDS = 60;
/** The module keeps to the limit itself, and names the line. It can't in the middle of one long step. */
const OVERTIME_SECONDS = 2;
/** A run gets this long before a newer one ends it, so that a dragged slider shows something. */
const GRACE_MS = 200;
/** After this long, the page hears of a run as it goes, and its pictures are shown as they come. */
const SLOW_RUN_MS = 400;
const PROGRESS_MS = 100;

let client = new Client();
/** Started ahead of need, to take over from one that must be ended. */
let spare = new Client();
/** @type {Attempt | undefined} */
let running;
/** @type {Project | undefined} */
let next;
/** @type {FrameStore | undefined} */
let lastGood;
/** @type {(attempt: Attempt, shown: FrameStore | undefined) => void} */
let listener = () => {};

/** @param {typeof listener} onNews */
export const listen = (onNews) => (listener = onNews);

/** @param {Project} project */
export function run(project) {
  next = project;
  const outdated = running;
  if (!outdated) return void work();
  setTimeout(() => running === outdated && replaceWorker(), outdated.start + GRACE_MS - performance.now());
}

/**
 * Runs a project that has nothing to do with the last, whose picture is then not worth keeping.
 * @param {Project} project
 */
export function runAfresh(project) {
  lastGood = undefined;
  if (running) replaceWorker();
  run(project);
}

/** Ends the run, and keeps the pictures that it has made. */
export function stop() {
  if (!running) return;
  running.status = "stopped";
  replaceWorker();
}

function replaceWorker() {
  client.terminate();
  [client, spare] = [spare, new Client()];
}

let isWorking = false;

async function work() {
  if (isWorking) return;
  isWorking = true;
  // A failure to load comes back from the first request.
  await loaded.catch(() => {});
  while (next) {
    const project = next;
    next = undefined;
    await attempt(project);
  }
  isWorking = false;
}

/** @param {Project} project */
async function attempt(project) {
  /** @type {Attempt} */
  const run = {
    project,
    status: "running",
    start: performance.now(),
    milliseconds: 0,
    isSeedUsed: true,
    printed: "",
    parameters: [],
    problems: [],
    covered: [],
    frames: new FrameStore(project),
  };
  running = run;
  const progress = setInterval(() => {
    const milliseconds = performance.now() - run.start;
    if (milliseconds > (TIME_LIMIT_SECONDS + OVERTIME_SECONDS) * 1000) timeOut(run);
    else if (milliseconds > SLOW_RUN_MS) publish(run);
  }, PROGRESS_MS);
  try {
    await follow(run);
  } catch (error) {
    const isEnded = error instanceof DOMException && error.name === "AbortError";
    if (isEnded && run.status === "running") return;
    if (!isEnded) Object.assign(run, { status: "failed", problems: [failure(reason(error))] });
  } finally {
    clearInterval(progress);
    running = undefined;
    run.frames.isComplete = true;
  }
  if (run.status === "good") lastGood = run.frames;
  publish(run);
}

/** @param {Attempt} run */
async function follow(run) {
  /** @type {string[]} */
  const compiled = [];
  const { value } = await client.ask(about("run", run.project, { seconds: TIME_LIMIT_SECONDS }), (event, bytes) => {
    if (event.kind === "compiled") {
      run.problems.push(...event.problems);
      compiled.push(...event.files);
    } else if (event.kind === "parameter") run.parameters.push(event.parameter);
    else if (event.kind === "printed") run.printed = tail(run.printed + event.text);
    else run.frames.add(bytes);
  });
  const report = /** @type {RunReport} */ (value);
  run.problems.push(...report.problems);
  run.covered = compiled;
  run.status = report.is_good ? "good" : "failed";
  run.isSeedUsed = report.is_seed_used;
  run.frames.isCutShort = report.is_cut_short;
}

/** @param {Attempt} run */
function timeOut(run) {
  const help = "the `gfxc` command has no time limit";
  run.problems.push(failure(`the time limit of ${TIME_LIMIT_SECONDS} seconds was reached`, help));
  stop();
}

/** @param {Attempt} run */
function publish(run) {
  run.milliseconds = Math.round(performance.now() - run.start);
  const stores = run.status === "failed" ? [lastGood, run.frames] : [run.frames, lastGood];
  listener({ ...run }, stores.find((store) => store && store.length > 0));
}

/** @type {(message: string, help?: string) => Problem} */
const failure = (message, help) =>
  ({ severity: "error", message, help: help ?? null, file: null, line: null, code: null, labels: [], fix: null, trace: [] });
