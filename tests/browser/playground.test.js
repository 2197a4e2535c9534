// Writing a program in the playground.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { GFXC, ROOT, STRIPES, box, colorsSeen, download, launch, onScreen, until } from "./browser.js";
import { drop, editorText, linkOf, linkTo, replaceText, visit } from "./playground.js";
import { startWorker } from "./worker.js";

/** @import { BrowserContextOptions, Page } from "playwright-core" */
/** @import { TestContext } from "node:test" */

const browser = await launch();
after(() => browser.close());

/** @type {(t: TestContext, fragment?: string, options?: BrowserContextOptions) => Promise<Page>} */
async function open(t, fragment, options) {
  const { page, close } = await visit(browser, fragment, options);
  t.after(close);
  return page;
}

/** @type {(program: string, ...flags: string[]) => Buffer} */
const command = (program, ...flags) =>
  execFileSync(GFXC, ["run", "-q", "--stdin-name", "a.g2d", "-", "-o", "-", ...flags], { input: program });

const OUTLINE = "255,208,87";

test("it runs as you type, and an error leaves the last good picture and offers a fix", async (t) => {
  const page = await open(t, linkTo(STRIPES));
  assert.deepEqual(await page.locator(".cm-line:first-child span").allTextContents(), ["size", "100"]);
  await replaceText(page, "size(7) clear()");
  await until(page, "#size", "7 × 7");
  await replaceText(page, 'print("😀é") szie(9) clear()');
  await until(page, "#problems h2", "unknown name szie");
  assert.equal(await page.textContent(".cm-lintRange-error"), "szie");
  assert.equal(await page.textContent("#size"), "7 × 7");
  await page.click("#problems summary");
  await page.waitForSelector("#problems [data-role=right]");
  await page.click("#problems .fix");
  await until(page, "#size", "9 × 9");
  assert.equal(await editorText(page), 'print("😀é") size(9) clear()');
  await page.waitForSelector("#problems", { state: "hidden" });
});

test("a run-time error is marked where it happened, with the calls that led there", async (t) => {
  const page = await open(t, linkTo("f := fn(a) {\n  return a[0] + 1\n}\nprint(f([1]))\nf([])"));
  await until(page, "#problems h2 .place", "line 2");
  await until(page, "#problems p .place", "line 5");
  assert.equal((await page.innerText("#printed")).trim(), "2");
});

test("a warning that comes true is listed only as the error", async (t) => {
  const page = await open(t, linkTo("f := fn(a, b) { return a + b }\nprint(f(1))"));
  await page.waitForSelector("#problems .error");
  assert.equal(await page.locator("#problems .problem").count(), 1);
});

test("an endless loop freezes nothing, and ends at the next edit or at Stop", async (t) => {
  const page = await open(t, linkTo(STRIPES));
  await replaceText(page, 'i := 0 print("going")\nwhile (i < 9) { }');
  await until(page, "#printed", "going");
  await until(page, "#problems .warning", "line 2");
  assert.match(await page.innerText("#status"), /^running for/);
  assert.deepEqual(await colorsSeen(page, await onScreen(page, 100, 9, 9), 1), ["255,0,0"]);
  await replaceText(page, 'while (true) { print("flood") }');
  await until(page, "#printed", "…");
  await page.click("#run");
  await until(page, "#status", "stopped after");
  await replaceText(page, "size(3) clear()");
  await until(page, "#size", "3 × 3");
});

test("a shared program stops at the limits", async (t) => {
  const page = await open(t, linkTo('text := "ha" while (true) { text = text + text }'));
  await until(page, "#problems", "the memory limit of 512 MiB");
  await replaceText(page, "f := fn(n) { return 1 + f(n + 1) } f(0)");
  await until(page, "#problems", /100,?000/);
  await replaceText(page, `${"if (true) { ".repeat(256)}print("deep")${" }".repeat(256)}`);
  await until(page, "#printed", "deep");
  await replaceText(page, `print(${"(".repeat(5000)}1${")".repeat(5000)})`);
  await until(page, "#problems", /nest/);
  await replaceText(page, 'print("going") while (true) { }');
  await until(page, "#printed", "going");
  await page.evaluate(() => {
    const now = performance.now.bind(performance);
    performance.now = () => now() + 62_000;
  });
  await until(page, "#problems", "the time limit of 60 seconds");
});

