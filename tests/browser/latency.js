// Measures the time from saving a small program to its picture being on the page.

import { setTimeout as sleep } from "node:timers/promises";
import { launch } from "./browser.js";
import { watch } from "./preview.js";

const SAVES = 50;

/** @param {number} shade */
const program = (shade) => `size(400) fillColor(${shade}, 30, 60) clear()
i := 0
while (i < 100) { fillColor(255, 2 * i, 90) circle(4 * i, 200 + 150 * sin(i), 20) fill() i = i + 1 }`;

/** Runs in the page, and notes the animation frame that first paints each picture. */
function observe() {
  const note = () => requestAnimationFrame(() => console.log(Date.now()));
  new MutationObserver(note).observe(document.querySelector("#picture") ?? document, { childList: true });
}

const browser = await launch();
const { page, save, close } = await watch(browser, "a.g2d", program(0));
await page.evaluate(observe);
const times = [];
for (let shade = 1; shade <= SAVES; shade++) {
  await sleep(200);
  const painted = page.waitForEvent("console");
  const saved = Date.now();
  save(program(shade));
  times.push(Number((await painted).text()) - saved);
}
times.sort((a, b) => a - b);
console.log(`${SAVES} saves: median ${times[SAVES / 2]} ms, slowest ${times.at(-1)} ms`);
await close();
await browser.close();
