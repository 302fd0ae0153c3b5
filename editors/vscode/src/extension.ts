import { basename, dirname } from "node:path";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { findSpecrun, type Launch } from "./find";

let client: LanguageClient | undefined;
/** Starts and stops happen one after another. */
let latest: Promise<void> = Promise.resolve();

export function activate(context: vscode.ExtensionContext): Promise<void> {
  const output = vscode.window.createOutputChannel("specrun", { log: true });
  const restart = (): Promise<void> => {
    latest = latest
      .then(stop)
      .then(() => start(context, output))
      .catch((error) => output.error(String(error)));
    return latest;
  };
  context.subscriptions.push(
    output,
    vscode.commands.registerCommand("specrun.restart", restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeWorkspaceFolders(restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("specrun") && restart()),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return latest.then(stop);
}

async function stop(): Promise<void> {
  const running = client;
  client = undefined;
  if (running?.isRunning()) await running.stop();
}

async function start(context: vscode.ExtensionContext, outputChannel: vscode.LogOutputChannel): Promise<void> {
  const settings = vscode.workspace.getConfiguration("specrun");
  const trusted = vscode.workspace.isTrusted;
  const environments = settings.get<string[]>("environments", []);
  const launch = findSpecrun({
    folders: vscode.workspace.workspaceFolders?.map((folder) => folder.uri.fsPath) ?? [],
    trusted,
    setting: settings.get("path", ""),
    searchPath: process.env.PATH ?? "",
  });
  if (!launch) {
    const advice = trusted
      ? 'Install it with npm, or set specrun.path. Then run "specrun: Restart the language server".'
      : "One in this workspace is used only once you trust the workspace.";
    void vscode.window.showWarningMessage(`The specrun command was not found. ${advice}`);
    return;
  }
  client = new LanguageClient(
    "specrun",
    {
      command: launch.command,
      args: [...launch.args, "lsp", "--stdio"],
      // Not in the workspace, whose files could tell a version manager which program to start.
      options: { cwd: trusted ? undefined : context.extensionPath, env: { ...process.env, ...launch.env } },
    },
    {
      // The server knows which Markdown files are specs, and says nothing about the others.
      documentSelector: ["specrun", "markdown"].map((language) => ({ scheme: "file", language })),
      initializationOptions: { trusted, environments },
      outputChannel,
      middleware: {
        executeCommand: (command, args, next) =>
          command === "specrun.run" ? runAsTask(launch, environments, args[0], args[1]) : next(command, args),
      },
    },
  );
  await client.start();
}

/** A lens runs in the terminal, where its output stays and its failures are put on their lines. */
async function runAsTask(launch: Launch, environments: string[], address: string, line?: number): Promise<void> {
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
