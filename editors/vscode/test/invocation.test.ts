import assert from "node:assert/strict";
import { test } from "node:test";

import { hasVariable, invocation } from "../src/invocation";

test("a run takes the user's options and writes beside the file", () => {
  assert.deepEqual(invocation("run", "/my art/a $b.txt", "g2d", ["--scale", "2"]), {
    args: ["run", "--lang", "g2d", "--scale", "2", "/my art/a $b.txt"],
    cwd: "/my art",
  });
});

test("a preview opens the browser", () => {
  const { args } = invocation("watch", "/a.gbc", "gbc", ["-o", "a.gif"]);
  assert.deepEqual(args, ["watch", "--lang", "gbc", "--open", "/a.gbc"]);
});

test("only a dollar with braces is a task's variable", () => {
  assert.ok(hasVariable("/${env:HOME}/a.g2d"));
  assert.ok(!hasVariable("/$HOME {1}/${.g2d"));
});
