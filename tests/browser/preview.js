// Starts `gfxc watch` on a program in a folder of its own.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { GFXC, supervise, untilRun } from "./browser.js";

/** @import { Browser } from "playwright-core" */

/**
 * Opens the page of a program, and returns once that shows how its first run went.
 * @param {Browser} browser
 * @param {string} name
 * @param {string} program
 * @param {string[]} flags
 */
export async function watch(browser, name, program, ...flags) {
  const folder = mkdtempSync(join(tmpdir(), "gfxc-"));
  /** @param {string} text */
  const save = (text) => {
    writeFileSync(join(folder, "new.tmp"), text);
    renameSync(join(folder, "new.tmp"), join(folder, name));
  };
  save(program);
  const gfxc = spawn(GFXC, ["watch", "--port", "0", name, ...flags], {
    cwd: folder,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const exited = once(gfxc, "exit");
  const stop = () => (gfxc.kill("SIGKILL"), exited);
  process.once("exit", stop);
  /** @type {string} */
  const url = await new Promise((found, failed) => {
    let said = "";
    gfxc.stderr.on("data", (text) => (said += text).replace(/http:\S+\//, (url) => (found(url), "")));
    exited.then(() => failed(new Error(said)), failed);
  });

  const context = await browser.newContext({ viewport: { width: 800, height: 700 } });
  const closeContext = supervise(context, url);
  const page = await context.newPage();
  await page.goto(url);
  await untilRun(page);

  const close = async () => {
    await stop();
    process.off("exit", stop);
    rmSync(folder, { recursive: true });
    await closeContext();
  };
  return { page, folder, save, stop, close };
}
