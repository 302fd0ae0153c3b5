import * as vscode from "vscode";
import { COMMANDS, type Place, type ResponseRef } from "../../../src/app/editor/protocol.js";
import { audit } from "./audit.js";
import { extractConcept, watchEditors } from "./editing.js";
import { Environment } from "./environment.js";
import { finishNewProject, newProject } from "./new-project.js";
import { ReportPanel } from "./report-panel.js";
import { ResponsePanel } from "./response-panel.js";
import { Runner } from "./runner.js";
import { Server, showError } from "./server.js";
import { TestTree } from "./test-tree.js";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const environment = new Environment(context);
  const server: Server = new Server(context, environment, (uri, line) => runner.runAt(uri, line));
  const tree = new TestTree(server);
  const responses = new ResponsePanel(context, server);
  const report = new ReportPanel();
  const runner = new Runner(server, tree, (outcome) => {
    report.update(outcome.report);
    void (outcome.response ? responses.show(outcome.response) : responses.follow(outcome.failure)).catch(showError);
  });
  running = server;

  const commands: Record<string, (...args: never[]) => unknown> = {
    "specrun.restart": () => server.restart(),
    "specrun.newProject": () => newProject(context),
    "specrun.chooseEnvironment": () => server.require("choose an environment here").then(() => environment.choose()),
    "specrun.runByTag": () => runner.runByTag(),
    "specrun.openReport": () => server.require("open the report here").then(() => report.show()),
    "specrun.audit": () => audit(server, tree),
    [COMMANDS.runToHere]: (place?: Place | vscode.Uri) =>
      runner.runToHere(place instanceof vscode.Uri ? undefined : place),
    [COMMANDS.showResponse]: (ref: ResponseRef) => responses.show(ref),
    [COMMANDS.extractConcept]: () => extractConcept(server),
  };
  context.subscriptions.push(
    environment,
    server,
    tree,
    responses,
    report,
    ...watchEditors(tree),
    ...Object.entries(commands).map(([name, run]) =>
      vscode.commands.registerCommand(name, async (...args: never[]) => {
        try {
          await run(...args);
        } catch (error) {
          showError(error);
        }
      }),
    ),
    tree.onDidChange(() => environment.offer(tree.environments, tree.specs.size > 0)),
    environment.onDidChange(() => {
      tree.controller.invalidateTestResults();
      void server.restart().then(() => responses.refresh().catch(showError));
    }),
  );
  await Promise.all([server.restart(), finishNewProject(context)]);
}

export function deactivate(): Promise<void> | undefined {
  return running?.stop();
}
