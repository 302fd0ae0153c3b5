import * as vscode from "vscode";
import { plainMessage, type Server } from "./server.js";
import type { TestTree } from "./test-tree.js";

/** Audits the open spec, or else all of them. The findings come as problems, with quick fixes. */
export async function audit(server: Server, tree: TestTree): Promise<void> {
  await server.require("audit specs");
  await vscode.workspace.saveAll();
  await tree.refresh();
  const uri = vscode.window.activeTextEditor?.document.uri;
  const open = uri && tree.specOf(uri);
  const all = { label: "All specs", ids: [...tree.specs.keys()] };
  const choices = [{ label: "This spec", description: open?.description, ids: [open?.id ?? ""] }, all];
  const title = "Run and audit: which changes to the responses would no check notice?";
  const chosen = open ? await vscode.window.showQuickPick(choices, { title }) : all;
  if (!chosen) return;
  const { summary, findings } = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: "specrun is auditing", cancellable: true },
    (_, token) => server.request("specrun/audit", { ids: chosen.ids, all: chosen === all }, token),
  );
  if (findings) await vscode.commands.executeCommand("workbench.panel.markers.view.focus");
  void vscode.window.showInformationMessage(plainMessage(summary));
}
