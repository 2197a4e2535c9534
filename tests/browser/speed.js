// Measures the playground: the time from a keystroke to its picture, and runs beside the command's.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { GFXC, ROOT, launch } from "./browser.js";
import { DIST, linkTo, visit } from "./playground.js";
import { startWorker } from "./worker.js";

const KEYSTROKES = 50;
const RUNS = 3;
const PROGRAM = `size(400) fillColor(20, 30, 60) clear()
for i in range(100) { fillColor(255, 2 * i, 90) circle(4 * i, 200 + 150 * sin(i), 20) fill() }
// `;

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

/** Runs in the page, and notes the time from each key to the animation frame that paints a new picture. */
function observe() {
  let pressed = 0;
  addEventListener("keydown", ({ timeStamp }) => (pressed = timeStamp), { capture: true });
  const note = () => requestAnimationFrame(() => console.log(performance.now() - pressed));
  new MutationObserver(note).observe(document.querySelector("#picture") ?? document, { childList: true });
}

const browser = await launch();
const { page } = await visit(browser, linkTo(PROGRAM));
await page.focus(".cm-content");
await page.keyboard.press("ControlOrMeta+End");
await page.evaluate(observe);
const delays = [];
for (let key = 0; key < KEYSTROKES; key++) {
  await sleep(200);
  const [painted] = await Promise.all([page.waitForEvent("console"), page.keyboard.press("a")]);
  delays.push(Number(painted.text()));
}
console.log(`${KEYSTROKES} keystrokes: median ${median(delays).toFixed(0)} ms, slowest ${Math.max(...delays).toFixed(0)} ms`);

/** @type {import("../../web/page/catalog.js").Catalog} */
const { languages } = JSON.parse(readFileSync(join(DIST, "catalog.json"), "utf8"));
const run = await startWorker(page);
for (const { id, name, examples } of languages) {
  const ratios = [];
  for (const { draft } of examples) {
    const program = join(ROOT, "examples", id, draft[0]?.name ?? "");
    const [inPage, inCommand] = [[Infinity], [Infinity]];
    for (let round = 0; round < RUNS; round++) {
      inPage.push((await run(draft)).milliseconds);
      const start = performance.now();
      execFileSync(GFXC, ["run", "-q", "--seed", "1", "-f", "png", "-o", devNull, program]);
      inCommand.push(performance.now() - start);
    }
    const [slow, quick] = [Math.min(...inPage), Math.min(...inCommand)];
    ratios.push(slow / quick);
    console.log(`  ${draft[0]?.name}: ${slow.toFixed(0)} ms in the page, ${quick.toFixed(0)} ms in the command`);
  }
  const [least, most] = [Math.min(...ratios), Math.max(...ratios)];
  console.log(`${name}: median ${median(ratios).toFixed(1)} times as long, from ${least.toFixed(1)} to ${most.toFixed(1)}`);
}
await browser.close();
