// The page of `gfxc watch`: keeps the viewer in step with gfxc, and adds reports and quoted source.

import { nextState, picturesOf, setParameter, setSeed } from "./api.js";
import * as reports from "./reports.js";
import * as source from "./source.js";
import { oneAtATime, part, setText, sleep } from "./viewer/dom.js";
import * as viewer from "./viewer/viewer.js";

/** @import { State } from "./api.js" */

const RETRY_MS = 500;
/** A new value ends the run under way. That gets this long, so that a dragged slider shows something. */
const GRACE_MS = 300;

/** @type {State | undefined} */
let state;
/** Called when a run has ended. */
let onEnd = () => {};
/** @type {Map<string, string | undefined>} */
const unsent = new Map();

const sendParameters = oneAtATime(async () => {
  const ended = new Promise((resume) => (onEnd = () => resume(undefined)));
  const changes = [...unsent];
  unsent.clear();
  for (const [name, value] of changes) await setParameter(name, value);
  await Promise.race([ended, sleep(GRACE_MS)]);
});

async function follow() {
  for (;;) {
    const next = await nextState(state?.version).catch(() => undefined);
    if (next) {
      await show(next);
    } else {
      viewer.showStatus("offline", "gfxc has stopped");
      await sleep(RETRY_MS);
    }
    state = next;
  }
}

/** @param {State} next */
async function show(next) {
  const { name, report, pictures, is_outdated } = next;
  const hasEnded = next.version !== state?.version;
  // What it quotes may no longer be in the file.
  if (is_outdated && (hasEnded || !state?.is_outdated)) source.close();
  part("outdated").hidden = !is_outdated;
  await viewer.show({
    ...next,
    status: !report ? "running" : report.is_good ? "good" : "failed",
    errors: report?.errors.length ?? 0,
    isSeedUsed: report?.is_seed_used ?? true,
    pictures: pictures && picturesOf(pictures, report !== null || is_outdated),
  });
  document.title = `${name} · gfxc`;
  setText(part("name"), name);
  reports.show(next);
  if (hasEnded) onEnd();
}

viewer.start({
  setSeed,
  setParameter(name, value) {
    unsent.set(name, value);
    return sendParameters();
  },
  inspect: source.inspect,
});
void follow();
