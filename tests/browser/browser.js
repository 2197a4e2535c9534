// Starts Chromium, and looks at the viewer that both pages have.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { chromium } from "playwright-core";

/** @import { BrowserContext, Page } from "playwright-core" */

export const ROOT = join(import.meta.dirname, "../..");
export const GFXC = resolve(process.env.GFXC ?? join(ROOT, "target/debug/gfxc"));
/** Only there to turn a hang into a failure. */
const PATIENCE_MS = 120_000;

export function launch() {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("put `chromium` on PATH, or its path in CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/**
 * Gives a function that closes the context, and fails if a page threw or asked for another site.
 * @type {(context: BrowserContext, site: string) => () => Promise<void>}
 */
export function supervise(context, site) {
  /** @type {string[]} */
  const faults = [];
  context.setDefaultTimeout(PATIENCE_MS);
  context.on("weberror", (error) => faults.push(`${error.error().stack}`));
  context.on("console", (message) => /Content Security Policy|CodeMirror/.test(message.text()) && faults.push(message.text()));
  context.on("request", (request) => request.url().startsWith("http") && !request.url().startsWith(site) && faults.push(request.url()));
  return async () => {
    await context.close();
    assert.deepEqual(faults, []);
  };
}

/** @type {(page: Page, selector: string, hasText: string | RegExp) => Promise<void>} */
export const until = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();

/** @param {Page} page */
export const untilRun = (page) => page.locator("[data-status=good], [data-status=failed]").waitFor();

/** @type {(page: Page, selector?: string) => Promise<{ x: number, y: number, width: number, height: number }>} */
export const box = async (page, selector = "#picture") =>
  (await page.locator(selector).boundingBox()) ?? assert.fail(`no ${selector}`);

/**
 * Where a point of a picture that is `side` pixels wide is in the window.
 * @type {(page: Page, side: number, x: number, y: number) => Promise<[number, number]>}
 */
export async function onScreen(page, side, x, y) {
  const { x: left, y: top, width } = await box(page);
  return [Math.floor(left + (x * width) / side), Math.floor(top + (y * width) / side)];
}

/**
 * The colours that the window really shows along a row, each once.
 * @type {(page: Page, start: [number, number], width: number) => Promise<string[]>}
 */
export async function colorsSeen(page, [x, y], width) {
  const png = await page.screenshot({ clip: { x, y, width, height: 1 } });
  return page.evaluate(async (bytes) => {
    const row = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const pen = new OffscreenCanvas(row.width, 1).getContext("2d");
    pen?.drawImage(row, 0, 0);
    const colorAt = (/** @type {number} */ x) => `${pen?.getImageData(x, 0, 1, 1).data.slice(0, 3)}`;
    return [...new Set(Array.from({ length: row.width }, (_, x) => colorAt(x)))];
  }, Array.from(png));
}

/** @type {(page: Page, format: string) => Promise<{ name: string, bytes: Buffer }>} */
export async function download(page, format) {
  await page.click("#download");
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(`#save-${format}`)]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

export const STRIPES = `size(100)
fillColor(255, 0, 0) rect(0, 0, 50, 50) fill()
fillColor(0, 0, 255) rect(50, 0, 50, 50) fill()`;
