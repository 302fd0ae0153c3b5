import { readFile } from "node:fs/promises";
import * as vscode from "vscode";
import { showError } from "./server.js";

/** Shows the HTML report of the last run. The page brings its own content security policy. */
export class ReportPanel implements vscode.Disposable {
  private path: string | undefined;
  private panel: vscode.WebviewPanel | undefined;

  update(path: string | undefined): void {
    this.path = path ?? this.path;
    if (path && this.panel) this.load().catch(showError);
  }

  async show(): Promise<void> {
    if (!this.path) throw new Error("There is no report yet. Run some tests first.");
    const options = { enableScripts: true, localResourceRoots: [], enableFindWidget: true };
    if (!this.panel) {
      this.panel = vscode.window.createWebviewPanel("specrun.report", "Report", vscode.ViewColumn.Active, options);
      this.panel.onDidDispose(() => {
        this.panel = undefined;
      });
    }
    this.panel.reveal();
    await this.load();
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private async load(): Promise<void> {
    const html = await readFile(this.path ?? "", "utf8");
    const { Light, HighContrastLight } = vscode.ColorThemeKind;
    const theme = [Light, HighContrastLight].includes(vscode.window.activeColorTheme.kind) ? "light" : "dark";
    if (this.panel) this.panel.webview.html = html.replace("<html ", `<html data-theme="${theme}" `);
  }
}