test("the time limit names the line that was running", async (t) => {
  const run = await startWorker(await open(t));
  for (const text of ["print(1)\nwhile (true) { }", "print(1)\nf := fn(n) { if (n > 0) { f(n - 1) f(n - 1) } } f(99)"]) {
    const { isGood, lines, printed } = await run([{ name: "a.g2d", text }], {}, 1);
    assert.deepEqual({ isGood, lines, printed }, { isGood: false, lines: [2], printed: "1" });
  }
});

test("all that was printed before an endless loop is shown", async (t) => {
  const page = await open(t);
  await replaceText(page, 'for i in range(999) { print(i) } print("last") while (true) { }');
  await until(page, "[data-status=running] #printed", "last");
});

test("the editor completes, shows signatures and explains names", async (t) => {
  const page = await open(t, linkTo("// The middle.\nmiddle := 20 size(2 * middle)\n"));
  await page.focus(".cm-content");
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type("circ");
  await until(page, ".cm-tooltip-autocomplete [aria-selected]", "circle(x, y, r");
  await page.click(".cm-tooltip-autocomplete [aria-selected]");
  await page.keyboard.type("(1, ");
  await until(page, ".signature b", /^y$/);
  assert.match(await editorText(page), /\ncircle\(1, \)$/);
  await page.keyboard.press("Escape");
  await page.locator(".cm-line").nth(1).hover({ position: { x: 25, y: 10 } });
  await until(page, ".cm-tooltip-hover", "The middle.");
});

test("a swatch rewrites its colour", async (t) => {
  const page = await open(t, linkTo('size(9) fillColor("#ff0000") clear()'));
  await page.click(".cm-content .swatch");
  await page.fill("#color-picker", "#00ff7f");
  await until(page, ".cm-content", '"#00ff7f"');
});

test("a click selects a shape's source, also after edits that broke the program", async (t) => {
  const page = await open(t, linkTo(STRIPES));
  await page.focus(".cm-content");
  await page.keyboard.insertText("oops 😀\n");
  await page.waitForSelector("[data-status=failed]");
  await page.mouse.click(...(await onScreen(page, 100, 75, 25)));
  await page.waitForSelector(".cm-selectionBackground");
  await page.focus(".cm-content");
  await page.keyboard.insertText("@");
  assert.equal(await editorText(page), `oops 😀\n${STRIPES.replace("rect(50, 0, 50, 50)", "@")}`);
});

test("the caret outlines what its call drew", async (t) => {
  const page = await open(t, linkTo("size(100)\nfor x in [10, 40] { rect(x, 10, 20, 20) fill() }\nrect(10, 60, 20, 20) fill()"));
  /** @type {(x: number, y: number) => Promise<boolean>} */
  const isOutlined = async (x, y) => (await colorsSeen(page, await onScreen(page, 100, x - 2, y), 20)).includes(OUTLINE);
  await page.locator(".cm-content .builtin", { hasText: "rect" }).first().click();
  // Or its hover would cover the picture.
  await page.mouse.move(0, 0);
  await page.waitForSelector("#overlay");
  assert.deepEqual([await isOutlined(10, 20), await isOutlined(40, 20), await isOutlined(10, 70)], [true, true, false]);
  await page.keyboard.press("ControlOrMeta+Home");
  await page.waitForSelector("#overlay", { state: "hidden" });
});

