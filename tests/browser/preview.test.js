// The page of `gfxc watch`, and with it the viewer that the playground shares.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { GFXC, STRIPES, box, colorsSeen, download, launch, onScreen, until } from "./browser.js";
import { watch } from "./preview.js";

/** @import { TestContext } from "node:test" */

const browser = await launch();
after(() => browser.close());

/** @type {(t: TestContext, program: string, ...flags: string[]) => ReturnType<typeof watch>} */
async function open(t, program, ...flags) {
  const session = await watch(browser, "a.g2d", program, ...flags);
  t.after(session.close);
  return session;
}

test("a save changes the picture, without a reload or a change of zoom", async (t) => {
  const { page, save } = await open(t, STRIPES);
  page.on("framenavigated", () => assert.fail("the page was reloaded"));
  await page.keyboard.press("1");
  const before = await box(page);
  for (const green of [10, 20, 30]) {
    save(`size(100) fillColor(0, ${green}, 0) clear() print(${green})`);
    await until(page, "#printed", `${green}`);
    assert.deepEqual(await colorsSeen(page, await onScreen(page, 100, 9, 9), 9), [`0,${green},0`]);
  }
  assert.deepEqual(await box(page), before);
});

test("pixels are crisp, and a checkerboard shows through", async (t) => {
  const { page } = await open(t, STRIPES);
  assert.equal(await page.textContent("#zoom"), "500%");
  assert.deepEqual(await colorsSeen(page, await onScreen(page, 100, 45, 9), 50), ["255,0,0", "0,0,255"]);
  const squares = await colorsSeen(page, await onScreen(page, 100, 0, 75), 50);
  assert.deepEqual(squares.sort(), ["223,225,230", "255,255,255"]);
});

test("the wheel zooms about the pointer, and dragging pans", async (t) => {
  const { page } = await open(t, STRIPES);
  const fitted = await box(page);
  const [x, y] = await onScreen(page, 100, 20.5, 30.5);
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -240);
  await until(page, "#zoom", "1000%");
  assert.equal(await page.textContent("#position"), "20, 30");

  const zoomed = await box(page);
  await page.mouse.down();
  await page.mouse.move(x + 70, y - 40, { steps: 3 });
  await page.mouse.up();
  assert.deepEqual(await box(page), { ...zoomed, x: zoomed.x + 70, y: zoomed.y - 40 });
  await page.click("#fit");
  assert.deepEqual(await box(page), fitted);
});

test("the pointer reads the program's coordinates and the exact colour", async (t) => {
  const { page, folder } = await open(t, "size(10) fillColor(201, 77, 3, 9) clear()", "--scale", "4");
  await page.mouse.move(...(await onScreen(page, 10, 7.5, 2.5)));
  await until(page, "#color", "#c94d0309 (201, 77, 3, 9)");
  assert.equal(await page.textContent("#position"), "7, 2");
  assert.equal(await page.textContent("#size"), "10 × 10");
  assert.equal(readFileSync(join(folder, "a.png")).readUInt32BE(16), 40);
});

test("an error stands over the last good picture, and an endless loop can be left", async (t) => {
  const { page, save } = await open(t, STRIPES);
  const picture = await page.getAttribute("#picture img", "src");
  save("size(5)\ncirlce(1, 2, 3)");
  await until(page, "#reports .card.error", "2 │ cirlce(1, 2, 3)");
  assert.equal(await page.getAttribute("#picture img", "src"), picture);
  assert.ok(await page.isVisible("#picture img"));

  save('print("going") while (true) { }');
  await until(page, "#printed", "going");
  assert.match(await page.innerText("#status"), /^running for/);
  save("size(7) clear() unused := 1");
  await until(page, "#warnings", "1 warning");
  assert.equal(await page.textContent("#size"), "7 × 7");
  assert.ok(await page.isHidden("#reports"));
  await page.click("#warnings");
  await until(page, "#reports .card.warning", "unused := 1");
});

test("a click shows the source of a shape", async (t) => {
  const { page } = await open(t, STRIPES);
  await page.mouse.click(...(await onScreen(page, 100, 75, 25)));
  await until(page, "#places", "a.g2d:3:22");
  assert.equal(await page.textContent('#quote [data-line="3"] mark'), "rect(50, 0, 50, 50)");
  await page.keyboard.press("Escape");
  await page.mouse.click(...(await onScreen(page, 100, 75, 75)));
  await until(page, "#places", "Nothing is drawn here");
});

test("the source never covers an error, and says when it is out of date", async (t) => {
  const { page, save } = await open(t, STRIPES);
  await page.mouse.click(...(await onScreen(page, 100, 75, 25)));
  await until(page, "#quote", "rect(50, 0, 50, 50)");
  assert.ok(await page.isHidden("#outdated"));
  save(STRIPES.replace("rect(50", "rcet(50"));
  await until(page, "#reports .card.error", "rcet");
  assert.ok(await page.isHidden("#source"));

  await page.mouse.click(...(await onScreen(page, 100, 75, 45)));
  await until(page, "#quote", "rect(50, 0, 50, 50)");
  const [error, source] = [await box(page, "#reports .card"), await box(page, "#source")];
  assert.ok(error.y + error.height <= source.y);
  assert.ok(await page.isVisible("#outdated"));
});

