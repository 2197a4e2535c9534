// Serves web/dist/ as the plainest file server would, and opens the playground.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { deflateSync } from "node:zlib";
import { ROOT, supervise, untilRun } from "./browser.js";

/** @import { Browser, BrowserContextOptions, Page } from "playwright-core" */

export const DIST = join(ROOT, "web/dist");
const FOLDER = "/some/class/";
/** Not even WebAssembly has its type. */
const TYPES = new Map([[".html", "text/html"], [".js", "text/javascript"], [".css", "text/css"], [".svg", "image/svg+xml"]]);

const server = createServer(async (request, response) => {
  const { pathname } = new URL(request.url ?? "", "http://127.0.0.1");
  const path = pathname.slice(FOLDER.length) || "index.html";
  const file = pathname.startsWith(FOLDER) ? await readFile(join(DIST, path)).catch(() => {}) : undefined;
  response.writeHead(file ? 200 : 404, { "Content-Type": TYPES.get(extname(path)) ?? "application/octet-stream" }).end(file);
});
await once(server.listen(0, "127.0.0.1").unref(), "listening");

export const SITE = `http://127.0.0.1:${Object(server.address()).port}${FOLDER}`;

/** @type {(stored: object) => string} */
export const linkOf = (stored) => `#v1=${deflateSync(JSON.stringify(stored)).toString("base64url")}`;

/** @type {(text: string, name?: string) => string} */
export const linkTo = (text, name = "a.g2d") => linkOf({ files: [{ name, text }] });

/**
 * Opens it in a browser that has never seen it, and returns once its first run has ended.
 * @type {(browser: Browser, fragment?: string, options?: BrowserContextOptions) => Promise<{ page: Page, close: () => Promise<void> }>}
 */
export async function visit(browser, fragment = "", options = {}) {
  const context = await browser.newContext({ viewport: { width: 1200, height: 750 }, ...options });
  const close = supervise(context, SITE);
  const page = await context.newPage();
  await page.goto(SITE + fragment);
  await untilRun(page);
  return { page, close };
}

/** @type {(page: Page, text: string) => Promise<void>} */
export async function replaceText(page, text) {
  await page.focus(".cm-content");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** @param {Page} page */
export const editorText = async (page) => (await page.locator(".cm-line").allTextContents()).join("\n");

/** @type {(page: Page, files: Record<string, string | Buffer>) => Promise<void>} */
export async function drop(page, files) {
  const entries = Object.entries(files).map(([name, contents]) => ({ name, bytes: [...Buffer.from(contents)] }));
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const { name, bytes } of entries) transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  }, entries);
  await page.dispatchEvent(".cm-content", "drop", { dataTransfer });
}
