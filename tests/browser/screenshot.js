// Takes the picture of the playground that the README shows.

import { join } from "node:path";
import { ROOT, launch, onScreen } from "./browser.js";
import { visit } from "./playground.js";

const browser = await launch();
const { page } = await visit(browser, "", { viewport: { width: 1200, height: 760 }, colorScheme: "dark" });
// The first run's time includes the browser's compiling of the module.
for (const petals of [12, 13, 15, 16]) {
  const before = await page.getAttribute("#picture img", "src");
  await page.fill(".int [type=range]", `${petals}`);
  await page.waitForSelector(`[data-status=good] #picture img:not([src="${before}"])`);
}
await page.mouse.click(...(await onScreen(page, 480, 420, 240)));
await page.waitForSelector("#overlay");
await page.screenshot({ path: join(ROOT, "docs/pictures/playground.png") });
await browser.close();
