// Starts Chromium, and `gfxc watch` on a program in a folder of its own.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { chromium } from "playwright-core";

/** @import { Browser } from "playwright-core" */

const GFXC = resolve(process.env.GFXC ?? join(import.meta.dirname, "../../target/debug/gfxc"));
/** Only there to turn a hang into a failure. */
const PATIENCE_MS = 120_000;

export function launch() {
  const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("put `chromium` on PATH, or its path in CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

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

  const page = await browser.newPage({ viewport: { width: 800, height: 700 } });
  /** @type {Error[]} */
  const exceptions = [];
  page.on("pageerror", (error) => exceptions.push(error));
  page.setDefaultTimeout(PATIENCE_MS);
  await page.goto(url);
  await page.waitForSelector("[data-status=good], [data-status=failed]");

  const close = async () => {
    await Promise.all([page.close(), stop()]);
    process.off("exit", stop);
    rmSync(folder, { recursive: true });
    if (exceptions[0]) throw exceptions[0];
  };
  return { page, folder, save, stop, close };
}
