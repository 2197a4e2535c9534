import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { executable, offerSettings } from "./executable";
import { languages } from "./invocation";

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
    if (!command) {
      return undefined;
    }
    const documentSelector = languages.flatMap((language) =>
      ["file", "untitled"].map((scheme) => ({ language, scheme })),
    );
    try {
      // The client would meet a broken program with several messages, none of which says so.
      await promisify(execFile)(command, ["--version"]);
      const options = { documentSelector, outputChannel: this.log };
      const client = new LanguageClient("gfxc", { command, args: ["lsp"] }, options);
      await client.start();
      return client;
    } catch (error) {
      this.log.appendLine(String(error));
      void offerSettings(`Can't start "${command}". The gfxc output has the reason.`);
      return undefined;
    }
  }
}
