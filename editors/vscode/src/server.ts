import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { languages } from "./invocation";

export function executable(): string {
  return vscode.workspace.getConfiguration("gfxc").get<string>("path") || "gfxc";
}

/** The connection to `gfxc lsp`. */
export class Server implements vscode.Disposable {
  private readonly log = vscode.window.createOutputChannel("gfxc");
  /** Each start waits for the one before it, so there are never two servers. */
  private client = Promise.resolve<LanguageClient | undefined>(undefined);

  async restart(): Promise<void> {
    this.client = this.stop().then(() => this.start());
    await this.client;
  }

  async stop(): Promise<void> {
    const client = await this.client;
    await client?.dispose().catch((error: unknown) => {
      this.log.appendLine(String(error));
    });
  }

  dispose(): void {
    this.log.dispose();
  }

  private async start(): Promise<LanguageClient | undefined> {
    const command = executable();
    const documentSelector = languages.flatMap((language) =>
      ["file", "untitled"].map((scheme) => ({ language, scheme })),
    );
    try {
      // The client would meet a missing program with several messages, none of which says so.
      await promisify(execFile)(command, ["--version"]);
      const options = { documentSelector, outputChannel: this.log };
      const client = new LanguageClient("gfxc", { command, args: ["lsp"] }, options);
      await client.start();
      return client;
    } catch (error) {
      this.log.appendLine(String(error));
      void offerSettings(`Can't start "${command}". Install gfxc, or set gfxc.path.`);
      return undefined;
    }
  }
}

async function offerSettings(message: string): Promise<void> {
  if (await vscode.window.showErrorMessage(message, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "gfxc.path");
  }
}