test("an animation plays, and waits while the caret is in a drawing call", async (t) => {
  const page = await open(t, linkTo("size(40)\nfor x in range(30) { rect(x, 0, 1, 40) fill() snapshot() }"));
  await page.locator("#frame-number", { hasNotText: await page.innerText("#frame-number") }).waitFor();
  await page.locator(".cm-content .builtin", { hasText: "rect" }).click();
  await page.waitForSelector("#overlay");
  assert.equal(await page.getAttribute("#play", "aria-pressed"), "false");
  await page.keyboard.press("ControlOrMeta+Home");
  await page.waitForSelector("#play[aria-pressed=true]");
});

test("downloads are the command's files, for the seed and the parameters on the page", async (t) => {
  const program = 'size(40) for i in range(3) { circle(randf(40), 20, param("r", 5, 1, 9)) fill() snapshot() }';
  const page = await open(t, linkTo(`${program} print(param("r", 5, 1, 9), randi(99999))`), { reducedMotion: "reduce" });
  await page.fill(".int [type=range]", "8");
  await until(page, "#printed", /^8/);
  const first = await page.innerText("#printed");
  await page.fill("#seed", "18446744073709551615");
  await page.keyboard.press("Enter");
  await page.locator("#printed", { hasNotText: first.trim() }).waitFor();
  const flags = ["--seed", "18446744073709551615", ...(await page.innerText("#set-words")).split(" ")];
  assert.deepEqual((await download(page, "gif")).bytes, command(program, "-f", "gif", ...flags));
  await page.fill("#frame", "1");
  await until(page, "#frame-number", "1 / 3");
  for (const format of ["png", "svg", "pdf"]) {
    const { name, bytes } = await download(page, format);
    assert.equal(name, `a_0001.${format}`);
    assert.deepEqual(bytes, command(program.replace("range(3)", "range(1)"), "-f", format, ...flags), format);
  }
});

test("an endless animation can be downloaded as far as it went", async (t) => {
  const frames = "size(9) clear() snapshot() rect(0, 0, 4, 4) fill() snapshot()";
  const page = await open(t, linkTo(STRIPES));
  await replaceText(page, `${frames} while (true) { }`);
  await until(page, "#frame-number", "/ 2");
  assert.deepEqual((await download(page, "gif")).bytes, command(frames, "-f", "gif"));
});

test("dropped images and modules go where the program looks for them, and outlast a reload", async (t) => {
  const program = 'import "lib/paint";\ndef main() { load_canvas("photos/dot.png"); paint.mark(); save_canvas(); }';
  const page = await open(t, linkTo(program, "a.pprs"));
  await until(page, "#problems", "drop it on the page");
  const module = Buffer.from("\ufeffpub def mark() { put(0, 0, #c94d0309); }", "utf16le");
  await drop(page, { "paint.pprs": module, "dot.png": command("size(6, 4) clear()", "-f", "png") });
  await until(page, "#size", "6 × 4");
  await page.reload();
  await until(page, "#size", "6 × 4");
  assert.deepEqual(await page.locator("#tabs button").allTextContents(), ["a.pprs", "lib/paint.pprs", "photos/dot.png"]);
  await page.mouse.click(...(await onScreen(page, 6, 0.5, 0.5)));
  await until(page, "#tabs [aria-current=true]", "lib/paint.pprs");
  await until(page, "#color", "#c94d0309");
});

test("files can be made, renamed and removed, and a program given arguments and input", async (t) => {
  const page = await open(t, linkTo('print(import("words").first, args()[1], readLines("n.txt")[0], input())'));
  /** @type {(action: string, name?: string) => Promise<void>} */
  const choose = async (action, name) => {
    await page.click("#file-actions");
    await page.click(action);
    if (name) await page.fill("#answer", name);
    await page.click("#agree");
  };
  await choose("#new-file", "module.g2d");
  await until(page, "#tabs [aria-current=true]", "module.g2d");
  await replaceText(page, 'first := "one"');
  await choose("#rename-file", "a.g2d");
  await until(page, "#notice", "there already is a a.g2d");
  await choose("#rename-file", "words.g2d");
  await drop(page, { "n.txt": "three\r\n" });
  await page.click("#file-actions");
  await page.click("#edit-inputs");
  await page.fill("#arguments", 'x "t w o"');
  await page.fill("#input", "four");
  await page.focus("#arguments");
  await page.keyboard.press("Enter");
  await until(page, "#printed", /one ?t w o ?three ?four/);
  await choose("#remove-file");
  await until(page, "#problems", "drop it on the page");
});

