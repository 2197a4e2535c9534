import * as path from "node:path";
import * as vscode from "vscode";

import { executable } from "./executable";
import { type Action, hasVariable, invocation, languages } from "./invocation";

/** Saves, then runs gfxc on a file as a task. No shell is involved. */
export async function run(action: Action, uri?: vscode.Uri): Promise<void> {
  const document = uri
    ? await vscode.workspace.openTextDocument(uri)
    : vscode.window.activeTextEditor?.document;
  if (!document || !languages.includes(document.languageId)) {
    return;
  }
  // If the command were disabled instead, its key would start VS Code's debugger.
  if (!vscode.workspace.isTrusted) {
    if (await vscode.window.showWarningMessage("Trust this workspace to run it.", "Manage Trust")) {
      await vscode.commands.executeCommand("workbench.trust.manage");
    }
    return;
  }
  if (document.isUntitled) {
    void vscode.window.showInformationMessage("Save the file first: its pictures go beside it.");
    return;
  }
  const file = document.fileName;
  if (hasVariable(file)) {
    void vscode.window.showErrorMessage(
      'VS Code would take the "${…}" in this path for a variable. Rename it, or use a terminal.',
    );
    return;
  }
  const command = executable();
  if (!command) {
    return;
  }
  // A program may import any other file of its language.
  const unsaved = vscode.workspace.textDocuments.filter(
    (other) => other.isDirty && !other.isUntitled && other.languageId === document.languageId,
  );
  if ((await Promise.all(unsaved.map((other) => other.save()))).includes(false)) {
    return;
  }

  const settings = vscode.workspace.getConfiguration("gfxc", document);
  const runArguments = settings.get<string[]>("runArguments", []);
  const { args, cwd } = invocation(action, file, document.languageId, runArguments);
  const task = new vscode.Task(
    { type: "gfxc", action, file },
    vscode.workspace.getWorkspaceFolder(document.uri) ?? vscode.TaskScope.Workspace,
    `${action} ${path.basename(file)}`,
    "gfxc",
    new vscode.ProcessExecution(command, args, { cwd }),
    [],
  );
  task.presentationOptions = { clear: true, showReuseMessage: false };
  // Left to itself, VS Code would ask which instance of the task to end.
  const earlier = vscode.tasks.taskExecutions.filter(
    ({ task: { definition } }) =>
      definition.type === "gfxc" && definition.action === action && definition.file === file,
  );
  await Promise.all(earlier.map(terminate));
  await vscode.tasks.executeTask(task);
}

function terminate(execution: vscode.TaskExecution): Promise<void> {
  return new Promise((resolve) => {
    const listener = vscode.tasks.onDidEndTask((ended) => {
      if (ended.execution === execution) {
        listener.dispose();
        resolve();
      }
    });
    execution.terminate();
  });
}
