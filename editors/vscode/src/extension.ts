import * as vscode from "vscode";

import { run } from "./run";
import { Server } from "./server";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  server = new Server();
  context.subscriptions.push(
    server,
    vscode.commands.registerCommand("gfxc.run", (uri?: vscode.Uri) => run("run", uri)),
    vscode.commands.registerCommand("gfxc.watch", (uri?: vscode.Uri) => run("watch", uri)),
    vscode.commands.registerCommand("gfxc.restart", () => server?.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("gfxc.path")) {
        await server?.restart();
      }
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