test("a program's text, names and comments stay text", async (t) => {
  const markup = "<img id=injected src=x> ![a](x.png) [b](https://127.0.0.1/)";
  const text = `// ${markup}\nvalue := param("<i>", "${markup}") print(value) imageGet(value)`;
  const page = await open(t, linkOf({ files: [{ name: "<b id=injected>.g2d", text }] }));
  for (const place of ["#printed", "#problems"]) await until(page, place, markup);
  await page.locator(".cm-line").nth(1).hover({ position: { x: 25, y: 10 } });
  await until(page, ".cm-tooltip-hover", "<img id=injected src=x>");
  assert.equal(await page.locator("#injected, #controls i, .cm-tooltip :is(img, a)").count(), 0);
  await page.fill(".string input", "saved");
  await page.click("#sketches");
  await until(page, "#shelves", "<b id=injected>.g2d");
  assert.equal(await page.locator("#injected").count(), 0);
});

test("the menus open the starters, the gallery, the tutorial and the manual", async (t) => {
  const page = await open(t);
  assert.equal(await page.getAttribute("body", "data-status"), "good");
  for (const [language, size] of Object.entries({ g2D: 400, Papyrus: 256, "SVG-GER": 800, GBC: 500 })) {
    await page.click("#new");
    await page.click(`#starters b:text-is("${language}")`);
    await until(page, "[data-status=good] #size", `${size} × ${size}`);
    assert.ok(await page.isHidden("#problems"));
  }

  await page.click("#gallery");
  const programs = readdirSync(join(ROOT, "examples"), { recursive: true }).filter((path) => /^\w+.\w+\.(g2d|pprs|svgger|gbc)$/.test(`${path}`));
  assert.equal(await page.locator(".tile").count(), programs.length);
  await page.click(".tile:has(img):has-text('a seamless loop')");
  await until(page, "[data-status=good] #frame-number", "/ 40");

  await page.click("#tutorial");
  assert.equal(await page.locator(".step").count(), readFileSync(join(ROOT, "docs/tutorial.md"), "utf8").match(/^## \d/gm)?.length);
  await page.click(".step");
  await page.click("#next-step");
  await until(page, "#guide-title", /^2\. /);
  await until(page, ".cm-content", "circle");

  await page.click("#manual");
  await page.fill("#guide-filter", "bezierCurveTo");
  await until(page, "#guide-text tr:not([hidden])", "cubic");
  assert.ok(await page.isHidden("#guide-text tr:has-text('randf')"));
});

test("the keyboard reaches everything, the editor included, and can leave that", async (t) => {
  const page = await open(t);
  const reached = new Set();
  for (let presses = 0; presses < 40; presses++) {
    await page.keyboard.press("Escape");
    await page.keyboard.press("Tab");
    reached.add(await page.evaluate(() => document.activeElement?.closest("[id]")?.id));
  }
  const wanted = ["new", "gallery", "share", "tabs", "run", "editor", "divider", "seed", "download", "stage", "controls", "fit"];
  assert.deepEqual(wanted.filter((id) => !reached.has(id)), []);
});

test("it fits a phone, in dark and light", async (t) => {
  const page = await open(t, "", { viewport: { width: 360, height: 700 }, colorScheme: "dark", hasTouch: true, isMobile: true });
  for (const selector of ["#share", "#file-actions", "#download", "#picture", "#editor"]) {
    const { x, y, width, height } = await box(page, selector);
    assert.ok(x >= 0 && x + width <= 360 && y + height <= 700 && height >= 24, selector);
  }
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  assert.equal(await background(), "rgb(29, 31, 38)");
  await page.click("#theme");
  await page.reload();
  await page.waitForSelector(".cm-line");
  assert.equal(await background(), "rgb(252, 252, 253)");
});
