import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { ResponseRef, ValueRef } from "../../../src/app/editor/protocol.js";
import { applyEdits } from "./editing.js";
import { type Server, showError } from "./server.js";
import { signIn } from "./sign-in.js";
import type { FromPage, ToPage } from "./view/messages.js";

/** The view of what was sent and what came, beside the spec. Its page is in ./view. */
export class ResponsePanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private ref: ResponseRef | undefined;
  private curl = "";
  /** Clicks are handled in order, so that each check is placed after the one before it. */
  private latest: Promise<void> = Promise.resolve();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {}

  async show(ref: ResponseRef): Promise<void> {
    this.ref = ref;
    if (this.panel) {
      this.panel.reveal(undefined, true);
      await this.refresh();
    } else this.panel = this.create();
  }

  /** After a run. A view that is open turns to the failure, but none is opened for it. */
  async follow(failure: ResponseRef | undefined): Promise<void> {
    this.ref = failure ?? this.ref;
    await this.refresh();
  }

  async refresh(): Promise<void> {
    const { panel, ref } = this;
    if (!panel || !ref) return;
    const view = await this.server.request("specrun/response", ref);
    if (ref !== this.ref) return;
    this.curl = view?.curl ?? "";
    await this.post({ kind: "show", view });
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private create(): vscode.WebviewPanel {
    const folder = vscode.Uri.joinPath(this.context.extensionUri, "dist", "view");
    const panel = vscode.window.createWebviewPanel(
      "specrun.response",
      "Response",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [folder], retainContextWhenHidden: true },
    );
    const { webview } = panel;
    const address = (name: string): vscode.Uri => webview.asWebviewUri(vscode.Uri.joinPath(folder, name));
    const nonce = randomUUID();
    // Whatever a response holds, the page runs nothing but our script, and fetches nothing.
    const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource}; base-uri 'none'`;
    webview.html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<link rel="stylesheet" href="${address("styles.css")}">
</head>
<body><main></main><script nonce="${nonce}" src="${address("main.js")}"></script></body>
</html>`;
    webview.onDidReceiveMessage((message: FromPage) => {
      this.latest = this.latest.then(() => this.handle(message)).catch(showError);
    });
    panel.onDidDispose(() => {
      this.panel = undefined;
    });
    return panel;
  }

  private async handle(message: FromPage): Promise<void> {
    const { ref } = this;
    if (!ref) return;
    if (message.kind === "ready") await this.refresh();
    else if (message.kind === "open") await this.show(message.ref);
    else if (message.kind === "copy curl") await vscode.env.clipboard.writeText(this.curl);
    // Other clicks need not wait for its questions.
    else if (message.kind === "sign in") void signIn(this.server, ref).catch(showError);
    else if (message.kind === "choose") {
      const { value } = message;
      await this.post({ kind: "offers", value, steps: await this.server.request("specrun/checks", { ...ref, value }) });
    } else {
      const note = await this.add(ref, message.value, message.step).catch((error: Error) => error.message);
      await this.post({ kind: "added", step: message.step, note });
    }
  }

  private async add(ref: ResponseRef, value: ValueRef, step: string): Promise<string> {
    const edit = await this.server.request("specrun/addCheck", { ...ref, value, step });
    await applyEdits([edit]);
    const uri = vscode.Uri.parse(edit.uri);
    const shown = vscode.window.visibleTextEditors.find(({ document }) => document.uri.fsPath === uri.fsPath);
    const editor =
      shown ?? (await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.One, preserveFocus: true }));
    editor.revealRange(new vscode.Range(edit.line, 0, edit.line, 0));
    // This ticks a step of the walkthrough.
    void vscode.commands.executeCommand("setContext", "specrun.hasAddedCheck", true);
    return `Added on line ${edit.line + 1}`;
  }

  private async post(message: ToPage): Promise<void> {
    await this.panel?.webview.postMessage(message);
  }
}
