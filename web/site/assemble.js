// Writes the site: `node assemble.js WASM` bundles the page round that WebAssembly module.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { describe, makeCatalog } from "./catalog.js";

const WEB = join(import.meta.dirname, "..");
const [ROOT, DIST] = [join(WEB, ".."), join(WEB, "dist")];
const PREVIEW = join(ROOT, "cli/preview/page");
/** All that the page needs before it can show a picture. */
const CODE = ["main.js", "worker.js", "page.css", "catalog.json", "gfxc.wasm"];
const MOST_GZIPPED_BYTES = 3 << 20;

/** @param {string} file */
function publish(file) {
  const path = relative(ROOT, file).replaceAll(sep, "/");
  cpSync(file, join(DIST, path));
  return path;
}

/**
 * They are larger than the code, so the module leaves them out, and fetches those that it needs.
 * @param {string[]} names
 */
function copyFonts(names) {
  const words = ["metadata", "--locked", "--format-version=1", "--filter-platform=wasm32-unknown-unknown"];
  /** @type {{ packages: { name: string, manifest_path: string }[] }} */
  const { packages } = JSON.parse(execFileSync("cargo", words, { cwd: ROOT, encoding: "utf8", maxBuffer: Infinity }));
  const crate = dirname(packages.find(({ name }) => name === "dejavu")?.manifest_path ?? "");
  const files = readdirSync(crate, { recursive: true, encoding: "utf8" });
  for (const name of names) {
    const file = files.find((each) => basename(each) === name);
    if (!file) throw new Error(`the dejavu crate has no ${name}`);
    cpSync(join(crate, file), join(DIST, "fonts", name));
  }
}

/**
 * gfxc's notices, and the licence of each package in the bundle.
 * @param {string[]} bundled
 */
function notices(bundled) {
  const packages = new Set(bundled.flatMap((file) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? []));
  const licences = [...packages].sort().map((name) => {
    const folder = join(WEB, "node_modules", name);
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    if (!file) throw new Error(`${name} has no licence file`);
    return `\n${"=".repeat(80)}\n${name}\n\n${readFileSync(join(folder, file))}`;
  });
  return [readFileSync(join(ROOT, "NOTICES.txt")), ...licences].join("");
}

const wasm = readFileSync(process.argv[2] ?? "");
rmSync(DIST, { recursive: true, force: true });
mkdirSync(DIST);
writeFileSync(join(DIST, "gfxc.wasm"), wasm);

const { metafile } = await build({
  absWorkingDir: WEB,
  entryPoints: { main: "page/main.js", worker: "page/driver/worker.js", page: "page/page.css" },
  alias: { "#viewer": join(PREVIEW, "viewer") },
  outdir: DIST,
  bundle: true,
  minify: true,
  format: "esm",
  metafile: true,
});

const description = await describe(wasm);
copyFonts(description.fonts);
const catalog = makeCatalog(description, publish);
writeFileSync(join(DIST, "catalog.json"), JSON.stringify(catalog));
for (const { id } of catalog.languages) cpSync(join(ROOT, "docs", `${id}.md`), join(DIST, "manuals", `${id}.md`));
cpSync(join(PREVIEW, "icon.svg"), join(DIST, "icon.svg"));
cpSync(join(ROOT, "LICENSE"), join(DIST, "LICENSE"));
writeFileSync(join(DIST, "NOTICES.txt"), notices(Object.keys(metafile.inputs)));

const code = CODE.map((name) => readFileSync(join(DIST, name)));
const hash = createHash("sha256").update(Buffer.concat(code)).digest("hex").slice(0, 12);
const page = readFileSync(join(WEB, "page/index.html"), "utf8")
  .replace("<!-- viewer -->", () => readFileSync(join(PREVIEW, "viewer/viewer.html"), "utf8"))
  .replaceAll("?BUILD", `?${hash}`);
writeFileSync(join(DIST, "index.html"), page);

const gzipped = [...code, page].reduce((sum, file) => sum + gzipSync(file).length, 0);
console.log(`wrote ${relative(".", DIST)}, whose code is ${(gzipped / 2 ** 20).toFixed(2)} MiB gzipped`);
if (gzipped > MOST_GZIPPED_BYTES) throw new Error(`that is over the budget of ${MOST_GZIPPED_BYTES >> 20} MiB`);
