import * as path from "node:path";

import { contributes } from "../package.json";

/** The ids that VS Code and `gfxc --lang` both use. */
export const languages = contributes.languages.map((language) => language.id);

export type Action = "run" | "watch";

/** How to call gfxc on a file so that its pictures land beside it. */
export function invocation(action: Action, file: string, language: string, runArguments: string[]) {
  const options = action === "run" ? runArguments : ["--open"];
  return { args: [action, "--lang", language, ...options, file], cwd: path.dirname(file) };
}

/** Whether a task would replace a part of this path. Tasks have no way to escape `${name}`. */
export function hasVariable(file: string): boolean {
  return /\$\{.*\}/s.test(file);
}
