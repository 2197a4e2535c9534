import { homedir } from "node:os";
import * as vscode from "vscode";

import { locate } from "./locate";

/** The gfxc program. If it is missing, the user is told what to do. */
export function executable(): string | undefined {
  const setting = vscode.workspace.getConfiguration("gfxc").get<string>("path") || "gfxc";
  const found = locate(setting, homedir(), process.env);
  if (!found) {
    void offerSettings(`Can't find "${setting}". Install gfxc, or set gfxc.path.`);
  }
  return found;
}

export async function offerSettings(message: string): Promise<void> {
  if (await vscode.window.showErrorMessage(message, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "gfxc.path");
  }
}
