import * as path from "node:path";
import * as vscode from "vscode";

import { type Action, invocation, languages } from "./invocation";
import { executable } from "./server";

/** Saves, then runs gfxc on a file as a task. No shell is involved, so any file name is safe. */
export async function run(action: Action, uri?: vscode.Uri): Promise<void> {
  const document = uri
    ? await vscode.workspace.openTextDocument(uri)
    : vscode.window.activeTextEditor?.document;
  if (!vscode.workspace.isTrusted || !document || !languages.includes(document.languageId)) {
    return;
  }
  if (document.isUntitled) {
    void vscode.window.showInformationMessage("Save the file first: its pictures go beside it.");
    return;
  }
  // A program may import any other file of its language.
  const unsaved = vscode.workspace.textDocuments.filter(
    (other) => other.isDirty && !other.isUntitled && other.languageId === document.languageId,
  );
  if ((await Promise.all(unsaved.map((other) => other.save()))).includes(false)) {
    return;
  }

  const file = document.fileName;
  const settings = vscode.workspace.getConfiguration("gfxc", document);
  const runArguments = settings.get<string[]>("runArguments", []);
  const { args, cwd } = invocation(action, file, document.languageId, runArguments);
  const task = new vscode.Task(
    { type: "gfxc", action, file },
    vscode.workspace.getWorkspaceFolder(document.uri) ?? vscode.TaskScope.Workspace,
    `${action} ${path.basename(file)}`,
    "gfxc",
    new vscode.ProcessExecution(executable(), args, { cwd }),
    [],
  );
  task.presentationOptions = { clear: true, showReuseMessage: false };
  await vscode.tasks.executeTask(task);
}
