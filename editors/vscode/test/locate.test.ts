import assert from "node:assert/strict";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";

import { locate } from "../src/locate";

const home = fs.mkdtempSync(path.join(tmpdir(), "gfxc-"));
after(() => {
  fs.rmSync(home, { recursive: true });
});

function install(folder: string): string {
  const file = path.join(home, folder, "gfxc");
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, "", { mode: 0o755 });
  return file;
}

const onPath = install("bin");
const fromCargo = install(".cargo/bin");

test("the PATH comes before Cargo's folder", () => {
  assert.equal(locate("gfxc", home, { PATH: path.dirname(onPath) }), onPath);
  assert.equal(locate("gfxc", home, { PATH: home }), fromCargo);
  assert.equal(locate("gfxc", home, { CARGO_HOME: home }), onPath);
});

test("a path is absolute or starts at home", () => {
  assert.equal(locate(onPath, home, {}), onPath);
  assert.equal(locate("~/bin/gfxc", home, {}), onPath);
  assert.equal(locate("~/bin", home, {}), undefined);
  assert.equal(locate("~/gfxc", home, {}), undefined);
});

test("nothing is taken from the working folder", () => {
  const relative = path.relative(".", onPath);
  assert.equal(locate(relative, home, {}), undefined);
  assert.equal(locate("gfxc", home, { PATH: path.dirname(relative) }), fromCargo);
});
