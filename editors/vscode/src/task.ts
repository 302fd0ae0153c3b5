import { basename, dirname } from "node:path";
import * as vscode from "vscode";
import type { Launch } from "./find.js";

/** With a specrun that is too old for the Testing view, a Run link runs in the terminal. */
export async function runAsTask(launch: Launch, environments: string[], address: string, line?: number): Promise<void> {
  if (!vscode.workspace.isTrusted) return;
  const uri = vscode.Uri.parse(address);
  // A run reads the disk, and may use any concept or data file.
  await vscode.workspace.saveAll();
  const folder = vscode.workspace.getWorkspaceFolder(uri);
  const place = line ? `:${line}` : "";
  const args = [...launch.args, "run", uri.fsPath + place, ...environments.map((name) => `--env=${name}`)];
  const task = new vscode.Task(
    { type: "specrun", target: uri.fsPath + place },
    folder ?? vscode.TaskScope.Workspace,
    `run ${basename(uri.fsPath)}${place}`,
    "specrun",
    new vscode.ProcessExecution(launch.command, args, {
      cwd: folder?.uri.fsPath ?? dirname(uri.fsPath),
      env: launch.env,
    }),
    "$specrun",
  );
  task.presentationOptions = { clear: true };
  await vscode.tasks.executeTask(task);
}