test("the compiler's warning shows while the run goes on", async (t) => {
  const { page, save } = await open(t, STRIPES);
  save("i := 0\nwhile (i < 9) { print() }");
  await until(page, "#reports .card.warning", "while (i < 9)");
  assert.match(await page.innerText("#status"), /^running for/);
});

test("the keyboard can find the source of a shape", async (t) => {
  const { page } = await open(t, STRIPES);
  for (const key of ["Shift+ArrowUp", "Shift+ArrowLeft", "Enter"]) await page.keyboard.press(key);
  await until(page, "#quote mark", "rect(0, 0, 50, 50)");
});

test("each kind of parameter has a control, and the page gives their words", async (t) => {
  const program = `print(param("n", 3, 0, 9), param("x", 0.5), param("on", false), param("ink", "tomato"), param("who", "me"))`;
  const { page, save } = await open(t, program, "--set", "n=4");
  assert.equal(await page.inputValue(".int [type=range]"), "4");
  await page.fill(".int [type=range]", "7");
  await page.fill(".float [type=number]", "-2.5");
  await page.check(".bool input");
  await page.fill(".color [type=color]", "#102030");
  await page.fill(".string input", "it's a&b");
  await until(page, "#printed", /7 ?-2.5 ?true ?#102030 ?it's a&b/);
  assert.equal(await page.textContent("#set-words"), `--set ink=#102030 --set n=7 --set on=true --set 'who=it'\\''s a&b' --set x=-2.5`);

  await page.click("[aria-label='Reset x']");
  await until(page, "#printed", /7 ?0.5/);
  // A new default wins over the control, and a value for a parameter that has gone is no error.
  save(`print("now", param("n", 2, 0, 5))`);
  await until(page, "#printed", /now ?2/);
  await page.waitForSelector("[data-status=good] .control:only-child");
});

test("frames play by themselves, and can be chosen and downloaded", async (t) => {
  const program = "size(9) i := 1 while (i < 4) { fillColor(i, 0, 0) clear() snapshot() i = i + 1 }";
  const { page, folder, save } = await open(t, program, "--fps", "2");
  for (const frame of [3, 1]) await until(page, "#frame-number", `${frame} / 3`);
  await page.fill("#frame", "2");
  await until(page, "#frame-number", "2 / 3");
  assert.deepEqual(await colorsSeen(page, await onScreen(page, 9, 4.5, 4.5), 1), ["2,0,0"]);

  const [png, svg, pdf, gif] = [await download(page, "png"), await download(page, "svg"), await download(page, "pdf"), await download(page, "gif")];
  assert.deepEqual([png.name, svg.name, pdf.name, gif.name], ["a_0002.png", "a_0002.svg", "a_0002.pdf", "a.gif"]);
  assert.deepEqual(png.bytes, readFileSync(join(folder, "a_0002.png")));
  assert.match(`${svg.bytes}`, /<svg.*#020000/s);
  assert.match(`${pdf.bytes}`, /^%PDF-/);
  assert.deepEqual(gif.bytes, execFileSync(GFXC, ["run", "a.g2d", "--fps", "2", "-f", "gif", "-o", "-"], { cwd: folder }));

  save(program.replace("4", "5"));
  await until(page, "#frame-number", "2 / 4");
  await page.click("#play");
  for (const frame of [4, 1]) await until(page, "#frame-number", `${frame} / 4`);
});

test("frames that are slow to load don't hold up the news of a save", async (t) => {
  const { page, save } = await open(t, "size(9) for i in range(999) { fillColor(i % 256, 0, 0) clear() snapshot() }", "-o", devNull);
  await page.route(/picture\.png/, (route) => void setTimeout(() => route.continue().catch(() => {}), 200));
  await page.locator("#frame-number", { hasNotText: await page.innerText("#frame-number") }).waitFor();
  for (const name of ["first", "second"]) {
    save(`${name}()`);
    await until(page, "#reports .card.error", name);
  }
});

test("the seed can be renewed and typed", async (t) => {
  const { page } = await open(t, "print(randi(1000000000))", "--seed", "7");
  const first = await page.innerText("#printed");
  assert.equal(await page.inputValue("#seed"), "7");
  await page.click("#new-seed");
  await page.locator("#printed", { hasNotText: first.trim() }).waitFor();
  assert.notEqual(await page.inputValue("#seed"), "7");
  await page.fill("#seed", "7");
  await page.keyboard.press("Enter");
  await until(page, "#printed", first.trim());
});

test("a program's text stays text", async (t) => {
  const markup = "<b id=injected>&amp;</b>";
  const { page, save } = await open(t, `size(9) clear() print("${markup}")`);
  await page.mouse.click(...(await onScreen(page, 9, 1, 1)));
  for (const place of ["#printed", "#quote"]) await until(page, place, markup);
  save(`imageGet("${markup}")`);
  await until(page, "#reports h2", markup);
  assert.equal(await page.locator("#injected").count(), 0);
});

test("the page says when gfxc has stopped", async (t) => {
  const { page, stop } = await open(t, STRIPES);
  await stop();
  await until(page, "#status", "gfxc has stopped");
  assert.ok(await page.isVisible("#picture img"));
});
