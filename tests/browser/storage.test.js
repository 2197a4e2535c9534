// Links and saved sketches.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { ROOT, launch, until, untilRun } from "./browser.js";
import { SITE, drop, editorText, linkOf, linkTo, replaceText, visit } from "./playground.js";

/** @import { Page } from "playwright-core" */
/** @import { TestContext } from "node:test" */

const browser = await launch();
after(() => browser.close());

/** @type {(t: TestContext, fragment?: string) => Promise<Page>} */
async function open(t, fragment) {
  const { page, close } = await visit(browser, fragment);
  t.after(close);
  return page;
}

/** @type {(page: Page, fragment?: string) => Promise<Page>} */
async function anotherTab(page, fragment = "") {
  const tab = await page.context().newPage();
  await tab.goto(SITE + fragment);
  await untilRun(tab);
  return tab;
}

/** @param {Page} page */
async function savedTexts(page) {
  await page.click("#sketches");
  const texts = await page.locator(".sketch pre").allTextContents();
  await page.keyboard.press("Escape");
  return texts;
}

/** @type {{ links: { fragment: string, printed: string }[], sketches: { localStorage: Record<string, string>, indexedDB: Record<string, number[]>, printed: string }[] }} */
const released = JSON.parse(readFileSync(join(ROOT, "tests/released/playground.json"), "utf8"));

test("every link of a released version opens", async (t) => {
  const page = await open(t);
  for (const { fragment, printed } of released.links) {
    await page.goto(SITE + fragment);
    await until(page, "[data-status=good] #printed", printed);
  }
});

test("every sketch that a released version saved opens", async (t) => {
  for (const sketch of released.sketches) {
    const page = await open(t);
    await page.evaluate(async (sketch) => {
      for (const [key, value] of Object.entries(sketch.localStorage)) localStorage.setItem(key, value);
      const opening = indexedDB.open("gfxc", 1);
      opening.onupgradeneeded = () => {
        const files = opening.result.createObjectStore("files");
        for (const [key, bytes] of Object.entries(sketch.indexedDB)) files.put(new Uint8Array(bytes), key);
      };
      await new Promise((resume) => (opening.onsuccess = resume));
      opening.result.close();
    }, sketch);
    await until(await anotherTab(page), "[data-status=good] #printed", sketch.printed);
  }
});

test("a shared link has the program, its files, its seed and its parameters", async (t) => {
  const page = await open(t, linkTo('print("é😀", param("n", 1, 0, 9), randi(1000000), len(readLines("a.png")))'));
  await drop(page, { "a.png": "1\n2\n3" });
  await page.fill(".int [type=range]", "6");
  await until(page, "#printed", /😀 ?6/);
  const first = await page.innerText("#printed");
  await page.fill("#seed", "77");
  await page.keyboard.press("Enter");
  await page.locator("#printed", { hasNotText: first.trim() }).waitFor();
  await page.click("#share");
  await until(page, "#link", "#v1=");
  assert.equal(await page.textContent("#link"), page.url());

  const other = await open(t, new URL(page.url()).hash);
  assert.equal(await other.innerText("#printed"), await page.innerText("#printed"));
  await page.keyboard.press("Escape");
  await replaceText(page, "size(1)");
  await page.waitForURL(SITE);
});

test("the address of a shared sketch still opens once the sketch is gone", async (t) => {
  const page = await open(t);
  await replaceText(page, "print(6 * 7)");
  await page.click("#share");
  await until(page, "#link", "#v1=");
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  await until(page, "#printed", "42");
});

test("work outlasts a reload, and opening a link or an example never overwrites it", async (t) => {
  const page = await open(t);
  await replaceText(page, "print(1)");
  await page.reload();
  await until(page, "#printed", "1");

  await page.goto(SITE + linkTo("print(2)"));
  await until(page, "#printed", "2");
  assert.deepEqual(await savedTexts(page), ["print(1)"]);
  await replaceText(page, "print(3)");
  await page.waitForURL(SITE);
  await page.reload();
  await until(page, "#printed", "3");
  await page.click("#new");
  await page.click("#starters button");
  await until(page, "#size", "400");
  assert.deepEqual(await savedTexts(page), ["print(3)", "print(1)"]);
  await page.goBack();
  await until(page, "#printed", "3");

  await page.click("#sketches");
  await page.click(".sketch:last-child .remove");
  await page.click("#agree");
  await page.waitForSelector(".sketch:only-child");
  assert.equal(await editorText(await anotherTab(page)), "print(3)");
});

test("two tabs with one sketch lose nothing", async (t) => {
  const page = await open(t);
  await replaceText(page, "print(1)");
  const tab = await anotherTab(page);
  await replaceText(tab, "print(2)");
  await page.waitForFunction(() => Object.values(localStorage).some((sketch) => sketch.includes("print(2)")));
  await replaceText(page, "print(3)");
  assert.deepEqual(await savedTexts(page), ["print(3)", "print(2)"]);
});

test("the page says when it can't save, and goes on", async (t) => {
  const page = await open(t);
  await page.evaluate(() => {
    for (let size = 1 << 23; size >= 1; size >>= 1) {
      try {
        localStorage.setItem(`${size}`, "x".repeat(size));
      } catch {
        continue;
      }
    }
  });
  await replaceText(page, "print(41 + 1)");
  await until(page, "#saving.error", "storage is full");
  await until(page, "#printed", "42");
});

test("a bad link or a bad sketch is explained, and leaves the work alone", async (t) => {
  const page = await open(t);
  await replaceText(page, "print(1)");
  const file = { name: "a.g2d", text: "" };
  const cases = {
    "only a part of it was copied": [linkTo("print(22222)").slice(0, -6), "#v1=", "#v1=A", linkOf({ files: [file, { name: "b", data: "!" }] })],
    "a newer playground": ["#v2=abc"],
    "doesn't hold a sketch": [{ files: [] }, [], { files: [null] }, { files: [file, file] }, { files: [file], seed: "-1" }, { files: [file], parameters: { a: 1 } }].map(linkOf),
    "more than 16 MiB": [linkTo(" ".repeat(17 << 20))],
  };
  for (const [reason, fragments] of Object.entries(cases)) {
    for (const fragment of fragments) {
      await page.goto(SITE + fragment);
      await until(page, "#question[open]", reason);
      await page.click("#agree");
      assert.equal(await editorText(page), "print(1)");
    }
  }
  await page.evaluate(() => {
    localStorage.setItem("gfxc/sketch/torn", '{"version":1,"fi');
    localStorage.setItem("gfxc/sketch/newer", '{"version":2,"saved":9e15,"files":7}');
  });
  const tab = await anotherTab(page);
  await until(tab, "#question[open]", "a newer playground");
  await tab.click("#agree");
  assert.equal((await savedTexts(tab)).length, 3);
});
