import { execFile } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { findSpecrun, isInside } from "./find.js";
import { surroundings } from "./server.js";

/** The spec to show once the window has opened the new folder. */
const PENDING = "newProjectSpec";

export async function newProject(context: vscode.ExtensionContext): Promise<void> {
  const folder = await chooseFolder();
  if (!folder) return;
  const address = await vscode.window.showInputBox({
    title: "Start a new project: what will you test?",
    prompt: "An address of your API that answers a GET request. Leave it empty to start with a made-up response.",
    placeHolder: "https://api.example.com/users",
    ignoreFocusOut: true,
  });
  // The folder that is open may have an older specrun of its own.
  const launch = findSpecrun({ ...surroundings(context), trusted: false, setting: "" });
  if (address === undefined) return;
  if (!launch) throw new Error("The extension's own specrun is missing. Install the extension again.");
  const url = address.trim() ? [`--url=${address.trim()}`] : [];
  await promisify(execFile)(launch.command, [...launch.args, "init", folder, ...url], {
    cwd: context.extensionPath,
    env: { ...process.env, ...launch.env },
    windowsHide: true,
  }).catch(({ stderr, message }) => {
    throw new Error(
      String(stderr || message)
        .split("\n")[0]
        ?.replace(/^specrun: error: /, ""),
    );
  });

  const spec = join(folder, "specs", "first.spec");
  await context.globalState.update(PENDING, spec);
  if (isOpen(spec)) await finishNewProject(context);
  else await vscode.commands.executeCommand("vscode.openFolder", vscode.Uri.file(folder));
}

export async function finishNewProject(context: vscode.ExtensionContext): Promise<void> {
  const spec = context.globalState.get<string>(PENDING);
  if (!spec || !isOpen(spec)) return;
  await context.globalState.update(PENDING, undefined);
  await vscode.window.showTextDocument(vscode.Uri.file(spec), { preview: false });
  const walkthrough = { category: `${context.extension.id}#start`, step: "run" };
  await vscode.commands.executeCommand("workbench.action.openWalkthrough", walkthrough, true);
  // This ticks its first step. The command that began the project may have run in another window.
  await vscode.commands.executeCommand("setContext", "specrun.hasNewProject", true);
}

function isOpen(path: string): boolean {
  return vscode.workspace.workspaceFolders?.some(({ uri }) => isInside(uri.fsPath, path)) ?? false;
}

async function chooseFolder(): Promise<string | undefined> {
  const open = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  const isEmpty = open !== undefined && readdirSync(open).every((name) => name.startsWith("."));
  const path = isEmpty ? open : unusedPath(open ?? homedir(), "api-tests");
  const choices = [
    { label: isEmpty ? "In this folder" : "In a new folder", description: path, path },
    { label: "In a folder that I choose…", path: undefined },
  ];
  const choice = await vscode.window.showQuickPick(choices, {
    title: "Start a new project: where?",
    ignoreFocusOut: true,
  });
  if (!choice || choice.path) return choice?.path;
  const options = { canSelectFiles: false, canSelectFolders: true, openLabel: "Start the project here" };
  return (await vscode.window.showOpenDialog(options))?.[0]?.fsPath;
}

function unusedPath(folder: string, name: string): string {
  for (let number = 1; ; number++) {
    const path = join(folder, `${name}${number > 1 ? `-${number}` : ""}`);
    if (!existsSync(path)) return path;
  }
}
