// Runs programs in the playground's own worker, without its editor.

import { readFileSync } from "node:fs";

/** @import { Page } from "playwright-core" */
/** @import { Draft } from "../../web/page/catalog.js" */
/** @typedef {{ pictures: Buffer[], printed: string, codes: string[], lines: number[], isGood: boolean, milliseconds: number }} Result */

/** @type {(name: string, file: string) => Draft[number]} */
export const attach = (name, file) => ({ name, path: `data:;base64,${readFileSync(file, "base64")}` });

/**
 * Gives a function that runs a program with the seed 1.
 * @param {Page} page The playground.
 * @returns {Promise<(draft: Draft, more?: object, seconds?: number) => Promise<Result>>}
 */
export async function startWorker(page) {
  const worker = await page.evaluateHandle(async () => {
    const worker = new Worker(URL.createObjectURL(await (await fetch("worker.js")).blob()));
    worker.postMessage({ module: await WebAssembly.compile(await (await fetch("gfxc.wasm")).arrayBuffer()), site: location.href });
    return worker;
  });
  return async (draft, more, seconds = 600) => {
    const result = await worker.evaluate(runInPage, { draft, more, seconds });
    return { ...result, pictures: result.pictures.map((png) => Buffer.from(png, "latin1")) };
  };
}

/** @param {Worker} worker @param {{ draft: Draft, more?: object, seconds: number }} program */
async function runInPage(worker, { draft, more, seconds }) {
  /** @param {string} path */
  const load = async (path) =>
    path.startsWith("data:")
      ? Uint8Array.from(atob(path.split(",")[1] ?? ""), (byte) => byte.charCodeAt(0))
      : new Uint8Array(await (await fetch(path)).arrayBuffer());
  const attachments = await Promise.all(draft.map((file) => ("text" in file ? file.text : load(file.path))));
  const project = { names: draft.map(({ name }) => name), seed: "1", parameters: {}, arguments: [], input: "", ...more };
  /** @type {Uint8Array[]} */
  const pictures = [];
  /** @type {{ code: string, line: number }[]} */
  const problems = [];
  let printed = "";
  const start = performance.now();
  worker.postMessage({ request: { kind: "run", project, seconds }, attachments });
  /** @type {{ is_good: boolean, problems: typeof problems }} */
  const report = await new Promise((resolve, reject) => {
    worker.onmessage = ({ data: { message, bytes } }) => {
      if (message.kind === "picture") pictures.push(bytes);
      else if (message.kind === "printed") printed += message.text;
      else if (message.kind === "compiled") problems.push(...message.problems);
      else if (message.kind === "reply") resolve(message.value);
      else if (message.kind === "refusal") reject(new Error(message.why));
    };
  });
  return {
    milliseconds: performance.now() - start,
    pictures: pictures.map((png) => Array.from(png, (byte) => String.fromCharCode(byte)).join("")),
    printed,
    codes: [...problems, ...report.problems].map(({ code }) => code),
    lines: report.problems.map(({ line }) => line),
    isGood: report.is_good,
  };
}
